// One function of the panel as C, statement by statement. clang does all the optimising.
import { scalarExpression, trapsOf } from "../c/scalar.js";
import { constant, cType, type Value } from "../c/values.js";
import { vectorExpression } from "../c/vector.js";
import type { Body, Func, Load, Statement, Store, Temp, ValueType } from "../wasm/ir.js";
import { nth } from "../wasm/ir.js";

export interface Surroundings {
  functions: Func[];
  /** The C that names a global, which can be assigned to. */
  global(index: number): Value;
  /** What to call in C. */
  callee(func: Func): { name: string; canTrap: boolean };
}

/** Within TRUCE_PANEL_SPARE. Added after the mask, so that the fields of one structure share it. */
const LARGEST_UNMASKED_OFFSET = 1024;

export const functionName = ({ index }: Func): string => `fn${index}`;

export function prototype(func: Func): string {
  const params = func.signature.params.map((type, index) => `, ${cType(type)} v${index}`);
  return `static ${cType(func.signature.result)} ${functionName(func)}(u8 *mem${params.join("")})`;
}

function expression(op: string, args: Value[], lanes: number[]): string {
  const texts = args.map(({ text }) => text);
  return /^[if]\d\d\./.test(op) ? scalarExpression(op, args) : vectorExpression(op, texts, lanes);
}

export class FunctionTranslation {
  /** Whether it, or anything that it calls, may set `faulted`. */
  canTrap = false;
  private readonly lines: string[] = [];
  private readonly declarations: string[] = [];
  private readonly temps = new Map<Temp, Value>();

  constructor(
    private readonly func: Func,
    private readonly body: Body,
    private readonly surroundings: Surroundings,
  ) {
    for (const [index, type] of body.variables.entries()) {
      if (index >= func.signature.params.length) this.declarations.push(`${cType(type)} v${index} = {0};`);
    }
    this.writeAll(body.statements);
    if (body.resultVariable !== undefined) this.lines.push(`return v${body.resultVariable};`);
  }

  get text(): string {
    return `${prototype(this.func)} {\n  ${[...this.declarations, ...this.lines].join("\n  ")}\n}\n`;
  }

  private value(temp: Temp): Value {
    const value = this.temps.get(temp);
    if (!value) throw new Error(`Internal error: the panel uses t${temp} before it has a value`);
    return value;
  }

  private operand(temp: Temp): string {
    return this.value(temp).text;
  }

  private define(temp: Temp, type: ValueType, expression: string): void {
    this.declarations.push(`${cType(type)} t${temp};`);
    this.lines.push(`t${temp} = ${expression};`);
    this.temps.set(temp, { text: `t${temp}`, type, depth: 0 });
  }

  /** Every caller returns in turn, so nothing runs after a trap. */
  private trapIf(condition: string): void {
    this.canTrap = true;
    this.lines.push(`if (${condition}) { PANEL->faulted = true; return${this.func.signature.result ? " 0" : ""}; }`);
  }

  private place({ access, address, offset }: Load | Store): string {
    const base = this.operand(address);
    const masked = offset <= LARGEST_UNMASKED_OFFSET ? `MASK(${base}) + ${offset}` : `MASK(${base} + ${offset}u)`;
    return `RAW(${access.stored}, ${masked})`;
  }

  private writeAll(statements: Statement[]): void {
    for (const statement of statements) this.write(statement);
  }

  private write(statement: Statement): void {
    const { lines, surroundings } = this;
    const args = "args" in statement ? statement.args.map((temp) => this.value(temp)) : [];
    switch (statement.kind) {
      case "const":
        this.temps.set(statement.dst, constant(statement));
        break;
      case "get":
        this.define(statement.dst, nth(this.body.variables, statement.variable), `v${statement.variable}`);
        break;
      case "set":
        lines.push(`v${statement.variable} = ${this.operand(statement.src)};`);
        break;
      case "getGlobal": {
        const { type, text } = surroundings.global(statement.global);
        this.define(statement.dst, type, text);
        break;
      }
      case "setGlobal":
        lines.push(`${surroundings.global(statement.global).text} = ${this.operand(statement.src)};`);
        break;
      case "select": {
        const { type, text } = this.value(statement.ifTrue);
        const choice = `${this.operand(statement.condition)} ? ${text} : ${this.operand(statement.ifFalse)}`;
        this.define(statement.dst, type, choice);
        break;
      }
      case "compute":
        for (const [condition] of trapsOf(statement.op, args)) this.trapIf(condition);
        this.define(statement.dst, statement.type, expression(statement.op, args, statement.lanes));
        break;
      case "load":
        this.define(statement.dst, statement.access.type, this.place(statement));
        break;
      case "store":
        lines.push(`${this.place(statement)} = ${this.operand(statement.src)};`);
        break;
      case "call":
        this.call(nth(surroundings.functions, statement.callee), args, statement.dst);
        break;
      case "block":
        this.writeAll(statement.body);
        lines.push(`l${statement.label}:;`);
        break;
      case "loop":
        lines.push(`l${statement.label}:;`);
        this.writeAll(statement.body);
        break;
      case "if":
        lines.push(`if (${this.operand(statement.condition)}) {`);
        this.writeAll(statement.ifTrue);
        lines.push("} else {");
        this.writeAll(statement.ifFalse);
        lines.push("}");
        break;
      case "jump":
        lines.push(`goto l${statement.label};`);
        break;
      case "switch": {
        const cases = statement.labels.map((label, index) => `case ${index}: goto l${label};`).join(" ");
        lines.push(`switch (${this.operand(statement.index)}) { ${cases} default: goto l${statement.otherwise}; }`);
        break;
      }
      case "trap":
        this.trapIf("true");
        break;
      default:
        throw new Error(`Internal error: the panel may not use instructions of the kind "${statement.kind}"`);
    }
  }

  private call(callee: Func, args: Value[], dst: Temp | undefined): void {
    const { name, canTrap } = this.surroundings.callee(callee);
    const call = `${name}(${["mem", ...args.map(({ text }) => text)].join(", ")})`;
    const { result } = callee.signature;
    if (result && dst !== undefined) this.define(dst, result, call);
    else this.lines.push(`${call};`);
    if (canTrap) this.trapIf("PANEL->faulted");
  }
}
