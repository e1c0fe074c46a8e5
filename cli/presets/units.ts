import type { Manifest } from "../compiler/manifest.js";
import { decodeState, encodeState } from "../host/state-format.js";
import type { Unit } from "../native/toolchain.js";
import { stateTag } from "../project/ids.js";
import type { Plugin } from "../project/plugin.js";
import { digest } from "../support/digest.js";
import { cString } from "../support/literals.js";
import { encodeContainer } from "./container.js";
import { userSubfolder } from "./folders.js";
import { NO_INFO, type Preset } from "./preset.js";

const UNIT_NAME = "factory_presets.c";

/**
 * The C that puts a plugin's factory presets in its binary, as wrappers/presets/factory.h declares them. It is the same
 * text for every plugin that has none, and so is compiled once.
 */
export function presetUnits(plugin: Plugin, manifest: Manifest, presets: Preset[], flags: string[]): Unit[] {
  // The menu needs nothing else of what a preset says about itself.
  const records = presets.map((preset) => {
    const { name, category } = preset;
    return encodeContainer({ ...NO_INFO, name, category, state: sparseState(plugin, manifest, preset) });
  });
  const offsets = [0];
  for (const { length } of records) offsets.push((offsets.at(-1) ?? 0) + length);
  const text = `#include "factory.h"
const uint32_t truce_factory_count = ${records.length};
const uint32_t truce_factory_offsets[] = {${offsets.join(",")}};
const uint8_t truce_factory_bytes[] = {${records.map((record) => `${record.join(",")},\n`).join("")}0};
const char truce_user_subfolder[] = ${cString(userSubfolder(plugin))};
`;
  const source = { key: digest(text), headers: ["factory.h"], files: async () => ({ [UNIT_NAME]: text }) };
  return [{ name: UNIT_NAME, flags, includes: ["wrappers/presets"], source }];
}

/** Without the values that loading would give anyway. */
function sparseState(plugin: Plugin, { params }: Manifest, { state }: Preset): Uint8Array {
  const tag = stateTag(plugin.id);
  const saved = decodeState(tag, state);
  if (saved.version < (plugin.config.state_version ?? 1)) return state;
  for (const { id, initial } of params) if (saved.values.get(id) === initial) saved.values.delete(id);
  return encodeState(tag, saved);
}
