import { posix, resolve, win32 } from "node:path";
import { UserError } from "../support/errors.js";
import { nearest } from "../support/suggest.js";
import { pluginId } from "./ids.js";
import { fileStem } from "./names.js";
import type { PluginConfig, VendorConfig } from "./schema.js";

const CATEGORIES = {
  effect: "effect",
  instrument: "instrument",
  midi: "midi",
  note_effect: "midi",
  analyzer: "analyzer",
  tool: "tool",
} as const;

/** Leaves room for an extension within the 255 bytes that file systems allow. */
const LONGEST_STEM_BYTES = 200;

/** One [[plugin]] with its defaults filled in. */
export interface Plugin {
  id: string;
  bundleId: string;
  name: string;
  /** The name of its bundles, without the extension. */
  fileStem: string;
  version: string;
  category: (typeof CATEGORIES)[keyof typeof CATEGORIES];
  vendor: VendorConfig;
  /** Absolute. Neither this nor the assets need exist until the plugin is built. */
  source: string;
  assets: { name: string; path: string }[];
  /** The project's folder, which paths in `config` start from. */
  root: string;
  noteInputPorts: number;
  noteOutputPorts: number;
  /** For the keys that need no resolving. */
  config: PluginConfig;
  /** "truce.toml:12": the line of one of its keys, or of its table when the key is absent. */
  where(key: keyof PluginConfig): string;
}

export interface PluginContext {
  root: string;
  vendor: VendorConfig;
  projectVersion: string;
  where: Plugin["where"];
  warn(message: string): void;
}

export function resolvePlugin(config: PluginConfig, context: PluginContext): Plugin {
  const { root, vendor, where } = context;
  const category = resolveCategory(config, context);
  const noteInputPorts = notePorts(config, "input", category === "instrument" || category === "midi", where);
  const noteOutputPorts = notePorts(config, "output", category === "midi", where);
  if (config.midi2 && noteInputPorts + noteOutputPorts === 0) {
    throw new UserError(
      `${where("midi2")}: midi2 is on, but there is no MIDI port. Add midi_input = true or remove it.`,
    );
  }
  const source = config.source ?? (config.crate ? `plugins/${config.crate}/src/plugin.ts` : "src/plugin.ts");

  return {
    id: pluginId(vendor.id, config.bundle_id),
    bundleId: config.bundle_id,
    name: config.name,
    fileStem: resolveStem(config.name, where),
    version: config.version ?? context.projectVersion,
    category,
    vendor,
    source: resolve(root, source.replaceAll("\\", "/")),
    assets: resolveAssets(config.assets ?? [], context),
    root,
    noteInputPorts,
    noteOutputPorts,
    config,
    where,
  };
}

function resolveStem(name: string, where: Plugin["where"]): string {
  const stem = fileStem(name);
  if (stem === "") throw new UserError(`${where("name")}: "${name}" cannot name a file. Put a letter or digit in it.`);
  if (Buffer.byteLength(stem) <= LONGEST_STEM_BYTES) return stem;
  throw new UserError(`${where("name")}: name is too long for a file. Keep it within ${LONGEST_STEM_BYTES} bytes.`);
}

/** Rust truce takes any other word for an effect. So do we, unless it looks like a slip for another kind. */
function resolveCategory({ category }: PluginConfig, { where, warn }: PluginContext): Plugin["category"] {
  const typed = category.trim().toLowerCase();
  if (Object.hasOwn(CATEGORIES, typed)) return CATEGORIES[typed as keyof typeof CATEGORIES];

  const problem = `${where("category")}: unknown category "${category}"`;
  const meant = /^synth/.test(typed) ? "instrument" : nearest(typed, Object.keys(CATEGORIES));
  if (meant !== undefined && meant !== "effect") throw new UserError(`${problem}. Did you mean "${meant}"?`);
  warn(`${problem} is taken as "effect". The others are instrument, midi, analyzer and tool.`);
  return "effect";
}

function notePorts(config: PluginConfig, side: "input" | "output", usual: boolean, where: Plugin["where"]): number {
  const enabled = config[`midi_${side}`];
  const ports = config[`midi_${side}_ports`] ?? Number(enabled ?? usual);
  if (enabled !== undefined && enabled !== ports > 0) {
    throw new UserError(
      `${where(`midi_${side}`)}: midi_${side} = ${enabled} contradicts midi_${side}_ports = ${ports}. Remove one of them.`,
    );
  }
  if (config[`midi2_${side}`] && ports === 0) {
    throw new UserError(
      `${where(`midi2_${side}`)}: midi2_${side} is on, but there is no MIDI ${side}. Add midi_${side} = true or remove it.`,
    );
  }
  return ports;
}

function resolveAssets(listed: string[], { root, where }: PluginContext): Plugin["assets"] {
  const names = new Set<string>();
  return listed.map((entry) => {
    const name = entry.replaceAll("\\", "/");
    if (posix.isAbsolute(name) || win32.isAbsolute(name)) {
      throw new UserError(
        `${where("assets")}: the asset "${entry}" is absolute. Give its path from the project's folder.`,
      );
    }
    if (names.has(name)) throw new UserError(`${where("assets")}: the asset "${entry}" is listed twice. Remove one.`);
    names.add(name);
    return { name, path: resolve(root, name) };
  });
}
