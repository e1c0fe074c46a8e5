// WebAssembly to C. docs/performance.md explains the method.
import type { Program } from "../analysis/program.js";
import type { CSource } from "../request.js";
import { staticImage } from "../wasm/decode.js";
import type { Func } from "../wasm/ir.js";
import { AUDIO_EXPORTS, type Specialisation, writeAudioPath } from "./audio-path.js";
import { entryPoint } from "./entry-point.js";
import { GlobalSlots } from "./globals.js";
import { snakeCase } from "./imports.js";
import { Stages } from "./stages.js";
import { type Mode, Unit } from "./unit.js";
import { constant } from "./values.js";

/** As a string, which clang reads far faster than a list of numbers. */
function byteLiteral(bytes: Uint8Array): string {
  const rows: string[] = [];
  for (let start = 0; start < bytes.length; start += 64) {
    rows.push(`"${Array.from(bytes.subarray(start, start + 64), (byte) => `\\${byte.toString(8)}`).join("")}"`);
  }
  return rows.join("\n  ");
}

function writeImage(unit: Unit): string[] {
  const { module } = unit.program;
  const image = staticImage(module);
  const globals = [...unit.globals.slots.values()]
    .filter(({ global }) => global.initial.bits !== 0n)
    .map((slot) => `  ${unit.globalPlace(slot)} = ${constant(slot.global.initial).text};`);
  return [
    `static void initialise(u8 *mem) {\n  __builtin_memcpy(mem, ${byteLiteral(image)}, ${image.length});`,
    ...globals,
    "}",
    `const truce_image_t truce_dsp_image = {${module.memorySize}, ${unit.globals.size}, initialise};`,
  ];
}

const CHOICE_OF_PATH = `extern const truce_audio_path_t truce_best_path, truce_fallback_path;
const truce_audio_path_t *truce_dsp_audio_path(void) {
#ifdef TRUCE_CPU_DISPATCH
  if (!truce_cpu_has_avx2()) return &truce_fallback_path;
#endif
  return &truce_best_path;
}`;

/** The compiler writes these from the list of all classes and globals. */
const REACHES_PLUGIN = /@override$|\/__visit_(members|globals)$/;

/** Whether a function's C depends on the author's code, even where the function is ours. */
function variesWithPlugin({ module }: Program, { name, body }: Func): boolean {
  if (!name.startsWith("~lib/") || REACHES_PLUGIN.test(name)) return true;
  return (body?.flat ?? []).some((statement) => {
    const global = statement.kind === "getGlobal" ? module.globals[statement.global]?.name : undefined;
    return statement.kind === "callIndirect" || global === "~lib/memory/__heap_base";
  });
}

/**
 * What runs outside the audio path, in two files. About half of it is the engine's and the same after most edits, so
 * it is usually cached, and otherwise compiles beside the rest.
 */
function writeSetup(program: Program, globals: GlobalSlots, mode: Mode): CSource[] {
  const engine = new Unit(program, globals, mode, (func) => variesWithPlugin(program, func));
  // `layout` runs only at build time.
  const hooks = [...program.module.exports]
    .filter(([name]) => !AUDIO_EXPORTS.includes(name) && name !== "layout")
    .map(([name, func]) => entryPoint(engine, `truce_dsp_${snakeCase(name)}`, func));
  // These make one call that varies, such as to the author's `format`. The rest of what they call does not.
  for (const func of engine.borrowed) {
    if (func.name.startsWith("~lib/") && !REACHES_PLUGIN.test(func.name)) {
      for (const statement of func.body?.flat ?? []) {
        const callee = statement.kind === "call" ? program.func(statement.callee) : undefined;
        if (callee?.body && !program.types.fieldKeys.has(callee.name)) engine.require(callee);
      }
    }
  }
  const setup = new Unit(program, globals, mode, (func) => engine.has(func));
  for (const func of engine.borrowed) setup.require(func);
  return [
    { name: "setup.c", role: "setup", text: setup.render(writeImage(setup)) },
    { name: "engine.c", role: "setup", text: engine.render([...hooks, CHOICE_OF_PATH]) },
  ];
}

export function translate(program: Program, options: Specialisation & { debug: boolean; stages?: boolean }): CSource[] {
  const globals = new GlobalSlots(program.module);
  const stages = options.stages ? new Stages(program) : undefined;
  const audioSource = (symbol: string, specialisation?: Specialisation): string => {
    const unit = new Unit(program, globals, options.debug ? "debug" : "audio");
    if (stages) unit.markStages(stages);
    return unit.render(writeAudioPath(unit, symbol, specialisation));
  };
  const canSpecialise = !options.debug && !program.usesRawMemory;
  // First, since its variants take room below the memory.
  const process = audioSource("truce_best_path", canSpecialise ? options : undefined);
  return [
    ...writeSetup(program, globals, options.debug ? "debug" : "setup"),
    { name: "process.c", role: "process", text: process },
    { name: "process-fallback.c", role: "process-fallback", text: audioSource("truce_fallback_path") },
    ...(stages ? [stages.source()] : []),
  ];
}
