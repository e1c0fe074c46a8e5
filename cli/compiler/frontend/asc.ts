// Drives the AssemblyScript compiler through its API, which, unlike its command line, neither exits nor reads asconfig.
import * as as from "assemblyscript";
import binaryen from "assemblyscript/binaryen";
import { UserError } from "../../support/errors.js";
import type { CompileRequest } from "../request.js";
import { ENTRY_FILE, isAuthors } from "../wasm/source-map.js";
import { formatDiagnostic, formatErrors } from "./diagnostics.js";
import { connectEditorHooks, type EditorHooks, editorEntryText } from "./editor-hooks.js";
import { EDITOR_ENTRY_FILE, ENGINE_ENTRY, entryText, sourceName } from "./entry.js";
import { addNullChecks, exportGlobals, readTypeFacts, type TypeFacts } from "./fields.js";
import { watchRawMemory } from "./raw-memory.js";
import { SourceFinder } from "./sources.js";
import { GLOBAL_LIBRARIES, stdlibText } from "./stdlib.js";

export interface Assembly {
  wasm: Uint8Array;
  sourceMap: string;
  types: TypeFacts;
  hooks: EditorHooks;
  /** `file:line` of a use of raw memory outside the standard library and our runtime. */
  rawMemoryUse: string | undefined;
  inputs: Record<string, string | null>;
  warnings: string[];
}

/** 1 GiB. wrappers/core/vm.c reserves as much. */
const MAX_MEMORY_PAGES = 16384;
/** A collector that runs only when the host asks. */
const MINIMAL_RUNTIME = 1;

function newProgram(): as.Program {
  const options = as.newOptions();
  as.setRuntime(options, MINIMAL_RUNTIME);
  as.setDebugInfo(options, true);
  as.setSourceMap(options, true);
  as.setUncheckedBehavior(options, as.UncheckedBehavior.Never);
  as.setExportStart(options, "start");
  as.setMaximumMemory(options, MAX_MEMORY_PAGES);
  as.setFeature(options, as.FEATURE_SIMD, true);
  as.setOptimizeLevelHints(options, 0, 0);
  return as.newProgram(options);
}

function parseAll(program: as.Program, request: CompileRequest, finder: SourceFinder): void {
  const parseImports = (): void => {
    for (let wanted = as.nextFile(program); wanted !== null; wanted = as.nextFile(program)) {
      const source = finder.find(wanted, as.getDependee(program, wanted));
      as.parse(program, source?.text ?? null, source?.path ?? `${wanted}.ts`, false);
    }
  };
  for (const name of GLOBAL_LIBRARIES) as.parse(program, stdlibText(name) ?? null, `~lib/${name}.ts`, false);
  as.parse(program, stdlibText("rt/index-minimal") ?? null, "~lib/rt/index-minimal.ts", true);
  as.parse(program, ENGINE_ENTRY.text, ENGINE_ENTRY.path, true);
  as.parse(program, entryText(request), ENTRY_FILE, true);
  parseImports();
  as.parse(program, editorEntryText(program, request), EDITOR_ENTRY_FILE, true);
  parseImports();
}

/** Throws on errors, and returns the warnings about the author's files. */
function drainDiagnostics(program: as.Program, request: CompileRequest): string[] {
  const messages = program.diagnostics.splice(0);
  const errors = messages.filter(as.isError);
  if (errors.length > 0) throw new UserError(formatErrors(errors, sourceName(request)));
  return messages
    .filter((message) => as.isWarning(message) && isAuthors(message.range?.source.normalizedPath ?? ""))
    .map((message) => formatDiagnostic(message, "warning"));
}

function compileProgram(program: as.Program, request: CompileRequest): { compiled: as.Module; hooks: EditorHooks } {
  try {
    as.initializeProgram(program);
    const hooks = connectEditorHooks(program);
    return { compiled: as.compile(program), hooks };
  } catch (crash) {
    if (crash instanceof UserError) throw crash;
    // The compiler's assertions tend to fail after it has reported the cause.
    drainDiagnostics(program, request);
    throw new UserError(
      `${sourceName(request)}: the AssemblyScript compiler crashed (${(crash as Error).message}). ` +
        "Undo your last change to find the construct that it cannot handle.",
    );
  }
}

export function assemble(request: CompileRequest): Assembly {
  const program = newProgram();
  const finder = new SourceFinder(request.projectRoot);
  parseAll(program, request, finder);
  const warnings = drainDiagnostics(program, request);

  const { result, rawMemoryUse } = watchRawMemory(program, () => compileProgram(program, request));
  const { compiled, hooks } = result;
  const module = binaryen.wrapModule(compiled.ref);
  try {
    warnings.push(...drainDiagnostics(program, request));
    const types = readTypeFacts(program);
    addNullChecks(module, types);
    exportGlobals(module);
    binaryen.setDebugInfo(true);
    const { binary, sourceMap } = module.emitBinary("plugin.wasm.map");
    return { wasm: binary, sourceMap: sourceMap ?? "", types, hooks, rawMemoryUse, inputs: finder.inputs, warnings };
  } finally {
    compiled.dispose();
  }
}
