import { relative } from "node:path";
import type { Category, CompileRequest } from "../request.js";
import { ENTRY_FILE } from "../wasm/source-map.js";

/** `Category` in runtime/engine/layouts.ts. */
const ENGINE_CATEGORIES: Record<Category, number> = { effect: 0, analyzer: 0, tool: 0, instrument: 1, midi: 2 };

export const EDITOR_ENTRY_FILE = "~editor.ts";

/** The compiler's name for the variable that holds the plugin. */
export const PLUGIN_GLOBAL = ENTRY_FILE.replace(".ts", "/plugin");

export function sourceName({ projectRoot, source }: CompileRequest): string {
  return relative(projectRoot, source).replaceAll("\\", "/");
}

/** Compiled before the author's code, so that its strings and classes have the same addresses and ids after any edit. */
export const ENGINE_ENTRY = { path: "~engine.ts", text: 'export * from "truce-ts/engine/exports";\n' };

export function pluginImport(request: CompileRequest): string {
  return `import Plugin from ${JSON.stringify(`./${sourceName(request).replace(/\.ts$/, "")}`)};`;
}

/** The file that joins the author's class to the engine. */
export function entryText(request: CompileRequest): string {
  return `import { install, process as processWith } from "truce-ts/engine/lifecycle";
${pluginImport(request)}
const plugin = new Plugin();
install(plugin, ${ENGINE_CATEGORIES[request.category]});
export function process(): i32 { return processWith(plugin); }
`;
}
