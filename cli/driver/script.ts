import { EventType, EXPRESSIONS, namesANote, valueRange, type WireEvent, wireEvent } from "../host/event.js";
import { decodeMidi } from "../host/midi.js";
import { type PluginProgram, SYSEX_CAPACITY } from "../host/program.js";
import type { Cue } from "../host/sequencer.js";
import type { TransportChange } from "../host/transport.js";
import { UserError } from "../support/errors.js";
import { checkNotNegative, checkNumber, checkWhole, TEMPOS } from "./checks.js";
import type { Controls, ParamValue } from "./controls.js";
import { type Expression, type PluginEvent, toWire } from "./events.js";

export interface ChannelOptions {
  /** 0 to 15. The default is 0. */
  channel?: number;
  port?: number;
}

/** After the note-on, -1 here or as the note matches any note, as from a CLAP host. */
export interface NoteOptions extends ChannelOptions {
  noteId?: number;
}

export interface ScriptContext {
  program: PluginProgram;
  controls: Controls;
  sampleRate: number;
  /** The frame at which the script begins. */
  start: number;
}

export function checkTransport(change: TransportChange | null): TransportChange | null {
  const { bpm, beats, timeSignature, loop } = change ?? {};
  if (bpm !== undefined) checkNumber("bpm", bpm, ...TEMPOS);
  if (beats !== undefined) checkNumber("beats", beats, -1e9, 1e9);
  for (const part of timeSignature ?? []) checkWhole("Each part of timeSignature", part, 1, 256);
  if (loop && !(loop[0] < loop[1] && Number.isFinite(loop[1] - loop[0]))) {
    throw new UserError(`loop must end after it starts. It is [${loop.join(", ")}].`);
  }
  return change;
}

/** Events in time. Each lands at the cursor, which the `wait` methods move. */
export class Script {
  /** Not rounded, so that many short waits add up to the right time. */
  private elapsed = 0;

  constructor(
    private readonly context: ScriptContext,
    private readonly cues: Cue[],
  ) {}

  /** The cursor, in frames from the start of playback. */
  get frame(): number {
    return this.context.start + Math.round(this.elapsed);
  }

  waitSamples(frames: number): this {
    this.elapsed += checkWhole("waitSamples", frames, 0);
    return this;
  }

  waitMs(milliseconds: number): this {
    this.elapsed += (checkNotNegative("waitMs", milliseconds) * this.context.sampleRate) / 1000;
    return this;
  }

  /** Velocities, pressures and controller values run from 0 to 1. */
  noteOn(note: number, velocity = 1, options: NoteOptions = {}): this {
    return this.send(wireEvent(EventType.noteOn, { ...given(options), note, value: velocity }));
  }

  noteOff(note: number, velocity = 0, options: NoteOptions = {}): this {
    return this.send(wireEvent(EventType.noteOff, { ...given(options), note, value: velocity }));
  }

  noteChoke(note: number, options: NoteOptions = {}): this {
    return this.send(wireEvent(EventType.noteChoke, { ...given(options), note }));
  }

  noteExpression(note: number, expression: Expression, value: number, options: NoteOptions = {}): this {
    const index = EXPRESSIONS.indexOf(expression);
    if (index < 0) throw new UserError(`There is no expression "${expression}". Use ${EXPRESSIONS.join(", ")}.`);
    return this.send(wireEvent(EventType.noteExpression, { ...given(options), note, index, value }));
  }

  polyPressure(note: number, value: number, options: NoteOptions = {}): this {
    return this.send(wireEvent(EventType.polyPressure, { ...given(options), note, value }));
  }

  cc(controller: number, value: number, options: ChannelOptions = {}): this {
    const index = checkWhole("A controller", controller, 0, 127);
    return this.send(wireEvent(EventType.cc, { ...given(options), index, value }));
  }

  /** -1 to 1. */
  pitchBend(value: number, options: ChannelOptions = {}): this {
    return this.send(wireEvent(EventType.pitchBend, { ...given(options), value }));
  }

  channelPressure(value: number, options: ChannelOptions = {}): this {
    return this.send(wireEvent(EventType.channelPressure, { ...given(options), value }));
  }

  programChange(program: number, options: ChannelOptions = {}): this {
    const index = checkWhole("A program", program, 0, 127);
    return this.send(wireEvent(EventType.programChange, { ...given(options), index }));
  }

  /** From F0 to F7. */
  sysex(bytes: ArrayLike<number>, { port = 0 }: { port?: number } = {}): this {
    checkWhole("The length of SysEx", bytes.length, 1, SYSEX_CAPACITY);
    return this.send(wireEvent(EventType.sysex, { port, bytes: Uint8Array.from(bytes) }));
  }

  /** The bytes of one MIDI 1.0 message, or an event that a plugin sent, whose own frame is ignored. */
  raw(message: ArrayLike<number> | PluginEvent, { port }: { port?: number } = {}): this {
    const event = "type" in message ? toWire(message) : decodeMidi(message);
    if (event) return this.send({ ...event, port: port ?? event.port });
    throw new UserError("raw takes a channel message or SysEx: the first byte must be from 0x80 to 0xf0.");
  }

  setParam(id: string, value: ParamValue): this {
    const index = this.context.controls.indexOf(id);
    return this.change(EventType.paramValue, index, this.context.controls.plain(index, value));
  }

  setParamNormalized(id: string, position: number): this {
    const index = this.context.controls.indexOf(id);
    return this.change(EventType.paramValue, index, this.context.controls.fromNormalized(index, position));
  }

  /** Adds a plain offset to a float parameter, as a CLAP host's modulation does, until the next one. */
  modulate(id: string, offset: number): this {
    const { controls } = this.context;
    const index = controls.indexOf(id);
    if (controls.params[index]?.kind !== "float")
      throw new UserError(`${id} is not a float, so it cannot be modulated.`);
    if (!Number.isFinite(offset)) throw new UserError(`The modulation of ${id} must be a number. It is ${offset}.`);
    return this.change(EventType.paramModulation, index, offset);
  }

  bypass(engaged = true): this {
    return this.change(EventType.paramValue, this.context.controls.bypassIndex, Number(engaged));
  }

  /** Null is a host that gives no transport. */
  transport(change: TransportChange | null): this {
    this.cues.push({ frame: this.frame, transport: checkTransport(change) });
    return this;
  }

  private change(type: number, index: number, value: number): this {
    this.cues.push({ frame: this.frame, event: wireEvent(type, { index, value }) });
    return this;
  }

  /** Refuses what a host's wrapper would drop or clamp without a word. */
  private send(event: WireEvent): this {
    const { name, noteInputPorts } = this.context.program;
    if (noteInputPorts === 0)
      throw new UserError(`${name} takes no events. Add midi_input = true to it in truce.toml.`);
    const lowest = namesANote(event.type) && event.type !== EventType.noteOn ? -1 : 0;
    checkWhole("A port", event.port, lowest, noteInputPorts - 1);
    checkWhole("A channel", event.channel, lowest, 15);
    checkWhole("A note", event.note, lowest, 127);
    checkWhole("A note id", event.noteId, -1, 0x7fffffff);
    checkNumber(
      event.type <= EventType.noteOff ? "A velocity" : "This event's value",
      event.value,
      ...valueRange(event),
    );
    this.cues.push({ frame: this.frame, event });
    return this;
  }
}

function given({ port = 0, channel = 0, noteId = -1 }: NoteOptions): Required<NoteOptions> {
  return { port, channel, noteId };
}
