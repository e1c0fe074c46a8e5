import { readdirSync } from "node:fs";
import { join, relative } from "node:path";
import type { Os } from "../native/targets.js";
import { slug } from "../project/names.js";
import type { Plugin } from "../project/plugin.js";
import { installedAt, standardPlace } from "./folders.js";
import type { Format } from "./format.js";
import { bundleFiles } from "./lv2/description.js";
import { writePreset } from "./lv2/presets.js";
import { readPreset } from "./lv2/read-preset.js";

/** Hosts turn the folder's path into a URI and back, so it is plain ASCII. The id stands in for other scripts. */
function stem({ name, bundleId }: Plugin): string {
  return (!/(?!\p{Script=Latin})\p{L}/u.test(name) && slug(name)) || bundleId;
}

const binaryName = (plugin: Plugin, os: Os): string => `${stem(plugin)}.${os === "windows" ? "dll" : "so"}`;

/** lv2_validate splits its arguments at spaces, which the folders above a project often have. */
function turtleFilesIn(bundle: string): string[] {
  const names = readdirSync(bundle, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".ttl"));
  return names.map((name) => relative(process.cwd(), join(bundle, name)));
}

export const LV2: Format = {
  id: "lv2",
  label: "LV2",
  binary: "library",
  bundleName: (plugin) => `${stem(plugin)}.lv2`,
  binaryPath: (plugin, { os }) => binaryName(plugin, os),
  otherFiles: async (plugin, { os }, contents) => bundleFiles(plugin, os, binaryName(plugin, os), contents),
  ...installedAt((os, scope) =>
    os === "windows" && scope === "user" ? { base: "appData", path: "LV2" } : standardPlace(os, scope, "lv2"),
  ),
  presetFile: { extension: "ttl", write: writePreset, read: readPreset },
  validator: {
    name: "lv2_validate",
    setting: "LV2_VALIDATE",
    url: "https://lv2plug.in (on Debian, the packages lv2-dev and sordi)",
    usualPaths: {},
    needsDisplay: false,
    args: turtleFilesIn,
    warnings: () => [],
    // It says what is wrong on stderr, and only counts it on stdout.
    failures: (output) => output.match(/^error: .*(?:\n {2,}.*)*/gm) ?? [],
  },
};
