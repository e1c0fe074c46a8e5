// The files of the player itself, which are the same for every plugin but for its name.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, posix } from "node:path";
import type { Plugin } from "../project/plugin.js";
import { packagePath } from "../support/package-root.js";
import { renderTemplate } from "../support/templates.js";

/** By their addresses relative to the page. */
export type Files = Map<string, string | Uint8Array>;

const FONT_PACKAGE = "@fontsource/inter";
const FONT_WEIGHTS = [400, 600];
const STYLES = ["page.css", "controls.css", "icon.svg"];

/** The packages that cli/host/ imports. Each is one file. */
const PACKAGES: Record<string, { file: string; isCommonJs: boolean }> = {
  "crc-32": { file: "crc32.js", isCommonJs: true },
  "@jridgewell/sourcemap-codec": { file: "dist/sourcemap-codec.mjs", isCommonJs: false },
};

/** As tsc writes them, each on a line of its own. */
const IMPORT = /^((?:import|export) (?:.* from )?")([^"]+)";$/gm;

function packageFile(name: string, file: string): string {
  return join(dirname(createRequire(import.meta.url).resolve(`${name}/package.json`)), file);
}

function packageModule(name: string): string {
  const known = PACKAGES[name];
  if (known === undefined) throw new Error(`The preview page imports ${name}, which a browser cannot load.`);
  const text = readFileSync(packageFile(name, known.file), "utf8").replace(/^\/\/# sourceMappingURL=.*$/m, "");
  return known.isCommonJs ? `const exports = {};\n${text}\nexport default exports;\n` : text;
}

/** Adds a module of dist/ and all that it imports. A worklet has no import map, so packages get relative addresses. */
function addModule(files: Files, path: string): void {
  const address = `js/${path}`;
  if (files.has(address)) return;
  files.set(address, "");
  const text = readFileSync(packagePath("dist", path), "utf8").replace(IMPORT, (line, start: string, from: string) => {
    if (from.startsWith(".")) {
      addModule(files, posix.join(posix.dirname(path), from));
      return line;
    }
    const target = `js/packages/${posix.basename(from)}.js`;
    files.set(target, packageModule(from));
    return `${start}${posix.relative(posix.dirname(address), target)}";`;
  });
  files.set(address, text);
}

function licences(): string {
  const outside = [FONT_PACKAGE, ...Object.keys(PACKAGES)].map((name) => [name, packageFile(name, "LICENSE")] as const);
  return [["truce-ts", packagePath("LICENSE")] as const, ...outside]
    .map(([name, path]) => `${name}\n${"=".repeat(name.length)}\n\n${readFileSync(path, "utf8").trim()}\n`)
    .join("\n\n");
}

/** A live page talks to the CLI, and any other is a static site. */
export async function pageFiles(plugin: Plugin, { isLive }: { isLive: boolean }): Promise<Files> {
  const files: Files = new Map();
  const about = { name: plugin.name, description: plugin.config.description ?? "", isLive };
  files.set("index.html", await renderTemplate("preview/index.html", about));
  for (const name of STYLES) files.set(name, readFileSync(packagePath("templates", "preview", name)));
  for (const weight of FONT_WEIGHTS) {
    const font = packageFile(FONT_PACKAGE, `files/inter-latin-${weight}-normal.woff2`);
    files.set(`fonts/inter-${weight}.woff2`, readFileSync(font));
  }
  files.set("licences.txt", licences());
  addModule(files, "preview/page/main.js");
  addModule(files, "preview/worklet/main.js");
  return files;
}
