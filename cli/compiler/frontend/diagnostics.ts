import type { DiagnosticMessage, Range } from "assemblyscript";
import { ENTRY_FILE } from "../wasm/source-map.js";
import { EDITOR_ENTRY_FILE } from "./entry.js";

interface Hint {
  message?: RegExp;
  /** Matched against the source from the start of the error to the end of its line. */
  here?: RegExp;
  /** Matched against the whole line. */
  line?: RegExp;
  advice: string;
}

const NUMBER_TYPES = "`f32`, `f64`, `i32`, `bool`, `string` or a class";

/** The first that matches wins. */
const HINTS: Hint[] = [
  {
    message: /Closures|does not exist on type '[^']*(#|~anonymous)[^']*'\.?$|'this' cannot be referenced/,
    advice:
      "AssemblyScript has no closures: a function cannot use `this` or the local variables around it. " +
      "Write a `for` loop, pass the value as an argument, or keep it in a field and use a method.",
  },
  {
    message: /Exceptions/,
    advice:
      "AssemblyScript has no try/catch: `throw` stops the plugin. Check with `if` first, " +
      "and return a `bool` or `null` to signal a failure.",
  },
  {
    message: /union types|'null' expected/i,
    advice:
      "AssemblyScript has no union types other than `SomeClass | null`. " +
      "Use one type, an `enum`, a base class or a generic instead.",
  },
  { message: /'(any|unknown)'/, advice: `AssemblyScript has no \`any\`. Write ${NUMBER_TYPES}, or use a generic.` },
  { message: /'undefined'/, advice: "AssemblyScript has no `undefined`. Use `null` for objects, or a default value." },
  { message: /Iterators/, advice: "AssemblyScript has no `for...of`. Write `for (let i = 0; i < list.length; i++)`." },
  {
    message: /Optional (properties|parameter)/,
    advice: "AssemblyScript has nothing optional. Give it a default value, or the type `SomeClass | null`.",
  },
  {
    message: /Conversion from type '\w+' to '\w+' requires an explicit cast/,
    advice: "Numbers narrow only when you say so: write `<f32>value` or `<i32>value`. `Mathf` is `Math` for `f32`.",
  },
  {
    message: /cannot be applied to types '[iuf]\d+' and '[iuf]\d+'/,
    advice:
      "Both sides need one number type. Cast a variable, as in `<f32>count`. Put a literal on the right, as in " +
      "`x * 2`: on the left it takes its type from what surrounds it.",
  },
  {
    message: /cannot be nullable/,
    advice: "Numbers cannot be null. Use a value that cannot occur, such as -1 or NaN, or a separate `bool`.",
  },
  { here: /^[?.]/, line: /\?\.|\?\?/, advice: "AssemblyScript has no `?.` or `??`. Test for `null` with `if`." },
  {
    line: /\b(const|let|var)\s*[[{]/,
    advice: "AssemblyScript has no destructuring. Read each element or field into its own variable.",
  },
  {
    here: /^["'\d]/,
    line: /["'\d]\s*\|\s*["'\d]/,
    advice: "AssemblyScript has no union types. Use an `enum` instead.",
  },
  { line: /\b(async|await)\b/, advice: "AssemblyScript has no `async`. Load data with `asset()` or a file port." },
  {
    message: /Type expected/,
    advice: `Write the type of every field, parameter and return value: ${NUMBER_TYPES}, or \`void\`.`,
  },
  {
    message: /File '~lib\/.*' not found/,
    advice:
      "Import from `truce-ts/plugin`, `truce-ts/dsp`, `truce-ts/editor`, a relative path, or an installed AssemblyScript package. " +
      "JavaScript packages cannot run in a plugin.",
  },
  { message: /File '.*\.js\.ts' not found/, advice: "Leave the `.js` off the import's path." },
];

export function locate(range: Range): { file: string; line: number; column: number; text: string } {
  const { source, start } = range;
  const line = source.lineAt(start);
  const text = source.text.split("\n")[line - 1]?.trimEnd() ?? "";
  return { file: source.normalizedPath.replace(/^~lib\//, ""), line, column: source.columnAt(), text };
}

function excerpt(range: Range, heading: string): string {
  const { file, line, column, text } = locate(range);
  const gutter = " ".repeat(`${line}`.length);
  const indent = text.slice(0, column - 1).replace(/[^\t]/g, " ");
  const marks = "^".repeat(Math.max(1, Math.min(range.end - range.start, text.length - column + 1)));
  return `${file}:${line}:${column}: ${heading}\n  ${line} | ${text}\n  ${gutter} | ${indent}${marks}`;
}

function adviceFor(message: string, range: Range): string | undefined {
  const { column, text } = locate(range);
  const fits = (pattern: RegExp | undefined, subject: string): boolean => !pattern || pattern.test(subject);
  return HINTS.find(
    (hint) => fits(hint.message, message) && fits(hint.here, text.slice(column - 1)) && fits(hint.line, text),
  )?.advice;
}

export function formatDiagnostic({ message, range, relatedRange }: DiagnosticMessage, severity: string): string {
  if (!range) return `${severity}: ${message}`;
  const parts = [excerpt(range, `${severity}: ${message}`)];
  if (relatedRange && !relatedRange.source.isLibrary) parts.push(excerpt(relatedRange, "see also"));
  const advice = adviceFor(message, range);
  return [...parts, ...(advice ? [`  ${advice}`] : [])].join("\n");
}

/** An error in the code that we wrap around the plugin means that its class is not what the engine expects. */
function isInGlue({ range }: DiagnosticMessage): boolean {
  const path = range?.source.normalizedPath;
  return path === ENTRY_FILE || path === EDITOR_ENTRY_FILE || path === "~lib/truce-ts/engine/lifecycle.ts";
}

const MOST_ERRORS = 8;

/** One error a line, since a parser that has lost its way finds several. */
export function formatErrors(errors: DiagnosticMessage[], pluginFile: string): string {
  // `auto` is the type of a variable whose own declaration had an error.
  const causes = errors.filter(({ message }, index) => index === 0 || !message.includes("'auto'"));
  const own = causes.filter((error) => !isInGlue(error));
  if (own.length === 0) {
    return (
      `${pluginFile}:1: error: this file must \`export default\` a class that extends PluginLogic, ` +
      `has a \`process\` method, and can be constructed with no arguments (${errors[0]?.message})`
    );
  }
  const byLine = new Map<string, DiagnosticMessage>();
  for (const error of own) {
    const place = error.range ? `${error.range.source.normalizedPath}:${locate(error.range).line}` : error.message;
    // A missing feature is the cause of whatever else is wrong on its line.
    if (!byLine.has(place) || error.message.startsWith("Not implemented")) byLine.set(place, error);
  }
  const shown = [...byLine.values()].slice(0, MOST_ERRORS).map((error) => formatDiagnostic(error, "error"));
  if (byLine.size > MOST_ERRORS) shown.push(`and ${byLine.size - MOST_ERRORS} more errors`);
  return shown.join("\n\n");
}
