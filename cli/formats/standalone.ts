import type { Os } from "../native/targets.js";
import { installedAt } from "./folders.js";
import type { Format, Place, Scope } from "./format.js";
import { macosBinary, macosFiles } from "./macos-bundle.js";

const EXTENSIONS = { linux: "", windows: ".exe", macos: ".app" };

const PLACES: Record<Os, Record<Scope, Place>> = {
  linux: { user: { base: "home", path: ".local/bin" }, system: { base: "root", path: "usr/bin" } },
  windows: { user: { base: "localAppData", path: "Programs" }, system: { base: "programFiles", path: "" } },
  macos: { user: { base: "home", path: "Applications" }, system: { base: "root", path: "Applications" } },
};

export const STANDALONE: Format = {
  id: "standalone",
  label: "Standalone",
  binary: "app",
  bundleName: (plugin, os) => plugin.fileStem + EXTENSIONS[os],
  binaryPath: (plugin, { os }) => (os === "macos" ? macosBinary(plugin) : ""),
  otherFiles: async (plugin, { os }) => (os === "macos" ? macosFiles(plugin, "standalone") : {}),
  ...installedAt((os, scope) => PLACES[os][scope]),
  check: ({ binary }) => [binary, "--check"],
};
