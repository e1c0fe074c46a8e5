import { loudest, peakOf, type Reaction } from "./reaction.js";
import type { Path } from "./stimuli.js";

export interface Latency {
  /** In samples. `measured` is null when nothing came out. */
  measured: number | null;
  /** Where the output was greatest. A filter's own delay lies between the two, and no impulse tells it from latency. */
  peak: number | null;
  reported: number;
  verdict: "ok" | "mismatch" | "silent";
}

/** In samples: some filters begin with a zero or two, and so does an envelope that rises from nothing. */
const SLOW_START = 2;
/** The share of its energy by which a linear-phase response may differ from its mirror image. */
const ASYMMETRY = 1e-4;

/** The centre of a response that is its own mirror image about its peak, which may lie between two samples. */
function centreOfSymmetry(response: Float32Array, peak: number): number | undefined {
  const energy = response.reduce((sum, sample) => sum + sample ** 2, 0);
  for (const twice of [2 * peak, 2 * peak + 1, 2 * peak - 1]) {
    const error = response.reduce((sum, sample, i) => sum + (sample - (response[twice - i] ?? 0)) ** 2, 0);
    if (error <= ASYMMETRY * energy) return twice / 2;
  }
  return undefined;
}

function judge(measured: number, peak: number, reported: number, slack: number): Latency {
  return {
    measured,
    peak,
    reported,
    verdict: reported >= measured - slack && reported <= peak + slack ? "ok" : "mismatch",
  };
}

export function findLatency({ channels, noteFrames: [firstNote], latency: reported }: Reaction, path: Path): Latency {
  const silent: Latency = { measured: null, peak: null, reported, verdict: "silent" };
  if (path === "notes") return firstNote === undefined ? silent : judge(firstNote, firstNote, reported, 0);
  const response = loudest(channels);
  if (!response) return silent;

  const onset = response.findIndex((sample) => sample !== 0);
  // A note's peak is the end of its attack, which says nothing about delay.
  if (path === "instrument") return judge(onset, onset, reported, SLOW_START);
  const height = peakOf(response);
  const peak = response.findIndex((sample) => Math.abs(sample) === height);
  const centre = centreOfSymmetry(response, peak);
  return centre === undefined ? judge(onset, peak, reported, SLOW_START) : judge(centre, centre, reported, 0.5);
}
