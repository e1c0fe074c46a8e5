import { join } from "node:path";
import type { Manifest } from "../compiler/manifest.js";
import type { Plugin } from "../project/plugin.js";
import type { Project } from "../project/project.js";
import { isPermissionError } from "../support/errors.js";
import { writeAtomically } from "../support/files.js";
import type { Reporter } from "../support/reporter.js";
import { LOCK_FILE, lockText, readLock } from "./lock-file.js";
import { breakingChanges, shippedFacts, withAdditions } from "./shipped.js";

const MOST_WARNINGS = 20;

export interface Described {
  plugin: Plugin;
  manifest: Manifest;
}

/** Warns of each change since shipping that would break users' songs or automation. */
export function checkLock(project: Project, described: Described[], reporter: Reporter): void {
  const ids = project.plugins.map(({ id }) => id);
  const problems = readLock(project).flatMap((before) => {
    if (!ids.includes(before.id)) {
      return `a plugin shipped with the id ${before.id}, and none has it now. Songs will not find it. The id is the vendor's id and bundle_id`;
    }
    const now = described.find(({ plugin }) => plugin.id === before.id);
    if (now === undefined) return [];
    const changes = breakingChanges(before, shippedFacts(now.plugin, now.manifest, true));
    return changes.map((change) => `${now.plugin.name} shipped with ${change}`);
  });
  if (problems.length === 0) return;
  const lines = problems.slice(0, MOST_WARNINGS).map((problem) => `${LOCK_FILE}: ${problem}.`);
  if (problems.length > MOST_WARNINGS) lines.push(`There are ${problems.length - MOST_WARNINGS} more.`);
  reporter.warn(`${lines.join("\n")}\nUndo that, or accept it with: truce package --update-lock`);
}

/**
 * Records what has just been packaged. A breaking change goes in only with `accept`, so that one trial package does
 * not silence its warning. Gives whether the file changed.
 */
export function recordShipped(
  project: Project,
  shipped: Described[],
  options: { asLv2: boolean; accept: boolean },
): boolean {
  const before = readLock(project);
  const kept = before.filter(({ id }) => !options.accept || project.plugins.some((plugin) => plugin.id === id));
  const after = new Map(kept.map((plugin) => [plugin.id, plugin]));
  for (const { plugin, manifest } of shipped) {
    const known = after.get(plugin.id);
    const now = shippedFacts(plugin, manifest, options.asLv2 || known?.lv2_uri !== undefined);
    after.set(plugin.id, known && !options.accept ? withAdditions(known, now) : now);
  }
  if (lockText(before) === lockText([...after.values()])) return false;
  try {
    writeAtomically(join(project.root, LOCK_FILE), lockText([...after.values()]));
    return true;
  } catch (error) {
    if (!isPermissionError(error)) throw error;
    project.warn(`${LOCK_FILE} does not record this release, because the project's folder is read-only.`);
    return false;
  }
}
