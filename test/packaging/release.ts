// Releases of one plugin in every format, with text in place of each binary, packaged in this process.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { planBundles } from "../../cli/build/build.js";
import { FORMATS } from "../../cli/formats/index.js";
import { TARGET_NAMES } from "../../cli/native/targets.js";
import { type PackageRequest, planPackages } from "../../cli/packaging/plan.js";
import { makePackages } from "../../cli/packaging/publish.js";
import { loadProject } from "../../cli/project/project.js";
import { writeTree } from "../../cli/support/files.js";
import { SILENT } from "../../cli/support/reporter.js";
import { pluginProject, type Scratch } from "../support/index.js";
import { AWKWARD } from "./studio.js";

/** Steinberg's spelling of the plugin's name, in its vendor's folder. */
export const PRESET_FOLDER = "Example/R&B's _$HOME_ `id` _é音_ {#x} {app}; 100%";

type Presets = Record<string, string>;

export class Release {
  readonly project: Scratch = pluginProject("", { name: AWKWARD, bundleId: "gain" });

  /** What `truce build` leaves, for this machine and for every target. */
  async build(version: string, presets: Presets = {}, kind = "editor"): Promise<void> {
    this.project.write({ "package.json": JSON.stringify({ version }) });
    rmSync(this.project.path("target/bundles"), { recursive: true, force: true });
    const project = await loadProject(this.project.root, () => {});
    const sums = Object.entries(presets).map(
      ([path, text]) => `${createHash("sha256").update(text).digest("hex")}  ${path}\n`,
    );
    for (const targets of [[], TARGET_NAMES]) {
      for (const { plugin, format, target, path } of planBundles(project, { formats: FORMATS, targets })) {
        const binary = `${target.name} ${plugin.id}\0truce-ts ${kind} ${version}\0`;
        writeTree(path, { [format.binaryPath(plugin, target)]: binary }, 0o755);
        if (format.id !== "vst3" || sums.length === 0) continue;
        writeTree(`${path}.presets`, { ...presets, ".factory-presets": `# truce factory presets 1\n${sums.join("")}` });
      }
    }
  }

  /** The package's path. */
  async package(target: string, installer: string, more: Partial<PackageRequest> = {}): Promise<string> {
    const project = await loadProject(this.project.root, () => {});
    const request: PackageRequest = {
      plugins: [],
      suites: [],
      withoutSuites: [],
      perPlugin: true,
      formats: FORMATS.map(({ id }) => id),
      targets: [target],
      hostOnly: false,
      installers: [installer],
      scope: undefined,
      signing: "off",
      notarize: false,
      dryRun: false,
      ...more,
    };
    const plan = await planPackages(project, request, SILENT);
    await makePackages(project, plan, SILENT);
    return plan.packages[0].path;
  }
}

/** Every file under a folder, by its path from there, with its text. */
export function filesUnder(folder: string): Record<string, string> {
  const paths = existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: "utf8" }).sort() : [];
  const files = paths.filter((path) => statSync(join(folder, path)).isFile());
  return Object.fromEntries(files.map((path) => [path, readFileSync(join(folder, path), "utf8")]));
}

/** Installs one release, lets a user save among its presets, upgrades, and uninstalls. */
export async function expectUsersPresetsToLast(
  release: Release,
  folder: string,
  { install, uninstall }: Record<"install" | "uninstall", () => Promise<unknown>>,
): Promise<void> {
  const presets = () => {
    const { ".factory-presets": _, ...files } = filesUnder(folder);
    return files;
  };
  const first = { "Old/Dropped.vstpreset": "1", "é音 $x/It's 100%.vstpreset": "1", "Edited.vstpreset": "1" };
  await release.build("1.0.0", first);
  await install();
  expect(presets()).toEqual(first);

  const theirs = { "Edited.vstpreset": "mine", "Taken.vstpreset": "mine", "é音 $x/Copy.vstpreset": "1" };
  writeTree(folder, theirs);
  const fresh = { "é音 $x/It's 100%.vstpreset": "2", "New/Added.vstpreset": "2" };
  await release.build("2.0.0", { ...fresh, "Edited.vstpreset": "2", "Taken.vstpreset": "2" });
  await install();
  expect([presets(), existsSync(join(folder, "Old"))]).toEqual([{ ...fresh, ...theirs }, false]);

  await uninstall();
  expect(filesUnder(folder)).toEqual(theirs);
}
