// A plugin's editor is the panel, which is the same for all, and a description. Both come from the user's cache, so
// that neither the compiler nor the font loads unless something changed.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import type { Manifest } from "../compiler/manifest.js";
import { Cache, userCacheRoot } from "../native/cache.js";
import { generatedFlags } from "../native/flags.js";
import type { Unit } from "../native/toolchain.js";
import type { Plugin } from "../project/plugin.js";
import type { Project } from "../project/project.js";
import { digestSelection, digestTree, keyOf } from "../support/digest.js";
import { writeTree } from "../support/files.js";
import { packagePath } from "../support/package-root.js";
import type { Reporter } from "../support/reporter.js";
import { renderTemplate, templateText } from "../support/templates.js";
import { editorContent } from "./content.js";
import { fontPath } from "./font-files.js";
import { optionalParts } from "./optional-parts.js";

export { fontLicencePath } from "./font-files.js";

export interface EditorParts {
  /** The panel's wasm. */
  panel: Uint8Array;
  description: Uint8Array;
}

const MOST_LISTED = 12;

const caches = new Map<string, Cache>();

/** One for each root, so that plugins built together wait for the same panel. */
function cacheOf({ settings }: Project): Cache {
  const root = userCacheRoot(settings);
  const cache = caches.get(root) ?? new Cache(root);
  caches.set(root, cache);
  return cache;
}

const digestCode = (path: string) => digestSelection(packagePath(path), (name) => !name.endsWith(".d.ts"));
const digestPackage = (name: string) => digestTree(createRequire(import.meta.url).resolve(`${name}/package.json`));

const PANEL_SOURCES = [
  "runtime/panel",
  "runtime/editor/canvas-wire.ts",
  "dist/compiler/panel",
  "dist/compiler/wasm",
  "dist/compiler/c/scalar.js",
  "dist/compiler/c/values.js",
  "dist/compiler/c/vector.js",
];

let identities: { panel: string; describer: string } | undefined;

/** Read once, like the code that they stand for. */
function identity() {
  identities ??= {
    panel: keyOf("panel", PANEL_SOURCES.map(digestCode), digestPackage("assemblyscript")),
    describer: keyOf(digestCode("dist/editor"), digestTree(fontPath("package.json"))),
  };
  return identities;
}

/** Gives the folder that holds panel.wasm and panel.c. It needs no plugin, so a build may start it early. */
export function preparePanel(project: Project, reporter: Reporter): Promise<string> {
  return cacheOf(project).entry(identity().panel, (folder) =>
    reporter.step("Preparing the editor (once)", async () => {
      const worker = new Worker(packagePath("dist", "editor", "panel-worker.js"), { execArgv: [] });
      const [files] = await once(worker, "message");
      writeTree(folder, files);
    }),
  );
}

/** Loads what writing a description takes, for a build that is waiting on the compiler anyway. */
export async function prepareToDescribe(): Promise<void> {
  const [{ FACES }, { preloadFont }] = await Promise.all([
    import("./glyphs.js"),
    import("./font.js"),
    import("./description.js"),
  ]);
  for (const face of Object.values(FACES)) preloadFont(face);
}

function planDescription(project: Project, plugin: Plugin, manifest: Manifest, extraText: string, reporter: Reporter) {
  const content = editorContent(manifest, { name: plugin.name, vendor: plugin.vendor.name }, extraText);
  const key = keyOf("description", identity().describer, content);
  const cache = cacheOf(project);

  async function read(): Promise<Uint8Array> {
    const folder = await cache.entry(key, async (staged) => {
      const { bytes, missing } = (await import("./description.js")).describeEditor(content);
      const listed = missing.slice(0, MOST_LISTED).join(" ") + (missing.length > MOST_LISTED ? " and more" : "");
      writeTree(staged, { "description.bin": bytes, "missing.txt": listed });
    });
    const missing = readFileSync(join(folder, "missing.txt"), "utf8");
    if (missing) {
      reporter.warn(
        `The editor of ${plugin.name} shows a box for each of ${missing}, which its font lacks. ` +
          "It has Latin, Greek and Cyrillic letters: give layout() a title and labels in those.",
      );
    }
    return readFileSync(join(folder, "description.bin"));
  }
  return { key, isCached: cache.has(key), read };
}

/** For Node and the browser. `extraText` is whatever else the editor may show, such as the names of presets. */
export async function editorParts(
  project: Project,
  plugin: Plugin,
  manifest: Manifest,
  extraText: string,
  reporter: Reporter,
): Promise<EditorParts> {
  const [folder, description] = await Promise.all([
    preparePanel(project, reporter),
    planDescription(project, plugin, manifest, extraText, reporter).read(),
  ]);
  return { panel: readFileSync(join(folder, "panel.wasm")), description };
}

/** Every plugin carries the panel, so it is built for size, and a debug build would be too slow to draw. */
export function panelFlags(debug: boolean): string[] {
  const flags = generatedFlags({ hot: false, cpu: "baseline", dispatch: false, debug: false });
  return [...flags, "-foptimize-sibling-calls", "-fno-slp-vectorize", ...(debug ? ["-g"] : [])];
}

/** The C that defines what wrappers/editor/panel.h declares. None for a headless plugin. */
export function editorUnits(
  project: Project,
  plugin: Plugin,
  manifest: Manifest,
  extraText: string,
  reporter: Reporter,
  debug: boolean,
): Unit[] {
  if (!manifest.editor) return [];
  const { key, isCached, read } = planDescription(project, plugin, manifest, extraText, reporter);
  // A build that finds the object in the cache never asks for its files, and should still give the warnings.
  let description = isCached ? read() : undefined;
  description?.catch(() => {});

  const parts = optionalParts(manifest.editor);
  const common = { flags: panelFlags(debug), includes: ["wrappers"] };
  const panelFiles = async () => ({ "panel.c": readFileSync(join(await preparePanel(project, reporter), "panel.c")) });
  const descriptionFiles = async () => {
    description ??= read();
    return { "description.bin": await description, "description.c": await renderTemplate("description.c", { parts }) };
  };
  return [
    {
      ...common,
      name: "panel.c",
      source: { key: identity().panel, headers: ["editor/panel.h", "core/wasm.h"], files: panelFiles },
    },
    {
      ...common,
      name: "description.c",
      source: { key: keyOf(key, templateText("description.c")), headers: ["editor/panel.h"], files: descriptionFiles },
    },
  ];
}
