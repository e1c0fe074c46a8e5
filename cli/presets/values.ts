// One entry of a .preset file's [params].
import type { ParamInfo } from "../compiler/manifest.js";
import { describe } from "../project/config.js";
import { quoted } from "../support/literals.js";
import { readQuantity } from "../support/quantity.js";
import { didYouMean } from "../support/suggest.js";
import { nameKey } from "./preset.js";

const SWITCH_WORDS = new Map([
  ["on", 1],
  ["off", 0],
  ["true", 1],
  ["false", 0],
]);

/** The plain value, or the end of a sentence that starts with the parameter's id. */
export function plainValue(param: ParamInfo, written: unknown): number | { problem: string } {
  const value = asNumber(param, written);
  const fits = value >= param.min && value <= param.max && (param.kind === "float" || Number.isInteger(value));
  if (fits) return value + 0;
  // A limit such as 0.1 may have passed through an f32 in the plugin's source.
  const limit = [param.min, param.max].find((end) => param.kind === "float" && Math.fround(value) === end);
  if (limit !== undefined) return limit;
  const advice = typeof written === "string" ? didYouMean(written, param.choices) : "";
  return { problem: `must be ${expected(param)}. It is ${describe(written)}.${advice}` };
}

/** As a .preset file would have it. */
export function writtenValue({ kind, choices }: ParamInfo, value: number): string {
  if (kind === "bool") return String(value !== 0);
  const label = choices[value];
  if (kind === "enum" && label !== undefined && choices.indexOf(label) === value) return quoted(label);
  return Math.abs(value) < 2 ** 53 ? String(value) : value.toExponential();
}

function asNumber(param: ParamInfo, written: unknown): number {
  if (typeof written === "number" || typeof written === "bigint") return Number(written);
  if (typeof written === "boolean") return param.kind === "bool" ? Number(written) : Number.NaN;
  if (typeof written !== "string") return Number.NaN;
  const text = nameKey(written);
  if (param.kind === "bool") return SWITCH_WORDS.get(text) ?? Number.NaN;
  if (param.kind === "enum") {
    const exact = param.choices.indexOf(written);
    return exact >= 0 ? exact : param.choices.map(nameKey).indexOf(text);
  }
  const { value, unit } = readQuantity(text) ?? { value: Number.NaN, unit: "" };
  const own = nameKey(param.unit);
  if (unit === "" || unit === own) return value;
  return Number((value * unitRatio(unit, own)).toPrecision(15));
}

/** How many of the parameter's own unit make one of the written. NaN when they do not fit. */
function unitRatio(written: string, own: string): number {
  if (written === `k${own}` || own === `m${written}`) return 1000;
  if (written === `m${own}` || own === `k${written}`) return 0.001;
  return written === "k" ? (own.startsWith("k") ? 1 : 1000) : Number.NaN;
}

function expected({ kind, choices, min, max, unit }: ParamInfo): string {
  if (kind === "bool") return "true or false";
  if (kind === "enum") return `one of ${choices.map(quoted).join(", ")}, or a position from 0 to ${max}`;
  return `a ${kind === "int" ? "whole " : ""}number from ${min} to ${max}${unit && ` ${unit}`}`;
}
