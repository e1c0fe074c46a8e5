import type { Os } from "../native/targets.js";
import type { Plugin } from "../project/plugin.js";
import { appIcon } from "./app-icon.js";
import { installedAt } from "./folders.js";
import type { Files, Format, Place, Scope } from "./format.js";
import { macosBinary, macosFiles } from "./macos-bundle.js";

const EXTENSIONS = { linux: "", windows: ".exe", macos: ".app" };

const PLACES: Record<Os, Record<Scope, Place>> = {
  linux: { user: { base: "home", path: ".local/bin" }, system: { base: "root", path: "usr/bin" } },
  windows: { user: { base: "localAppData", path: "Programs" }, system: { base: "programFiles", path: "" } },
  macos: { user: { base: "home", path: "Applications" }, system: { base: "root", path: "Applications" } },
};

const MACOS_ICON = "icon.icns";

async function applicationFiles(plugin: Plugin): Promise<Files> {
  const icon = appIcon(plugin, "macos_icon");
  const files = await macosFiles(plugin, "standalone", { icon: icon && MACOS_ICON });
  return icon ? { ...files, [`Contents/Resources/${MACOS_ICON}`]: icon } : files;
}

export const STANDALONE: Format = {
  id: "standalone",
  label: "Standalone",
  binary: "app",
  bundleName: (plugin, os) => plugin.fileStem + EXTENSIONS[os],
  binaryPath: (plugin, { os }) => (os === "macos" ? macosBinary(plugin) : ""),
  otherFiles: async (plugin, { os }) => (os === "macos" ? applicationFiles(plugin) : {}),
  ...installedAt((os, scope) => PLACES[os][scope]),
  check: ({ binary }) => [binary, "--check"],
};
