// For `truce measure --stages`: the audio path keeps the number of the stage that it is in where a thread can sample it.
import { cString } from "../../support/literals.js";
import type { Program } from "../analysis/program.js";
import type { CSource } from "../request.js";
import type { Func } from "../wasm/ir.js";
import { displayName } from "../wasm/names.js";
import { formatLocation, isAuthors } from "../wasm/source-map.js";
import { isMath } from "./inlining.js";
import type { Value } from "./values.js";
import type { Writer } from "./writer.js";

/** wrappers/measure/stages.h declares this and the table. */
export const STAGE_DECLARATION = "extern volatile u32 truce_stage;";

/** In statements. Marking less than this would cost more than the code does, so it counts as its caller. */
const SMALLEST_STAGE = 24;

interface Stage {
  name: string;
  location: string;
  /** The author's function that this is, or that calls this part of the library. */
  owner: number;
}

/** A stage is a function of the author's, or a call from one to library code that loops. Number 0 is all the rest. */
export class Stages {
  private readonly table: Stage[] = [{ name: "", location: "", owner: 0 }];
  private readonly numbers = new Map<string, number>();
  private readonly looping = new Map<Func, boolean>();

  constructor(private readonly program: Program) {}

  /** Undefined when the call is no stage. */
  numberOf(caller: Func, callee: Func): number | undefined {
    if (isAuthors(callee.name)) return this.add(callee);
    return isAuthors(caller.name) && this.loops(callee) ? this.add(callee, this.add(caller)) : undefined;
  }

  loops(func: Func): boolean {
    if (!this.looping.has(func)) {
      this.looping.set(func, false);
      const hasLoop = func.body?.flat.some(({ kind }) => kind === "loop");
      this.looping.set(func, !isMath(func) && (hasLoop || this.program.callees(func).some((next) => this.loops(next))));
    }
    return this.looping.get(func) === true;
  }

  private add(func: Func, owner?: number): number {
    const key = `${func.index} ${owner}`;
    const number = this.numbers.get(key) ?? this.table.length;
    const start = owner === undefined && func.body ? this.program.lines.at(func.body.start) : undefined;
    this.numbers.set(key, number);
    this.table[number] = {
      name: displayName(func.name),
      location: start ? formatLocation(start) : "",
      owner: owner ?? number,
    };
    return number;
  }

  /** Once all code is written. */
  source(): CSource {
    const rows = this.table.map(({ name, location, owner }) => `  {${cString(name)}, ${cString(location)}, ${owner}},`);
    const lines = [
      '#include "../measure/stages.h"',
      "const truce_stage_t truce_stages[] = {",
      ...rows,
      "};",
      `const uint32_t truce_stage_count = ${rows.length};\n`,
    ];
    return { name: "stages.c", role: "setup", text: lines.join("\n") };
  }
}

/** Marks the calls that one C function makes. */
export class StageMarker {
  private caller: Func;
  /** A C expression. */
  private stage: string;
  private marks = 0;

  constructor(
    private readonly stages: Stages,
    private readonly writer: Writer,
    root: Func,
  ) {
    this.caller = root;
    this.stage = writer.define("i32", "truce_stage").text;
  }

  /** `write` writes the call, inlined or not, and gives its result if it has one. */
  around<Outcome extends Value | undefined | symbol>(callee: Func, write: () => Outcome): Outcome {
    const { writer, caller, stage, marks } = this;
    const number = this.stages.numberOf(caller, callee);
    const entry = number === undefined ? undefined : writer.gap();
    const start = writer.position;
    [this.caller, this.stage] = [callee, `${number ?? stage}`];
    const outcome = write();
    [this.caller, this.stage] = [caller, stage];

    const isLarge = writer.position - start >= SMALLEST_STAGE || (callee.body?.flat.length ?? 0) > 4 * SMALLEST_STAGE;
    if (!entry || !(isLarge || this.marks > marks || this.stages.loops(callee))) return outcome;
    this.marks++;
    entry.push({ text: `truce_stage = ${number};` });
    // clang would otherwise put off the arithmetic until the caller needs it, and so into the caller's stage.
    if (typeof outcome === "object" && outcome.type.startsWith("f")) {
      writer.statement(`__asm__ volatile("" : : "X"(${outcome.text}));`);
    }
    writer.statement(`truce_stage = ${stage};`);
    return outcome;
  }
}
