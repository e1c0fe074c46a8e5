import type { Manifest } from "../compiler/manifest.js";
import { decodeState } from "../host/state-format.js";
import type { Preset } from "../presets/preset.js";
import { writtenValue } from "../presets/values.js";
import { stateTag } from "../project/ids.js";
import type { Plugin } from "../project/plugin.js";
import { quoted } from "../support/literals.js";

/** A .preset file. */
export function sourceText(plugin: Plugin, { params, filePorts }: Manifest, preset: Preset): string {
  const { version, custom, paths } = decodeState(stateTag(plugin.id), preset.state);
  const texts = (["name", "uuid", "category", "author", "comment"] as const).filter((key) => preset[key] !== "");
  const head = texts.map((key) => entry(key, quoted(preset[key])));
  if (preset.tags.length > 0) head.push(entry("tags", `[${preset.tags.map(quoted).join(", ")}]`));
  if (preset.isDefault) head.push(entry("default", "true"));
  // The version lets migrateState() read these bytes after the plugin has moved on.
  if (custom.length > 0)
    head.push(entry("state_version", `${version}`), entry("extra", quoted(Buffer.from(custom).toString("base64"))));

  const values = params.map((param, index) => entry(param.key, writtenValue(param, preset.values[index] ?? 0)));
  const files = filePorts.flatMap(({ id, key }) => (paths.get(id) ? entry(key, quoted(paths.get(id) ?? "")) : []));
  return head.join("") + table("params", values) + table("files", files);
}

function entry(key: string, value: string): string {
  return `${key} = ${value}\n`;
}

function table(name: string, entries: string[]): string {
  return entries.length > 0 ? `\n[${name}]\n${entries.join("")}` : "";
}
