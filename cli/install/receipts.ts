import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as v from "valibot";
import type { Project } from "../project/project.js";
import { writeAtomically } from "../support/files.js";

const RECEIPTS = v.array(
  v.object({
    path: v.string(),
    pluginId: v.string(),
    plugin: v.string(),
    format: v.string(),
    scope: v.picklist(["user", "system"]),
    presets: v.optional(v.string()),
  }),
);

/** A note that this project installed a bundle, by which it is still known after a change of name or id. */
export type Receipt = v.InferOutput<typeof RECEIPTS>[number];

function receiptsPath({ targetDir }: Project): string {
  return join(targetDir, "installed.json");
}

export function readReceipts(project: Project): Receipt[] {
  try {
    return v.parse(RECEIPTS, JSON.parse(readFileSync(receiptsPath(project), "utf8")));
  } catch {
    return []; // without them, bundles are known by their present names and ids alone
  }
}

/** Undefined forgets the path. */
export function setReceipt(project: Project, path: string, receipt: Receipt | undefined): void {
  const before = readReceipts(project);
  const after = [...before.filter((other) => other.path !== path), ...(receipt ? [receipt] : [])];
  if (before.length + after.length > 0) writeAtomically(receiptsPath(project), `${JSON.stringify(after, null, 2)}\n`);
}
