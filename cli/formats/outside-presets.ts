// Factory presets that hosts look for outside the bundle, in a folder where users save their own too.
import type { Os } from "../native/targets.js";
import { presetPath } from "../presets/preset.js";
import type { Plugin } from "../project/plugin.js";
import { digest } from "../support/digest.js";
import type { Contents, Files, Format } from "./format.js";

/** Goes wherever the presets go, so that the next upgrade or uninstall knows them. docs/shipping.md describes it. */
export const PRESET_LIST = ".factory-presets";
const PRESET_LIST_HEADER = "# truce factory presets 1";

/** Where a build leaves them. */
export function presetsBeside(bundlePath: string): string {
  return `${bundlePath}.presets`;
}

/** With their list. Empty where there are none. */
export function outsidePresets({ presetFile, presetPlace }: Format, plugin: Plugin, os: Os, contents: Contents): Files {
  if (presetFile === undefined || presetPlace?.(plugin, os, "user") === undefined || contents.presets.length === 0)
    return {};
  const files = contents.presets.map(
    (preset) =>
      [presetPath(preset, presetFile.extension), presetFile.write(plugin, contents.manifest, preset)] as const,
  );
  const lines = [PRESET_LIST_HEADER, ...files.map(([path, content]) => `${digest(content)}  ${path}`)];
  return { ...Object.fromEntries(files), [PRESET_LIST]: `${lines.join("\n")}\n` };
}
