import { join } from "node:path";
import type { Plugin } from "../project/plugin.js";
import type { Project } from "../project/project.js";
import { replaceWith, writeTree } from "../support/files.js";
import { type Reporter, SILENT } from "../support/reporter.js";
import { addData, optimisedWasm, prepareBuild } from "./build.js";
import { pageFiles } from "./page-files.js";
import { SITE_BUILD_PATH } from "./shared/protocol.js";

export interface SiteOptions {
  /** Leaves the code unoptimised, so that a trap names its line. */
  debug?: boolean;
  reporter?: Reporter;
}

/** Writes the player as a folder that any static server can serve from any path, and gives that folder. */
export async function writeSite(
  project: Project,
  plugin: Plugin,
  { debug = false, reporter = SILENT }: SiteOptions = {},
): Promise<string> {
  const prepared = await prepareBuild(project, plugin, reporter);
  const { build, data } = prepared;
  if (!debug) {
    const wasm = await reporter.step(`Optimising ${plugin.name}`, () =>
      optimisedWasm(prepared, new AbortController().signal),
    );
    data.delete(build.wasm);
    Object.assign(build, { wasm: addData(data, wasm, "wasm"), isOptimised: true });
  }
  const files = [...(await pageFiles(plugin, { isLive: false })), ...data, [SITE_BUILD_PATH, JSON.stringify(build)]];
  const folder = join(project.targetDir, "web", plugin.bundleId);
  replaceWith(folder, (staged) => writeTree(staged, Object.fromEntries(files)));
  return folder;
}
