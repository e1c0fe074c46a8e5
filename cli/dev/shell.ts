// A shell is a format's wrapper around wrappers/shell/, which loads the rest of the plugin from a file in target/shell/.
import { setMaxListeners } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { type BuiltBundle, type Bundle, writeBundle } from "../build/bundle.js";
import { type BuildOptions, ObjectMaker } from "../build/objects.js";
import { pluginUnits } from "../build/units.js";
import type { Contents } from "../formats/format.js";
import { encodeState } from "../host/state-format.js";
import { checkLock } from "../lock/lock.js";
import { wrapperFlags } from "../native/flags.js";
import { type CompiledObject, type LinkRequest, Toolchain, type Unit } from "../native/toolchain.js";
import { compileWrappers, prepareRuntime } from "../native/wrappers.js";
import { stateTag } from "../project/ids.js";
import type { Project } from "../project/project.js";
import { digest, digestFile, keyOf } from "../support/digest.js";
import { UserError } from "../support/errors.js";
import { writeAtomically } from "../support/files.js";
import { cString } from "../support/literals.js";
import { packagePath } from "../support/package-root.js";
import { type LogicKeys, logicKeys, writeLogicFile } from "./logic-file.js";

const SHELL_DEFINES = ["-DTRUCE_SHELL"];

/** The parts of wrappers/core/ that run no code of the plugin's. wrappers/shell/ stands in for the others. */
const CORE_HELPERS = [
  "clock",
  "cpu",
  "event",
  "files",
  "files_posix",
  "files_windows",
  "midi",
  "note_tracker",
  "os_posix",
  "os_windows",
  "params",
  "reports",
  "samples",
  "state_format",
  "state_stream",
  "text",
  "utf",
];

/** The same bundles as shells. They have a folder of their own, so that nothing which ships bundles can meet one. */
export function asShells(project: Project, bundles: Bundle[]): Bundle[] {
  const shells = bundles.filter(({ format }) => existsSync(packagePath("wrappers", "shell", format.id)));
  if (shells.length === 0) {
    throw new UserError("Only CLAP, VST3 and LV2 plugins can be shells. Name one, as in: --clap");
  }
  return shells.map((bundle) => ({ ...bundle, path: join(project.targetDir, "shell", basename(bundle.path)) }));
}

export function logicPath({ plugin, path }: Bundle): string {
  return join(dirname(path), `${plugin.bundleId}.logic`);
}

/** One build of some shells and their logic. A shell is for one machine, the one that builds it. */
export class ShellBuild {
  private readonly objects: ObjectMaker;

  private constructor(
    private readonly project: Project,
    private readonly toolchain: Toolchain,
    private readonly options: BuildOptions,
  ) {
    // One audio path compiles sooner than a choice of two, and gives the same samples.
    this.objects = new ObjectMaker(project, toolchain, { ...options, targetCpu: options.targetCpu ?? "native" });
  }

  static async open(project: Project, options: BuildOptions & { signal?: AbortSignal }): Promise<ShellBuild> {
    return new ShellBuild(project, await Toolchain.open(project.settings, options), options);
  }

  /** Puts the code of this shell's plugin where it is watched for. `changed` is false when it was there already. */
  async writeLogic(shell: Bundle): Promise<LogicKeys & { changed: boolean }> {
    const { toolchain } = this;
    const { debug } = this.options;
    const [machine] = shell.target.machines;
    const [whole, windows, ...others] = await Promise.all([
      this.objects.forLogic(shell.plugin, machine, true),
      compileWrappers(toolchain, machine, "window", debug),
      compileWrappers(toolchain, machine, "shell/logic", debug),
      prepareRuntime(toolchain, machine, "library"),
    ]);
    const objects = [...whole.filter(({ key }) => !windows.some((window) => window.key === key)), ...others.flat()];
    const request: LinkRequest = { machine, kind: "library", fileName: "logic.lib", objects, debug };
    const keys = await this.keysOf(shell);

    const path = logicPath(shell);
    const stampPath = join(this.project.targetDir, "cache", "stamps", keyOf(relative(this.project.root, path)));
    const stamp = () => keyOf(keys, toolchain.linkKey(request), digestFile(path));
    if (existsSync(stampPath) && readFileSync(stampPath, "utf8") === stamp()) return { ...keys, changed: false };
    await writeLogicFile(path, keys, await toolchain.link(request));
    writeAtomically(stampPath, stamp());
    const { manifest } = await this.objects.contents(shell.plugin);
    checkLock(this.project, [{ plugin: shell.plugin, manifest }], this.options.reporter);
    return { ...keys, changed: true };
  }

