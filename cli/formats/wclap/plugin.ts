// A small CLAP host for one instance in a WCLAP module. Structs are reached by counting 32-bit words.
import { decodeEvent, EVENT_SIZE, encodeEvent, encodeTransport, TRANSPORT_SIZE, type WclapEvent } from "./events.js";
import type { WclapModule } from "./module.js";

const ENTRY = { init: 3, getFactory: 5 };
const FACTORY = { describe: 1, create: 2 };
const DESCRIPTOR = { id: 3 };
const PLUGIN = { init: 2, destroy: 3, activate: 4, deactivate: 5, start: 6, stop: 7, reset: 8, process: 9 };
const PLUGIN_SERVICES = { getExtension: 10, onMainThread: 11 };
const PARAMS = { count: 0, describe: 1, get: 2, format: 3, parse: 4 };
const PORTS = { count: 0, describe: 1 };
const STATE = { save: 0, load: 1 };
/** In bytes. */
const PARAM_INFO = { flags: 4, name: 12, min: 1296, max: 1304, initial: 1312 };
const PORT_INFO = { channels: 264 };
const [IS_HIDDEN, IS_READ_ONLY, IS_BYPASS] = [0x4, 0x8, 0x10];
const SCRATCH_SIZE = 2048;
const UNWRITTEN = 0xff;

export interface WclapParam {
  id: number;
  name: string;
  min: number;
  max: number;
  initial: number;
  /** A user can set it, and it is not bypass. */
  isOrdinary: boolean;
}

export interface Playback {
  frames: number;
  /** Every channel of every bus. Those left out are silent. */
  inputs?: Float32Array[];
  /** In order, and counted from the first frame. */
  events?: WclapEvent[];
  /** With this, the song plays from its start. */
  tempo?: number;
}

export class WclapPlugin {
  /** The channels of each bus. */
  readonly buses: { inputs: number[]; outputs: number[] };
  readonly params: WclapParam[];
  private readonly plugin: number;
  private readonly scratch: number;
  private setup: { sampleRate: number; maxFrames: number } | undefined;
  private wantsCallback = false;

  /** The module's first plugin. */
  constructor(private readonly module: WclapModule) {
    if (!module.call(module.entry, ENTRY.init, module.storeText("/plugin"))) throw new Error("it refused to start");
    const factory = module.call(module.entry, ENTRY.getFactory, module.storeText("clap.plugin-factory"));
    const id = module.word(module.call(factory, FACTORY.describe, factory, 0), DESCRIPTOR.id);
    const [name, ignore] = [module.storeText("truce-host"), module.callback("i:", () => {})];
    const requestCallback = module.callback("i:", () => {
      this.wantsCallback = true;
    });
    const functions = [module.callback("ii:i", () => 0), ignore, ignore, requestCallback];
    const host = module.storeWords(1, 2, 0, 0, name, name, name, name, ...functions);
    this.plugin = module.call(factory, FACTORY.create, factory, host, id);
    if (!this.plugin || !this.call(PLUGIN.init)) throw new Error("it could not be created");
    this.scratch = module.store(new Uint8Array(SCRATCH_SIZE));
    this.buses = { inputs: this.readBuses(1), outputs: this.readBuses(0) };
    this.params = Array.from({ length: this.ask("params", PARAMS.count) }, (_, index) => this.readParam(index));
  }

  /** The address of an extension such as "state", or 0. */
  extension(name: string): number {
    return this.call(PLUGIN_SERVICES.getExtension, this.module.storeText(`clap.${name}`));
  }

  activate(sampleRate: number, maxFrames: number): this {
    this.deactivate();
    if (!this.call(PLUGIN.activate, sampleRate, 1, maxFrames) || !this.call(PLUGIN.start))
      throw new Error(`it refused ${sampleRate} Hz with blocks of ${maxFrames} frames`);
    this.setup = { sampleRate, maxFrames };
    return this;
  }

  reset(): void {
    this.call(PLUGIN.reset);
  }

  destroy(): void {
    this.deactivate();
    this.call(PLUGIN.destroy);
  }

  get(id: number): number {
    return this.ask("params", PARAMS.get, id, this.scratch) ? this.module.bytes.readDoubleLE(this.scratch) : Number.NaN;
  }

  format(id: number, value: number): string | undefined {
    const hasText = this.ask("params", PARAMS.format, id, value, this.scratch, SCRATCH_SIZE);
    return hasText ? this.module.text(this.scratch) : undefined;
  }

  parse(id: number, text: string): number {
    const isValue = this.ask("params", PARAMS.parse, id, this.module.storeText(text), this.scratch);
    return isValue ? this.module.bytes.readDoubleLE(this.scratch) : Number.NaN;
  }

  save(): Buffer {
    const parts: Buffer[] = [];
    const saved = this.stream(STATE.save, (bytes) => {
      parts.push(Buffer.from(bytes));
      return bytes.length;
    });
    if (!saved) throw new Error("it could not save its state");
    return Buffer.concat(parts);
  }

