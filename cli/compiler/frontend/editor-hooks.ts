// `layout` and `draw` are hooks only when their types say so, since a plugin may use those names for anything else.
import * as as from "assemblyscript";
import { UserError } from "../../support/errors.js";
import type { CompileRequest } from "../request.js";
import { formatLocation } from "../wasm/source-map.js";
import { locate } from "./diagnostics.js";
import { EDITOR_ENTRY_FILE, pluginImport } from "./entry.js";

const EDITOR_FOLDER = "~lib/truce-ts/editor/";

/** The `file:line` of each hook that the plugin has. */
export interface EditorHooks {
  layout?: string | undefined;
  draw?: string | undefined;
}

/** Call it once the author's files are parsed. A plugin that does not import truce-ts/editor pays for none of it. */
export function editorEntryText(program: as.Program, request: CompileRequest): string {
  if (!program.sources.some(({ internalPath }) => internalPath.startsWith(EDITOR_FOLDER))) {
    return 'export * from "truce-ts/engine/no-editor";\n';
  }
  return `import { blankCanvas, replyWithDrawing } from "truce-ts/editor/exports";
import { plugin } from "truce-ts/engine/lifecycle";
import { declareEditor } from "truce-ts/engine/manifest";
${pluginImport(request)}
export { feedAddress, setMeter, takeFeed } from "truce-ts/editor/exports";
export function layout(): void {
  if (__hasLayoutHook) declareEditor((<Plugin>plugin()).layout().handle);
}
export function draw(id: i32, width: f32, height: f32, sampleRate: f64): void {
  if (__hasDrawHook) {
    (<Plugin>plugin()).draw(blankCanvas(id, width, height, sampleRate));
    replyWithDrawing();
  }
}
`;
}

function findMethod(plugin: as.Element | null | undefined, name: string): as.FunctionPrototype | undefined {
  for (let owner = plugin; owner instanceof as.ClassPrototype; owner = owner.basePrototype) {
    const member = owner.instanceMembers?.get(name);
    if (member) return member instanceof as.FunctionPrototype ? member : undefined;
  }
  return undefined;
}

/** The name of the class, when the type is one of truce-ts/editor. */
function editorClass(method: as.FunctionPrototype, node: as.TypeNode): string | undefined {
  const type = method.program.resolver.resolveType(node, null, method.parent, null, as.ReportMode.Swallow);
  const found = type?.getClass();
  if (!found?.internalName.startsWith(EDITOR_FOLDER)) return undefined;
  return type?.isNullableReference ? `${found.name} | null` : found.name;
}

function placeOfHook(method: as.FunctionPrototype, isWellFormed: boolean, signature: string): string {
  const place = formatLocation(locate(method.identifierNode.range));
  if (isWellFormed && !method.isAny(as.CommonFlags.Private | as.CommonFlags.Protected | as.CommonFlags.Generic)) {
    return place;
  }
  throw new UserError(`${place}: error: the editor cannot call this. Make it a public method: ${signature}`);
}

function placeOfLayout(method: as.FunctionPrototype): string | undefined {
  const { parameters, returnType } = method.functionTypeNode;
  const returned = editorClass(method, returnType);
  if (!returned) return undefined;
  const isWellFormed = returned === "Layout" && parameters.length === 0;
  return placeOfHook(method, isWellFormed, "`layout(): Layout`, which returns grid([...]).");
}

function placeOfDraw(method: as.FunctionPrototype): string | undefined {
  const { parameters } = method.functionTypeNode;
  if (!parameters.some(({ type }) => editorClass(method, type)?.startsWith("Canvas"))) return undefined;
  return placeOfHook(method, parameters.length === 1, "`draw(canvas: Canvas): void`.");
}

/** Between initialising and compiling. It defines the constants by which the entry file calls only these. */
export function connectEditorHooks(program: as.Program): EditorHooks {
  const plugin = program.filesByName.get(EDITOR_ENTRY_FILE.replace(".ts", ""))?.getMember("Plugin");
  const [layout, draw] = [findMethod(plugin, "layout"), findMethod(plugin, "draw")];
  const hooks = { layout: layout && placeOfLayout(layout), draw: draw && placeOfDraw(draw) };
  program.registerConstantInteger("__hasLayoutHook", as.Type.bool, hooks.layout ? i64_one : i64_zero);
  program.registerConstantInteger("__hasDrawHook", as.Type.bool, hooks.draw ? i64_one : i64_zero);
  return hooks;
}

/** The compiler's own 64-bit numbers, which it makes global. */
declare const i64_one: Parameters<as.Program["registerConstantInteger"]>[2];
declare const i64_zero: typeof i64_one;
