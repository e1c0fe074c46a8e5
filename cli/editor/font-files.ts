import { createRequire } from "node:module";
import { dirname, join } from "node:path";

/** A path inside the package of the editor's font. */
export function fontPath(name: string): string {
  return join(dirname(createRequire(import.meta.url).resolve("@fontsource/inter/package.json")), name);
}

/** It must ship with every plugin that has an editor. */
export function fontLicencePath(): string {
  return fontPath("LICENSE");
}
