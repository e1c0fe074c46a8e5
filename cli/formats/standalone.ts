import { standardInstallDir } from "./folders.js";
import type { Format } from "./format.js";
import { macosBinary, macosFiles } from "./macos-bundle.js";

const EXTENSIONS = { linux: "", windows: ".exe", macos: ".app" };

export const STANDALONE: Format = {
  id: "standalone",
  label: "Standalone",
  binary: "app",
  bundleName: (plugin, os) => plugin.fileStem + EXTENSIONS[os],
  binaryPath: (plugin, { os }) => (os === "macos" ? macosBinary(plugin) : ""),
  otherFiles: async (plugin, { os }) => (os === "macos" ? macosFiles(plugin, "standalone") : {}),
  installDir: (os, scope) => standardInstallDir(os, scope, "standalone"),
};
