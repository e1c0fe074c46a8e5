// One C file: the functions that its roots need, and the types and strings that those use.
import { digest } from "../../support/digest.js";
import { cString } from "../../support/literals.js";
import { effectsOf } from "../analysis/effects.js";
import type { Program } from "../analysis/program.js";
import type { Func } from "../wasm/ir.js";
import { formatLocation } from "../wasm/source-map.js";
import type { Assumptions } from "./assumptions.js";
import { FunctionWriter } from "./function.js";
import type { GlobalSlot, GlobalSlots } from "./globals.js";
import { STAGE_DECLARATION, type Stages } from "./stages.js";
import { cType } from "./values.js";
import type { Site } from "./writer.js";

export interface CFunction {
  name: string;
  canFault: boolean;
}

/**
 * `audio` is typed and inlined. `setup` code allocates and frees, so its accesses may all overlap, and it is written to
 * compile quickly. `debug` keeps every call and every wasm check.
 */
export type Mode = "audio" | "setup" | "debug";

/** From the function's name alone, so that an edit elsewhere leaves a file the same, and cached. */
function cName({ name }: Func): string {
  return `f${digest(name).slice(0, 12)}_${name.replace(/^.*\//, "").replace(/\W+/g, "_")}`;
}

export class Unit {
  /** `wrap` can lay views of different types over one buffer. */
  readonly viewsCanMixTypes: boolean;
  /** A C expression for the size of the memory, which cannot grow on the audio path. */
  readonly limit: string;
  /** What this file calls and the other must define. */
  readonly borrowed = new Set<Func>();
  /** Set when the code is to say which stage it is in. */
  stages: Stages | undefined;
  private readonly names = new Map<string, string>();
  private readonly preamble: string[] = [];
  private readonly definitions = new Map<string, string>();
  private readonly written = new Map<Func, CFunction>();
  private readonly touched = new Map<Func, Set<string>>();

  constructor(
    readonly program: Program,
    readonly globals: GlobalSlots,
    readonly mode: Mode,
    /** For a file that shares its functions with another: whether that one defines this. */
    private readonly isElsewhere?: (func: Func) => boolean,
  ) {
    this.limit = mode === "audio" ? "limit" : "vm->size";
    this.viewsCanMixTypes = program.module.functions.some(({ name }) => /^~lib\/typedarray\/\w+\.wrap/.test(name));
  }

  private declareOnce(prefix: string, key: string, declaration: (name: string) => string): string {
    let name = this.names.get(prefix + key);
    if (!name) {
      name = `${prefix}${this.names.size}`;
      this.names.set(prefix + key, name);
      this.preamble.push(declaration(name));
    }
    return name;
  }

  markStages(stages: Stages): void {
    this.stages = stages;
    this.preamble.push(STAGE_DECLARATION);
  }

  siteAt(offset: number): Site | undefined {
    const location = this.program.lines.at(offset);
    const text = location && formatLocation(location);
    return text && this.declareOnce("site", text, (name) => `static const char ${name}[] = ${cString(text)};`);
  }

  /** A struct around one value. clang takes accesses through two different structs never to overlap. */
  private aliasType(key: string, stored: string): string {
    const member = stored === "v128" ? "raw_v128" : stored;
    return `struct ${this.declareOnce("Field", `${key} ${stored}`, (name) => `struct ${name} { ${member} v; };`)}`;
  }

  fieldPlace(key: string, stored: string, address: string): string {
    return this.mode === "audio"
      ? `((${this.aliasType(key, stored)} *)(mem + ${address}))->v`
      : `RAW(${stored}, ${address})`;
  }

  /**
   * The lvalue of an element. Those of one `storage` nest their family's struct, so they can overlap an element of the
   * family whose storage is unknown, but no other storage's. With no family, they can overlap anything.
   */
  elementPlace(
    family: string | undefined,
    stored: string,
    storage: string | undefined,
    data: string,
    index: string,
  ): string {
    const element = (type: string): string => `((${type} *)(mem + ${data}))[${index}]`;
    if (!family || this.mode !== "audio") return element(`raw_${stored}`);
    const inner = this.aliasType(`${family}[]`, stored);
    if (storage === undefined) return `${element(inner)}.v`;
    const outer = this.declareOnce("Element", `${inner} ${storage}`, (name) => `struct ${name} { ${inner} e; };`);
    return `${element(`struct ${outer}`)}.e.v`;
  }

  globalPlace({ key, access, address }: GlobalSlot): string {
    return this.fieldPlace(key, access.stored, `${address}`);
  }

  /** On the audio path. */
  keysTouchedBy(func: Func): Set<string> {
    const keys = this.touched.get(func) ?? effectsOf(this.program, [func]).touched;
    this.touched.set(func, keys);
    return keys;
  }

  /** Writes the function, if it is not written yet, here or in another file. */
  require(func: Func): CFunction {
    const known = this.written.get(func);
    if (known) return known;
    // Only a recursive call sees this first answer, and recursion can always fault.
    const result = { name: cName(func), canFault: true };
    if (this.isElsewhere?.(func)) {
      this.borrowed.add(func);
      this.declareOnce("extern", result.name, () => `${this.header(result.name, func)};`);
      return result;
    }
    this.written.set(func, result);
    result.canFault = this.define(result.name, func).canFault;
    return result;
  }

  has(func: Func): boolean {
    return this.written.has(func);
  }

  /** clang would inline a function that has one caller, however many of them that caller has. */
  keepOutOfLine(func: Func): void {
    const { name } = this.require(func);
    this.declareOnce("apart", name, () => `NOINLINE __typeof__(${name}) ${name};`);
  }

  /** Returns how many statements the variant has. Writing it again under the same name replaces it. */
  specialise(name: string, func: Func, assumptions: Assumptions): number {
    return this.define(name, func, assumptions).size;
  }

  private header(name: string, func: Func, assumptions?: Assumptions): string {
    const { params, result } = func.signature;
    // `static` tells clang that it may load from constant addresses before it knows that the program will.
    const memory = `u8 mem[restrict static ${assumptions?.memorySize ?? this.program.module.memorySize}]`;
    const parameters = ["truce_vm_t *restrict vm", memory, ...params.map((type, index) => `${cType(type)} a${index}`)];
    if (assumptions) parameters.push("const u32 *restrict pins");
    const linkage = this.isElsewhere ? "" : "static ";
    const inlining = assumptions || this.mode === "setup" ? "NOINLINE " : "";
    return `${linkage}${inlining}${cType(result)} ${name}(${parameters.join(", ")})`;
  }

  private define(name: string, func: Func, assumptions?: Assumptions): { canFault: boolean; size: number } {
    const header = this.header(name, func, assumptions);
    this.preamble.push(`${header};`);
    const { lines, canFault } = new FunctionWriter(this, func, assumptions).write();
    const limit = this.mode === "audio" ? [`const u32 ${this.limit} = vm->size;`] : [];
    this.definitions.set(name, `${header} {\n  ${[...limit, ...lines].join("\n  ")}\n}\n`);
    return { canFault, size: lines.length };
  }

  render(trailer: string[]): string {
    return ['#include "wasm.h"\n', ...this.preamble, "", ...this.definitions.values(), ...trailer, ""].join("\n");
  }
}
