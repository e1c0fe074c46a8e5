import { readFileSync, statSync } from "node:fs";
import { resolve } from "node:path";
import type { Plugin } from "../project/plugin.js";
import { UserError } from "../support/errors.js";

const KINDS = {
  windows_icon: { extension: ".ico", isWhole: isWholeIco },
  macos_icon: { extension: ".icns", isWhole: isWholeIcns },
};

/** The file that a key of truce.toml names, if it is set. */
export function appIcon({ config, root, where }: Plugin, key: keyof typeof KINDS): Buffer | undefined {
  const given = config[key];
  if (!given) return undefined;
  const path = resolve(root, given.replaceAll("\\", "/"));
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) {
    throw new UserError(`${where(key)}: there is no file "${given}". Give its path from the project's folder.`);
  }
  const bytes = readFileSync(path);
  if (KINDS[key].isWhole(bytes)) return bytes;
  throw new UserError(`${where(key)}: "${given}" is not a whole ${KINDS[key].extension} file. Convert it to one.`);
}

/** A header of 6 bytes, then 16 for each image, which end with its size and offset. */
function isWholeIco(bytes: Buffer): boolean {
  const count = bytes.length >= 6 && bytes.readUInt32BE(0) === 0x100 ? bytes.readUInt16LE(4) : 0;
  const fits = (at: number) => bytes.readUInt32LE(at + 8) + bytes.readUInt32LE(at + 12) <= bytes.length;
  const entries = Array.from({ length: count }, (_, index) => 6 + 16 * index);
  return count > 0 && bytes.length >= 6 + 16 * count && entries.every(fits);
}

function isWholeIcns(bytes: Buffer): boolean {
  return bytes.length > 8 && bytes.toString("latin1", 0, 4) === "icns" && bytes.readUInt32BE(4) === bytes.length;
}
