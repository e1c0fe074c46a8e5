// Times a save until its sound comes out of the preview page, in Chromium. Usage: node bench/reload.mjs
import { once } from "node:events";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { chromium } from "playwright-core";
import which from "which";
import { packagePath } from "../dist/support/package-root.js";
import { printMachine, printTable, truce } from "./lib/tools.mjs";

const SAVES = 10;
const SINE_PEAK = 0.25;
const GAIN = "dbToGain(this.gain.next())";

/** In the page: `window.hear(peak)` gives the time at which the speakers' signal next has that peak. */
function tapSpeakers() {
  const { connect } = AudioNode.prototype;
  AudioNode.prototype.connect = function (target, ...rest) {
    if (target instanceof AudioDestinationNode) {
      const analyser = connect.call(this, new AnalyserNode(this.context, { fftSize: 256 }), ...rest);
      const samples = new Float32Array(analyser.fftSize);
      window.hear = async (peak) => {
        do {
          await new Promise((resolve) => setTimeout(resolve, 2));
          analyser.getFloatTimeDomainData(samples);
        } while (Math.abs(Math.max(...samples) / peak - 1) > 0.01);
        return Date.now();
      };
    }
    return connect.call(this, target, ...rest);
  };
}

async function timeSaves(page, path) {
  const source = readFileSync(path, "utf8");
  if (!source.includes(GAIN)) throw new Error(`The gain example no longer has ${GAIN}`);
  const seconds = [];
  for (let save = 1; save <= SAVES; save++) {
    await sleep(2000);
    const factor = 1 + save / 10;
    const savedAt = Date.now();
    writeFileSync(path, source.replace(GAIN, `${GAIN} * ${factor}`));
    seconds.push(((await page.evaluate((peak) => window.hear(peak), SINE_PEAK * factor)) - savedAt) / 1000);
  }
  return seconds;
}

const root = mkdtempSync(join(tmpdir(), "truce-bench-"));
cpSync(packagePath("examples", "gain"), root, { recursive: true, filter: (path) => basename(path) !== "target" });
// Most runs start from a cached build.
await truce(["build", "--web", "--debug"], { cwd: root });
const browser = await chromium.launch({ executablePath: which.sync("chromium") });
const run = truce(["run", "--no-open", "--port", "0"], { cwd: root, reject: false });
try {
  const [printed] = await once(run.stdout, "data");
  const page = await browser.newPage();
  await page.addInitScript(tapSpeakers);
  await page.goto(/http:\S+/.exec(printed)[0]);
  await page.locator("#signal").selectOption("sine");
  await page.getByRole("button", { name: "Start audio" }).click();
  await page.evaluate((peak) => window.hear(peak), SINE_PEAK);

  const seconds = await timeSaves(page, join(root, "src", "plugin.ts"));
  const sorted = seconds.toSorted((a, b) => a - b);
  printMachine();
  console.log(`Chromium ${browser.version()}. From a save of the gain to the end of the fade, over ${SAVES} saves:`);
  const figures = [seconds[0], sorted[SAVES >> 1], sorted.at(-1)];
  printTable(["First", "Median", "Worst"], [figures.map((figure) => `${figure.toFixed(2)} s`)]);
} finally {
  await browser.close();
  run.kill();
  await run;
  rmSync(root, { recursive: true, force: true });
}
