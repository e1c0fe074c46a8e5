// templates/installers/presets.sh.hbs and the Inno Setup script do the same.
import { existsSync, lstatSync, readFileSync, rmdirSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { PRESET_LIST } from "../formats/outside-presets.js";
import { digestFile } from "../support/digest.js";
import { writeAtomically } from "../support/files.js";

function listed(folder: string): { sum: string; path: string }[] {
  const list = join(folder, PRESET_LIST);
  const lines = existsSync(list) ? readFileSync(list, "utf8").split(/\r?\n/) : [];
  return lines.flatMap((line) => {
    const [, sum, path] = /^([0-9a-f]{64}) {2}(.+)$/s.exec(line) ?? [];
    return sum && path && !path.split(/[/\\]/).includes("..") ? { sum, path } : [];
  });
}

function removeIfEmpty(folder: string): void {
  try {
    rmdirSync(folder);
  } catch {
    // It holds someone's presets.
  }
}

/** Takes only the files that an install wrote and that nobody has changed since. */
export function removePresets(folder: string): void {
  if (!existsSync(join(folder, PRESET_LIST))) return;
  for (const { sum, path } of listed(folder)) {
    if (digestFile(join(folder, path)) !== sum) continue;
    rmSync(join(folder, path));
    removeIfEmpty(dirname(join(folder, path)));
  }
  rmSync(join(folder, PRESET_LIST));
  for (const each of [folder, dirname(folder)]) removeIfEmpty(each);
}

/** `source` need not exist. Gives the user's files that stand where a factory preset would go. */
export function installPresets(source: string, folder: string): string[] {
  removePresets(folder);
  if (!existsSync(join(source, PRESET_LIST))) return [];
  const copy = (path: string) => writeAtomically(join(folder, path), readFileSync(join(source, path)));
  // First, so that what an interrupted install wrote is still known.
  copy(PRESET_LIST);
  const kept: string[] = [];
  for (const { sum, path } of listed(source)) {
    const target = join(folder, path);
    if (lstatSync(target, { throwIfNoEntry: false }) === undefined) copy(path);
    else if (digestFile(target) !== sum) kept.push(target);
  }
  return kept;
}
