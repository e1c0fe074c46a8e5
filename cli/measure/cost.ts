import { nth } from "../compiler/wasm/ir.js";
import type { Conditions, StageCount, Timings } from "./meter.js";

export interface Cost {
  /** For one frame of all channels, less `passthroughMicrosecondsPerSample`. */
  microsecondsPerSample: number;
  passthroughMicrosecondsPerSample: number;
  /** Of one core, from 0. This and the worst block have nothing subtracted. */
  shareOfRealTime: number;
  worstBlock: { microseconds: number; shareOfRealTime: number; index: number };
}

export interface Part {
  name: string;
  /** Of the time in the author's code, from 0 to 1. */
  share: number;
  microsecondsPerSample: number;
}

export interface Stage extends Part {
  /** `file:line`, where the function's code starts. */
  location: string;
  /** Library code that it calls, which is part of its own share. */
  calls: Part[];
}

export interface Stages {
  /** The costliest first. */
  functions: Stage[];
  /** How many times the plugin was found in the author's code. */
  samples: number;
  /** The time of the build that marks stages, over that of the real one. */
  slowdown: number;
}

/** A block does the same work in every pass, so its middle time is free of the system's interruptions. */
function typicalBlocks(passes: Float32Array[]): Float32Array {
  return nth(passes, 0).map((_, block) => {
    const times = passes.map((pass) => pass[block] ?? 0).sort((a, b) => a - b);
    return nth(times, times.length >> 1);
  });
}

export function findCost(
  timings: Timings,
  { sampleRate, blockSize }: Pick<Conditions, "sampleRate" | "blockSize">,
): Cost {
  const blocks = typicalBlocks(timings.plugin);
  const perSample = (times: Float32Array) => times.reduce((sum, time) => sum + time, 0) / times.length / blockSize;
  const [whole, passthrough] = [perSample(blocks), perSample(typicalBlocks(timings.passthrough))];
  const worst = blocks.reduce((longest, time) => Math.max(longest, time), 0);
  return {
    microsecondsPerSample: 1e6 * Math.max(0, whole - passthrough),
    passthroughMicrosecondsPerSample: 1e6 * passthrough,
    shareOfRealTime: whole * sampleRate,
    worstBlock: {
      microseconds: 1e6 * worst,
      shareOfRealTime: (worst * sampleRate) / blockSize,
      index: blocks.indexOf(worst),
    },
  };
}

/** Shares come from the marked build, and divide the cost of the real one. */
export function findStages(counts: StageCount[], real: Cost, marked: Cost): Stages {
  const total = (stages: StageCount[]) => stages.reduce((sum, { count }) => sum + count, 0);
  const samples = total(counts.slice(1));
  const part = (name: string, count: number): Part => {
    const share = count / samples;
    return { name, share, microsecondsPerSample: share * real.microsecondsPerSample };
  };
  const ranked = <Item extends Part>(parts: Item[]) =>
    parts.filter(({ share }) => share > 0).sort((a, b) => b.share - a.share);

  const functions = counts.flatMap((stage, number): Stage[] => {
    if (number === 0 || stage.owner !== number) return [];
    const library = counts.filter((other) => other.owner === number && other !== stage);
    const calls = ranked(library.map(({ name, count }) => part(name, count)));
    return [{ ...part(stage.name, stage.count + total(library)), location: stage.location, calls }];
  });
  return { functions: ranked(functions), samples, slowdown: marked.shareOfRealTime / real.shareOfRealTime };
}
