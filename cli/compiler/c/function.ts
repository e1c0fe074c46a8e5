// Writes one C function by running its wasm on what is known at translation time, and emitting the rest.
import { effectsOf } from "../analysis/effects.js";
import type { Func, IndirectCall, Load, Statement } from "../wasm/ir.js";
import { nth } from "../wasm/ir.js";
import type { Assumptions } from "./assumptions.js";
import { Cells } from "./cells.js";
import { fold } from "./fold.js";
import { Frame } from "./frame.js";
import { FRAMES_GLOBAL, type GlobalSlot, RAMPING_GLOBAL } from "./globals.js";
import { writeImportCall } from "./imports.js";
import { isMath, MOST_INLINED_TARGETS, shouldInline } from "./inlining.js";
import { writeLoop } from "./loops.js";
import { RawMemory } from "./raw-memory.js";
import { scalarExpression, trapsOf } from "./scalar.js";
import { StageMarker } from "./stages.js";
import { TypedArrays } from "./typed-arrays.js";
import { TypedFields } from "./typed-fields.js";
import type { Unit } from "./unit.js";
import { constant, integer, type Value } from "./values.js";
import { vectorExpression } from "./vector.js";
import { type FaultKind, type Site, Writer } from "./writer.js";

/** The function does not return on this path. */
const NEVER = Symbol("never");
type Outcome = Value | undefined | typeof NEVER;

/** These read an object's class from its header. */
const DISPATCHER = /@override$|^~(any)?instanceof\|/;

export class FunctionWriter {
  private readonly writer = new Writer();
  private readonly cells: Cells;
  private readonly raw: RawMemory;
  private readonly fields: TypedFields | undefined;
  private readonly arrays: TypedArrays | undefined;
  private readonly marker: StageMarker | undefined;

  constructor(
    private readonly unit: Unit,
    private readonly root: Func,
    private readonly assumptions?: Assumptions,
  ) {
    const { writer } = this;
    const { program } = unit;
    const written = unit.mode === "audio" ? effectsOf(program, [root]).written : undefined;
    const canChange = (key: string): boolean => written?.has(key) ?? true;
    const cells = new Cells(writer, canChange, unit.mode === "audio");
    this.cells = cells;
    this.marker = unit.stages && new StageMarker(unit.stages, writer, root);
    this.raw = new RawMemory(writer, program.module.memorySize, unit.limit);
    if (unit.mode !== "debug" && !program.usesRawMemory) {
      const spanFrames = (): Value => this.readGlobal(unit.globals.named(FRAMES_GLOBAL));
      this.fields = new TypedFields(unit, writer, cells, assumptions, canChange);
      this.arrays = new TypedArrays(this.fields, root, spanFrames);
    }
  }

  write(): { lines: string[]; canFault: boolean } {
    const { root, writer } = this;
    if (this.unit.program.isRecursive(root)) writer.failIf("STACK_IS_EXHAUSTED", "RECURSION", "0");
    const args = root.signature.params.map((type, index) => ({ text: `a${index}`, type, depth: 0 }));
    const outcome = this.inline(root, args, "0");
    if (outcome !== NEVER) {
      this.cells.writeBack();
      writer.statement(outcome ? `return ${outcome.text};` : "return;");
    }
    const { lines, canFault } = writer.render(root.signature.result);
    return { lines: [...(this.assumptions?.declarations() ?? []), ...this.cells.resolve(lines)], canFault };
  }

  private inline(func: Func, args: Value[], site: Site): Outcome {
    if (!func.body) throw new Error(`Internal error: ${func.name} has no body`);
    const frame = new Frame(this.writer, func, func.body, args, site);
    this.run(frame, func.body.statements);
    const { resultVariable } = func.body;
    if (!frame.variables) return NEVER;
    return resultVariable === undefined ? undefined : frame.variables[resultVariable];
  }

  private run(frame: Frame, statements: Statement[]): void {
    for (const statement of statements) {
      if (!frame.variables) return;
      const outcome = this.step(frame, frame.variables, statement);
      if (outcome === NEVER) frame.variables = undefined;
      else if ("dst" in statement) frame.bind(statement.dst, outcome);
    }
  }

