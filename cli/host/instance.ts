import { PluginInstance } from "../compiler/run/instance.js";
import { nth } from "../compiler/wasm/ir.js";
import { EVENT_SIZE, readEvent, type WireEvent, writeEvent } from "./event.js";
import { clampParam } from "./params.js";
import {
  type Block,
  countChannels,
  type PluginProgram,
  type Samples,
  type Setup,
  type Surroundings,
} from "./program.js";
import { type SavedState, StateError } from "./state-format.js";
import { type TransportState, writeTransport } from "./transport.js";

const INFINITE_TAIL = 0x7fffffff;
/** As in wrappers/core/instance.h. */
const FILE_RATION = 768 * 2 ** 20;

/** One copy of the plugin, and the places in its memory that a host uses. A trap throws out of any method. */
export class Instance extends PluginInstance {
  latency = 0;
  /** May be Infinity. */
  tail = 0;
  /** Receives output events while `process` runs. */
  onEvent: ((event: WireEvent) => void) | undefined;

  /** For a state whose files do not all fit in memory: refuses those past the ration. */
  rationsFiles = false;

  private memory = this.view();
  private inputs: Samples[] = [];
  private outputs: Samples[] = [];
  private setup: Setup | undefined;
  private fileBytes = 0;

  constructor(
    private readonly program: PluginProgram,
    private readonly surroundings: Surroundings,
  ) {
    super(program.module, {
      assets: program.assets,
      emit: (address) => this.onEvent?.(readEvent(this.view(), address)),
      log: (text) => surroundings.log(text),
      report: (message) => surroundings.report(message),
    });
    this.exports.start();
  }

  /** Gives a new instance a state. `values`, by index, are the state's, and migration changes them and its bytes. */
  restore(state: SavedState, values: Float64Array): void {
    const { exports } = this;
    const { params, filePorts } = this.program.manifest;
    this.send(state.custom);
    exports.stageData();
    if (state.version < this.program.stateVersion) {
      for (const [id, value] of state.values) exports.stageValue(id, value);
      if (!exports.migrateState(state.version)) throw new StateError("was refused by migrateState()");
      state.custom = this.reply;
      for (const [index, param] of params.entries()) values[index] = clampParam(param, exports.stagedValue(param.id));
    }
    for (const index of params.keys()) exports.setParam(index, values[index] ?? 0);
    if (!exports.loadState()) throw new StateError("was refused by loadState()");
    for (const [port, { id }] of filePorts.entries()) {
      const path = state.paths.get(id);
      if (path) this.loadFile(port, path);
    }
  }

  activate(setup: Setup): void {
    this.setup = setup;
    this.exports.activate(setup.sampleRate, setup.maxFrames, setup.layout, this.program.shortestSpan);
    this.exports.collect();
    this.locateChannels();
    for (const channel of [...this.inputs, ...this.outputs]) channel.fill(0);
    this.measure();
  }

  reset(): void {
    if (this.program.manifest.traits.resetsRealtime) {
      this.exports.resetRealtime();
    } else {
      this.exports.reset();
      this.exports.collect();
    }
  }

  measure(): void {
    const { reportsLatency, reportsTail } = this.program.manifest.traits;
    if (reportsLatency) this.latency = this.exports.latency();
    const tail = reportsTail ? this.exports.tail() : 0;
    this.tail = tail === INFINITE_TAIL ? Number.POSITIVE_INFINITY : tail;
  }

  /** Native code runs `saveState` on a copy. Here its changes to the memory and the integer globals are undone. */
  saveCustom(): Uint8Array {
    const memory = new Uint8Array(this.exports.memory.buffer).slice();
    const globals = Object.values(this.exports).filter((entry) => entry instanceof WebAssembly.Global);
    const values = globals.map((global): unknown => global.value);
    try {
      this.exports.saveState();
      return this.reply;
    } finally {
      this.bytes(0, memory.length).set(memory);
      new Uint8Array(this.exports.memory.buffer).fill(0, memory.length);
      for (const [index, global] of globals.entries()) global.value = values[index];
    }
  }

  writeTransport(state: TransportState | null): void {
    this.refreshViews();
    writeTransport(this.memory, this.exports.transportAddress(), state);
  }

  beginBlock(frames: number, notes: readonly WireEvent[], changes: readonly WireEvent[]): void {
    const { exports } = this;
    this.refreshViews();
    let sysex = exports.sysexAddress();
    for (const [position, note] of notes.entries()) {
      const address = exports.noteQueueAddress() + position * EVENT_SIZE;
      writeEvent(this.memory, address, note.bytes ? { ...note, index: sysex } : note);
      if (note.bytes) this.bytes(sysex, note.bytes.length).set(note.bytes);
      sysex += note.bytes?.length ?? 0;
    }
    for (const [position, change] of changes.entries()) {
      writeEvent(this.memory, exports.paramQueueAddress() + position * EVENT_SIZE, change);
    }
    exports.beginBlock(frames, notes.length, changes.length);
  }

  /** Plays the span that `nextSpan` prepared, and returns the plugin's `ProcessStatus`. */
  processSpan(block: Block, start: number, frames: number): number {
    for (const [index, channel] of this.inputs.entries()) {
      const input = block.inputs[index];
      if (input) copyFinite(input, start, frames, channel);
      else channel.fill(0, 0, frames);
    }
    const status = this.exports.process();
    this.exports.endSpan();
    this.refreshViews();
    for (const [index, channel] of this.outputs.entries()) {
      block.outputs[index]?.set(frames === channel.length ? channel : channel.subarray(0, frames), start);
      channel.fill(0, 0, frames);
    }
    return status;
  }

  get isOverRation(): boolean {
    return this.fileBytes > FILE_RATION;
  }

  private loadFile(port: number, path: string): void {
    this.sendText(path);
    this.exports.nameFile(port);
    const content = this.readFile(path);
    if ("problem" in content) {
      this.sendText(content.problem);
      this.exports.failFile(port);
    } else {
      this.send(content);
      this.exports.loadFile(port);
    }
    this.exports.collect();
  }

  private readFile(path: string): ReturnType<Surroundings["readFile"]> {
    const content = this.surroundings.readFile(path);
    if ("problem" in content) return content;
    if (this.rationsFiles && this.fileBytes + content.length > FILE_RATION)
      return { problem: "the plugin's files come to more than 768 MB" };
    this.fileBytes += content.length;
    return content;
  }

  private refreshViews(): void {
    if (this.memory.buffer !== this.exports.memory.buffer) this.locateChannels();
  }

  private locateChannels(): void {
    this.memory = this.view();
    if (!this.setup) return;
    const { layouts, traits } = this.program.manifest;
    const { layout, maxFrames } = this.setup;
    const { buffer } = this.exports.memory;
    const Channel = traits.wide ? Float64Array : Float32Array;
    const locate = (side: "inputs" | "outputs"): Samples[] =>
      Array.from(
        { length: countChannels(nth(layouts, layout)[side]) },
        (_, index) => new Channel(buffer, this.exports.channelAddress(Number(side === "outputs"), index), maxFrames),
      );
    this.inputs = locate("inputs");
    this.outputs = locate("outputs");
  }
}

/** A plugin never gets NaN or infinity from a host. */
function copyFinite(from: Samples, start: number, frames: number, to: Samples): void {
  to.set(frames === from.length ? from : from.subarray(start, start + frames));
  for (let i = 0; i < frames; i++) if (!Number.isFinite(to[i])) to[i] = 0;
}
