// A plugin's parameters and file ports, by the names and in the words that people use.
import type { ParamInfo } from "../compiler/manifest.js";
import { nth } from "../compiler/wasm/ir.js";
import { denormalise, settableParams } from "../host/params.js";
import type { PluginProgram } from "../host/program.js";
import { ValueText } from "../host/value-text.js";
import { UserError } from "../support/errors.js";
import { didYouMean } from "../support/suggest.js";
import type { Guard } from "./guard.js";

/** A plain value, or text as a musician would type it: "-6 dB", "1.5k", "Saw". */
export type ParamValue = number | boolean | string;

const MOST_LISTED = 20;

function listed(names: readonly string[]): string {
  return names.slice(0, MOST_LISTED).join(", ") + (names.length > MOST_LISTED ? ", ..." : "");
}

/** The position of `id` among things that have one. */
export function findById(
  items: readonly { key: string; name: string }[],
  id: string,
  noun: string,
  owner: string,
): number {
  const index = items.findIndex(({ key }) => key === id);
  if (index >= 0) return index;
  const keys = items.map(({ key }) => key);
  const named = items.find(({ key, name }) => [key, name].some((word) => word.toLowerCase() === id.toLowerCase()));
  const hint = named ? ` Did you mean "${named.key}"?` : didYouMean(id, keys);
  throw new UserError(`${owner} has no ${noun} "${id}".${hint} It has ${keys.length > 0 ? listed(keys) : "none"}.`);
}

export class Controls {
  /** The author's parameters, then bypass. */
  readonly params: readonly ParamInfo[];
  private readonly text: ValueText;

  constructor(
    private readonly program: PluginProgram,
    private readonly guard: Guard,
  ) {
    this.params = settableParams(program.manifest);
    this.text = new ValueText(program);
  }

  get bypassIndex(): number {
    return this.params.length - 1;
  }

  indexOf(id: string): number {
    return findById(this.params, id, "parameter", this.program.name);
  }

  filePort(id: string): number {
    return findById(this.program.manifest.filePorts, id, "file port", this.program.name);
  }

  /** The number under which state holds the port's path. */
  filePortId(id: string): number {
    return nth(this.program.manifest.filePorts, this.filePort(id)).id;
  }

  format(index: number, value: number): string {
    return this.guard.run(`while showing ${nth(this.params, index).key}`, () => this.text.format(index, value));
  }

  /** NaN when the text is no value. The result may be outside the range. */
  parse(index: number, text: string): number {
    return this.guard.run(`while reading "${text}"`, () => this.text.parse(index, text));
  }

  /** A host would clamp a value that does not fit. From a person it is more likely a slip, so it is refused. */
  plain(index: number, given: ParamValue): number {
    const { key, kind, min, max, choices } = nth(this.params, index);
    const value = typeof given === "string" ? this.parse(index, given) : Number(given);
    if (value >= min && value <= max && (kind === "float" || Number.isInteger(value))) return value;

    const range = `${this.format(index, min)} to ${this.format(index, max)}`;
    const takes = { float: range, int: `whole numbers from ${range}`, bool: "on or off", enum: listed(choices) }[kind];
    const shown = typeof given === "string" ? `"${given}"` : given;
    throw new UserError(`${key} cannot be ${shown}. It takes ${takes}.`);
  }

  /** Positions beyond 0 and 1 are clamped, as from a host. */
  fromNormalized(index: number, position: number): number {
    const param = nth(this.params, index);
    if (Number.isNaN(position)) throw new UserError(`The normalised value of ${param.key} is NaN. Give 0 to 1.`);
    return denormalise(param, position);
  }
}
