// Listing the author's .preset files, and adding to them.
import { randomUUID } from "node:crypto";
import { readFileSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { encodeState } from "../host/state-format.js";
import type { FactoryPreset } from "../presets/factory.js";
import { factoryFolder, unusedPath } from "../presets/folders.js";
import { NO_INFO, nameKey, type Preset, placeKey, presetStem } from "../presets/preset.js";
import { SOURCE_EXTENSION } from "../presets/source.js";
import { userPresets } from "../presets/user-store.js";
import { stateTag } from "../project/ids.js";
import { slug } from "../project/names.js";
import { writeAtomically } from "../support/files.js";
import { readText } from "../support/text.js";
import { sourceText } from "./source-text.js";
import type { Workbench } from "./workbench.js";

export interface Listed extends Omit<Preset, "values" | "state"> {
  plugin: string;
  scope: "factory" | "user";
  path: string;
}

export interface Change {
  action: "added" | "updated" | "unchanged" | "stamped";
  name: string;
  path: string;
  /** The file that it came from. */
  source?: string;
  /** Where the text that was replaced is kept. */
  backup?: string;
}

export interface AddOptions {
  category?: string | undefined;
  /** A preset of the same name stays as it is. */
  alwaysNew?: boolean;
}

/** The factory's, then the user's. Each factory preset is loaded, so that one which the plugin refuses comes to light. */
export function listPresets(bench: Workbench): Listed[] {
  const plugin = bench.plugin.bundleId;
  const factory = bench.library().map(({ values, state, stamped, ...info }): Listed => {
    bench.load(state, info.path);
    return { plugin, scope: "factory", ...info };
  });
  const own = userPresets(bench.plugin, (message) => bench.reporter.warn(message)).map(
    ({ state, folder, ...info }): Listed => ({ plugin, scope: "user", ...info, category: folder, isDefault: false }),
  );
  return [...factory, ...own];
}

/** Gives each file a uuid. With no files, writes a first one that shows every parameter. */
export function initLibrary(bench: Workbench): Change[] {
  const library = bench.library();
  if (library.length > 0) {
    return library.map(({ name, path, stamped }) => ({ action: stamped ? "stamped" : "unchanged", name, path }));
  }
  const version = bench.plugin.config.state_version ?? 1;
  const blank = { version, values: new Map(), custom: new Uint8Array(0), paths: new Map() };
  const state = encodeState(stateTag(bench.plugin.id), blank);
  const info = { ...NO_INFO, name: "Init", author: bench.plugin.vendor.name };
  return [create(bench, [], { ...bench.complete({ ...info, state }, info.name), isDefault: true })];
}

/** The library's preset that one of this name would update. */
export function namesake(library: FactoryPreset[], name: string, category?: string): FactoryPreset | undefined {
  const named = library.filter((preset) => nameKey(presetStem(preset.name)) === nameKey(presetStem(name)));
  if (category !== undefined) return named.find((preset) => placeKey(preset) === placeKey({ name, category }));
  return named.find((preset) => preset.category === "") ?? (named.length === 1 ? named[0] : undefined);
}

export function addToLibrary(bench: Workbench, preset: Preset, options: AddOptions): Change {
  const library = bench.library();
  const category = options.category ?? (preset.category || undefined);
  const existing = namesake(library, preset.name, category);
  const isSame = (other: Preset) => Buffer.from(other.state).equals(preset.state);
  const numbered = (other: Preset) => nameKey(other.name).replace(/ \d+$/, "") === nameKey(preset.name);
  const twin = existing && library.find((other) => isSame(other) && (other === existing || numbered(other)));
  if (twin) return { action: "unchanged", name: twin.name, path: twin.path };
  if (existing && !options.alwaysNew) return update(bench, existing, preset);
  return create(bench, library, { ...preset, category: category ?? existing?.category ?? "", isDefault: false });
}

function create(bench: Workbench, library: FactoryPreset[], preset: Preset): Change {
  const { category } = preset;
  const places = new Set(library.map(placeKey));
  let name = preset.name;
  for (let number = 2; places.has(placeKey({ name, category })); number++) {
    // Within what a file's name keeps of it, so that the number counts.
    name = `${[...preset.name].slice(0, 48).join("")} ${number}`;
  }
  const isFree = preset.uuid !== "" && !library.some((other) => nameKey(other.uuid) === nameKey(preset.uuid));
  const folder = join(factoryFolder(bench.project, bench.plugin), category && presetStem(category));
  const path = unusedPath(folder, slug(presetStem(name)) || presetStem(name), SOURCE_EXTENSION, "-");
  const uuid = isFree ? preset.uuid : randomUUID();
  writeAtomically(path, sourceText(bench.plugin, bench.manifest, { ...preset, name, uuid }));
  return { action: "added", name, path };
}

/** The sound changes, and what the file says about itself stays. Its comments cannot, so such a file is copied first. */
function update(bench: Workbench, existing: FactoryPreset, { values, state }: Preset): Change {
  const { name, path } = existing;
  const backup = readText(path).includes("#") ? `${path}.bak` : undefined;
  if (backup) writeAtomically(backup, readFileSync(path));
  writeAtomically(realpathSync(path), sourceText(bench.plugin, bench.manifest, { ...existing, values, state }));
  return { action: "updated", name, path, ...(backup && { backup }) };
}
