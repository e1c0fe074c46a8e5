// What a driver has been told, and how that becomes a running plugin.
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { Samples } from "../host/program.js";
import type { TransportChange } from "../host/transport.js";
import type { Plugin } from "../project/plugin.js";
import { loadProject, type Project } from "../project/project.js";
import { type Reporter, SILENT } from "../support/reporter.js";
import { Controls, type ParamValue } from "./controls.js";
import { Guard } from "./guard.js";
import type { InputSource, Signal } from "./inputs.js";
import { Journal } from "./journal.js";
import { chooseLayout, type LayoutWish } from "./layouts.js";
import { choosePlugin, type LoadedProgram, loadProgram } from "./load.js";
import { prepareHost, readStateFile } from "./prepare.js";
import type { Capture } from "./result.js";
import { BlockRunner, type Rig } from "./runner.js";
import type { Script } from "./script.js";

const DEFAULT_SAMPLE_RATE = 44100;

export interface Target {
  /** A folder or file in the project, as a path or a file URL. The default is the working directory. */
  project?: string | URL | undefined;
  /** The plugin's bundle_id or name, when the project has several. */
  plugin?: string | undefined;
}

export interface Plan<Channel extends Samples> extends Target {
  sampleRate?: number;
  blockSize: number;
  length?: { seconds: number } | { frames: number };
  layout: LayoutWish;
  /** By bus. */
  inputs: Record<number, InputSource>;
  transport: TransportChange | null;
  params: ({ id: string } & ({ value: ParamValue } | { position: number }))[];
  bypass?: boolean;
  state?: Uint8Array | string | undefined;
  files: Record<string, string>;
  scripts: ((script: Script) => void)[];
  setups: ((plugin: BlockRunner<Samples>) => void)[];
  capture: Capture;
  timeoutSeconds: number;
  quiet: boolean;
  newChannel(frames: number): Channel;
}

/** Every run loads the project again, and one warning is enough. */
const warned = new Set<string>();

function warnOnce(message: string): void {
  if (!warned.has(message)) console.warn(message);
  warned.add(message);
}

export const QUIET_REPORTER: Reporter = { ...SILENT, warn: warnOnce };

export interface LoadedTarget {
  project: Project;
  plugin: Plugin;
  program: LoadedProgram;
}

export async function loadTarget({ project: place = ".", plugin }: Target): Promise<LoadedTarget> {
  const isUrl = place instanceof URL || place.startsWith("file:");
  const project = await loadProject(isUrl ? fileURLToPath(place) : place, warnOnce);
  const chosen = choosePlugin(project, plugin, (id) => `driver("${id}")`);
  return { project, plugin: chosen, program: await loadProgram(project, chosen, { reporter: QUIET_REPORTER }) };
}

function firstValues({ params, bypass }: Plan<Samples>, controls: Controls): Map<number, number> {
  const values = new Map<number, number>();
  for (const param of params) {
    const index = controls.indexOf(param.id);
    values.set(
      index,
      "value" in param ? controls.plain(index, param.value) : controls.fromNormalized(index, param.position),
    );
  }
  return bypass === undefined ? values : values.set(controls.bypassIndex, Number(bypass));
}

/** `frames` is how long a whole run lasts. */
export async function startPlan<Channel extends Samples>(
  plan: Plan<Channel>,
): Promise<{ plugin: BlockRunner<Channel>; frames: number; rig: Rig<Channel>; target: LoadedTarget }> {
  const target = await loadTarget(plan);
  const { program } = target;
  const { root } = target.project;
  const journal = new Journal(plan.quiet ? undefined : console);
  const guard = new Guard(program, plan.timeoutSeconds);
  const controls = new Controls(program, guard);

  let { sampleRate } = plan;
  const signals: (Signal | undefined)[] = [];
  for (const [bus, source] of Object.entries(plan.inputs)) {
    const signal = source.open({ root, sampleRate, warn: (message) => journal.report(message) });
    signals[Number(bus)] = signal;
    sampleRate ??= signal.sampleRate;
  }
  sampleRate ??= DEFAULT_SAMPLE_RATE;
  const [channels, sidechainChannels] = signals.map((signal) =>
    signal?.channels === 1 ? undefined : signal?.channels,
  );
  const layout = chooseLayout(program, plan.layout, { channels, sidechainChannels });

  const { state, length } = plan;
  const host = prepareHost(program, journal, guard, {
    state:
      typeof state === "string" ? readStateFile(resolve(root, state)) : state && { bytes: state, label: "The state" },
    paths: new Map(Object.entries(plan.files).map(([id, path]) => [controls.filePortId(id), resolve(root, path)])),
    values: firstValues(plan, controls),
  });
  const rig = { ...plan, host, controls, guard, journal, root, sampleRate, layout, signals };
  const plugin = new BlockRunner(rig);
  plugin.script((script) => script.transport(plan.transport));
  for (const write of plan.scripts) plugin.script(write);
  for (const setUp of plan.setups) setUp(plugin);

  if (!length) return { plugin, rig, target, frames: signals[0]?.frames ?? Math.round(sampleRate) };
  return { plugin, rig, target, frames: "frames" in length ? length.frames : Math.round(length.seconds * sampleRate) };
}
