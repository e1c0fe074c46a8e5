import { accessSync, constants, existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Bundle } from "../build/bundle.js";
import { bundlePlace, resolvePlace } from "../formats/folders.js";
import type { Scope } from "../formats/format.js";
import type { Project } from "../project/project.js";
import { isPermissionError, UserError } from "../support/errors.js";
import { readReceipts } from "./receipts.js";

export const SCOPES: Scope[] = ["user", "system"];

export function installedPath({ plugin, format, target }: Bundle, scope: Scope): string {
  return join(resolvePlace(bundlePlace(format, plugin, target.os, scope)), format.bundleName(plugin, target.os));
}

/** Undefined for a format that keeps its presets in the bundle. */
export function installedPresets({ plugin, format, target }: Bundle, scope: Scope): string | undefined {
  const place = format.presetPlace?.(plugin, target.os, scope);
  return place && resolvePlace(place);
}

/**
 * Whether what is at `path` is this project's plugin rather than another of the same name. Every binary that we build
 * holds its plugin id as a C string.
 */
export function isOurs(project: Project, path: string, pluginId: string): boolean {
  const earlierIds = readReceipts(project).flatMap((receipt) => (receipt.path === path ? [receipt.pluginId] : []));
  return [pluginId, ...earlierIds].some((id) => holds(path, `${id}\0`));
}

function holds(path: string, text: string): boolean {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats?.isDirectory()) return readdirSync(path).some((name) => holds(join(path, name), text));
  return stats?.isFile() === true && readFileSync(path).includes(text);
}

/** On macOS and Windows, names that differ only in case are one file. */
export function isSameFile(a: string | undefined, b: string | undefined): boolean {
  if (a === undefined || b === undefined) return false;
  return a === b || (existsSync(a) && existsSync(b) && realpathSync.native(a) === realpathSync.native(b));
}

/** Whether this user could write in the folder, creating it first if need be. */
export function isWritable(folder: string): boolean {
  if (!existsSync(folder) && dirname(folder) !== folder) return isWritable(dirname(folder));
  try {
    accessSync(folder, constants.W_OK);
    return statSync(folder).isDirectory();
  } catch {
    return false;
  }
}

/** How to run a command with the rights that the system's folders need. */
export function elevated(command: string): string {
  return process.platform === "win32" ? `${command} in an Administrator prompt` : `sudo ${command}`;
}

/** Turns a refusal by the OS into the fix for it, and leaves other errors as they are. */
export function explainRefusal(error: unknown, path: string, systemFix: string | undefined): unknown {
  if (!isPermissionError(error)) return error;
  const fix = systemFix ?? "Check who owns it and its folder, and close any program that has it open.";
  return new UserError(`No permission to change ${path}. ${fix}`);
}
