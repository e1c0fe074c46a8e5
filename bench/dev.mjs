// Times `truce dev` from a save to the new sound in a native host. Usage: node bench/dev.mjs
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout } from "node:timers/promises";
import { execa } from "execa";
import { userCacheRoot } from "../dist/native/cache.js";
import { hostTarget } from "../dist/native/targets.js";
import { Toolchain } from "../dist/native/toolchain.js";
import { buildHost } from "../dist/native/wrappers.js";
import { packagePath } from "../dist/support/package-root.js";
import { SILENT } from "../dist/support/reporter.js";
import { loadSettings } from "../dist/support/settings.js";
import { printMachine, printTable, truce } from "./lib/tools.mjs";

const SAVES = 9;
const FRAMES = 2048;

const settings = await loadSettings();
const sandbox = mkdtempSync(join(tmpdir(), "truce-bench-"));
const env = { HOME: sandbox, LOCALAPPDATA: sandbox, TRUCE_CACHE_DIR: userCacheRoot(settings) };
const [input, output] = ["input.raw", "output.raw"].map((name) => join(sandbox, name));
writeFileSync(input, new Float32Array(2 * FRAMES).fill(1));

/** Gives a function that plays ones through the bundle, and gives the last sample. */
async function startHost(bundle, children) {
  const program = await buildHost(await Toolchain.open(settings, { reporter: SILENT }), hostTarget().machines[0]);
  const host = execa(program, ["run", bundle, "-"], { buffer: false, reject: false });
  children.push(host);
  const answers = createInterface({ input: host.stdout })[Symbol.asyncIterator]();
  const ask = async (line) => {
    host.stdin.write(`${line}\n`);
    if ((await answers.next()).done) throw new Error(`The host ended during: ${line}`);
  };
  await ask("create");
  await ask("activate instance=0");
  const [from, to] = [input, output].map(encodeURIComponent);
  return async () => {
    await ask(`process instance=0 frames=${FRAMES} input=${from} output=${to}`);
    return readFileSync(output).readFloatLE(4 * (FRAMES - 1));
  };
}

const children = [];
try {
  await truce(["new", "gain"], { cwd: sandbox, env });
  const path = join(sandbox, "gain", "src", "plugin.ts");
  const source = readFileSync(path, "utf8");
  if (!source.includes("[i] * gain")) throw new Error("The gain template no longer has [i] * gain");

  const args = [packagePath("bin", "truce.js"), "dev"];
  const dev = execa(process.execPath, args, { cwd: join(sandbox, "gain"), env, all: true, reject: false });
  children.push(dev);
  let bundle;
  for await (const line of createInterface({ input: dev.all })) {
    bundle ??= /^Installed (.*\.clap)$/.exec(line)?.[1];
    if (line.startsWith("Watching")) break;
  }
  dev.all.resume();
  const play = await startHost(bundle, children);

  const times = [];
  for (let save = 0; save < SAVES; save++) {
    await setTimeout(1000);
    // A level that no earlier run has left in the cache.
    const level = Math.fround((save + 1 + Math.random() / 2) / 16);
    const start = performance.now();
    writeFileSync(path, source.replace("[i] * gain", `[i] * gain * ${level}`));
    while (Math.abs((await play()) - level) > 1e-5) await setTimeout(10);
    times.push((performance.now() - start) / 1000);
  }
  const [first] = times;
  times.sort((a, b) => a - b);
  printMachine();
  printTable(
    ["Save to sound, for the gain", "Seconds"],
    Object.entries({ First: first, Median: times[SAVES >> 1], Slowest: times.at(-1) }).map(([name, time]) => [
      name,
      time.toFixed(2),
    ]),
  );
} finally {
  for (const child of children) child.kill();
  await Promise.all(children);
  rmSync(sandbox, { recursive: true, force: true });
}
