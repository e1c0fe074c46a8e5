import type { Meter, Recording } from "./meter.js";
import type { Probe } from "./stimuli.js";

/** What a probe changed in the output. Frames count from its start. */
export interface Reaction extends Recording {
  /** The length of the probe. */
  inputFrames: number;
  /** The length of the channels. */
  frames: number;
}

/** A plugin gives the same output every time, so subtracting a run with no input takes away its hiss and hum exactly. */
export async function react(meter: Meter, { stimulus, rest, start, end }: Probe): Promise<Reaction> {
  const played = await meter.record(stimulus);
  const resting = await meter.record(rest);
  const frames = stimulus.signal.length - start;
  const channels = played.channels.map((samples, channel) => {
    const background = resting.channels[channel]?.subarray(start);
    return samples.subarray(start, start + frames).map((sample, frame) => sample - (background?.[frame] ?? 0));
  });
  const unprompted = new Set(resting.noteFrames);
  const noteFrames = played.noteFrames.filter((frame) => !unprompted.has(frame)).map((frame) => frame - start);
  return { ...played, channels, noteFrames, awakeUntil: played.awakeUntil - start, inputFrames: end - start, frames };
}

export function peakOf(samples: Float32Array): number {
  return samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0);
}

/** Undefined when all are silent. */
export function loudest(channels: Float32Array[]): Float32Array | undefined {
  const peaks = channels.map(peakOf);
  const peak = Math.max(0, ...peaks);
  return peak > 0 ? channels[peaks.indexOf(peak)] : undefined;
}
