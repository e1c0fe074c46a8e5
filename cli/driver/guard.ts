import { DeadlineError, withDeadline } from "../compiler/run/deadline.js";
import { explainFault, formatFault } from "../compiler/run/fault.js";
import { AuthorLines } from "../compiler/wasm/source-map.js";
import type { PluginProgram } from "../host/program.js";
import { UserError } from "../support/errors.js";

/** The plugin trapped, or did not return. The message has the author's stack. */
export class PluginFault extends UserError {
  override name = "PluginFault";
}

export class PluginTimeout extends PluginFault {}

export const DEFAULT_TIMEOUT_SECONDS = 10;

/** Setting a deadline takes longer than playing most blocks, so one serves for all that start within this. */
const SLICE_MILLISECONDS = 50;

export function describeFrame(frame: number, sampleRate: number): string {
  return `frame ${frame} (${(frame / sampleRate).toFixed(4)} s)`;
}

/** Runs a plugin's code, and turns a trap or an endless loop into a `PluginFault`. */
export class Guard {
  constructor(
    private readonly program: PluginProgram,
    private readonly timeoutSeconds = DEFAULT_TIMEOUT_SECONDS,
  ) {}

  /** `place` completes "The plugin failed ...". */
  run<Result>(place: string | (() => string), work: () => Result): Result {
    try {
      return withDeadline(Math.ceil(this.timeoutSeconds * 1000) + SLICE_MILLISECONDS, work);
    } catch (error) {
      const { name, module } = this.program;
      const where = typeof place === "string" ? place : place();
      if (error instanceof DeadlineError) {
        throw new PluginTimeout(
          `${name} was stopped after ${this.timeoutSeconds} s ${where}. Look for an endless loop.`,
        );
      }
      const fault = explainFault(error, AuthorLines.fromModule(module));
      const isThePlugins = fault && /\bwasm:/.test((error as Error).stack ?? "");
      throw isThePlugins ? new PluginFault(`${formatFault(fault)}\n${name} failed ${where}.`) : error;
    }
  }

  /** Calls `step` for a short while, or until it returns false. Returns what it last returned. */
  repeat(place: () => string, step: () => boolean): boolean {
    return this.run(place, () => {
      const end = performance.now() + SLICE_MILLISECONDS;
      while (step()) if (performance.now() > end) return true;
      return false;
    });
  }
}
