import * as v from "valibot";
import { type RunOptions, run } from "../support/run.js";
import { faultReports, type Outcome } from "./outcome.js";

const HOST_LINE = v.union([
  v.object({ start: v.string() }),
  v.object({ check: v.string(), ok: v.boolean(), detail: v.string() }),
]);

export interface HostOutcome extends Outcome {
  checks: { check: string; ok: boolean; detail: string }[];
  /** It ended in the middle of a check. */
  interrupted: boolean;
}

/** Runs our own checks in truce-host or its like, so that a crash or an endless loop costs only a child process. */
export async function checkInHost(
  [program, ...args]: [string, ...string[]],
  options: RunOptions,
): Promise<HostOutcome> {
  const { ok, stdout, stderr, ending } = await run(program, args, options);

  const checks: HostOutcome["checks"] = [];
  let unfinished: string | undefined;
  for (const line of stdout.split("\n").flatMap(parseLine)) {
    if ("check" in line) checks.push(line);
    unfinished = "start" in line ? line.start : undefined;
  }

  const details = checks.filter((each) => !each.ok).map(({ check, detail }) => `${check}: ${detail}`);
  if (unfinished !== undefined) details.push(`${unfinished}: the host ${ending}.`);
  else if (!ok && details.length === 0) details.push(`The host ${ending}. ${stderr}`.trim());
  details.push(...faultReports(stderr));
  return { status: details.length > 0 ? "failed" : "passed", details, checks, interrupted: unfinished !== undefined };
}

/** Anything else on stdout is the plugin's own, or a line that a crash cut short. */
function parseLine(line: string): v.InferOutput<typeof HOST_LINE>[] {
  try {
    return [v.parse(HOST_LINE, JSON.parse(line))];
  } catch {
    return [];
  }
}
