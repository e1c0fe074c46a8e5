import { setMaxListeners } from "node:events";
import { existsSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import type { Contents, Format } from "../formats/format.js";
import { checkLock } from "../lock/lock.js";
import { planCpu } from "../native/cpu.js";
import { type Machine, type Os, resolveTargets } from "../native/targets.js";
import { Toolchain } from "../native/toolchain.js";
import { compileWrappers, prepareRuntime } from "../native/wrappers.js";
import { factoryPresets } from "../presets/factory.js";
import type { Plugin } from "../project/plugin.js";
import { type Project, selectPlugins } from "../project/project.js";
import { UserError } from "../support/errors.js";
import type { Reporter } from "../support/reporter.js";
import { type BuiltBundle, type Bundle, writeBundle } from "./bundle.js";
import { compileCached } from "./compile.js";
import { pluginUnits } from "./units.js";

export interface Selection {
  /** As typed after -p. Without any, every plugin. */
  plugins?: string[];
  formats: Format[];
  /** As typed after --target. Without any, the bundles are for this machine. */
  targets?: string[];
}

export interface BuildOptions {
  debug: boolean;
  targetCpu: string | undefined;
  reporter: Reporter;
}

/** In order of target, plugin and format. */
export function planBundles(project: Project, { plugins, formats, targets = [] }: Selection): Bundle[] {
  return resolveTargets(targets).flatMap((target) => {
    const folder = join(project.targetDir, "bundles", targets.length > 0 ? target.name : "");
    for (const format of formats) checkNames(project, format, target.os);
    return selectPlugins(project, plugins).flatMap((plugin) =>
      formats.map((format) => ({ plugin, format, target, path: join(folder, format.bundleName(plugin, target.os)) })),
    );
  });
}

/** A format may spell names more narrowly than file systems do. */
function checkNames({ plugins }: Project, format: Format, os: Os): void {
  const byName = new Map<string, Plugin>();
  for (const plugin of plugins) {
    const name = format.bundleName(plugin, os);
    const other = byName.get(name);
    if (other !== undefined) {
      throw new UserError(
        `${plugin.where("name")}: "${plugin.name}" and "${other.name}" would both be ${name}. Rename one of them.`,
      );
    }
    byName.set(name, plugin);
  }
}

/**
 * Brings bundles up to date. Everything starts at once and waits only for what it needs, so libc and the wrappers build
 * while asc runs. The first failure ends the rest.
 */
export async function buildBundles(project: Project, bundles: Bundle[], options: BuildOptions): Promise<BuiltBundle[]> {
  const { debug, targetCpu, reporter } = options;
  const abort = new AbortController();
  const { signal } = abort;
  setMaxListeners(0, signal);
  const toolchain = await Toolchain.open(project.settings, { reporter, signal });

  const compiled = memoised((plugin: Plugin) => compileCached(project, plugin, { debug, reporter, signal }));
  const contents = memoised(async (plugin: Plugin): Promise<Contents> => {
    const { manifest } = await compiled(plugin);
    return { manifest, presets: await factoryPresets(project, plugin, manifest) };
  });
  const forMachine = new Map<string, ReturnType<typeof machineWork>>();

  function machineWork(machine: Machine) {
    const planned = planCpu(toolchain, machine, targetCpu, debug);
    return {
      runtime: memoised((kind: Format["binary"]) => prepareRuntime(toolchain, machine, kind)),
      wrappers: memoised((folder: string) => compileWrappers(toolchain, machine, folder, debug)),
      pluginObjects: memoised(async (plugin: Plugin) => {
        const [compilation, { presets }, plan] = await Promise.all([compiled(plugin), contents(plugin), planned]);
        const units = pluginUnits(project, plugin, compilation, { presets, plan, debug });
        return toolchain.compileAll(machine, units, `Building ${plugin.name} for ${machine.name}`);
      }),
    };
  }

  async function objectsFor({ plugin, format }: Bundle, machine: Machine) {
    const work = forMachine.get(machine.name) ?? machineWork(machine);
    forMachine.set(machine.name, work);
    const folders = ["core", "presets", "window", "headless", format.id, ...(format.borrows ?? [])];
    const parts = [work.pluginObjects(plugin), ...folders.map(work.wrappers), work.runtime(format.binary)];
    return (await Promise.all(parts)).flat();
  }

  try {
    const built = await Promise.all(
      bundles.map((bundle) =>
        writeBundle(project, toolchain, bundle, {
          objectsFor: (machine) => objectsFor(bundle, machine),
          contents: () => contents(bundle.plugin),
          debug,
        }),
      ),
    );
    const plugins = [...new Set(bundles.map(({ plugin }) => plugin))];
    const described = plugins.map(async (plugin) => ({ plugin, manifest: (await compiled(plugin)).manifest }));
    checkLock(project, await Promise.all(described), reporter);
    toolchain.cache.prune();
    return built;
  } catch (error) {
    abort.abort(error);
    throw error;
  }
}

/** For commands with --no-build: builds the bundles, or else makes sure that they are there. */
export async function prepareBundles(
  project: Project,
  bundles: Bundle[],
  build: boolean,
  options: BuildOptions,
): Promise<void> {
  if (build) await buildBundles(project, bundles, options);
  const missing = bundles.find(({ path }) => !existsSync(path));
  if (missing === undefined) return;
  const flag = basename(dirname(missing.path)) === missing.target.name ? ` --target ${missing.target.name}` : "";
  throw new UserError(
    `${relative(project.root, missing.path)} has not been built. Run truce build${flag}, or leave out --no-build.`,
  );
}

function memoised<Key, Value>(compute: (key: Key) => Promise<Value>): (key: Key) => Promise<Value> {
  const results = new Map<Key, Promise<Value>>();
  return (key) => {
    const result = results.get(key) ?? compute(key);
    results.set(key, result);
    return result;
  };
}
