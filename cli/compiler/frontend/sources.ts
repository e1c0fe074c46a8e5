import { createHash } from "node:crypto";
import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { packagePath } from "../../support/package-root.js";
import { decodeText, readTextBytes } from "../../support/text.js";
import { stdlibText } from "./stdlib.js";

export interface Source {
  /** The compiler's name for it: relative to the project, or under `~lib/`. */
  path: string;
  text: string;
}

const LIBRARY = "~lib/";
const RUNTIME = "~lib/truce-ts/";

/** The standard library and our runtime, whose use of raw memory keeps to AssemblyScript's types. */
export function isTrusted(internalPath: string): boolean {
  if (!internalPath.startsWith(LIBRARY)) return false;
  return internalPath.startsWith(RUNTIME) || stdlibText(internalPath.slice(LIBRARY.length)) !== undefined;
}

/** Finds what the compiler imports, and remembers every path that it tried. */
export class SourceFinder {
  readonly inputs: Record<string, string | null> = {};
  /** The real folder of each package file, from which that file's own packages are found. */
  private readonly folders = new Map<string, string>();

  constructor(private readonly projectRoot: string) {}

  find(internalPath: string, importer: string | null): Source | undefined {
    if (internalPath.startsWith(RUNTIME)) return findInRuntime(internalPath);
    if (!internalPath.startsWith(LIBRARY)) return this.findFile(internalPath, resolve(this.projectRoot, internalPath));

    const name = internalPath.slice(LIBRARY.length);
    const standard = stdlibText(name);
    if (standard !== undefined) return { path: `${internalPath}.ts`, text: standard };
    for (let folder = this.folders.get(importer ?? "") ?? this.projectRoot; ; folder = dirname(folder)) {
      const source = this.findFile(internalPath, join(folder, "node_modules", name));
      if (source || folder === dirname(folder)) return source;
    }
  }

  private findFile(internalPath: string, base: string): Source | undefined {
    for (const suffix of [".ts", "/index.ts"]) {
      const file = resolve(base + suffix);
      const path = internalPath + suffix;
      const bytes = existsSync(file) && statSync(file).isFile() ? readTextBytes(file, path) : undefined;
      this.inputs[file] = bytes ? createHash("sha256").update(bytes).digest("hex") : null;
      if (!bytes) continue;
      if (path.startsWith(LIBRARY)) this.folders.set(path.slice(0, -3), dirname(realpathSync(file)));
      return { path, text: decodeText(bytes, path) };
    }
    return undefined;
  }
}

function findInRuntime(internalPath: string): Source | undefined {
  for (const suffix of [".ts", "/index.ts"]) {
    const file = packagePath("runtime", internalPath.slice(RUNTIME.length) + suffix);
    if (existsSync(file)) return { path: internalPath + suffix, text: readFileSync(file, "utf8") };
  }
  return undefined;
}
