// From a project on disk to a plugin that can play.
import { readFileSync, statSync } from "node:fs";
import { readAsset } from "../build/assets.js";
import { type CompileOptions, compileCached } from "../build/compile.js";
import type { CompiledPlugin } from "../compiler/request.js";
import type { PluginProgram, Surroundings } from "../host/program.js";
import { stateTag } from "../project/ids.js";
import type { Plugin } from "../project/plugin.js";
import { type Project, selectPlugins } from "../project/project.js";
import { digest } from "../support/digest.js";
import { errorCode, UserError } from "../support/errors.js";

const LARGEST_FILE = 256 * 2 ** 20;

/** The engine optimises a module as it runs, so each source keeps its latest. */
const modules = new Map<string, { digest: string; module: WebAssembly.Module }>();

export interface LoadedProgram extends PluginProgram {
  wasm: Uint8Array;
  inputs: CompiledPlugin["inputs"];
}

/** `howToName` shows how to choose, given a plugin's id. */
export function choosePlugin(project: Project, name: string | undefined, howToName: (id: string) => string): Plugin {
  const [first, ...others] = selectPlugins(project, name === undefined ? [] : [name]);
  if (first === undefined) throw new UserError("truce.toml has no [[plugin]]. Add one.");
  if (others.length === 0) return first;
  const ids = project.plugins.map(({ bundleId }) => bundleId).join(", ");
  throw new UserError(`This project has several plugins: ${ids}. Name one, as in: ${howToName(first.bundleId)}`);
}

export async function loadProgram(project: Project, plugin: Plugin, options: CompileOptions): Promise<LoadedProgram> {
  const { wasm, manifest, assets, inputs } = await compileCached(project, plugin, options);
  let kept = modules.get(plugin.source);
  if (kept?.digest !== digest(wasm)) {
    kept = { digest: digest(wasm), module: await WebAssembly.compile(wasm as BufferSource) };
    modules.set(plugin.source, kept);
  }
  return {
    name: plugin.name,
    category: plugin.category,
    wasm,
    inputs,
    module: kept.module,
    manifest,
    assets: new Map(assets.map((asset) => [asset.name, readAsset(asset)])),
    noteInputPorts: plugin.noteInputPorts,
    noteOutputPorts: plugin.noteOutputPorts,
    stateTag: stateTag(plugin.id),
    stateVersion: plugin.config.state_version ?? 1,
    shortestSpan: Math.max(1, project.config.automation?.min_subblock_samples ?? 1),
  };
}

/** Its problems are in the words of wrappers/core/instance.c. */
export const readPortFile: Surroundings["readFile"] = (path) => {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) return { problem: "it is not a file" };
    return stats.size > LARGEST_FILE ? { problem: "it is larger than 256 MB" } : readFileSync(path);
  } catch (error) {
    const isAbsent = ["ENOENT", "ENOTDIR"].includes(errorCode(error) ?? "");
    return { problem: isAbsent ? "there is no such file" : "it cannot be read" };
  }
};
