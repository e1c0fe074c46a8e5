import { setMaxListeners } from "node:events";
import { existsSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import type { Format } from "../formats/format.js";
import { checkLock } from "../lock/lock.js";
import { type Os, resolveTargets } from "../native/targets.js";
import { Toolchain } from "../native/toolchain.js";
import type { Plugin } from "../project/plugin.js";
import { type Project, selectPlugins } from "../project/project.js";
import { UserError } from "../support/errors.js";
import { type BuiltBundle, type Bundle, writeBundle } from "./bundle.js";
import { type BuildOptions, ObjectMaker } from "./objects.js";

export interface Selection {
  /** As typed after -p. Without any, every plugin. */
  plugins?: string[];
  formats: Format[];
  /** As typed after --target. Without any, the bundles are for this machine. */
  targets?: string[];
}

export type { BuildOptions };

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
  const { debug, reporter } = options;
  const abort = new AbortController();
  const { signal } = abort;
  setMaxListeners(0, signal);
  const toolchain = await Toolchain.open(project.settings, { reporter, signal });

  const objects = new ObjectMaker(project, toolchain, { ...options, signal });

  try {
    const built = await Promise.all(
      bundles.map((bundle) =>
        writeBundle(project, toolchain, bundle, {
          objectsFor: (machine) => objects.forBundle(bundle.plugin, bundle.format, machine),
          contents: () => objects.contents(bundle.plugin),
          debug,
        }),
      ),
    );
    const plugins = [...new Set(bundles.map(({ plugin }) => plugin))];
    const described = plugins.map(async (plugin) => ({ plugin, manifest: (await objects.contents(plugin)).manifest }));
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
    `${relative(project.root, missing.path)} has not been built. Run truce build --${missing.format.id}${flag}, or leave out --no-build.`,
  );
}
