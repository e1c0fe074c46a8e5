import { existsSync } from "node:fs";
import type { Files } from "../formats/format.js";
import { presetsBeside } from "../formats/outside-presets.js";
import { removeAtomically, replaceWith, writeTree } from "../support/files.js";

/** Makes the folder beside a bundle hold exactly these files. With none, there is no folder. */
export function writePresetsBeside(bundlePath: string, files: Files): void {
  const folder = presetsBeside(bundlePath);
  if (Object.keys(files).length > 0) replaceWith(folder, (staged) => writeTree(staged, files));
  else if (existsSync(folder)) removeAtomically(folder);
}
