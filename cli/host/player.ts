// One block, from its first event to its last frame: wrappers/core/events.c and play.c.
import type { ParamInfo } from "../compiler/manifest.js";
import { nth } from "../compiler/wasm/ir.js";
import { Bypass } from "./bypass.js";
import { EventType, namesANote, tidy, type WireEvent } from "./event.js";
import type { Instance } from "./instance.js";
import { NoteTracker, TRACKED_NOTES } from "./note-tracker.js";
import { Outbox } from "./outbox.js";
import { clampParam, settableParams } from "./params.js";
import { type Block, type PluginProgram, QUEUE_CAPACITY, type Setup, SYSEX_CAPACITY } from "./program.js";
import type { TransportState } from "./transport.js";

/** The rest of the queue is kept for events that end notes. */
const ORDINARY_NOTES = QUEUE_CAPACITY - 2 * TRACKED_NOTES;

const STATUSES = ["normal", "tail", "keepAlive"] as const;
export type ProcessStatus = (typeof STATUSES)[number];

/** For each block, call `begin`, push its events in order of offset, and call `end`. */
export class Player {
  /** What the last `process` call returned. */
  status: ProcessStatus = "normal";

  private readonly params: ParamInfo[];
  private readonly modulation: Float64Array;
  private readonly bypass: Bypass;
  private readonly outbox: Outbox;
  private readonly tracker: NoteTracker;

  private block: Block = { frames: 0, inputs: [], outputs: [] };
  /** How much of the block has played. Offsets in the two queues count from here. */
  private cursor = 0;
  private lastOffset = 0;
  private spanFrames = 0;
  private notes: WireEvent[] = [];
  private changes: WireEvent[] = [];
  private sysexUsed = 0;
  private hasPlayed = false;
  private mustReleaseNotes = false;

  /** The instance is active. `values` are by parameter index, and follow automation. */
  constructor(
    private readonly program: PluginProgram,
    setup: Setup,
    private instance: Instance,
    private readonly values: Float64Array,
  ) {
    const { manifest } = program;
    const latency = manifest.traits.reportsLatency ? instance.latency : undefined;
    this.params = settableParams(manifest);
    this.modulation = new Float64Array(manifest.params.length);
    this.bypass = new Bypass(setup, nth(manifest.layouts, setup.layout), latency);
    this.outbox = new Outbox(program.noteOutputPorts);
    this.tracker = new NoteTracker(program.noteInputPorts, (event, endsHeldNote) =>
      this.receiveNote(event, endsHeldNote),
    );
    this.sendValue(manifest.params.length);
  }

  /** Between blocks: hands the plugin one of `values`. */
  sendValue(index: number): void {
    const value = this.values[index] ?? 0;
    if (index === this.modulation.length) this.setBypass(value > 0);
    else this.instance.exports.setParam(index, value);
  }

  /** Between blocks: plays on with another active instance. */
  swap(instance: Instance): void {
    this.instance = instance;
    this.mustReleaseNotes = true;
    for (const [index, offset] of this.modulation.entries()) {
      this.sendValue(index);
      if (offset !== 0) instance.exports.modulateParam(index, offset);
    }
  }

  /** Between blocks: what a host does after a jump. */
  reset(): void {
    if (!this.hasPlayed) return;
    this.hasPlayed = false;
    this.instance.reset();
    this.bypass.clear();
    this.tracker.clear();
    this.mustReleaseNotes = true;
  }

  /** The block has at least one frame. */
  begin(block: Block, transport: TransportState | null): void {
    this.block = block;
    if (this.mustReleaseNotes) this.outbox.releaseNotes(0);
    this.mustReleaseNotes = false;
    this.instance.writeTransport(transport);
  }

  push(event: WireEvent): void {
    this.advanceTo(event.offset);
    if (event.type === EventType.paramValue || event.type === EventType.paramModulation) this.pushChange(event);
    else if (event.type === EventType.noteEnd) return;
    else if (namesANote(event.type)) this.tracker.track(event);
    else {
      const tidied = tidy(event, this.program.noteInputPorts);
      if (tidied) this.enqueue(tidied, false);
    }
  }

  pushTransport(offset: number, transport: TransportState | null): void {
    this.advanceTo(offset);
    this.playUntil(this.lastOffset);
    this.instance.writeTransport(transport);
  }

  /** Plays what is left, and returns the block's output events. */
  end(): WireEvent[] {
    this.playUntil(this.block.frames);
    this.cursor = this.lastOffset = 0;
    this.instance.measure();
    return this.outbox.take();
  }

