import type { Os } from "../native/targets.js";
import type { Plugin } from "../project/plugin.js";
import { below, standardInstallDir } from "./folders.js";
import type { Format, Place, Scope } from "./format.js";
import { macosBinary, macosFiles } from "./macos-bundle.js";
import { vstPresetFile } from "./vst3-preset.js";

const BINARY_FOLDERS = {
  linux: { x64: "x86_64-linux", arm64: "aarch64-linux" },
  windows: { x64: "x86_64-win", arm64: "arm64-win" },
};

const PRESET_ROOTS: Record<Os, Record<Scope, Place>> = {
  linux: { user: { base: "home", path: ".vst3/presets" }, system: { base: "root", path: "usr/share/vst3/presets" } },
  windows: { user: { base: "documents", path: "VST3 Presets" }, system: { base: "programData", path: "VST3 Presets" } },
  macos: {
    user: { base: "home", path: "Library/Audio/Presets" },
    system: { base: "root", path: "Library/Audio/Presets" },
  },
};

/** Steinberg's spelling of a name as a folder. A name of dots alone would lead out of the root. */
const presetFolder = (name: string) => name.replace(/[\\*?/:<>|"]|^\.+$/g, "_");

export const VST3: Format = {
  id: "vst3",
  label: "VST3",
  binary: "library",
  bundleName: (plugin) => `${plugin.fileStem}.vst3`,
  binaryPath(plugin, { os, machines: [{ arch }] }) {
    if (os === "macos") return macosBinary(plugin);
    const extension = os === "linux" ? "so" : "vst3";
    return `Contents/${BINARY_FOLDERS[os][arch]}/${plugin.fileStem}.${extension}`;
  },
  otherFiles: async (plugin, { os }) => (os === "macos" ? macosFiles(plugin, "vst3") : {}),
  installDir: (os, scope) => standardInstallDir(os, scope, "vst3"),
  presetPlace({ vendor, config, name }, os, scope) {
    const names = [vendor.name, config.vst3_name ?? name].map(presetFolder);
    // Windows drops what ends these.
    return below(
      PRESET_ROOTS[os][scope],
      ...names.map((each) => (os === "windows" ? each.replace(/[. ]+$/, "") : each)),
    );
  },
  prefersSystem: { windows: "Ableton Live does not scan the user's VST3 folder" },
  presetFile: vstPresetFile(vst3Subcategories),
  validator: {
    name: "pluginval",
    setting: "PLUGINVAL",
    url: "https://github.com/Tracktion/pluginval/releases",
    usualPaths: {
      macos: ["/Applications/pluginval.app/Contents/MacOS/pluginval"],
      windows: ["C:/Program Files/pluginval/pluginval.exe"],
    },
    needsDisplay: true,
    args: (bundle, { skipGuiTests }) => [
      ...["--strictness-level", "10"],
      ...(skipGuiTests ? ["--skip-gui-tests"] : []),
      ...["--validate", bundle],
    ],
    warnings: (output) => output.split("\n").filter((line) => line.includes("WARNING")),
  },
};

/** The kind, then the subcategory when the author names none: Cubase files a bare "Fx" under Other. */
const CATEGORY_PATHS = {
  effect: ["Fx", "Tools"],
  instrument: ["Instrument", "Synth"],
  midi: ["Fx", "Event"],
  analyzer: ["Fx", "Analyzer"],
  tool: ["Fx", "Tools"],
} as const;

/** What hosts file the plugin under, such as "Fx|Reverb". */
export function vst3Subcategories({ category, config }: Plugin): string {
  const [kind, usual] = CATEGORY_PATHS[category];
  const chosen = (config.vst3_subcategory ?? usual).split("|").map((part) => part.trim());
  return [...new Set([kind, ...chosen])].filter(Boolean).join("|");
}
