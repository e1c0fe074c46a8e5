import { readFileSync } from "node:fs";
import { Program } from "./analysis/program.js";
import { checkRealtime } from "./analysis/realtime.js";
import { translate } from "./c/translate.js";
import { describePlugin, type Subject } from "./describe/describe.js";
import { checkImports } from "./describe/imports.js";
import { takeSnapshot } from "./describe/snapshot.js";
import { assemble } from "./frontend/asc.js";
import { sourceName } from "./frontend/entry.js";
import type { CompiledPlugin, CompileRequest } from "./request.js";
import { decodeModule } from "./wasm/decode.js";
import { AuthorLines } from "./wasm/source-map.js";

/** From an author's source to wasm, its manifest and its C. Throws a UserError for anything wrong with the plugin. */
export async function compilePlugin(request: CompileRequest): Promise<CompiledPlugin> {
  const { wasm, sourceMap, types, hooks, rawMemoryUse, inputs, warnings } = assemble(request);
  const decoded = decodeModule(wasm);
  const starts = decoded.functions.flatMap(({ body }) => (body ? [body.start] : []));
  const lines = AuthorLines.fromSourceMap(sourceMap, starts);
  const program = new Program(decoded, types, lines, rawMemoryUse !== undefined);
  const file = sourceName(request);
  checkImports(program, file);
  checkRealtime(program);

  const subject: Subject = {
    program,
    module: await WebAssembly.compile(wasm as BufferSource),
    assets: new Map(request.assets.map(({ name, path }) => [name, readFileSync(path)])),
    file,
  };
  const { manifest, channelViews, ...description } = describePlugin(subject, hooks);
  warnings.push(...description.warnings);
  if (rawMemoryUse) {
    warnings.push(
      `${rawMemoryUse}: this uses raw memory, so the plugin is built with a check on every access and runs slower. ` +
        "Arrays, and load4 and store4 for SIMD, keep the fast path.",
    );
  }

  const compiled = { wasm: lines.appendTo(wasm), manifest, inputs, warnings };
  if (request.wasmOnly) return { ...compiled, sources: [] };
  const sources = translate(program, {
    debug: request.debug,
    stages: request.stages,
    layoutCount: manifest.layouts.length,
    channelViews,
    snapshotOf: (layout) => takeSnapshot(subject, manifest, layout),
  });
  return { ...compiled, sources };
}
