// Measurements of a recording. Times are seconds from its start.

import type { Samples } from "../../host/program.js";
import { UserError } from "../../support/errors.js";
import { describeFrame } from "../guard.js";
import type { Recording } from "../result.js";

/** A part of a recording. By default, all of it on every output. */
export interface Region {
  from?: number;
  to?: number;
  bus?: number;
  /** Of the main output, unless `bus` is given. */
  channel?: number;
}

export interface Spot {
  bus: number;
  channel: number;
  /** In the channel's array. */
  index: number;
  sample: number;
}

interface Stretch {
  bus: number;
  channel: number;
  first: number;
  samples: Samples;
}

/** Never empty, since a check of no samples would pass whatever the plugin did. */
function select(recording: Recording, { from = 0, to, bus, channel }: Region): Stretch[] {
  const { sampleRate, frames, buses, capture } = recording;
  if (!Array.isArray(buses)) throw new UserError("This needs the result of a run. Is `await` missing before run()?");
  const first = Math.round(from * sampleRate);
  const end = to === undefined ? frames : Math.round(to * sampleRate);
  if (!(first >= 0 && first < end && end <= frames)) {
    throw new UserError(
      `There is no audio from ${from} s to ${to === undefined ? "the end" : `${to} s`}: the run lasts ${frames / sampleRate} s.`,
    );
  }
  const wantedBus = bus ?? (channel === undefined ? undefined : 0);
  const stretches = buses
    .flatMap((channels, bus) =>
      channels.map((all, channel) => ({ bus, channel, first, samples: all.subarray(first, end) })),
    )
    .filter(
      (stretch) => (wantedBus ?? stretch.bus) === stretch.bus && (channel ?? stretch.channel) === stretch.channel,
    );
  if (stretches.length > 0) return stretches;
  if (!capture.audio) throw new UserError("There is no audio to check, because captureAudio is off.");
  throw new UserError(
    buses.length === 0 ? "The plugin has no audio output." : "The output has no such bus or channel.",
  );
}

/** The earliest sample that passes the test. */
export function findFirst(recording: Recording, region: Region, test: (spot: Spot) => boolean): Spot | undefined {
  let earliest: Spot | undefined;
  for (const { bus, channel, first, samples } of select(recording, region)) {
    const spot = { bus, channel, index: 0, sample: 0 };
    const end = earliest ? earliest.index - first : samples.length;
    for (let i = 0; i < end && earliest !== spot; i++) {
      spot.index = first + i;
      spot.sample = samples[i] ?? 0;
      if (test(spot)) earliest = spot;
    }
  }
  return earliest;
}

export function describeSpot({ start, sampleRate }: Recording, { bus, channel, index }: Spot): string {
  return `${describeFrame(start + index, sampleRate)} of channel ${channel}${bus > 0 ? ` of bus ${bus}` : ""}`;
}

/** The largest magnitude. NaN when any sample is. */
export function peak(recording: Recording, region: Region = {}): number {
  let largest = 0;
  for (const { samples } of select(recording, region)) {
    for (const sample of samples) largest = Math.max(largest, Math.abs(sample));
  }
  return largest;
}

export function rms(recording: Recording, region: Region = {}): number {
  let [energy, count] = [0, 0];
  for (const { samples } of select(recording, region)) {
    for (const sample of samples) energy += sample * sample;
    count += samples.length;
  }
  return Math.sqrt(energy / count);
}
