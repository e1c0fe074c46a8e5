import { slug } from "../project/names.js";
import type { Plugin } from "../project/plugin.js";
import { standardInstallDir } from "./folders.js";
import type { Format } from "./format.js";

const EXTENSIONS = { linux: "so", windows: "dll", macos: "so" };

const stem = (plugin: Plugin): string => slug(plugin.name) || plugin.bundleId;

export const LV2: Format = {
  id: "lv2",
  label: "LV2",
  binary: "library",
  bundleName: (plugin) => `${stem(plugin)}.lv2`,
  binaryPath: (plugin, { os }) => `${stem(plugin)}.${EXTENSIONS[os]}`,
  otherFiles: async () => ({}),
  installDir: (os, scope) => standardInstallDir(os, scope, "lv2"),
};