  private advanceTo(offset: number): void {
    this.lastOffset = Math.max(this.lastOffset, Math.min(offset, this.block.frames - 1));
  }

  private setBypass(engaged: boolean): void {
    if (engaged === this.bypass.engaged) return;
    this.bypass.set(engaged, !this.hasPlayed);
    this.outbox.releaseNotes(this.cursor);
  }

  private pushChange(pushed: WireEvent): void {
    const { index, type } = pushed;
    const param = this.params[index];
    const isValue = type === EventType.paramValue;
    if (!param || !Number.isFinite(pushed.value) || !(isValue || param.kind === "float")) return;
    const value = isValue ? clampParam(param, pushed.value) : pushed.value;
    (isValue ? this.values : this.modulation)[index] = value;

    const isBypass = index === this.modulation.length;
    if (isBypass || this.changes.length === QUEUE_CAPACITY) this.playUntil(this.lastOffset);
    const change = { ...pushed, value, offset: this.lastOffset - this.cursor };
    if (isBypass) this.setBypass(value > 0);
    else if (change.offset === 0) this.applyChange(change);
    else this.changes.push(change);
  }

  private applyChange({ type, index, value }: WireEvent): void {
    if (type === EventType.paramValue) this.instance.exports.setParam(index, value);
    else this.instance.exports.modulateParam(index, value);
  }

  private receiveNote(event: WireEvent, endsHeldNote: boolean): void {
    this.enqueue(event, endsHeldNote);
    if (endsHeldNote && this.program.category === "instrument" && !this.program.manifest.traits.endsNotes) {
      this.outbox.add({ ...event, offset: this.lastOffset, type: EventType.noteEnd });
    }
  }

  /** A full queue is played at once, so only a flood of events on one frame can lose any. */
  private enqueue(event: WireEvent, endsHeldNote: boolean): void {
    const { category, noteOutputPorts } = this.program;
    if (this.bypass.engaged && category === "midi" && noteOutputPorts > 0) {
      this.outbox.add({ ...event, offset: this.lastOffset, port: event.port < noteOutputPorts ? event.port : 0 });
    }
    const size = event.bytes?.length ?? 0;
    const hasRoom = (capacity: number) => this.notes.length < capacity && this.sysexUsed + size <= SYSEX_CAPACITY;
    if (!hasRoom(ORDINARY_NOTES)) this.playUntil(this.lastOffset);
    if (!hasRoom(endsHeldNote ? QUEUE_CAPACITY : ORDINARY_NOTES)) return;
    this.sysexUsed += size;
    this.notes.push({ ...event, offset: this.lastOffset - this.cursor });
  }

  private readonly acceptOutput = (emitted: WireEvent): void => {
    // The end of a note is news about an input port.
    const isEnd = emitted.type === EventType.noteEnd;
    if (this.bypass.engaged && !isEnd) return;
    const event = tidy(emitted, isEnd ? this.program.noteInputPorts : this.program.noteOutputPorts);
    if (!event) return;
    event.offset = this.cursor + Math.max(0, Math.min(event.offset, this.spanFrames - 1));
    this.outbox.add(event);
  };

  private playUntil(end: number): void {
    const frames = end - this.cursor;
    if (frames <= 0) return;
    const isDue = ({ offset }: WireEvent): boolean => offset < frames;
    this.instance.beginBlock(frames, this.notes.filter(isDue), this.changes.filter(isDue));
    while (this.cursor < end) this.playSpan();
    this.hasPlayed = true;

    // Events at the very frame where playing stopped belong to what follows.
    for (const change of this.changes) if (!isDue(change)) this.applyChange(change);
    this.changes = [];
    this.notes = this.notes.filter((note) => !isDue(note)).map((note) => ({ ...note, offset: 0 }));
    if (this.notes.length === 0) this.sysexUsed = 0;
  }

  private playSpan(): void {
    const { instance, bypass, block, cursor } = this;
    const frames = instance.exports.nextSpan();
    const mixes = bypass.isAudible;
    if (mixes || this.program.manifest.traits.reportsLatency) bypass.listen(block, cursor, frames);
    this.spanFrames = frames;
    instance.onEvent = this.acceptOutput;
    this.status = STATUSES[instance.processSpan(block, cursor, frames)] ?? "normal";
    instance.onEvent = undefined;
    if (mixes) bypass.mix(block, cursor, frames, instance.latency);
    this.cursor += frames;
  }
}
