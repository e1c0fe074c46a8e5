import { parse } from "@iarna/toml";
import { UserError } from "../support/errors.js";

/** What may end a file that is cut inside a value of several lines. */
const CLOSERS = ["", "\n]", '"""', "'''"];

/** Keys and list indices from the top of a file down. */
export type KeyPath = readonly (string | number)[];

/** A parsed TOML file that can say where each key was written. */
export class TomlFile {
  readonly data: Record<string, unknown>;
  private readonly lines: string[];

  /** `text` comes from readText, and `label` is the file's name in messages. */
  constructor(
    text: string,
    readonly label: string,
  ) {
    this.lines = text.split("\n");
    try {
      this.data = parse(text);
    } catch (error) {
      throw this.syntaxError(error);
    }
  }

  /** "truce.toml:12". For a key that is absent, the line of the nearest table that would hold it. */
  where(path: KeyPath): string {
    let present = path;
    while (lookUp(this.data, present) === undefined) present = present.slice(0, -1);
    return `${this.label}:${this.lineOf(present)}`;
  }

  /**
   * The parser keeps no positions, so this bisects for the shortest start of the file that defines the key. That holds
   * for every way TOML has of writing one.
   */
  private lineOf(path: KeyPath): number {
    let low = 1;
    let high = this.lines.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (lookUp(this.parseThrough(middle), path) === undefined) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Closes a value that spans several lines, or failing that reads on to its end, which is slow for a long one. */
  private parseThrough(line: number): unknown {
    for (let end = line; end < this.lines.length; end++) {
      const start = this.lines.slice(0, end).join("\n");
      for (const closer of CLOSERS) {
        try {
          return parse(start + closer);
        } catch {
          // The cut fell inside a value.
        }
      }
    }
    return this.data;
  }

  private syntaxError(error: unknown): unknown {
    if (!(error instanceof Error && "line" in error && typeof error.line === "number")) return error;
    const column = "col" in error ? error.col : undefined;
    // The parser counts a line break as the start of the next line.
    const index = Math.min(column === 0 || column === -1 ? this.lastWritten(error) : error.line, this.lines.length - 1);
    const text = this.lines[index] ?? "";
    const problem = error.message.replace(/ at row \d+[\s\S]*/, "").replace(/[.,]$/, "");
    return new UserError(
      `${this.label}:${index + 1}: ${problem}.${syntaxHint(text, problem)}\n  ${text.slice(0, 200)}`,
    );
  }

  private lastWritten(error: Error): number {
    const position = "pos" in error && typeof error.pos === "number" ? error.pos : 0;
    const before = [...this.lines.join("\n")].slice(0, position).join("");
    return before.trimEnd().split("\n").length - 1;
  }
}

function lookUp(data: unknown, path: KeyPath): unknown {
  let value = data;
  for (const key of path) {
    if (typeof value !== "object" || value === null || !Object.hasOwn(value, key)) return undefined;
    value = (value as Record<string | number, unknown>)[key];
  }
  return value;
}

function syntaxHint(line: string, problem: string): string {
  if (/redefine/i.test(problem)) return " Keep one of the two.";
  if (/=\s*[“”‘’„«]/.test(line)) return ' Use straight quotes (").';
  if (/[\u00a0\u200b\u3000\ufeff]/.test(line)) return " Retype the line: it has a special space in it.";
  if (/"[^"]*\\/.test(line)) return " Write a path with forward slashes, and a backslash as \\\\.";
  if (/=\s*(true|false)\s*(#|$)/i.test(line)) return " Write true and false in lower case.";
  if (/^\s*[\w-]+\s*=\s*[^\s"'[{]/.test(line)) return ' Put text in quotes: key = "text".';
  return ' A line is [table], [[table]] or key = "value".';
}
