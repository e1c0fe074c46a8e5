// The presets that a plugin's user saves. Every format's editor shares them, through wrappers/presets/store.c.
import { dirname, relative } from "node:path";
import type { Plugin } from "../project/plugin.js";
import { plainMessage, UserError } from "../support/errors.js";
import { writeAtomically } from "../support/files.js";
import { CONTAINER_EXTENSION, decodeContainer, encodeContainer, type StoredPreset } from "./container.js";
import { findFiles, unusedPath, userFolder } from "./folders.js";
import { NO_INFO, presetStem } from "./preset.js";
import { readStoredFile } from "./stored-file.js";

export interface UserPreset extends StoredPreset {
  path: string;
  /** From the user's folder, with forward slashes. Empty for a preset directly in it. */
  folder: string;
}

/** In the order that menus show them. A damaged or foreign file is left out, and `skipped` hears why. */
export function userPresets(plugin: Plugin, skipped?: (message: string) => void): UserPreset[] {
  const root = userFolder(plugin);
  return findFiles(root, CONTAINER_EXTENSION).flatMap((path) => {
    try {
      const folder = relative(root, dirname(path)).replaceAll("\\", "/");
      return [{ ...readStoredFile(plugin, path, decodeContainer), path, folder }];
    } catch (error) {
      const message = plainMessage(error);
      if (message === undefined) throw error;
      skipped?.(message);
      return [];
    }
  });
}

/** Undefined, with nothing written, when the user has a preset of this name and `replace` is off. */
export function saveUserPreset(
  plugin: Plugin,
  typedName: string,
  state: Uint8Array,
  { replace = false } = {},
): UserPreset | undefined {
  const name = typedName.replace(/\p{Cc}/gu, " ").trim();
  if (name === "") throw new UserError("A preset needs a name.");
  const existing = userPresets(plugin).find((preset) => preset.folder === "" && preset.name === name);
  if (existing && !replace) return undefined;
  const path = existing?.path ?? unusedPath(userFolder(plugin), presetStem(name), CONTAINER_EXTENSION);
  const preset = { ...NO_INFO, name, state, path, folder: "" };
  writeAtomically(path, encodeContainer(preset));
  return preset;
}