  private step(frame: Frame, variables: Value[], statement: Statement): Outcome {
    const { writer, unit } = this;
    const site = "at" in statement ? (unit.siteAt(statement.at) ?? frame.site) : frame.site;
    const args = "args" in statement ? statement.args.map((temp) => frame.get(temp)) : [];
    switch (statement.kind) {
      case "const":
        return constant(statement);
      case "get":
        return variables[statement.variable];
      case "set":
        variables[statement.variable] = frame.get(statement.src);
        return;
      case "getGlobal":
      case "setGlobal": {
        const global = nth(unit.program.module.globals, statement.global);
        const slot = unit.globals.slots.get(global);
        if (statement.kind === "getGlobal") return slot ? this.readGlobal(slot) : constant(global.initial);
        if (slot) this.cells.write(slot.key, slot.access, unit.globalPlace(slot), frame.get(statement.src));
        return;
      }
      case "select": {
        const { known, text } = frame.get(statement.condition);
        const [ifTrue, ifFalse] = [frame.get(statement.ifTrue), frame.get(statement.ifFalse)];
        if (known !== undefined) return known ? ifTrue : ifFalse;
        return writer.define(ifTrue.type, `${text} ? ${ifTrue.text} : ${ifFalse.text}`);
      }
      case "compute":
        return this.compute(statement, args, site);
      case "load":
        return this.load(frame, statement, site);
      case "store": {
        const place = this.raw.checked(frame.get(statement.address), statement.offset, statement.access, site);
        return writer.perform(undefined, `${place} = ${frame.get(statement.src).text}`);
      }
      case "memory":
        return this.raw.bulk(statement.op, args, site);
      case "call":
        return this.call(unit.program.func(statement.callee), args, site);
      case "callIndirect":
        return this.callIndirect(frame, statement, args, site);
      case "trap":
        return this.fail(this.trapKind(frame.func), site);
      default:
        this.control(frame, statement);
    }
  }

  private control(
    frame: Frame,
    statement: Extract<Statement, { kind: "block" | "loop" | "if" | "jump" | "switch" }>,
  ): void {
    const { writer } = this;
    if (statement.kind === "jump") frame.jump(statement.label);
    else if (statement.kind === "block") {
      this.run(frame, statement.body);
      const jumps = frame.takeEdges(statement.label);
      if (jumps.length > 0) frame.join([...jumps, ...frame.leave()]);
    } else if (statement.kind === "loop") {
      const writeBody = (): void => this.run(frame, statement.body);
      writeLoop({ writer, frame, writeBody, pickedObjects: this.assumptions && this.arrays?.pickedObjects }, statement);
    } else if (statement.kind === "if") {
      const { text, ...condition } = frame.get(statement.condition);
      const known = condition.pin ? 1 : condition.known;
      const { onNextBranch } = frame;
      frame.onNextBranch = undefined;
      if (onNextBranch?.(known !== undefined) === false) frame.variables = undefined;
      else if (known !== undefined) this.run(frame, known ? statement.ifTrue : statement.ifFalse);
      else {
        const arms = [statement.ifTrue, statement.ifFalse].map((arm) => () => this.run(frame, arm));
        this.branch(frame, (labels) => `if (!${text}) goto ${labels[1]};`, arms);
      }
    } else {
      const { known, text } = frame.get(statement.index);
      const arms = [...statement.labels, statement.otherwise].map((label) => () => frame.jump(label));
      if (known !== undefined) frame.jump(statement.labels[known] ?? statement.otherwise);
      else this.branch(frame, (labels) => switchOn(text, [...statement.labels.keys()], labels), arms);
    }
  }

  /** Writes alternatives that all start from here, and joins those that finish. */
  private branch(frame: Frame, choose: (labels: string[]) => string, arms: (() => void)[]): void {
    const before = frame.variables;
    const labels = arms.map(() => this.writer.newLabel());
    this.writer.statement(choose(labels));
    const ends = arms.flatMap((writeArm, index) => {
      this.writer.statement(`${labels[index]}:;`);
      frame.variables = before?.slice();
      writeArm();
      return frame.leave();
    });
    frame.join(ends);
  }

  private fail(kind: FaultKind, site: Site): typeof NEVER {
    this.writer.fail(kind, site);
    return NEVER;
  }

  private trapKind({ name }: Func): FaultKind {
    if (this.unit.program.types.fieldKeys.has(name)) return "NULL";
    return name.startsWith("~lib/rt/tlsf/") ? "EXHAUSTED" : "UNREACHABLE";
  }

  private compute({ op, type, lanes }: Extract<Statement, { kind: "compute" }>, args: Value[], site: Site): Value {
    const known = fold(
      op,
      args.map((arg) => arg.known),
    );
    if (known !== undefined) return integer(known);
    for (const [condition, kind] of trapsOf(op, args)) this.writer.failIf(condition, kind, site);
    if (/^[if]\d\d\./.test(op)) return this.writer.define(type, scalarExpression(op, args));
    return this.writer.define(
      type,
      vectorExpression(
        op,
        args.map(({ text }) => text),
        lanes,
      ),
    );
  }

