// Lays a MIDI file's events out in frames, by its tempo map.
import type { MidiData, MidiEvent } from "midi-file";
import { EventType, type WireEvent, wireEvent } from "../host/event.js";
import { decodeMidi } from "../host/midi.js";
import type { Cue } from "../host/sequencer.js";

const SUSTAIN_PEDAL = 64;
const SYSEX_START = 0xf0;
const SYSEX_END = 0xf7;

export interface Song {
  cues: Cue[];
  /** To the end of its longest track. */
  frames: number;
}

export interface SongOptions {
  sampleRate: number;
  /** Takes the place of the tempo map. */
  bpm: number | undefined;
  /** How many the plugin has. Tracks for any other port play on the first. */
  ports: number;
}

type Timed = { tick: number } & ({ message: number[]; port: number } | { meta: MidiEvent });

function channelMessage(event: MidiEvent): number[] | undefined {
  switch (event.type) {
    case "noteOff":
      return [0x80 | event.channel, event.noteNumber, event.velocity];
    case "noteOn":
      return [0x90 | event.channel, event.noteNumber, event.velocity];
    case "noteAftertouch":
      return [0xa0 | event.channel, event.noteNumber, event.amount];
    case "controller":
      return [0xb0 | event.channel, event.controllerType, event.value];
    case "programChange":
      return [0xc0 | event.channel, event.programNumber];
    case "channelAftertouch":
      return [0xd0 | event.channel, event.amount];
    case "pitchBend":
      return [0xe0 | event.channel, (event.value + 0x2000) & 127, (event.value + 0x2000) >> 7];
    default:
      return undefined;
  }
}

/** SysEx that comes in several packets is sent whole, at the time of the last. */
function* timeTrack(track: MidiEvent[], firstTick: number): Generator<Timed> {
  let [tick, port] = [firstTick, 0];
  let sysex: number[] = [];
  for (const event of track) {
    tick += event.deltaTime;
    if (event.type === "portPrefix") port = event.port;
    if (event.type === "sysEx") sysex = [SYSEX_START];
    if (event.type === "sysEx" || event.type === "endSysEx") sysex = sysex.concat(Array.from(event.data));
    const isWhole = sysex[0] === SYSEX_START && sysex.at(-1) === SYSEX_END;
    const message = isWhole ? sysex.splice(0) : channelMessage(event);
    yield message ? { tick, message, port } : { tick, meta: event };
    if (event.type === "endOfTrack") return;
  }
}

/** The tracks of format 2 are patterns, which play one after another. */
function mergeTracks({ header, tracks }: MidiData): Timed[] {
  const merged: Timed[] = [];
  for (const track of tracks) {
    for (const timed of timeTrack(track, header.format === 2 ? (merged.at(-1)?.tick ?? 0) : 0)) merged.push(timed);
  }
  return merged.sort((a, b) => a.tick - b.tick);
}

/** What it takes to let go of the keys and pedals that are still down after these cues. */
function releases(cues: Cue[]): WireEvent[] {
  const down = new Map<string, WireEvent>();
  for (const cue of cues) {
    if (!("event" in cue)) continue;
    const { type, port, channel, note, index, value } = cue.event;
    const isPedal = type === EventType.cc && index === SUSTAIN_PEDAL;
    const key = `${port} ${channel} ${isPedal ? "pedal" : note}`;
    if (type === EventType.noteOn) down.set(key, wireEvent(EventType.noteOff, { port, channel, note }));
    else if (isPedal && value > 0) down.set(key, { ...cue.event, value: 0 });
    else if (isPedal || type === EventType.noteOff) down.delete(key);
  }
  return [...down.values()];
}

export function arrangeSong(midi: MidiData, { sampleRate, bpm, ports }: SongOptions): Song {
  const { ticksPerBeat, ticksPerFrame = 0, framesPerSecond = 0 } = midi.header;
  const timecodeRate = (framesPerSecond === 29 ? 30000 / 1001 : framesPerSecond) * ticksPerFrame;
  let tempo = { tick: 0, seconds: 0, bpm: bpm ?? 120 };
  const secondsAt = (tick: number): number =>
    ticksPerBeat ? tempo.seconds + ((tick - tempo.tick) / ticksPerBeat) * (60 / tempo.bpm) : tick / timecodeRate;

  const cues: Cue[] = [];
  let frame = 0;
  for (const timed of mergeTracks(midi)) {
    const seconds = secondsAt(timed.tick);
    frame = Math.round(seconds * sampleRate);
    if ("message" in timed) {
      const event = decodeMidi(timed.message);
      if (event && ports > 0) cues.push({ frame, event: { ...event, port: timed.port < ports ? timed.port : 0 } });
    } else if (timed.meta.type === "setTempo" && bpm === undefined) {
      tempo = { tick: timed.tick, seconds, bpm: 60e6 / timed.meta.microsecondsPerBeat };
      cues.push({ frame, transport: { bpm: tempo.bpm } });
    } else if (timed.meta.type === "timeSignature" && timed.meta.numerator > 0 && timed.meta.denominator > 0) {
      cues.push({ frame, transport: { timeSignature: [timed.meta.numerator, timed.meta.denominator] } });
    }
  }
  for (const event of releases(cues)) cues.push({ frame, event });
  return { cues, frames: frame };
}
