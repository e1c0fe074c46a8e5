// These end up in users' songs. wrappers/lv2/keys.h has the same keys.
import type { FilePortInfo } from "../../compiler/manifest.js";
import { lv2Uri } from "../../project/ids.js";
import type { Plugin } from "../../project/plugin.js";

export const STATE_KEY = "urn:truce-ts:state";
export const STALE_PORTS_KEY = "urn:truce-ts:stale-ports";

export const pluginUri = (plugin: Plugin): string => lv2Uri(plugin.vendor.url, plugin.bundleId);

/** For what belongs to the plugin, such as its editor or a preset. */
export const partUri = (plugin: Plugin, name: string): string => `${pluginUri(plugin)}#${encodeURIComponent(name)}`;

export function fileUri(plugin: Plugin, { id }: FilePortInfo): string {
  return partUri(plugin, `file-${id.toString(16).padStart(6, "0")}`);
}
