// What an open editor costs: CPU while nothing changes and while a parameter moves in every frame, and the time to open.
//
//   xvfb-run -a -s "-noreset -screen 0 1280x1024x24" node bench/editor.mjs [example...]
//
// Linux only. The CPU is that of the whole of truce-host, which runs the editor 60 times a second and plays nothing.
import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { execa } from "execa";
import { resolveTargets } from "../dist/native/targets.js";
import { Toolchain } from "../dist/native/toolchain.js";
import { buildHost } from "../dist/native/wrappers.js";
import { packagePath } from "../dist/support/package-root.js";
import { SILENT } from "../dist/support/reporter.js";
import { loadSettings } from "../dist/support/settings.js";
import { printMachine, printTable, truce } from "./lib/tools.mjs";

const FRAMES = 300;
const OPENINGS = 20;

function startHost(program, bundle) {
  const host = execa(program, ["run", bundle, "-"], { buffer: false, stderr: "inherit" });
  const answers = createInterface({ input: host.stdout })[Symbol.asyncIterator]();
  return {
    async ask(line) {
      host.stdin.write(`${line}\n`);
      return JSON.parse((await answers.next()).value);
    },
    /** The main thread's, in milliseconds. */
    cpuTime: () => Number.parseInt(readFileSync(`/proc/${host.pid}/schedstat`, "utf8"), 10) / 1e6,
    async close() {
      host.stdin.end();
      await host;
    },
  };
}

async function shareOfCore(host, run) {
  const [cpu, start] = [host.cpuTime(), performance.now()];
  await run();
  return `${((100 * (host.cpuTime() - cpu)) / (performance.now() - start)).toFixed(2)}%`;
}

async function measure(host) {
  await host.ask("create");
  await host.ask("activate");
  const { id, min, max } = (await host.ask("describe")).params.find(({ flags }) => !flags.includes("stepped"));

  const start = performance.now();
  for (let i = 0; i < OPENINGS; i++) {
    if (i > 0) await host.ask("closeEditor");
    if (!(await host.ask("openEditor")).ok)
      throw new Error("The editor did not open. The top of this file says how to give it a display.");
  }
  const opening = `${((performance.now() - start) / OPENINGS).toFixed(1)} ms`;

  const idle = await shareOfCore(host, () => host.ask(`runEditors frames=${FRAMES}`));
  const moving = await shareOfCore(host, async () => {
    for (let frame = 0; frame < FRAMES; frame++) {
      await host.ask(`set id=${id} value=${min + ((max - min) * frame) / FRAMES}`);
      await host.ask("runEditors");
      await host.ask("wait ms=16");
    }
  });
  return [idle, moving, opening];
}

const toolchain = await Toolchain.open(await loadSettings(), { reporter: SILENT });
const program = await buildHost(toolchain, resolveTargets([])[0].machines[0]);
const rows = [];
for (const example of process.argv.length > 2 ? process.argv.slice(2) : ["gain", "eq", "synth"]) {
  const { stdout } = await truce(["build", "--clap", "--json"], { cwd: packagePath("examples", example) });
  const host = startHost(program, JSON.parse(stdout).bundles[0].path);
  rows.push([example, ...(await measure(host).finally(host.close))]);
}
printMachine();
printTable(["Editor", "Idle, of a core", "Following automation", "Opening and closing"], rows);
