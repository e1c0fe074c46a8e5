import { resolve } from "node:path";
import type { ProcessStatus } from "../host/player.js";
import type { Samples } from "../host/program.js";
import { UserError } from "../support/errors.js";
import type { PluginEvent } from "./events.js";
import type { BitDepth } from "./sound/encodings.js";
import { WavWriter } from "./sound/wav-writer.js";

/** What a host can see of a plugin between two blocks. */
export interface Readings {
  /** Plain values by id, with `bypass`. */
  params: Record<string, number>;
  meters: Record<string, number>;
  /** In frames. The tail may be Infinity. */
  latency: number;
  tail: number;
  status: ProcessStatus;
}

export interface BlockSnapshot extends Readings {
  /** The block's first frame. */
  frame: number;
  frames: number;
}

/** A stretch of playback. The readings are from its end. */
export interface Recording<Channel extends Samples = Samples> extends Readings {
  sampleRate: number;
  blockSize: number;
  /** The frame of playback at which it begins. */
  start: number;
  frames: number;
  /** The channels of the main output. */
  output: Channel[];
  /** The channels of every output bus. */
  buses: Channel[][];
  outputEvents: PluginEvent[];
  /** The voices that the plugin said have finished, as `noteEnd` events. */
  endedNotes: PluginEvent[];
  /** Each meter's level after each block, with `captureMeters()`. */
  meterHistory: Record<string, number[]>;
  /** With `captureBlockSnapshots()`. */
  blockSnapshots: BlockSnapshot[];
  /** The plugin's `console.log` lines since it was created. */
  logs: string[];
  /** What a musician would be told, such as why a file did not load. */
  warnings: string[];
  /** Which parts were kept. */
  capture: Capture;
  /** Writes the main output, as 32-bit float by default. The path is from the project's folder. */
  writeWav(path: string, bitDepth?: BitDepth): void;
}

export interface Capture {
  audio: boolean;
  outputEvents: boolean;
  meters: boolean;
  blockSnapshots: boolean;
}

export function writeRecording(
  { output, sampleRate, frames }: Recording,
  root: string,
  path: string,
  bitDepth: BitDepth,
): void {
  if (output.length === 0) throw new UserError(`There is no audio to write to ${path}.`);
  const writer = new WavWriter(resolve(root, path), { channels: output.length, sampleRate, bitDepth });
  try {
    writer.write(output, 0, frames);
    writer.finish();
  } finally {
    writer.close();
  }
}
