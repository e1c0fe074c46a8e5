// .trucepreset: what CLAP hosts are shown, and what the editor saves in every format.
import { CONTAINER_EXTENSION, decodeContainer, encodeContainer } from "../presets/container.js";
import { presetPath } from "../presets/preset.js";
import { readStoredFile } from "../presets/stored-file.js";
import type { Contents, Files, PresetFile } from "./format.js";

export const TRUCE_PRESET: PresetFile = {
  extension: CONTAINER_EXTENSION,
  write: (_plugin, _manifest, preset) => encodeContainer(preset),
  read: async (plugin, _manifest, path) => readStoredFile(plugin, path, decodeContainer),
};

/** Where wrappers/clap/preset_discovery.c looks in a macOS bundle. */
export function bundledPresets({ presets }: Contents): Files {
  return Object.fromEntries(
    presets.map((preset) => [
      `Contents/Resources/Presets/${presetPath(preset, CONTAINER_EXTENSION)}`,
      encodeContainer(preset),
    ]),
  );
}
