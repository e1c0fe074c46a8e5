import { readFileSync } from "node:fs";
import { afterAll, expect, vi } from "vitest";
import { pluginProject, type Scratch, startCli } from "../support/index.js";

const source = (name: string) => readFileSync(new URL(`plugins/${name}`, import.meta.url), "utf8");

export const probeProject = (): Scratch =>
  pluginProject(source("probe.ts"), { files: { "src/factor.ts": source("factor.ts") } });

/** For `expect.poll`: long enough for a compile on a busy machine. */
export const PATIENTLY = { timeout: 60_000, interval: 20 };

const stoppers: (() => Promise<void>)[] = [];
afterAll(() => Promise.all(stoppers.map((stop) => stop())));

/** `truce run`, once it has printed its address. */
export async function startRun(project: Scratch, ...flags: string[]) {
  const child = startCli(["run", "--no-open", "--port", "0", ...flags], { cwd: project.root, env: project.env });
  let output = "";
  child.all.on("data", (text) => {
    output += text;
  });
  const stop = async () => {
    child.kill("SIGINT");
    await child;
  };
  stoppers.push(stop);
  const address = () => /http:\S+/.exec(output)?.[0];
  await vi.waitUntil(() => address() ?? child.exitCode !== null, PATIENTLY);
  return { url: address() ?? expect.fail(output), output: () => output, stop };
}
