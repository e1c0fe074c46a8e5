// The presets that an author ships: a folder of .preset files.
import { existsSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import type { Manifest } from "../compiler/manifest.js";
import type { Plugin } from "../project/plugin.js";
import type { Project } from "../project/project.js";
import { isPermissionError, UserError } from "../support/errors.js";
import { factoryFolder, findFiles, pluginHome } from "./folders.js";
import { byName, type Preset, placeKey } from "./preset.js";
import { readSource, SOURCE_EXTENSION, type SourcePreset } from "./source.js";
import { deriveUuid, writeUuid } from "./uuid.js";

export interface FactoryPreset extends Preset {
  path: string;
  /** Its file had no uuid before this reading. */
  stamped: boolean;
}

/** The plugin's .preset files, in the order that menus show them. Throws a UserError for a wrong one. */
export async function factoryPresets(project: Project, plugin: Plugin, manifest: Manifest): Promise<Preset[]> {
  // Without the paths, which would make cache keys differ between checkouts.
  return readLibrary(project, plugin, manifest).map(({ path, stamped, ...preset }) => preset);
}

/** The same, with their files. Each that has no uuid gets one, once all are known to be right. */
export function readLibrary(project: Project, plugin: Plugin, manifest: Manifest): FactoryPreset[] {
  const folder = factoryFolder(project, plugin);
  checkFolder(project, plugin, folder);
  const sources = findFiles(folder, SOURCE_EXTENSION).map((path) =>
    readSource(plugin, manifest, path, from(project.root, path), from(folder, dirname(path)).normalize("NFC")),
  );
  checkDistinct(sources);

  const taken = new Set(sources.map(({ uuid }) => uuid.toLowerCase()));
  const presets = sources.map(({ file, ...preset }) => {
    if (preset.uuid !== "") return { ...preset, stamped: false };
    const uuid = deriveUuid(`${plugin.id}/${from(folder, preset.path).normalize("NFC")}`, taken);
    return { ...preset, uuid, stamped: tryToStamp(preset.path, uuid) };
  });
  return inMenuOrder(presets);
}

const from = (folder: string, path: string): string => relative(folder, path).replaceAll(sep, "/");

/** Presets that no plugin would ship are more likely misplaced than meant. */
function checkFolder(project: Project, plugin: Plugin, folder: string): void {
  const chosen = plugin.config.presets?.factory_dir;
  if (chosen !== undefined) {
    const problem = `there is no folder ${from(project.root, folder)}. Create it, or correct factory_dir.`;
    if (chosen !== "presets" && !existsSync(folder)) project.warn(`${plugin.where("presets")}: ${problem}`);
    return;
  }
  const owned = project.plugins.map((each) => factoryFolder(project, each) + sep);
  const stray = [...new Set([pluginHome(project, plugin), project.root])]
    .flatMap((home) => findFiles(join(home, "presets"), SOURCE_EXTENSION))
    .find((path) => !owned.some((each) => path.startsWith(each)));
  if (stray === undefined) return;
  const places = project.plugins.map((each) => `${from(project.root, factoryFolder(project, each))}/`);
  project.warn(
    `${from(project.root, stray)}: this preset belongs to no plugin. Move it to its plugin's folder: ${places.join(", ")}`,
  );
}

function checkDistinct(sources: SourcePreset[]): void {
  const seen = new Map<string, SourcePreset>();
  for (const source of sources) {
    const claim = (key: string, value: string, problem: (other: string) => string) => {
      const first = seen.get(`${key} ${value}`);
      if (first) throw new UserError(`${source.file.where([key])}: ${problem(first.file.where([key]))}`);
      seen.set(`${key} ${value}`, source);
    };
    const { uuid, name, isDefault } = source;
    if (uuid !== "") {
      claim("uuid", uuid.toLowerCase(), (other) => `this uuid is also at ${other}. Remove the line from the copy.`);
    }
    claim(
      "name",
      placeKey(source),
      (other) => `"${name}" gives the same file name as the preset at ${other}. Rename one.`,
    );
    if (isDefault) claim("default", "", (other) => `there is already a default preset, at ${other}. Keep one.`);
  }
}

/** A read-only checkout still builds, and gets the same uuid each time. */
function tryToStamp(path: string, uuid: string): boolean {
  try {
    writeUuid(path, uuid);
    return true;
  } catch (error) {
    if (isPermissionError(error)) return false;
    throw error;
  }
}

/** Those with no category, then each category. The default's category leads the others, and it leads its category. */
function inMenuOrder(presets: FactoryPreset[]): FactoryPreset[] {
  const leading = presets.find(({ isDefault }) => isDefault)?.category;
  const rank = ({ category }: Preset) => (category === "" ? 0 : category === leading ? 1 : 2);
  return presets.sort(
    (a, b) =>
      rank(a) - rank(b) ||
      byName(a.category, b.category) ||
      Number(b.isDefault) - Number(a.isDefault) ||
      byName(a.name, b.name),
  );
}
