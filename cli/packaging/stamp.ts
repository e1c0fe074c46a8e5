// A binary says what it is in a line of text, which templates/tables.c.hbs writes. It may have been built anywhere.
import { readFileSync } from "node:fs";
import { join, relative } from "node:path";
import type { Bundle } from "../build/bundle.js";
import type { Project } from "../project/project.js";
import { UserError } from "../support/errors.js";

const STAMP = /truce-ts (editor|headless) (\d[!-~]*)\0/;

function readStamp({ plugin, format, target, path }: Bundle): { hasEditor: boolean; version: string | undefined } {
  const [, kind, version] = STAMP.exec(readFileSync(join(path, format.binaryPath(plugin, target)), "latin1")) ?? [];
  return { hasEditor: kind === "editor", version };
}

export function hasEditor(bundle: Bundle): boolean {
  return bundle.format.binary !== "wasm" && readStamp(bundle).hasEditor;
}

/** A package is named after the project's version, so it must hold no other. */
export function checkVersions({ root }: Project, bundles: Bundle[]): void {
  for (const bundle of bundles) {
    const { version } = readStamp(bundle);
    if (version === bundle.plugin.version) continue;
    const built = version === undefined ? "was not built by this truce-ts" : `was built as version ${version}`;
    throw new UserError(
      `${relative(root, bundle.path)} ${built}, and the package is for ${bundle.plugin.version}. ` +
        "Build it again, or leave out --no-build.",
    );
  }
}
