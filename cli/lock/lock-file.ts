// truce.lock, which docs/state.md describes.
import { existsSync } from "node:fs";
import { join } from "node:path";
import * as v from "valibot";
import type { Project } from "../project/project.js";
import { TomlFile } from "../project/toml.js";
import { UserError } from "../support/errors.js";
import { readText } from "../support/text.js";
import type { ShippedPlugin } from "./shipped.js";

export const LOCK_FILE = "truce.lock";
const VERSION = 1;
const RESTORE = "Restore the file from version control, or delete it to start the record again.";

const PARAM = v.object({
  id: v.string(),
  kind: v.picklist(["float", "int", "bool", "enum"]),
  min: v.number(),
  max: v.number(),
  scale: v.optional(v.picklist(["linear", "log", "skewed"]), "linear"),
  skew: v.optional(v.number(), 1),
  automatable: v.optional(v.boolean(), true),
  choices: v.optional(v.array(v.string()), []),
});

const PLUGIN = v.object({
  id: v.string(),
  lv2_uri: v.optional(v.string()),
  state_version: v.number(),
  inputs: v.number(),
  outputs: v.number(),
  note_inputs: v.number(),
  note_outputs: v.number(),
  file_ports: v.array(v.string()),
  param: v.array(PARAM),
});

const LOCK = v.object({ version: v.literal(VERSION), plugin: v.optional(v.array(PLUGIN), []) });

/** Empty for a project that has shipped nothing. */
export function readLock({ root }: Project): ShippedPlugin[] {
  const path = join(root, LOCK_FILE);
  if (!existsSync(path)) return [];
  const file = new TomlFile(readText(path, LOCK_FILE), LOCK_FILE);
  const result = v.safeParse(LOCK, file.data);
  if (result.success) return result.output.plugin;
  if (typeof file.data.version === "number" && file.data.version > VERSION) {
    throw new UserError(`${file.where(["version"])}: a later truce-ts wrote this file. Update truce-ts.`);
  }
  const keys = (result.issues[0].path ?? []).map(({ key }) => key as string | number);
  throw new UserError(`${file.where(keys)}: ${keys.at(-1)} is missing or wrong. ${RESTORE}`);
}

/** JSON's text and lists are TOML's too, apart from DEL. A long integer is written as a float, to be read as one. */
function toml(value: unknown): string {
  if (typeof value === "number" && !Number.isSafeInteger(value) && Number.isInteger(value))
    return value.toExponential();
  return JSON.stringify(value).replaceAll("\x7f", "\\u007f");
}

function assignments(table: object, defaults: object): string[] {
  const isUsual = (key: string, value: unknown) => JSON.stringify(value) === JSON.stringify(Reflect.get(defaults, key));
  return Object.entries(table).flatMap(([key, value]) => (isUsual(key, value) ? [] : `${key} = ${toml(value)}`));
}

/** A line a parameter, so that a change reads well in a diff. */
export function lockText(plugins: ShippedPlugin[]): string {
  const tables = plugins.map(({ param, ...plugin }) => {
    const params = param.map((each) => `  { ${assignments(each, v.getDefaults(PARAM)).join(", ")} },`);
    return ["[[plugin]]", ...assignments(plugin, {}), "param = [", ...params, "]"].join("\n");
  });
  const head = `# What songs depend on in the plugins that have shipped. truce package writes it; commit it.\nversion = ${VERSION}`;
  return `${[head, ...tables].join("\n\n")}\n`;
}
