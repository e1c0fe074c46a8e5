// Where a plugin's presets are kept: the author's in the project, and the user's in their home.
import { existsSync, readdirSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { basename, dirname, extname, isAbsolute, join, resolve } from "node:path";
import { fileStem } from "../project/names.js";
import type { Plugin } from "../project/plugin.js";
import type { Project } from "../project/project.js";
import { UserError } from "../support/errors.js";
import { byName } from "./preset.js";

/** Folders below the top one that are searched. wrappers/presets/store.c has the same number. */
const DEEPEST = 4;

/** The folder above the `src` that holds the plugin's source, or else the project's. */
export function pluginHome({ root }: Project, { source }: Plugin): string {
  return basename(dirname(source)) === "src" ? dirname(dirname(source)) : root;
}

/** It need not exist. Plugins that would share a presets/ each get a folder in it. */
export function factoryFolder(project: Project, plugin: Plugin): string {
  const home = pluginHome(project, plugin);
  const chosen = plugin.config.presets?.factory_dir?.replaceAll("\\", "/");
  if (chosen !== undefined) return resolve(plugin.config.crate ? home : project.root, chosen);
  const shared = project.plugins.some((other) => other !== plugin && pluginHome(project, other) === home);
  if (shared) return join(home, "presets", plugin.bundleId);
  const beside = join(home, "presets");
  return project.plugins.length === 1 && !existsSync(beside) ? join(project.root, "presets") : beside;
}

/** `user_dir` with forward slashes and safe names, or "" when there is none. */
export function userSubfolder(plugin: Plugin): string {
  const chosen = plugin.config.presets?.user_dir;
  if (chosen === undefined) return "";
  const parts = chosen.split(/[/\\]/);
  const safe = parts.map(fileStem).filter(Boolean).join("/");
  if (safe !== "" && !parts.some((part) => part.trim() === "..")) return safe;
  throw new UserError(
    `${plugin.where("presets")}: user_dir must be a folder's name or path with no "..", such as "Acme/Synth".`,
  );
}

/** On this machine. wrappers/presets/store.c finds the same one. */
export function userFolder(plugin: Plugin): string {
  const chosen = userSubfolder(plugin);
  const usual = join("truce", fileStem(plugin.vendor.name) || plugin.vendor.id, plugin.fileStem);
  if (process.platform === "darwin") return join(homedir(), "Library", "Audio", "Presets", chosen || usual);
  if (process.platform === "win32") {
    return join(process.env.APPDATA || join(homedir(), "AppData", "Roaming"), chosen || join(usual, "presets"));
  }
  const named = process.env.XDG_DATA_HOME ?? "";
  const data = isAbsolute(named) ? named : join(homedir(), ".local", "share");
  return chosen ? join(data, "truce", chosen) : join(data, usual, "presets");
}

/** The files with an extension, in any case: a folder's own, then its folders'. Hidden ones are passed by. */
export function findFiles(folder: string, extension: string, depth = 0): string[] {
  if (depth > DEEPEST || !kindOf(folder)?.isDirectory()) return [];
  const paths = readdirSync(folder)
    .filter((name) => !name.startsWith("."))
    .sort(byName)
    .map((name) => join(folder, name));
  return [
    ...paths.filter((path) => extensionOf(path) === extension && kindOf(path)?.isFile()),
    ...paths.flatMap((path) => findFiles(path, extension, depth + 1)),
  ];
}

/** In lower case, without the dot. */
export function extensionOf(path: string): string {
  return extname(path).slice(1).toLowerCase();
}

/** `<stem>.<extension>` in the folder, with a number after the stem while that is taken. */
export function unusedPath(folder: string, stem: string, extension: string, separator = " "): string {
  const taken = new Set(existsSync(folder) ? readdirSync(folder).map((name) => name.toLowerCase()) : []);
  let name = `${stem}.${extension}`;
  for (let number = 2; taken.has(name.toLowerCase()); number++) name = `${stem}${separator}${number}.${extension}`;
  return join(folder, name);
}

function kindOf(path: string) {
  return existsSync(path) ? statSync(path) : undefined;
}
