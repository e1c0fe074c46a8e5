// Builds wrappers/measure/ around one plugin, and runs it.
import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as v from "valibot";
import type { Compilation } from "../build/compile.js";
import { pluginUnits } from "../build/units.js";
import { planCpu } from "../native/cpu.js";
import { wrapperFlags } from "../native/flags.js";
import { hostTarget } from "../native/targets.js";
import type { Toolchain, Unit } from "../native/toolchain.js";
import { compileWrappers, prepareRuntime } from "../native/wrappers.js";
import type { Plugin } from "../project/plugin.js";
import type { Project } from "../project/project.js";
import { UserError } from "../support/errors.js";
import { writeTree } from "../support/files.js";
import type { Reporter } from "../support/reporter.js";
import { run } from "../support/run.js";

export interface Note {
  frame: number;
  note: number;
  on: boolean;
}

/** What a plugin is played. Notes are in order. */
export interface Stimulus {
  signal: Float32Array;
  notes: Note[];
}

export interface Conditions {
  sampleRate: number;
  blockSize: number;
  bpm: number;
  state: Uint8Array;
}

const PROGRAM = process.platform === "win32" ? "truce-measure.exe" : "truce-measure";
const HOST_UNITS = ["json.c", "system.c"].map(
  (name): Unit => ({
    name,
    flags: wrapperFlags(false, true),
    includes: ["wrappers"],
    source: { packaged: `wrappers/host/${name}` },
  }),
);

const RECORDED = v.object({
  channels: v.number(),
  noteFrames: v.array(v.number()),
  awakeUntil: v.number(),
  latency: v.number(),
  tail: v.number(),
});
const TIMED = v.object({ passes: v.number() });
const STAGE = v.object({ name: v.string(), location: v.string(), owner: v.number(), count: v.number() });

export interface Recording extends Omit<v.InferOutput<typeof RECORDED>, "channels"> {
  /** Of the main output. */
  channels: Float32Array[];
}

/** For each pass, the seconds that each block took. */
export interface Timings {
  plugin: Float32Array[];
  passthrough: Float32Array[];
}

/** wrappers/measure/stages.h explains them. `count` is how often the plugin was found there. */
export type StageCount = v.InferOutput<typeof STAGE>;

/** The program's bytes: the same core and the same objects as in a bundle for this machine. */
export async function linkMeter(
  toolchain: Toolchain,
  project: Project,
  plugin: Plugin,
  compilation: Compilation,
  targetCpu: string | undefined,
): Promise<Buffer> {
  const [machine] = hostTarget().machines;
  const plan = await planCpu(toolchain, machine, targetCpu, false);
  const units = pluginUnits(project, plugin, compilation, { presets: [], plan, debug: false });
  const objects = await Promise.all([
    toolchain.compileAll(machine, units, `Building ${plugin.name} for ${machine.name}`),
    ...["core", "measure"].map((folder) => compileWrappers(toolchain, machine, folder, false)),
    toolchain.compileAll(machine, HOST_UNITS, `Preparing wrappers/host for ${machine.name} (once)`),
    prepareRuntime(toolchain, machine, "executable"),
  ]);
  return toolchain.link({ machine, kind: "executable", fileName: PROGRAM, objects: objects.flat(), debug: false });
}

export class Meter {
  /** It works in `folder`, one job at a time. */
  constructor(
    program: Buffer,
    private readonly folder: string,
    readonly conditions: Conditions,
    private readonly reporter: Reporter,
  ) {
    mkdirSync(folder, { recursive: true });
    writeTree(folder, { [PROGRAM]: program }, 0o755);
    writeTree(folder, { state: conditions.state });
  }

  /** The recording may be longer than the signal, by less than a block. */
  async record(stimulus: Stimulus): Promise<Recording> {
    const { findings, floats } = await this.run("record", stimulus);
    const { channels: count, ...rest } = v.parse(RECORDED, findings);
    const channels = Array.from({ length: count }, (_, channel) =>
      new Float32Array(floats.length / count).map((_, frame) => floats[frame * count + channel] ?? 0),
    );
    return { ...rest, channels };
  }

  async time(stimulus: Stimulus): Promise<Timings> {
    const { findings, floats } = await this.run("time", stimulus);
    const { passes } = v.parse(TIMED, findings);
    const blocks = floats.length / passes / 2;
    const everyOther = (first: number) =>
      Array.from({ length: passes }, (_, pass) => floats.subarray((2 * pass + first) * blocks).subarray(0, blocks));
    return { plugin: everyOther(0), passthrough: everyOther(1) };
  }

  /** For a program that was compiled with `stages`. */
  async sample(stimulus: Stimulus): Promise<StageCount[]> {
    return v.parse(v.object({ stages: v.array(STAGE) }), (await this.run("sample", stimulus)).findings).stages;
  }

  private async run(job: string, { signal, notes }: Stimulus): Promise<{ findings: unknown; floats: Float32Array }> {
    const { folder, reporter } = this;
    const { sampleRate, blockSize, bpm } = this.conditions;
    const padded = new Float32Array(blockSize * Math.ceil(signal.length / blockSize));
    padded.set(signal);
    writeTree(folder, { signal: new Uint8Array(padded.buffer) });

    const events = notes.flatMap(({ frame, note, on }) => [frame, note, on ? "on" : "off"]);
    const args = [job, sampleRate, blockSize, bpm, ...events].map(String);
    const { ok, stdout, stderr, ending } = await run(join(folder, PROGRAM), args, { cwd: folder, reporter });
    if (!ok) throw new UserError(stderr.trim().replace(/^truce: /gm, "") || `The measuring program ${ending}.`);
    const floats = new Float32Array(new Uint8Array(readFileSync(join(folder, "output"))).buffer);
    return { findings: JSON.parse(stdout), floats };
  }
}
