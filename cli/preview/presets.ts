// The presets that the page lists. The user's are the ones that the native plugins share.
import { findPreset } from "../preset-tools/find.js";
import { saveUserPreset, userPresets } from "../presets/user-store.js";
import { type PreparedBuild, presetInfo } from "./build.js";
import { type PresetInfo, presetKey } from "./shared/protocol.js";
import type { PreviewStore } from "./store.js";

export function listUserPresets({ plugin }: PreparedBuild, store: PreviewStore): PresetInfo[] {
  const presets = userPresets(plugin).map((preset) => presetInfo({ ...preset, category: preset.folder }));
  for (const { state } of presets) store.allowFilesOf(state);
  return presets;
}

/** `state` is in base 64. The page has asked before it replaces one. */
export function savePagePreset({ plugin }: PreparedBuild, store: PreviewStore, name: string, state: string): void {
  store.checkFilesOf(state);
  saveUserPreset(plugin, name, Buffer.from(state, "base64"), { replace: true });
}

/** Makes what `--preset` names the session's state. */
export async function startFromPreset(prepared: PreparedBuild, store: PreviewStore, typed: string): Promise<void> {
  const { project, plugin, program, build } = prepared;
  const { name, bytes } = await findPreset(project, plugin, program.manifest, typed);
  const isNamed = (preset: PresetInfo) => preset.name === name;
  const keys = [
    ...build.factoryPresets.filter(isNamed).map((preset) => presetKey("factory", preset)),
    ...listUserPresets(prepared, store)
      .filter(isNamed)
      .map((preset) => presetKey("user", preset)),
  ];
  const preset = keys.find((key) => key.endsWith(`/${typed}`)) ?? keys[0] ?? "";
  const { session } = store;
  store.begin({ ...session, settings: { ...session.settings, preset }, state: Buffer.from(bytes).toString("base64") });
}
