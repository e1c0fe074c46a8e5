import type { EditorInfo } from "./editor-info.js";

/** What a plugin declares about itself, read by running its wasm once. Plain JSON, so that it can be cached. */
export interface Manifest {
  /** In source order, without the framework's bypass. */
  params: ParamInfo[];
  meters: MeterInfo[];
  /** At least one. The first is the default, and all have the same number of buses. */
  layouts: Layout[];
  filePorts: FilePortInfo[];
  /** The number of floats in each feed. */
  feeds: number[];
  /** Null for a headless plugin. */
  editor: EditorInfo | null;
  /** In frames, at 44.1 kHz with initial parameter values. An infinite tail is 0xffffffff. */
  initialLatency: number;
  initialTail: number;
  traits: Traits;
}

export interface ParamInfo {
  /** The hash of `key`. */
  id: number;
  /** The `id` string in the author's source. */
  key: string;
  name: string;
  unit: string;
  /** Names from the root down, joined by single slashes; empty at the root. */
  group: string;
  kind: "float" | "int" | "bool" | "enum";
  scale: "linear" | "log" | "skewed";
  min: number;
  max: number;
  initial: number;
  skew: number;
  /** The labels of an enum. */
  choices: string[];
  automatable: boolean;
  hidden: boolean;
}

export interface MeterInfo {
  id: number;
  key: string;
  name: string;
  unit: string;
  min: number;
  max: number;
  initial: number;
}

export interface Bus {
  name: string;
  channels: number;
}

export interface Layout {
  name: string;
  inputs: Bus[];
  outputs: Bus[];
}

export interface FilePortInfo {
  id: number;
  key: string;
  name: string;
  kind: "sound" | "raw";
}

/** wrappers/core/plugin.h explains all but `inPlace`, which is `supportsInPlace()`. */
export interface Traits {
  wide: boolean;
  inPlace: boolean;
  reportsLatency: boolean;
  reportsTail: boolean;
  savesState: boolean;
  loadsState: boolean;
  endsNotes: boolean;
  readsTransport: boolean;
  resetsRealtime: boolean;
  usesRawMemory: boolean;
}