  private readGlobal(slot: GlobalSlot): Value {
    const { assumptions } = this;
    const { global, key, access } = slot;
    if (assumptions && global.name === RAMPING_GLOBAL) {
      assumptions.askedAboutRamps = true;
      if (assumptions.settled) return integer(0);
    }
    const assumed = access.type === "i32" ? assumptions?.global(slot) : undefined;
    if (assumed) return assumed;
    const value = this.cells.read(key, access, this.unit.globalPlace(slot));
    // Channel arrays take this as their length, so it has to fit them whatever the memory holds.
    return assumptions && global.name === FRAMES_GLOBAL ? { ...value, text: `SPAN_FRAMES(${value.text})` } : value;
  }

  private load(frame: Frame, load: Load, site: Site): Value {
    const address = frame.get(load.address);
    const { func, body } = frame;
    if (this.assumptions) {
      const isTableSlot = body.flat.some((other) => other.kind === "callIndirect" && other.index === load.dst);
      const receiver = DISPATCHER.test(func.name) ? frame.variables?.[0] : undefined;
      const assumed = receiver
        ? this.assumptions.classOf(receiver)
        : isTableSlot && this.assumptions.tableSlotOf(address);
      if (assumed) return assumed;
    }
    const place = isMath(func)
      ? this.raw.clamped(address, load.offset, load.access)
      : this.raw.checked(address, load.offset, load.access, site);
    return this.writer.define(load.access.type, place);
  }

  private call(callee: Func, args: Value[], site: Site, mayInline = true): Outcome {
    const { writer } = this;
    if (callee.importedAs === "env.abort") {
      writer.statement(`vm->fault_message = ${args[0]?.text};`);
      return this.fail("ABORT", site);
    }
    if (callee.importedAs) return writeImportCall(writer, callee, args);
    const accessed = this.fields?.tryCall(callee, args, site) ?? this.arrays?.tryCall(callee, args, site);
    if (accessed) return accessed.result;
    const write = (): Outcome => this.enter(callee, args, site, mayInline);
    return this.marker ? this.marker.around(callee, write) : write();
  }

  private enter(callee: Func, args: Value[], site: Site, mayInline: boolean): Outcome {
    const { writer, unit } = this;
    if (mayInline && shouldInline(unit, callee, writer, this.assumptions !== undefined))
      return this.inline(callee, args, site);

    const { name, canFault } = unit.require(callee);
    if (!mayInline) unit.keepOutOfLine(callee);
    if (unit.mode === "audio") for (const key of unit.keysTouchedBy(callee)) this.cells.keepInMemory(key);
    const result = writer.perform(
      callee.signature.result,
      `${name}(${["vm", "mem", ...args.map(({ text }) => text)].join(", ")})`,
    );
    if (canFault) writer.failIf("vm->fault", "CALLEE", site);
    return result;
  }

  /** A switch over the functions that the value can be, so no function pointer is ever read from memory. */
  private callIndirect(frame: Frame, call: IndirectCall, args: Value[], site: Site): Outcome {
    const { writer } = this;
    const { program } = this.unit;
    const index = frame.get(call.index);
    const targets = program.targetsOf(frame.func, call);
    const slots = [...program.module.table].filter(([, target]) => targets.includes(program.func(target)));
    if (index.known !== undefined) {
      const slot = slots.find(([position]) => position === index.known);
      return slot ? this.call(program.func(slot[1]), args, site) : this.fail("CALL", site);
    }
    const result = call.signature.result && writer.newVariable(call.signature.result);
    const arms = slots.map(([, target]) => (): void => {
      const outcome = this.call(program.func(target), args, site, slots.length <= MOST_INLINED_TARGETS);
      if (outcome === NEVER) frame.variables = undefined;
      else if (result && outcome) writer.statement(`${result.text} = ${outcome.text};`);
    });
    const otherwise = (): void => {
      this.fail("CALL", site);
      frame.variables = undefined;
    };
    this.branch(
      frame,
      (labels) =>
        switchOn(
          index.text,
          slots.map(([position]) => position),
          labels,
        ),
      [...arms, otherwise],
    );
    return frame.variables ? result : NEVER;
  }
}

/** There is one more label than there are cases: the default. */
function switchOn(subject: string, cases: number[], labels: string[]): string {
  const arms = cases.map((value, index) => `case ${value}: goto ${labels[index]};`);
  return `switch (${subject}) { ${arms.join(" ")} default: goto ${labels.at(-1)}; }`;
}
