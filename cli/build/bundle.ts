import { existsSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import type { Contents, Format } from "../formats/format.js";
import { outsidePresets } from "../formats/outside-presets.js";
import { type Machine, type Target, WASM_MACHINE } from "../native/targets.js";
import type { CompiledObject, LinkRequest, Toolchain } from "../native/toolchain.js";
import type { Plugin } from "../project/plugin.js";
import type { Project } from "../project/project.js";
import { digest, digestTree, keyOf } from "../support/digest.js";
import { replaceWith, writeAtomically, writeTree } from "../support/files.js";
import { finishFor } from "./finish.js";
import { writePresetsBeside } from "./preset-files.js";

const EXTENSIONS = {
  library: { linux: ".so", windows: ".dll", macos: ".dylib" },
  app: { linux: "", windows: ".exe", macos: "" },
  wasm: { linux: ".wasm", windows: ".wasm", macos: ".wasm" },
};

/** One plugin in one format for one target, and where it is built. */
export interface Bundle {
  plugin: Plugin;
  format: Format;
  target: Target;
  path: string;
}

export interface BuiltBundle extends Bundle {
  /** The linked code: `path` itself, or a file inside it. */
  binary: string;
  /** False when it was already up to date. */
  changed: boolean;
}

export interface Ingredients {
  objectsFor(machine: Machine): Promise<CompiledObject[]>;
  contents(): Promise<Contents>;
  debug: boolean;
}

/** Links and writes a bundle, unless the one on disk is exactly what these objects gave last time. */
export async function writeBundle(
  project: Project,
  toolchain: Toolchain,
  bundle: Bundle,
  { objectsFor, contents, debug }: Ingredients,
): Promise<BuiltBundle> {
  const { plugin, format, target, path } = bundle;
  const fileName = `${plugin.bundleId}-${format.id}${EXTENSIONS[format.binary][target.os]}`;
  const links = await Promise.all(
    (format.binary === "wasm" ? [WASM_MACHINE] : target.machines).map(async (machine): Promise<LinkRequest> => {
      return { machine, kind: format.binary, fileName, objects: await objectsFor(machine), debug };
    }),
  );
  const binaryPath = format.binaryPath(plugin, target);
  const files = await format.otherFiles(plugin, target, await contents());
  writePresetsBeside(path, outsidePresets(format, plugin, target.os, await contents()));
  const built = { ...bundle, binary: join(path, binaryPath) };
  const finish = finishFor(target.os, plugin, format, files);

  // The stamp covers the result as well as the recipe, so a bundle that anything else has touched is made again.
  const digests = Object.entries(files).map(([name, content]) => [name, digest(content)]);
  const recipe = [binaryPath, digests, finish.recipe, links.map((link) => toolchain.linkKey(link))];
  const stampOf = (folder: string) => keyOf(recipe, digestTree(folder));
  const stampPath = join(project.targetDir, "cache", "stamps", keyOf(relative(project.root, path)));
  if (existsSync(stampPath) && readFileSync(stampPath, "utf8") === stampOf(path)) return { ...built, changed: false };

  const slices = await Promise.all(links.map((link) => toolchain.link(link)));
  const { binary, otherFiles } = await finish.apply(slices);
  replaceWith(path, (staged) => {
    writeTree(staged, { [binaryPath]: binary }, 0o755);
    writeTree(staged, otherFiles);
    writeAtomically(stampPath, stampOf(staged));
  });
  return { ...built, changed: true };
}
