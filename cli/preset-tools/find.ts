// What --preset names.
import { existsSync } from "node:fs";
import { relative } from "node:path";
import type { Manifest } from "../compiler/manifest.js";
import { decodeState, encodeState } from "../host/state-format.js";
import type { StoredPreset } from "../presets/container.js";
import { factoryPresets } from "../presets/factory.js";
import { factoryFolder } from "../presets/folders.js";
import { nameKey } from "../presets/preset.js";
import { userPresets } from "../presets/user-store.js";
import { BYPASS_ID, stateTag } from "../project/ids.js";
import type { Plugin } from "../project/plugin.js";
import type { Project } from "../project/project.js";
import { UserError } from "../support/errors.js";
import { nearest } from "../support/suggest.js";
import { isPresetFile, readPresetFile } from "./files.js";

export interface FoundPreset {
  name: string;
  /** Saved state, with bypass off. */
  bytes: Uint8Array;
  /** Begins a sentence about it. */
  label: string;
}

/** `typed` is a preset file of any kind, or a preset's name, "category/name" or uuid. The factory's come first. */
export async function findPreset(
  project: Project,
  plugin: Plugin,
  manifest: Manifest,
  typed: string,
): Promise<FoundPreset> {
  const { name, state } = isPresetFile(typed)
    ? await readPresetFile(plugin, manifest, typed)
    : await findByName(project, plugin, manifest, typed);
  const saved = decodeState(stateTag(plugin.id), state);
  saved.values.delete(BYPASS_ID);
  return { name, bytes: encodeState(stateTag(plugin.id), saved), label: `The preset "${name}"` };
}

async function findByName(project: Project, plugin: Plugin, manifest: Manifest, typed: string): Promise<StoredPreset> {
  const factory = await factoryPresets(project, plugin, manifest);
  const shipped = pick(factory, typed);
  if (shipped) return shipped;
  const own = userPresets(plugin).map((preset) => ({ ...preset, category: preset.folder || "User" }));
  const saved = pick(own, typed);
  if (saved) return saved;
  if (existsSync(typed)) return readPresetFile(plugin, manifest, typed);

  const names = [...factory, ...own].map(({ name }) => name);
  const meant = nearest(typed, names.map(nameKey));
  const advice =
    names.length === 0
      ? `It has none: add .preset files to ${relative(project.root, factoryFolder(project, plugin))}.`
      : meant === undefined
        ? "See them with: truce preset list"
        : `Did you mean "${names.find((name) => nameKey(name) === meant)}"?`;
  throw new UserError(`${plugin.name} has no preset "${typed}". ${advice}`);
}

function pick(presets: StoredPreset[], typed: string): StoredPreset | undefined {
  const fullName = ({ category, name }: StoredPreset) => (category ? `${category}/${name}` : name);
  const key = nameKey(typed);
  const exact =
    presets.find((preset) => fullName(preset) === typed) ??
    presets.find((preset) => key !== "" && [fullName(preset), preset.uuid].map(nameKey).includes(key));
  const named = presets.filter(({ name }) => nameKey(name) === key);
  if (exact || named.length < 2) return exact ?? named[0];
  const choices = named.map((preset) => `"${fullName(preset)}"`).join(", ");
  throw new UserError(`Several presets are named "${typed}". Choose one of ${choices}.`);
}