  load(state: Buffer): boolean {
    let position = 0;
    return this.stream(STATE.load, (bytes) => {
      const count = state.copy(bytes, 0, position);
      position += count;
      return count;
    });
  }

  /** In the longest blocks that it was activated for. A sample that it leaves unwritten is NaN. */
  play({ frames, inputs = [], events = [], tempo }: Playback): { outputs: Float32Array[]; events: WclapEvent[] } {
    const { module, setup } = this;
    if (setup === undefined) throw new Error("Only an active plugin can play.");
    const { sampleRate, maxFrames } = setup;
    const [input, output] = [
      this.storeBuses(this.buses.inputs, maxFrames),
      this.storeBuses(this.buses.outputs, maxFrames),
    ];
    const played = { outputs: output.channels.map(() => new Float32Array(frames)), events: [] as WclapEvent[] };
    let [start, due] = [0, events];

    const queue = module.store(new Uint8Array(EVENT_SIZE * events.length));
    const count = module.callback("i:i", () => due.length);
    const get = module.callback("ii:i", (_list: number, index: number) => queue + EVENT_SIZE * index);
    const push = module.callback("ii:i", (_list: number, address: number) => {
      const event = decodeEvent(module.bytes.subarray(address >>> 0));
      if (event) played.events.push({ ...event, at: start + event.at });
      return 1;
    });
    const transport = tempo === undefined ? 0 : module.store(new Uint8Array(TRANSPORT_SIZE));
    const buses = [input.address, output.address, this.buses.inputs.length, this.buses.outputs.length];
    const block = module.storeWords(
      -1,
      -1,
      0,
      transport,
      ...buses,
      module.storeWords(0, count, get),
      module.storeWords(0, push),
    );

    for (; start < frames; start += maxFrames) {
      const length = Math.min(maxFrames, frames - start);
      const samplesAt = (address: number) => new Float32Array(module.bytes.buffer, address, length);
      due = events.map((event) => ({ ...event, at: event.at - start })).filter(({ at }) => at >= 0 && at < length);
      for (const [i, event] of due.entries()) module.bytes.set(encodeEvent(event), queue + EVENT_SIZE * i);
      if (tempo !== undefined) module.bytes.set(encodeTransport(tempo, start / sampleRate), transport);
      for (const [i, address] of input.channels.entries())
        samplesAt(address).set(inputs[i]?.subarray(start, start + length) ?? []);
      for (const address of output.channels) module.bytes.fill(UNWRITTEN, address, address + 4 * length);
      module.bytes.writeUInt32LE(length, block + 8);

      if (!this.call(PLUGIN.process, block)) throw new Error(`it failed on a block of ${length} frames`);
      for (const [i, address] of output.channels.entries()) played.outputs[i]?.set(samplesAt(address), start);
      if (this.wantsCallback) this.call(PLUGIN_SERVICES.onMainThread);
      this.wantsCallback = false;
    }
    return played;
  }

  private call(index: number, ...args: number[]): number {
    return this.module.call(this.plugin, index, this.plugin, ...args);
  }

  private ask(extension: string, index: number, ...args: number[]): number {
    const address = this.extension(extension);
    if (address === 0) throw new Error(`it lacks the extension clap.${extension}`);
    return this.module.call(address, index, this.plugin, ...args);
  }

  private deactivate(): void {
    if (this.setup) for (const step of [PLUGIN.stop, PLUGIN.deactivate]) this.call(step);
    this.setup = undefined;
  }

  private stream(direction: number, move: (bytes: Buffer) => number): boolean {
    const callback = this.module.callback("iiI:I", (_stream: number, address: number, size: bigint) =>
      BigInt(move(this.module.bytes.subarray(address >>> 0).subarray(0, Number(size)))),
    );
    return this.ask("state", direction, this.module.storeWords(0, callback)) !== 0;
  }

  private readBuses(isInput: number): number[] {
    return Array.from({ length: this.ask("audio-ports", PORTS.count, isInput) }, (_, index) => {
      this.ask("audio-ports", PORTS.describe, index, isInput, this.scratch);
      return this.module.word(this.scratch + PORT_INFO.channels);
    });
  }

  private readParam(index: number): WclapParam {
    const { module, scratch } = this;
    this.ask("params", PARAMS.describe, index, scratch);
    const number = (at: number) => module.bytes.readDoubleLE(scratch + at);
    return {
      id: module.word(scratch),
      name: module.text(scratch + PARAM_INFO.name),
      min: number(PARAM_INFO.min),
      max: number(PARAM_INFO.max),
      initial: number(PARAM_INFO.initial),
      isOrdinary: !(module.word(scratch + PARAM_INFO.flags) & (IS_HIDDEN | IS_READ_ONLY | IS_BYPASS)),
    };
  }

  private storeBuses(widths: number[], frames: number): { address: number; channels: number[] } {
    const { module } = this;
    const buses = widths.map((width) => Array.from({ length: width }, () => module.store(new Uint8Array(4 * frames))));
    const words = buses.flatMap((channels) => [module.storeWords(...channels), 0, channels.length, 0, 0, 0]);
    return { address: module.storeWords(...words), channels: buses.flat() };
  }
}