  writeShell(shell: Bundle): Promise<BuiltBundle> {
    return writeBundle(this.project, this.toolchain, shell, {
      objectsFor: () => this.shellObjects(shell),
      contents: () => this.objects.contents(shell.plugin),
      debug: this.options.debug,
    });
  }

  private async keysOf({ plugin, target }: Bundle): Promise<LogicKeys> {
    return logicKeys(plugin, (await this.objects.contents(plugin)).manifest, target.machines[0]);
  }

  private async shellObjects(shell: Bundle): Promise<CompiledObject[]> {
    const { toolchain } = this;
    const { debug } = this.options;
    const { plugin, format } = shell;
    const [machine] = shell.target.machines;
    const helpers = CORE_HELPERS.map(
      (name): Unit => ({
        name: `${name}.c`,
        flags: [...wrapperFlags(debug), ...SHELL_DEFINES],
        includes: ["wrappers"],
        source: { packaged: `wrappers/core/${name}.c` },
      }),
    );
    const own = async () => {
      const units = this.ownUnits(shell, await this.objects.contents(plugin), await this.keysOf(shell));
      return toolchain.compileAll(machine, units, `Building the shell of ${plugin.name}`);
    };
    const folders = ["shell", `shell/${format.id}`, "presets", format.id, ...(format.borrows ?? [])];
    const parts = [
      own(),
      toolchain.compileAll(machine, helpers, `Preparing wrappers/shell for ${machine.name} (once)`),
      ...folders.map((folder) => compileWrappers(toolchain, machine, folder, debug, SHELL_DEFINES)),
      compileWrappers(toolchain, machine, "window", debug),
      prepareRuntime(toolchain, machine, "library"),
    ];
    return (await Promise.all(parts)).flat();
  }

  /** The plugin's tables and presets with none of its code, and shell_origin_t. */
  private ownUnits(shell: Bundle, { manifest, presets }: Contents, { fit, params }: LogicKeys): Unit[] {
    const { plugin } = shell;
    const { debug } = this.options;
    const version = plugin.config.state_version ?? 1;
    const blank = encodeState(stateTag(plugin.id), {
      version,
      values: new Map(),
      custom: new Uint8Array(0),
      paths: new Map(),
    });
    const characters = (key: string) => [...Buffer.from(key)].join(",");
    const text = `#include "shell/logic.h"
const truce_plugin_t *_Atomic truce_shell_plugin = &truce_plugin;
const shell_origin_t truce_shell_origin = {
  .logic_path = ${cString(logicPath(shell))},
  .header = {.fit = {${characters(fit)}}, .params = {${characters(params)}}},
  .plugin = &truce_plugin,
  .blank_state = (const uint8_t[]){${blank.join(",")}},
  .blank_state_size = ${blank.length},
};
`;
    const source = { key: digest(text), headers: ["shell/logic.h"], files: async () => ({ "origin.c": text }) };
    const plan = { cpu: "baseline", dispatch: false };
    return [
      ...pluginUnits(this.project, plugin, { manifest, sources: [], assets: [] }, { presets, plan, debug }),
      { name: "origin.c", flags: wrapperFlags(debug), includes: ["wrappers"], source },
    ];
  }
}

/** One of each plugin's shells, which all share its logic. */
export function onePerPlugin(shells: Bundle[]): Bundle[] {
  return [...new Map(shells.map((shell) => [shell.plugin, shell])).values()];
}

/** Brings shells and their logic up to date. The first failure ends the rest. */
export async function buildShells(project: Project, shells: Bundle[], options: BuildOptions): Promise<BuiltBundle[]> {
  const abort = new AbortController();
  setMaxListeners(0, abort.signal);
  const build = await ShellBuild.open(project, { ...options, signal: abort.signal });
  try {
    const [built] = await Promise.all([
      Promise.all(shells.map((shell) => build.writeShell(shell))),
      ...onePerPlugin(shells).map((shell) => build.writeLogic(shell)),
    ]);
    return built;
  } catch (error) {
    abort.abort(error);
    throw error;
  }
}
