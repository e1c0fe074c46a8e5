// The panel's wasm as the C of wrappers/editor/panel.h. Unlike a plugin's translation, it aims at size: addresses are
// masked and not checked, and what the panel does without (recursion, tables, static data, bulk memory) is refused.
import { constant, cType, type Value } from "../c/values.js";
import { decodeModule } from "../wasm/decode.js";
import { type Func, type Module, nth } from "../wasm/ir.js";
import { FunctionTranslation, functionName, prototype, type Surroundings } from "./function.js";

/** The size of `globals` in truce_panel_t. */
const GLOBAL_BYTES = 2048;

const PRELUDE = `// Written by truce build from runtime/panel/.
#include <stddef.h>

#include "core/wasm.h"
#include "editor/panel.h"

#define PANEL ((truce_panel_t *)(mem - offsetof(truce_panel_t, memory)))
#define MASK(address) (size_t)((address) & (TRUCE_PANEL_MEMORY - 1))
`;

const snakeCase = (name: string): string => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
const argumentsOf = ({ signature }: Func): string => signature.params.map((_, index) => `, v${index}`).join("");
const returning = ({ signature }: Func): string => (signature.result ? "return " : "");

/** They lie just below the memory, the busiest nearest, where the shortest instructions reach them. */
function placeGlobals({ functions, globals }: Module): Value[] {
  const uses = globals.map((_, index) => ({ index, count: 0 }));
  for (const statement of functions.flatMap(({ body }) => body?.flat ?? [])) {
    if ("global" in statement) nth(uses, statement.global).count++;
  }
  const places: Value[] = [];
  let depth = 0;
  for (const { index } of uses.sort((a, b) => b.count - a.count)) {
    const { type } = nth(globals, index).initial;
    depth += type.endsWith("64") ? 8 : 4;
    places[index] = { text: `RAW(${cType(type)}, -${depth})`, type, depth: 0 };
  }
  if (depth > GLOBAL_BYTES) throw new Error("Internal error: the panel has too many globals");
  return places;
}

function initialisation({ globals }: Module, places: Value[]): string[] {
  return globals.flatMap(({ initial }, index) =>
    initial.bits ? [`${nth(places, index).text} = ${constant(initial).text};`] : [],
  );
}

function importStub(func: Func): string {
  const name = snakeCase(func.importedAs?.replace(/^host\./, "") ?? "");
  return `${prototype(func)} { ${returning(func)}truce_panel_import_${name}(PANEL${argumentsOf(func)}); }\n`;
}

function exportStub(name: string, func: Func, first: string[]): string {
  const { params, result } = func.signature;
  const declared = params.map((type, index) => `, ${cType(type)} v${index}`).join("");
  const lines = [
    "u8 *mem = panel->memory;",
    `if (panel->faulted) return${result ? " 0" : ""};`,
    ...first,
    `${returning(func)}${functionName(func)}(mem${argumentsOf(func)});`,
  ];
  return `${cType(result)} truce_panel_${snakeCase(name)}(truce_panel_t *panel${declared}) {\n  ${lines.join("\n  ")}\n}\n`;
}

const partPrototype = (name: string): string => `void ${name}(u8 *mem, u32 v0)`;

/** Calls to an optional part go by way of the plugin's description.c: see cli/editor/optional-parts.ts. */
function partNames({ exports }: Module): Map<Func, string> {
  return new Map([...exports].flatMap(([name, func]) => (/^part[A-Z]/.test(name) ? [[func, snakeCase(name)]] : [])));
}

export function translatePanel(wasm: Uint8Array): string {
  const module = decodeModule(wasm);
  if (module.segments.length > 0) throw new Error("Internal error: the panel's memory has no place for static data");
  const places = placeGlobals(module);
  const parts = partNames(module);
  /** Callees come before their callers. */
  const texts = [...parts.values()].map((part) => `${partPrototype(`truce_panel_use_${part}`)};`);
  const traps = new Map<Func, boolean | "underway">();

  function translate(func: Func): boolean {
    const known = traps.get(func);
    if (known === "underway") throw new Error("Internal error: the panel may not recurse");
    if (known !== undefined) return known;
    traps.set(func, "underway");
    const translation = func.body && new FunctionTranslation(func, func.body, surroundings);
    // Inlined into its stub, an export would address everything from the structure's start, in longer instructions.
    const attribute = [...module.exports.values()].includes(func) && !parts.has(func) ? "NOINLINE " : "";
    texts.push(attribute + (translation?.text ?? importStub(func)));
    traps.set(func, translation?.canTrap ?? false);
    return translation?.canTrap ?? false;
  }
  const surroundings: Surroundings = {
    functions: module.functions,
    global: (index) => nth(places, index),
    callee(func) {
      const part = parts.get(func);
      return { name: part ? `truce_panel_use_${part}` : functionName(func), canTrap: translate(func) };
    },
  };

  for (const [name, func] of module.exports) {
    translate(func);
    if (parts.has(func))
      texts.push(`${partPrototype(`truce_panel_${snakeCase(name)}`)} { ${functionName(func)}(mem, v0); }\n`);
    else texts.push(exportStub(name, func, name === "start" ? initialisation(module, places) : []));
  }
  return [PRELUDE, ...texts].join("\n");
}
