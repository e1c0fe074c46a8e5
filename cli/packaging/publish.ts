import { mkdirSync, readdirSync, renameSync } from "node:fs";
import { join } from "node:path";
import type { Project } from "../project/project.js";
import { digestFile } from "../support/digest.js";
import { concerning } from "../support/errors.js";
import { discard, writeAtomically } from "../support/files.js";
import type { Reporter } from "../support/reporter.js";
import type { Plan } from "./plan.js";
import { checkVersions } from "./stamp.js";

const CHECKSUMS = "SHA256SUMS";

export function checksumsPath({ targetDir }: Project): string {
  return join(targetDir, "dist", CHECKSUMS);
}

/** Takes the plan's steps. target/dist changes only when all have succeeded, so it never holds half a release. */
export async function makePackages(project: Project, plan: Plan, reporter: Reporter): Promise<void> {
  const { bundles, steps, packages } = plan;
  checkVersions(project, bundles);
  // What a failed run left must not pass for the work of this one.
  for (const { made } of packages) discard(made);
  for (const step of steps) await reporter.step(step.label, step.run);

  const dist = join(project.targetDir, "dist");
  mkdirSync(dist, { recursive: true });
  for (const { made, path } of packages) concerning(path, () => renameSync(made, path));
  writeAtomically(checksumsPath(project), checksums(dist));
}

/** As `sha256sum --check` reads them. Packages of earlier runs are listed too. */
function checksums(folder: string): string {
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && entry.name !== CHECKSUMS && !entry.name.startsWith("."))
    .map(({ name }) => name)
    .sort()
    .map((name) => `${digestFile(join(folder, name))}  ${name}\n`)
    .join("");
}
