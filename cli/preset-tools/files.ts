// Preset files of every kind, told apart by their extension.
import { basename, extname } from "node:path";
import type { Manifest } from "../compiler/manifest.js";
import type { PresetFile } from "../formats/format.js";
import { FORMATS } from "../formats/index.js";
import type { StoredPreset } from "../presets/container.js";
import { extensionOf } from "../presets/folders.js";
import { NO_INFO } from "../presets/preset.js";
import { readSource, SOURCE_EXTENSION } from "../presets/source.js";
import type { Plugin } from "../project/plugin.js";
import { UserError } from "../support/errors.js";
import { sourceText } from "./source-text.js";

const SOURCE: PresetFile = {
  extension: SOURCE_EXTENSION,
  write: sourceText,
  async read(plugin, manifest, path) {
    const { file, path: _, values, isDefault, ...stored } = readSource(plugin, manifest, path);
    return stored;
  },
};

export const PRESET_FILES = [SOURCE, ...FORMATS.flatMap(({ presetFile }) => presetFile ?? [])];

export function isPresetFile(path: string): boolean {
  return PRESET_FILES.some(({ extension }) => extension === extensionOf(path));
}

export function kindOfFile(path: string): PresetFile {
  const kind = PRESET_FILES.find(({ extension }) => extension === extensionOf(path));
  if (kind) return kind;
  const known = PRESET_FILES.map(({ extension }) => `.${extension}`).join(", ");
  const problem = extensionOf(path) === "aupreset" ? "AU presets are not supported yet" : "this is not a preset's name";
  throw new UserError(`${path}: ${problem}. A preset file ends in one of ${known}.`);
}

/** One that holds no name is named after its file, as hosts do. */
export async function readPresetFile(plugin: Plugin, manifest: Manifest, path: string): Promise<StoredPreset> {
  const found = await kindOfFile(path).read(plugin, manifest, path);
  return {
    ...NO_INFO,
    ...found,
    name: oneLine(found.name ?? "") || oneLine(basename(path, extname(path))) || "Preset",
  };
}

const oneLine = (text: string): string =>
  text
    .replace(/\p{Cc}/gu, " ")
    .trim()
    .normalize("NFC");
