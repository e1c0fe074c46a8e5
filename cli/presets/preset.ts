import { fileStem } from "../project/names.js";

/** In characters, each of up to four bytes. File systems allow 255 bytes. */
const LONGEST_STEM = 56;

/** A preset, checked against the plugin's parameters. */
export interface Preset {
  name: string;
  uuid: string;
  /** Empty for none. */
  category: string;
  author: string;
  comment: string;
  tags: string[];
  isDefault: boolean;
  /** Plain, one for each of the manifest's parameters. */
  values: number[];
  /** The whole of it as saved state (docs/state.md). */
  state: Uint8Array;
}

/** What a preset says about itself. */
export type PresetInfo = Pick<Preset, "name" | "uuid" | "category" | "author" | "comment" | "tags">;

export const NO_INFO: PresetInfo = { name: "", uuid: "", category: "", author: "", comment: "", tags: [] };

/** Names with the same key count as one, as they do to the file systems of macOS and Windows. */
export function nameKey(name: string): string {
  return name.trim().normalize("NFC").toLowerCase();
}

/** The same order on every machine, with "Pad 2" before "Pad 10". */
export function byName(a: string, b: string): number {
  const key = (name: string) => nameKey(name).replace(/\d+/g, (digits) => digits.padStart(12, "0"));
  const [left, right] = key(a) === key(b) ? [a, b] : [key(a), key(b)];
  return left < right ? -1 : Number(left > right);
}

/** A preset's or category's name, fit to name a file. */
export function presetStem(name: string): string {
  return fileStem([...name].slice(0, LONGEST_STEM).join("")) || "Preset";
}

/** Two presets with the same key cannot both ship, since hosts' preset files are named after them. */
export function placeKey({ category, name }: Pick<Preset, "category" | "name">): string {
  return nameKey(`${category && presetStem(category)}/${presetStem(name)}`);
}

/** From the folder that a plugin's presets ship in, with forward slashes. */
export function presetPath({ category, name }: Pick<Preset, "category" | "name">, extension: string): string {
  return `${[category, name].filter(Boolean).map(presetStem).join("/")}.${extension}`;
}
