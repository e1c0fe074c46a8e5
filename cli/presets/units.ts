import type { Unit } from "../native/toolchain.js";
import type { Plugin } from "../project/plugin.js";
import type { Preset } from "./preset.js";

/** The C that puts a plugin's factory presets in its binary. */
export function presetUnits(_plugin: Plugin, _presets: Preset[], _flags: string[]): Unit[] {
  return [];
}
