import { packagePath } from "../support/package-root.js";
import { standardInstallDir } from "./folders.js";
import type { Format } from "./format.js";

export const WCLAP: Format = {
  id: "wclap",
  label: "WCLAP",
  binary: "wasm",
  borrows: ["clap"],
  bundleName: (plugin) => `${plugin.fileStem}.wclap`,
  binaryPath: () => "module.wasm",
  otherFiles: async () => ({}),
  installDir: (os, scope) => standardInstallDir(os, scope, "wclap"),
  check: ({ binary }) => [process.execPath, packagePath("dist", "formats", "wclap", "main.js"), binary],
};
