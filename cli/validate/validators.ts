import { stripVTControlCharacters } from "node:util";
import type { Validator } from "../formats/format.js";
import { hostTarget } from "../native/targets.js";
import { findProgram, firstProgram } from "../support/programs.js";
import type { Reporter } from "../support/reporter.js";
import { run } from "../support/run.js";
import type { Settings } from "../support/settings.js";
import { faultReports, type Outcome } from "./outcome.js";

const TIME_LIMIT_MS = 15 * 60_000;
const SHOWN_LINES = 60;

export interface FoundValidator {
  path: string;
  /** The program to start, and the arguments that come before the validator's own. */
  command: [string, ...string[]];
  /** It wants a display, and there is neither one nor xvfb-run. */
  lacksDisplay: boolean;
}

export function howToGet({ url, setting }: Validator): string {
  return `Get it from ${url}, then put it on PATH or set ${setting} to its path.`;
}

export const HOW_TO_GET_A_DISPLAY = "Install xvfb-run (the package xvfb), or set DISPLAY.";

export async function findValidator(validator: Validator, settings: Settings): Promise<FoundValidator | undefined> {
  const { os } = hostTarget();
  const path =
    (await findProgram(settings, validator.setting)) ??
    (await firstProgram([validator.name, ...(validator.usualPaths[os] ?? [])]));
  if (path === undefined) return undefined;
  if (!validator.needsDisplay || os !== "linux" || process.env.DISPLAY)
    return { path, command: [path], lacksDisplay: false };

  const xvfb = await firstProgram(["xvfb-run"]);
  return { path, command: xvfb ? [xvfb, "--auto-servernum", path] : [path], lacksDisplay: xvfb === undefined };
}

export async function runValidator(
  validator: Validator,
  { command: [program, ...leading], lacksDisplay }: FoundValidator,
  bundle: string,
  { skipGuiTests, reporter }: { skipGuiTests: boolean; reporter: Reporter },
): Promise<Outcome> {
  if (lacksDisplay && !skipGuiTests) {
    reporter.warn(`${validator.name} skips its editor tests, since there is no display. ${HOW_TO_GET_A_DISPLAY}`);
  }
  const args = validator.args(bundle, { skipGuiTests: skipGuiTests || lacksDisplay });
  const result = await run(program, [...leading, ...args], { timeoutMs: TIME_LIMIT_MS, reporter });
  const [stdout, stderr] = [stripVTControlCharacters(result.stdout), stripVTControlCharacters(result.stderr)];
  reporter.trace(`${stderr}\n${stdout}`.trim());

  const details = faultReports(`${stdout}\n${stderr}`);
  details.push(...(validator.failures?.(`${stdout}\n${stderr}`) ?? []));
  if (result.ok) for (const warning of validator.warnings(stdout)) reporter.warn(`${validator.name}: ${warning}`);
  else details.unshift(`It ${result.ending}. Add --verbose for all that it printed.`, ...excerpt(stdout || stderr));
  return { status: details.length > 0 ? "failed" : "passed", details };
}

/** Its end, after whatever earlier lines speak of failure. */
function excerpt(output: string): string[] {
  const lines = output.split(/\r?\n/).filter((line) => line.trim() !== "");
  const earlier = lines.slice(0, -SHOWN_LINES).filter((line) => /fail/i.test(line));
  return [...earlier.slice(0, SHOWN_LINES), ...lines.slice(-SHOWN_LINES)];
}
