import { safeParse } from "valibot";
import { UserError } from "../support/errors.js";
import { didYouMean } from "../support/suggest.js";
import { CONFIG_SCHEMA, type Config } from "./schema.js";
import type { KeyPath, TomlFile } from "./toml.js";

const MOST_MESSAGES = 20;

/** The parts of a valibot schema that lead to its keys. */
export interface KeyTree {
  type: string;
  entries?: Record<string, KeyTree>;
  item?: KeyTree;
  wrapped?: KeyTree;
}

/** Checks every value, and warns of keys that mean nothing. Reports all wrong values at once. */
export function readConfig(file: TomlFile, warn: (message: string) => void): Config {
  const data = withPresentNames(file, warn);
  for (const { path, known } of unknownKeys(CONFIG_SCHEMA, data, []).slice(0, MOST_MESSAGES)) {
    const key = String(path.at(-1));
    const advice = didYouMean(key, known) || homeOf(key);
    warn(`${file.where(path)}: unknown key "${key}"${inTable(path)} is ignored.${advice}`);
  }

  const result = safeParse(CONFIG_SCHEMA, data);
  if (result.success) return result.output;
  const messages = result.issues.slice(0, MOST_MESSAGES).map((issue) => {
    const path = (issue.path ?? []).map(({ key }) => key as string | number);
    const key = path.findLast((part) => typeof part === "string");
    if (issue.input === undefined) return `${file.where(path)}: ${missing(path)}`;
    const subject = typeof path.at(-1) === "number" ? `each item of ${key}` : key;
    return `${file.where(path)}: ${subject} must be ${issue.message}. It is ${describe(issue.input)}.`;
  });
  throw new UserError(messages.join("\n"));
}

/** Early releases of Rust truce called bundle_id "suffix". */
function withPresentNames(file: TomlFile, warn: (message: string) => void): unknown {
  if (!Array.isArray(file.data.plugin)) return file.data;
  const plugin = file.data.plugin.map((table, index) => {
    const { suffix, ...rest } = table;
    if (suffix === undefined || "bundle_id" in rest) return table;
    warn(`${file.where(["plugin", index, "suffix"])}: suffix is the old name of bundle_id. Rename it.`);
    return { ...rest, bundle_id: suffix };
  });
  return { ...file.data, plugin };
}

function unknownKeys(schema: KeyTree, value: unknown, path: KeyPath): { path: KeyPath; known: string[] }[] {
  const { entries, item } = schema.wrapped ?? schema;
  if (Array.isArray(value))
    return item ? value.flatMap((each, index) => unknownKeys(item, each, [...path, index])) : [];
  if (entries === undefined || typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, child]) => {
    const childSchema = Object.hasOwn(entries, key) ? entries[key] : undefined;
    if (childSchema !== undefined) return unknownKeys(childSchema, child, [...path, key]);
    return [{ path: [...path, key], known: Object.keys(entries) }];
  });
}

/** Every table and key that truce.toml may have. 0 stands for any index. */
export function knownKeys(schema: KeyTree = CONFIG_SCHEMA, path: KeyPath = []): KeyPath[] {
  const { entries = {}, item } = schema.wrapped ?? schema;
  if (item !== undefined) return knownKeys(item, [...path, 0]);
  return Object.entries(entries).flatMap(([key, child]) => [[...path, key], ...knownKeys(child, [...path, key])]);
}

/** A line added at the end of the file lands in whichever table comes last. */
function homeOf(key: string): string {
  const home = knownKeys().find((path) => path.length > 1 && path.at(-1) === key);
  return home === undefined ? "" : ` It belongs${inTable(home)}.`;
}

function header(table: KeyPath): string {
  const name = table.filter((part) => typeof part === "string").join(".");
  return typeof table.at(-1) === "number" ? `[[${name}]]` : `[${name}]`;
}

function inTable(path: KeyPath): string {
  return path.length > 1 ? ` in ${header(path.slice(0, -1))}` : "";
}

function missing(path: KeyPath): string {
  const key = String(path.at(-1));
  if (key === "vendor") return "there is no [vendor] table. Add one, with name and id.";
  if (key === "plugin") return "there is no [[plugin]] table. Add one, with name, bundle_id and category.";
  const samples: Record<string, string> = { id: "com.mycompany", bundle_id: "my-gain", category: "effect" };
  return `${header(path.slice(0, -1))} has no ${key}. Add a line such as ${key} = "${samples[key] ?? "My Name"}".`;
}

export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 80));
  if (Array.isArray(value)) return "a list";
  if (value instanceof Date) return "a date";
  return typeof value === "object" ? "a table" : String(value);
}
