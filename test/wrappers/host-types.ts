// What goes to and comes from truce-host. wrappers/host/ explains each field.

export type Samples = Float32Array | Float64Array;

export interface Setup {
  /** Default: 48000. */
  sampleRate?: number;
  /** Default: 512. */
  maxFrames?: number;
  /** 64-bit samples. */
  wide?: boolean;
  offline?: boolean;
}

/** A field that is left out is one that the host does not know. */
export interface Transport {
  playing?: boolean;
  recording?: boolean;
  looping?: boolean;
  tempo?: number;
  beats?: number;
  seconds?: number;
  barStart?: number;
  loopStart?: number;
  loopEnd?: number;
  numerator?: number;
  denominator?: number;
}

export const EXPRESSION = { volume: 0, pan: 1, tuning: 2, vibrato: 3, expression: 4, brightness: 5, pressure: 6 };

/** Port and channel default to 0, note and noteId to -1. */
interface NoteAddress {
  port?: number;
  channel?: number;
  note?: number;
  noteId?: number;
}

/** `at` counts frames from the start of the playback. A format leaves out the events that it cannot carry. */
export type HostEvent = { at?: number } & (
  | ({ kind: "noteOn" | "noteOff" | "choke" | "noteEnd"; value?: number; cents?: number } & NoteAddress)
  | ({ kind: "expression"; id: number; value: number } & NoteAddress)
  | { kind: "midi" | "sysex"; port?: number; bytes: number[] }
  | { kind: "param" | "rawParam" | "foreignParam" | "modulation"; id: number; value: number; noteId?: number }
  | { kind: "gestureBegin" | "gestureEnd"; id: number }
  | ({ kind: "transport" } & Transport)
);

export interface Playback {
  /** Every channel of every input bus. Default: silence. */
  inputs?: ArrayLike<number>[];
  /** Default: the length of the inputs. Zero makes one empty block. */
  frames?: number;
  /** Block sizes, used in turn. Default: `maxFrames`. */
  blocks?: number[];
  events?: HostEvent[];
  /** At the first frame. It moves on from block to block while playing. */
  transport?: Transport;
  inPlace?: boolean;
  /** Indices of buses that get no buffers. */
  missingInputs?: number[];
  missingOutputs?: number[];
  noChannels?: boolean;
  noOutputLists?: boolean;
  fullOutputLists?: boolean;
  splitQueues?: boolean;
  wrongSampleSize?: boolean;
}

export interface Rendered {
  /** Every channel of every output bus. */
  outputs: Samples[];
  events: HostEvent[];
  /** Of the last block. VST3 always gives "continue". */
  status: "continue" | "continueIfNotQuiet" | "tail" | "sleep";
}

export interface Notices {
  restarts: number;
  callbacks: number;
  latencyChanges: number;
  tailChanges: number;
  valueRescans: number;
  /** Of the list of parameters, which `describe` then gives afresh. */
  infoRescans: number;
  dirtyMarks: number;
  /** The latest line of the host's log. */
  log: string;
}

export interface EditorSize {
  width: number;
  height: number;
  /** How often the plugin has asked the host for another size. */
  resizeRequests: number;
}

export type Opening = { offered: boolean; ok: false } | ({ ok: true; resizable: boolean; parent: number } & EditorSize);

export interface BusDescription {
  name: string;
  channels: number;
  main: boolean;
  inPlace: boolean;
  speakers: number;
}

export interface ParamDescription {
  id: number;
  name: string;
  group: string;
  unit: string;
  min: number;
  max: number;
  initial: number;
  flags: ("stepped" | "list" | "automatable" | "modulatable" | "hidden" | "readOnly" | "bypass")[];
}

export interface Description {
  id: string;
  name: string;
  vendor: string;
  version: string;
  url: string;
  description: string;
  categories: string;
  wide: boolean;
  inputs: BusDescription[];
  outputs: BusDescription[];
  noteInputs: number;
  noteOutputs: number;
  noteDialects: number;
  noteChannels: number;
  expressions: number;
  contextNeeds: number;
  classFlags: number;
  params: ParamDescription[];
}
