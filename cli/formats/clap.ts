import type { Plugin } from "../project/plugin.js";
import { bundledPresets, TRUCE_PRESET } from "./clap-preset.js";
import { below, standardInstallDir, standardPlace } from "./folders.js";
import type { Format } from "./format.js";
import { macosBinary, macosFiles } from "./macos-bundle.js";
import { presetsBeside } from "./outside-presets.js";

const bundleName = (plugin: Plugin) => `${plugin.fileStem}.clap`;

export const CLAP: Format = {
  id: "clap",
  label: "CLAP",
  binary: "library",
  bundleName,
  binaryPath: (plugin, { os }) => (os === "macos" ? macosBinary(plugin) : ""),
  otherFiles: async (plugin, { os }, contents) =>
    os === "macos" ? { ...(await macosFiles(plugin, "clap")), ...bundledPresets(contents) } : {},
  installDir: (os, scope) => standardInstallDir(os, scope, "clap"),
  // Beside the binary, as in a build. The plugin finds them from its own path.
  presetPlace: (plugin, os, scope) =>
    os === "macos" ? undefined : below(standardPlace(os, scope, "clap"), presetsBeside(bundleName(plugin))),
  presetFile: TRUCE_PRESET,
  validator: {
    name: "clap-validator",
    setting: "CLAP_VALIDATOR",
    url: "https://github.com/free-audio/clap-validator/releases",
    usualPaths: {},
    needsDisplay: false,
    args: (bundle) => ["validate", "--only-failed", bundle],
    warnings: (output) => (/\b[1-9]\d* warnings?\b/.test(output) ? [output.trim()] : []),
  },
};

const CATEGORY_FEATURES = {
  effect: ["audio-effect"],
  instrument: ["instrument"],
  midi: ["note-effect"],
  analyzer: ["analyzer", "audio-effect"],
  tool: ["audio-effect", "utility"],
};
const WIDTH_FEATURES: Record<number, string> = { 1: "mono", 2: "stereo" };

/** What hosts file the plugin under. `mainWidths` has the channels of the main output in each layout. */
export function clapFeatures({ category, config }: Plugin, mainWidths: number[]): string[] {
  const chosen = config.clap_features ?? (category === "instrument" ? ["synthesizer"] : []);
  const widths = mainWidths.flatMap((channels) => WIDTH_FEATURES[channels] ?? []);
  return [...new Set([...CATEGORY_FEATURES[category], ...chosen, ...widths])];
}
