// What goes into every kind of package, and where it is installed. All of it follows from a format's facts.
import { existsSync, readFileSync } from "node:fs";
import { fontLicencePath } from "../../editor/font-files.js";
import { bundlePlace } from "../../formats/folders.js";
import type { Place, Scope } from "../../formats/format.js";
import { readTree, type Tree, textFile } from "../archive/tree.js";
import { hasEditor } from "../stamp.js";
import type { Order, ShippedBundle } from "./installer.js";

const FONT_LICENCE = "Inter-LICENSE.txt";

export type Places = Record<Scope, Place>;

/** The same on every target, and fit to name a file. */
export function bundleKey({ plugin, format }: ShippedBundle): string {
  return `${plugin.bundleId}-${format.id}`;
}

export function bundleName({ plugin, format, target }: ShippedBundle): string {
  return format.bundleName(plugin, target.os);
}

export function bundlePlaces({ plugin, format, target: { os } }: ShippedBundle): Places {
  return { user: bundlePlace(format, plugin, os, "user"), system: bundlePlace(format, plugin, os, "system") };
}

/** Set even with no presets, since an upgrade removes those of the last version. */
export function presetPlaces({ plugin, format: { presetPlace }, target: { os } }: ShippedBundle): Places | undefined {
  const [user, system] = [presetPlace?.(plugin, os, "user"), presetPlace?.(plugin, os, "system")];
  return user && system && { user, system };
}

// The rest may be called only once the bundles are built.

export function bundleFiles(bundle: ShippedBundle, folder: string): Tree {
  return readTree(bundle.path, `${folder}/${bundleName(bundle)}`, bundle.binary);
}

export function hasPresets({ presets }: ShippedBundle): boolean {
  return existsSync(presets);
}

/** With their list. */
export function presetFiles(bundle: ShippedBundle, folder: string): Tree {
  return hasPresets(bundle) ? readTree(bundle.presets, folder) : [];
}

/** An editor holds the font's glyphs, and its licence must go wherever they do. */
export function licenceFiles({ bundles }: Order): Tree {
  if (!bundles.some(hasEditor)) return [];
  const licence = readFileSync(fontLicencePath(), "utf8");
  return [textFile(FONT_LICENCE, `The editor draws its text in the font Inter, under this licence.\n\n${licence}`)];
}

const BASE_NAMES: Record<Place["base"], string> = {
  root: "",
  home: "~",
  appData: "%APPDATA%",
  localAppData: "%LOCALAPPDATA%",
  documents: "Documents",
  programFiles: "C:/Program Files",
  commonFiles: "C:/Program Files/Common Files",
  programData: "C:/ProgramData",
};

/** As a user would write it. */
export function placeText({ base, path }: Place): string {
  const text = `${BASE_NAMES[base]}/${path}`;
  return base === "root" || base === "home" ? text : text.replaceAll("/", "\\");
}
