import { join, resolve } from "node:path";
import { compileCached } from "../build/compile.js";
import { nth } from "../compiler/wasm/ir.js";
import { Journal } from "../driver/journal.js";
import { choosePlugin, loadProgram } from "../driver/load.js";
import type { PluginProgram } from "../host/program.js";
import { Toolchain } from "../native/toolchain.js";
import type { Plugin } from "../project/plugin.js";
import type { Project } from "../project/project.js";
import { preparedState, readSettings } from "../render/settings.js";
import { UserError } from "../support/errors.js";
import { writeAtomically } from "../support/files.js";
import type { Reporter } from "../support/reporter.js";
import { type Cost, findCost, findStages, type Stages } from "./cost.js";
import type { Latency } from "./latency.js";
import { linkMeter, Meter } from "./meter.js";
import type { MeasureRequest } from "./request.js";
import { measureSound, type Sound } from "./sound.js";
import { frequencyResponse, type Harmonics, type Point } from "./spectrum.js";
import { type Path, type Playing, workload } from "./stimuli.js";
import type { Tail } from "./tail.js";

/** What --json prints. docs/measure.md describes it. */
export interface Measurement {
  plugin: string;
  name: string;
  path: Path;
  layout: string;
  sampleRate: number;
  blockSize: number;
  cpu: Cost;
  stages: Stages | null;
  latency: Latency & { measuredMs: number | null };
  tail: Tail & { measuredMs: number | null };
  buffer: { inputMs: number; outputMs: number; totalMs: number };
  /** In thirds of an octave. */
  response: Point[] | null;
  harmonics: Harmonics | null;
  /** Absolute. */
  plot: string | null;
}

const PLOTTED_PER_OCTAVE = 48;

function playingOf({ category, noteInputPorts }: PluginProgram, request: MeasureRequest): Playing {
  const { sampleRate, bpm, level, note, voices } = request;
  const takesNotes = noteInputPorts > 0;
  const path = category === "midi" ? "notes" : category === "instrument" && takesNotes ? "instrument" : "audio";
  return { path, takesNotes, sampleRate, bpm, amplitude: 10 ** (level / 20), note, voices };
}

async function writePlot(
  path: string,
  { name, bundleId }: Plugin,
  { impulseResponse, spectrum }: Sound,
  { path: kind, amplitude }: Playing,
  { sampleRate, level, frequency, note }: MeasureRequest,
): Promise<void> {
  if (!spectrum) throw new UserError(`${name} made no sound, so there is nothing to plot. Try --set or --level.`);
  const { drawPlot } = await import("./plot.js");
  const response = impulseResponse && {
    title: `Frequency response, from an impulse at ${level} dBFS`,
    points: frequencyResponse(impulseResponse, amplitude, sampleRate, PLOTTED_PER_OCTAVE),
  };
  const source = kind === "audio" ? `a ${frequency} Hz sine at ${level} dBFS` : `note ${note}`;
  const title = `Harmonic spectrum of ${source}`;
  writeAtomically(path, drawPlot({ name, bundleId, sampleRate, response, spectrum: { ...spectrum, title } }));
}

export async function measure(
  project: Project,
  request: MeasureRequest,
  options: { plugin: string | undefined; reporter: Reporter },
): Promise<Measurement> {
  const { reporter } = options;
  const { sampleRate, blockSize, bpm, plot } = request;
  const plugin = choosePlugin(project, options.plugin, (id) => `truce measure -p ${id}`);
  if (plot !== undefined && plugin.category === "midi") {
    throw new UserError(`${plugin.name} is a note effect, so there is no sound to plot. Leave out --plot.`);
  }
  const program = await loadProgram(project, plugin, { reporter });
  const state = preparedState(program, new Journal(undefined), await readSettings(project, plugin, program, request));
  const conditions = { sampleRate, blockSize, bpm, state };
  const playing = playingOf(program, request);
  const hertz = playing.path === "audio" ? request.frequency : 440 * 2 ** ((request.note - 69) / 12);
  const toolchain = await Toolchain.open(project.settings, { reporter });

  const { cpu, stages, sound } = await toolchain.cache.withScratch(async (folder) => {
    const build = async (stages: boolean) => {
      const compilation = await compileCached(project, plugin, { reporter, stages });
      const binary = await linkMeter(toolchain, project, plugin, compilation, request.targetCpu);
      return new Meter(binary, join(folder, stages ? "marked" : "real"), conditions, reporter);
    };
    // Both are built first, so that no compiler runs beside the clock.
    const [real, marked] = await Promise.all([build(false), request.stages ? build(true) : undefined]);
    return reporter.step(`Measuring ${plugin.name}`, async () => {
      const work = workload(playing, blockSize);
      const cpu = findCost(await real.time(work), conditions);
      const stages =
        marked && findStages(await marked.sample(work), cpu, findCost(await marked.time(work), conditions));
      return { cpu, stages, sound: await measureSound(real, playing, hertz) };
    });
  });
  if (plot !== undefined) await writePlot(plot, plugin, sound, playing, request);

  const { latency, tail, impulseResponse, spectrum } = sound;
  const toMs = (frames: number) => (1000 * frames) / sampleRate;
  const withMs = <Found extends { measured: number | null }>(found: Found) => ({
    ...found,
    measuredMs: found.measured === null ? null : toMs(found.measured),
  });
  return {
    plugin: plugin.bundleId,
    name: plugin.name,
    path: playing.path,
    layout: nth(program.manifest.layouts, 0).name,
    sampleRate,
    blockSize,
    cpu,
    stages: stages ?? null,
    latency: withMs(latency),
    tail: withMs(tail),
    buffer: { inputMs: toMs(blockSize), outputMs: toMs(blockSize), totalMs: toMs(2 * blockSize + latency.reported) },
    response: impulseResponse ? frequencyResponse(impulseResponse, playing.amplitude, sampleRate, 3) : null,
    harmonics: spectrum?.harmonics ?? null,
    plot: plot === undefined ? null : resolve(plot),
  };
}
