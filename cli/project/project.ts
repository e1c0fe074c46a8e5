import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { UserError } from "../support/errors.js";
import { loadSettings, type Settings } from "../support/settings.js";
import { didYouMean } from "../support/suggest.js";
import { readText } from "../support/text.js";
import { readConfig } from "./config.js";
import { type Plugin, resolvePlugin } from "./plugin.js";
import type { Config } from "./schema.js";
import { type KeyPath, TomlFile } from "./toml.js";

const CONFIG_FILE = "truce.toml";
const NO_VERSION = "0.0.0";

export interface Project {
  /** Absolute: the folder that holds truce.toml. */
  root: string;
  /** Where every build product goes. */
  targetDir: string;
  version: string;
  config: Config;
  plugins: Plugin[];
  settings: Settings;
  /** "truce.toml:12": the line of a key, or of its table when the key is absent. */
  where(key: KeyPath): string;
  /** Tells the user of a flaw in the project's files that stops nothing. */
  warn(message: string): void;
}

/** The nearest folder at or above `start` that has a truce.toml. */
export function findProjectRoot(start: string): string | undefined {
  const folder = resolve(start);
  if (existsSync(join(folder, CONFIG_FILE))) return folder;
  return dirname(folder) === folder ? undefined : findProjectRoot(dirname(folder));
}

/** Loads the project that `start` is in. */
export async function loadProject(start: string, warn: (message: string) => void): Promise<Project> {
  const root = findProjectRoot(start);
  if (root === undefined) {
    throw new UserError(
      `There is no ${CONFIG_FILE} in ${resolve(start)} or above it. Go to a project, or make one with: truce new my-gain`,
    );
  }
  const file = new TomlFile(readText(join(root, CONFIG_FILE), CONFIG_FILE), CONFIG_FILE);
  const config = readConfig(file, warn);
  const version = readVersion(root);
  const plugins = config.plugin.map((plugin, index) => {
    const where = (key: string) => file.where(["plugin", index, key]);
    return resolvePlugin(plugin, { root, vendor: config.vendor, projectVersion: version, where, warn });
  });
  checkDistinct(plugins);
  checkSuites(file, config, plugins);
  const settings = await loadSettings(root);
  return {
    root,
    targetDir: join(root, "target"),
    version,
    config,
    plugins,
    settings,
    where: (key) => file.where(key),
    warn,
  };
}

/** The plugins with these bundle ids, crates or names. No names means all. */
export function selectPlugins({ plugins }: Project, names: string[] = []): Plugin[] {
  if (names.length === 0) return plugins;
  const chosen = names.map((name) => {
    const plugin = findPlugin(plugins, name);
    if (plugin === undefined) throw new UserError(noSuchPlugin(plugins, name));
    return plugin;
  });
  return plugins.filter((plugin) => chosen.includes(plugin));
}

function findPlugin(plugins: Plugin[], name: string): Plugin | undefined {
  return (
    plugins.find(({ bundleId }) => bundleId === name) ??
    plugins.find(({ config }) => config.crate === name) ??
    plugins.find((plugin) => plugin.name.toLowerCase() === name.toLowerCase())
  );
}

function noSuchPlugin(plugins: Plugin[], name: string): string {
  const ids = plugins.map(({ bundleId }) => bundleId);
  return `No plugin is named "${name}".${didYouMean(name, ids)} This project has ${ids.join(", ")}.`;
}

function readVersion(root: string): string {
  const path = join(root, "package.json");
  if (!existsSync(path)) return NO_VERSION;
  const text = readText(path, "package.json");
  const lineAt = (position: number) => `package.json:${text.slice(0, position).split("\n").length}`;

  let version: unknown;
  try {
    version = (JSON.parse(text) as { version?: unknown } | null)?.version ?? NO_VERSION;
  } catch (error) {
    const { message } = error as SyntaxError;
    const position = /position (\d+)/.exec(message)?.[1];
    throw new UserError(`${position ? lineAt(Number(position)) : "package.json"}: this is not valid JSON. ${message}`);
  }
  if (typeof version === "string" && /^v?\d[!-~]*$/.test(version)) return version.replace(/^v/, "");
  throw new UserError(`${lineAt(text.indexOf('"version"'))}: version must be text such as "1.2.0".`);
}

function checkDistinct(plugins: Plugin[]): void {
  const byId = new Map<string, Plugin>();
  const byStem = new Map<string, Plugin>();
  for (const plugin of plugins) {
    const sameId = byId.get(plugin.bundleId);
    if (sameId !== undefined) {
      throw new UserError(
        `${plugin.where("bundle_id")}: bundle_id "${plugin.bundleId}" is also used at ${sameId.where("bundle_id")}. ` +
          "Hosts tell plugins apart by it, so give each its own.",
      );
    }
    // As the file systems of macOS and Windows compare names.
    const stem = plugin.fileStem.normalize("NFC").toLowerCase();
    const sameStem = byStem.get(stem);
    if (sameStem !== undefined) {
      throw new UserError(
        `${plugin.where("name")}: "${plugin.name}" gives the same file name as "${sameStem.name}" at ` +
          `${sameStem.where("name")}. Rename one of them.`,
      );
    }
    byId.set(plugin.bundleId, plugin);
    byStem.set(stem, plugin);
  }
}

function checkSuites(file: TomlFile, config: Config, plugins: Plugin[]): void {
  const ids = new Set<string>();
  for (const [index, suite] of (config.suite ?? []).entries()) {
    const refuse = (key: string, problem: string) => new UserError(`${file.where(["suite", index, key])}: ${problem}`);
    if (ids.has(suite.bundle_id)) throw refuse("bundle_id", `two suites are "${suite.bundle_id}". Give each its own.`);
    ids.add(suite.bundle_id);
    if (suite.plugins && suite.exclude_plugins) {
      throw refuse("exclude_plugins", "a suite has plugins or exclude_plugins, not both. Remove one.");
    }
    const key = suite.plugins ? "plugins" : "exclude_plugins";
    const unknown = suite[key]?.find((name) => findPlugin(plugins, name) === undefined);
    if (unknown !== undefined) throw refuse(key, noSuchPlugin(plugins, unknown));
  }
}
