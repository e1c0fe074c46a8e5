// Reads one .preset file.
import type { Manifest } from "../compiler/manifest.js";
import { encodeState } from "../host/state-format.js";
import { describe } from "../project/config.js";
import { stateTag } from "../project/ids.js";
import type { Plugin } from "../project/plugin.js";
import { type KeyPath, TomlFile } from "../project/toml.js";
import { UserError } from "../support/errors.js";
import { didYouMean } from "../support/suggest.js";
import { readText } from "../support/text.js";
import { nameKey, type Preset } from "./preset.js";
import { plainValue } from "./values.js";

export const SOURCE_EXTENSION = "preset";

const KEYS = ["name", "uuid", "category", "author", "comment", "tags", "default", "extra", "state_version"];
const TABLES = ["params", "files"];
const MOST_MESSAGES = 20;
const BASE64 = /^[A-Za-z0-9+/]*={0,2}$/;

/** Its uuid is empty when the file has none. */
export interface SourcePreset extends Preset {
  path: string;
  file: TomlFile;
}

/** `label` is the file's name in messages, and `category` counts when it names none. Reports all faults at once. */
export function readSource(
  plugin: Plugin,
  manifest: Manifest,
  path: string,
  label = path,
  category = "",
): SourcePreset {
  const file = new TomlFile(readText(path, label), label);
  const fields = new Fields(file);
  checkKeys(fields, manifest);
  if (file.data.name === undefined) fields.refuse([], 'there is no name. Start with a line such as name = "Warm Pad".');
  const info = {
    name: fields.read("name", "", "one line of text in quotes, and not empty", isName).trim(),
    uuid: fields.read("uuid", "", "letters, digits and hyphens in quotes. Remove the line to get a new one", isUuid),
    category: fields.read("category", category, "one line of text in quotes", isLine).trim(),
    author: fields.read("author", "", "one line of text in quotes", isLine),
    comment: fields.read("comment", "", "text in quotes", isText),
    tags: fields.read("tags", [], 'a list of text, such as ["warm", "pad"]', isNames),
    isDefault: fields.read("default", false, "true or false, without quotes", (value) => typeof value === "boolean"),
  };
  const current = plugin.config.state_version ?? 1;
  const isVersion = (value: unknown): value is number =>
    typeof value === "number" && Number.isInteger(value) && value >= 0 && value <= current;
  const version = fields.read("state_version", current, `a whole number up to the plugin's, ${current}`, isVersion);
  const custom = Buffer.from(fields.read("extra", "", "base64 text in quotes", isBase64), "base64");
  const given = readParams(fields, manifest);
  const paths = readFiles(fields, manifest);
  fields.finish();

  const all = new Map(manifest.params.map(({ id, initial }) => [id, given.get(id) ?? initial]));
  // migrateState() must not take today's initial values for old ones.
  const state = encodeState(stateTag(plugin.id), { version, values: version < current ? given : all, custom, paths });
  return { ...info, values: [...all.values()], state, path, file };
}

/** Collects what is wrong with a file's values. */
class Fields {
  private readonly problems: string[] = [];

  constructor(readonly file: TomlFile) {}

  refuse(path: KeyPath, problem: string): void {
    if (this.problems.length < MOST_MESSAGES) this.problems.push(`${this.file.where(path)}: ${problem}`);
  }

  read<Value>(key: string, absent: Value, expected: string, fits: (value: unknown) => value is Value): Value {
    const value = this.file.data[key];
    if (value === undefined) return absent;
    if (fits(value)) return value;
    this.refuse([key], `${key} must be ${expected}. It is ${describe(value)}.`);
    return absent;
  }

  entries(table: string): { key: string; value: unknown; path: KeyPath }[] {
    const entries = Object.entries(this.read(table, {}, `a table, written [${table}]`, isTable));
    return entries.map(([key, value]) => ({ key, value, path: [table, key] }));
  }

  finish(): void {
    if (this.problems.length > 0) throw new UserError(this.problems.join("\n"));
  }
}

function checkKeys(fields: Fields, { params }: Manifest): void {
  const known = [...KEYS, ...TABLES];
  for (const key of Object.keys(fields.file.data).filter((each) => !known.includes(each))) {
    const advice = params.some((param) => param.key === key)
      ? " Put it under a [params] line."
      : didYouMean(key, known) || ` The keys are ${known.join(", ")}.`;
    fields.refuse([key], `unknown key "${key}".${advice}`);
  }
}

function readParams(fields: Fields, { params }: Manifest): Map<number, number> {
  const values = new Map<number, number>();
  for (const { key, value, path } of fields.entries("params")) {
    const param = params.find((each) => each.key === key) ?? params.find(({ id }) => String(id) === key);
    if (param === undefined) {
      fields.refuse(path, `unknown parameter "${key}".${paramAdvice(key, params)}`);
      continue;
    }
    const plain = plainValue(param, value);
    if (values.has(param.id)) fields.refuse(path, `${param.key} is set twice. Keep one of the two.`);
    else if (typeof plain === "number") values.set(param.id, plain);
    else fields.refuse(path, `${param.key} ${plain.problem}`);
  }
  return values;
}

function paramAdvice(key: string, params: Manifest["params"]): string {
  if (KEYS.includes(key)) return " Move the line above [params].";
  if (nameKey(key) === "bypass") return " Bypass is no part of a preset. Remove the line.";
  const ids = params.map((param) => param.key);
  const named = params.find((param) => [param.name, param.key].map(nameKey).includes(nameKey(key)));
  if (named) return ` Did you mean "${named.key}"?`;
  return didYouMean(key, ids) || ` The plugin has ${ids.slice(0, 40).join(", ") || "none"}.`;
}

function readFiles(fields: Fields, { filePorts }: Manifest): Map<number, string> {
  const paths = new Map<number, string>();
  const ids = filePorts.map(({ key }) => key);
  for (const { key, value, path } of fields.entries("files")) {
    const port = filePorts.find((each) => each.key === key);
    if (port === undefined) {
      fields.refuse(path, `unknown file port "${key}". The plugin has ${ids.join(", ") || "none"}.`);
    } else if (isLine(value) && /^([a-z]:)?[/\\].{0,4000}$/i.test(value)) {
      paths.set(port.id, value);
    } else {
      fields.refuse(path, `${key} must be an absolute path in quotes. It is ${describe(value)}.`);
    }
  }
  return paths;
}

const isText = (value: unknown): value is string => typeof value === "string" && !value.includes("\0");
const isLine = (value: unknown): value is string => typeof value === "string" && !/\p{Cc}/u.test(value);
const isName = (value: unknown): value is string => isLine(value) && value.trim() !== "";
const isNames = (value: unknown): value is string[] => Array.isArray(value) && value.every(isName);
const isUuid = (value: unknown): value is string => typeof value === "string" && /^[\w-]{1,64}$/.test(value);
const isTable = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Date);

function isBase64(value: unknown): value is string {
  const digits = typeof value === "string" ? value.replace(/\s/g, "") : "?";
  return BASE64.test(digits) && digits.replace(/=/g, "").length % 4 !== 1;
}
