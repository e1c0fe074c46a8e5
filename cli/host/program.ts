// This folder is what wrappers/core/ is to a native plugin, and gives the same bits. Nothing in it needs Node.
import type { Manifest } from "../compiler/manifest.js";
import type { Category } from "../compiler/request.js";

/** All that it takes to play a plugin. It survives `postMessage`. */
export interface PluginProgram {
  name: string;
  category: Category;
  module: WebAssembly.Module;
  manifest: Manifest;
  assets: ReadonlyMap<string, Uint8Array>;
  noteInputPorts: number;
  noteOutputPorts: number;
  stateTag: bigint;
  stateVersion: number;
  /** The shortest piece that automation may cut a block into. */
  shortestSpan: number;
}

/** What a plugin needs from the world around it. */
export interface Surroundings {
  /** The bytes for a file port, or why there are none. */
  readFile(path: string): Uint8Array | { problem: string };
  /** `console.log` and `trace`. */
  log(text: string): void;
  /** The engine's word to the user, such as why a file did not load. */
  report(message: string): void;
}

export interface Setup {
  sampleRate: number;
  /** At most `MAX_FRAMES`. A longer block is played in parts. */
  maxFrames: number;
  /** A position in the manifest's layouts. */
  layout: number;
}

export type Samples = Float32Array | Float64Array;

/** Channels count over all buses. An absent input is silent. */
export interface Block {
  frames: number;
  inputs: readonly (Samples | undefined)[];
  outputs: readonly Samples[];
}

// As in wrappers/core/dsp.h.
export const MAX_FRAMES = 8192;
export const QUEUE_CAPACITY = 4096;
export const SYSEX_CAPACITY = 65536;

export function countChannels(buses: readonly { channels: number }[]): number {
  return buses.reduce((sum, { channels }) => sum + channels, 0);
}
