// A pack: a zip of presets, with a folder for each kind of file.
import { existsSync, readFileSync } from "node:fs";
import { basename, extname, join } from "node:path";
import { unzipSync } from "fflate";
import { decodeState, LARGEST_STATE, StateError } from "../host/state-format.js";
import { zip } from "../packaging/archive/zip.js";
import { CONTAINER_EXTENSION, decodeContainer } from "../presets/container.js";
import { extensionOf, factoryFolder, unusedPath, userFolder } from "../presets/folders.js";
import { presetPath, presetStem } from "../presets/preset.js";
import { userPresets } from "../presets/user-store.js";
import { stateTag } from "../project/ids.js";
import { UserError } from "../support/errors.js";
import { writeAtomically } from "../support/files.js";
import { MEGABYTE, readWithin } from "../support/read.js";
import { PRESET_FILES } from "./files.js";
import type { Change } from "./library.js";
import type { Workbench } from "./workbench.js";

/** It holds each preset in several kinds of file. */
const LARGEST_PACK = 1024 * MEGABYTE;

export function isPack(path: string): boolean {
  return extensionOf(path) === "zip";
}

/** Gives the number of presets. */
export function exportPack(bench: Workbench, output: string): number {
  if (!isPack(output)) throw new UserError(`${output}: a pack is a zip. End its name with .zip.`);
  const library = bench.library();
  if (library.length === 0) {
    const folder = factoryFolder(bench.project, bench.plugin);
    throw new UserError(`There are no presets in ${folder}. Start one with: truce preset init`);
  }
  const presets = library.map((preset) => bench.complete(preset, preset.path));
  const tree = PRESET_FILES.flatMap(({ extension, write }) =>
    presets.map((preset) => {
      const bytes = Buffer.from(write(bench.plugin, bench.manifest, preset));
      return { path: `${extension}/${presetPath(preset, extension)}`, bytes, executable: false };
    }),
  );
  // A fixed date makes the same presets give the same bytes.
  writeAtomically(output, zip(tree, new Date(0)));
  return library.length;
}

/** Into the user's folder, under packs/. All are checked before any is written, and none replaces a file. */
export function importPack(bench: Workbench, source: string): Change[] {
  const root = join(userFolder(bench.plugin), "packs", presetStem(basename(source, extname(source))));
  const presets = Object.entries(unpack(source)).map(([entry, bytes]) => {
    try {
      const preset = decodeContainer(bytes);
      decodeState(stateTag(bench.plugin.id), preset.state);
      return { ...preset, bytes };
    } catch (error) {
      throw error instanceof StateError ? new UserError(`${source}: ${entry} ${error.message}.`) : error;
    }
  });
  if (presets.length === 0) {
    throw new UserError(`${source}: there is no .${CONTAINER_EXTENSION} in it. Make a pack with: truce preset export`);
  }
  const present = existsSync(root) ? userPresets(bench.plugin).filter(({ path }) => path.startsWith(root)) : [];
  return presets.map(({ name, category, bytes }): Change => {
    const twin = present.find((other) => other.name === name && readFileSync(other.path).equals(bytes));
    if (twin) return { action: "unchanged", name, path: twin.path, source };
    const path = unusedPath(join(root, category && presetStem(category)), presetStem(name), CONTAINER_EXTENSION);
    writeAtomically(path, bytes);
    return { action: "added", name, path, source };
  });
}

function unpack(source: string): Record<string, Uint8Array> {
  const bytes = readWithin(source, LARGEST_PACK, `${source}: this is over 1 GB, too large for a pack of presets.`);
  let total = 0;
  try {
    return unzipSync(bytes, {
      filter({ name, originalSize }) {
        // macOS adds a hidden twin of each file.
        if (extensionOf(name) !== CONTAINER_EXTENSION || basename(name).startsWith(".")) return false;
        total += originalSize;
        if (total > LARGEST_STATE) throw new UserError(`${source}: its presets come to more than 256 MB.`);
        return true;
      },
    });
  } catch (error) {
    throw error instanceof UserError ? error : new UserError(`${source}: this is not a zip, or it is damaged.`);
  }
}
