import { peakOf, type Reaction } from "./reaction.js";
import type { Playing } from "./stimuli.js";

export interface Tail {
  /** In samples. Null when nothing came out. */
  measured: number | null;
  /** It had not ended when the listening did, so `measured` is a lower bound. */
  unfinished: boolean;
  reported: number | "infinite";
  /**
   * `short` lets a host cut the sound off. `long` only keeps the plugin running. `kept-alive` means that `process`
   * returned KeepAlive for as long as it sounded.
   */
  verdict: "ok" | "short" | "long" | "kept-alive" | "silent";
}

export const INFINITE_TAIL = 0xffffffff;

/** -60 dB. */
const SILENCE = 1e-3;
/** An ordinary filter rings for this long, and nobody reports that as a tail. */
const RINGING_SECONDS = 0.15;
/** -40 dB: ringing is below this towards its end, and an echo is not. */
const FADED = 1e-2;
/** No ear misses this much, faded or not. */
const UNHEARD_SECONDS = 0.005;

/** The frame after the last one above `level`, in any channel. */
function endAbove(channels: Float32Array[], level: number): number {
  return Math.max(0, ...channels.map((samples) => 1 + samples.findLastIndex((sample) => Math.abs(sample) > level)));
}

export function findTail(reaction: Reaction, { path, sampleRate, amplitude }: Playing): Tail {
  const { channels, noteFrames, inputFrames, frames, tail, latency, awakeUntil } = reaction;
  const reported = tail === INFINITE_TAIL ? "infinite" : tail;
  const peak = Math.max(0, ...channels.map(peakOf));
  if (path === "notes" ? noteFrames.length === 0 : peak === 0) {
    return { measured: null, unfinished: false, reported, verdict: "silent" };
  }

  const reference = path === "audio" ? Math.max(peak, amplitude) : peak;
  const endAt = (level: number) =>
    path === "notes" ? Math.max(...noteFrames.slice(-1)) : endAbove(channels, level * reference);
  const end = endAt(SILENCE);
  const measured = Math.max(0, end - inputFrames);
  const unfinished = frames - end < sampleRate / 2;

  const excess = measured - tail - latency;
  const fades = end - endAt(FADED) > excess / 10;
  const isCovered = excess <= (fades ? RINGING_SECONDS : UNHEARD_SECONDS) * sampleRate;
  const found = { measured, unfinished, reported } as const;
  if (!isCovered) return { ...found, verdict: awakeUntil >= endAt(FADED) ? "kept-alive" : "short" };
  return { ...found, verdict: !unfinished && tail > 4 * measured + sampleRate ? "long" : "ok" };
}
