import { renameSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { floatWav } from "../../driver/wav-files.js";
import { PATIENTLY, probeProject, startRun } from "../../preview/running.js";
import {
  chooseSine,
  expectPeak,
  expectText,
  heardSince,
  listen,
  newPage,
  peak,
  play,
  position,
  SAMPLE_RATE,
  steepest,
  typeValue,
} from "./browser.js";

const project = probeProject();
let run: Awaited<ReturnType<typeof startRun>>;

const start = async (...flags: string[]) => {
  run = await startRun(project, "--sample-rate", "48k", ...flags);
};
beforeAll(() => start());

async function openSine(context, level: number) {
  const page = await newPage(context);
  await play(page, run.url);
  await page.getByText("Signal", { exact: true }).first().click();
  await chooseSine(page);
  await page.getByRole("button", { name: "Reset" }).click();
  await expect.poll(() => page.getByLabel("Level as text").inputValue(), PATIENTLY).toMatch(/^1\b/);
  await expectPeak(page, 0.25);
  await typeValue(page, "Level", String(level));
  await expectPeak(page, Math.min(0.25 * level, 0.891));
  return page;
}

/** The largest step between samples of a 440 Hz sine. */
const slopeOf = (level: number) => (level * 2 * Math.PI * 440) / SAMPLE_RATE;
const wav = (samples: number[]) => floatWav([samples], SAMPLE_RATE);

test("a save swaps in with no click and keeps the state, and faults leave the last good build playing", async (context) => {
  const page = await openSine(context, 2);
  await page.getByLabel("Latch").check();
  await expectPeak(page, 0.25);
  await page.getByLabel("Latch").uncheck();
  const from = await position(page);

  // As editors that save by renaming do.
  project.write({ "src/factor.new": "export const FACTOR: f32 = -2;\n" });
  renameSync(project.path("src/factor.new"), project.path("src/factor.ts"));
  await expectPeak(page, 0.5);
  await expect.poll(run.output, PATIENTLY).toMatch(/Built Probe in .*\nPlaying after/);

  project.edit("src/factor.ts", "-2", "nothing");
  await expectText(page, "problem").toMatch(/last good build plays on[\s\S]*src\/factor.ts:1.*nothing/);
  expect(run.output()).toMatch(/src\/factor.ts:1.*nothing/);
  expect(peak(await listen(page))).toBeCloseTo(0.5, 3);

  project.edit("src/plugin.ts", "IS_FRAGILE = false", "IS_FRAGILE = true");
  project.edit("src/factor.ts", "nothing", "1.5");
  await expectPeak(page, 0.375);
  await expectText(page, "status").toBe("Up to date");

  await page.getByLabel("Risk").check();
  const trap = /src\/plugin.ts:44: Too riské 🎛/;
  await expectText(page, "problem-text").toMatch(trap);
  await expect.poll(run.output, PATIENTLY).toMatch(trap);
  await expectPeak(page, 0.5);
  expect(steepest(await heardSince(page, from))).toBeLessThan(1.1 * slopeOf(0.5));

  project.edit("src/factor.ts", "1.5", "1");
  project.edit("src/plugin.ts", "IS_FRAGILE = true", "IS_FRAGILE = false");
  await expectPeak(page, 0.25);
  expect(await page.locator("#problem").isVisible()).toBe(false);
});

test("a state that one build refuses is there for the next", async (context) => {
  const page = await openSine(context, 2);
  await page.getByLabel("Latch").check();
  await expectPeak(page, 0.25);
  await page.getByLabel("Latch").uncheck();
  project.edit("src/plugin.ts", "return true;", "return false;");
  await expectPeak(page, 0.5);
  project.edit("src/plugin.ts", "return false;", "return true;");
  await expectPeak(page, 0.25);
});

test("only the tab that was last used saves", async (context) => {
  const page = await openSine(context, 2);
  const [other] = await Promise.all([page.waitForEvent("popup"), page.evaluate(() => void window.open(location.href))]);
  await other.waitForSelector("#controls-section");
  await other.getByLabel("BPM").fill("88");
  await other.keyboard.press("Enter");
  const saved = () => project.read("target/preview/probe/session.json");
  await expect.poll(saved, PATIENTLY).toContain('"bpm": 88');

  // A change that no user made, as a new build is.
  await page.evaluate(() =>
    [...document.querySelectorAll("button")].find((each) => each.textContent === "Reset").click(),
  );
  await expectPeak(page, 0.25);
  await listen(page, 0.5);
  expect(saved()).toContain('"bpm": 88');
  await other.close();
});

test("the output is limited, bypassed, turned down and muted", async (context) => {
  const page = await openSine(context, 100);
  expect(peak(await heardSince(page, 0))).toBeLessThan(0.8911);
  await page.waitForSelector("#limiter.on");
  await expectText(page, "output-level-text").toBe("28.0 dB");

  await page.getByRole("button", { name: "Bypass" }).click();
  await expectPeak(page, 0.25);
  await page.getByLabel("Volume").fill("-20");
  await expectPeak(page, 0.025);
  await page.getByLabel("Volume").fill("0");
  await page.getByRole("button", { name: "Mute" }).click();
  await expectPeak(page, 0);
  await page.getByRole("button", { name: "Bypass" }).click();
  await page.reload();
});

test("a plugin that seems heavy is optimised, and plays on as it was", async (context) => {
  const page = await openSine(context, 2);
  await page.addInitScript(() => {
    const now = performance.now.bind(performance);
    performance.now = () => 10_000 * now();
  });
  const modules = new Set<string>();
  page.on("response", (response) => response.url().endsWith(".wasm") && modules.add(response.url()));
  await play(page, run.url);
  await expect.poll(() => modules.size, PATIENTLY).toBe(2);
  await expectText(page, "status").toBe("Up to date");
  await listen(page, 0.3);
  await expectPeak(page, 0.5);
  expect(steepest(await heardSince(page, 0))).toBeLessThan(1.1 * slopeOf(0.5));
});

test("a microphone is never heard until the user unmutes it", async (context) => {
  const page = await openSine(context, 1);
  await page.getByText("Mic", { exact: true }).click();
  await expectPeak(page, 0);
  await expect.poll(() => page.locator("#inputDevice option").count(), PATIENTLY).toBeGreaterThan(1);
  await page.locator("#inputDevice").selectOption({ index: 2 });

  await play(page, run.url);
  // Chromium's fake device beeps.
  await expectText(page, "output-level-text").toMatch(/\d dB/);
  await listen(page, 0.2);
  expect(peak(await heardSince(page, 0))).toBe(0);
  expect(await page.locator("#inputDevice").inputValue()).toMatch(/Fake/);
  await page.getByRole("button", { name: "Mute" }).click();
  await expect.poll(async () => peak(await listen(page, 0.2)), PATIENTLY).toBeGreaterThan(0.1);
  await page.evaluate(() => navigator.mediaDevices.dispatchEvent(new Event("devicechange")));
  expect(await page.locator("#mute").getAttribute("aria-pressed")).toBe("true");
});

test("files, values, state, settings and presets outlast the run", async (context) => {
  const page = await openSine(context, 3);
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.locator("#port-scale").click()]);
  await chooser.setFiles({ name: "échelle 音.wav", mimeType: "audio/wav", buffer: wav([0.5]) });
  await expectPeak(page, 0.375);

  const drop = (bytes: Uint8Array, name: string) =>
    page.evaluate(
      ([content, fileName]) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([new Uint8Array(content)], fileName));
        document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
      },
      [[...bytes], name] as const,
    );
  await drop(Buffer.from("no sound"), "notes.txt");
  await expectText(page, "notice").toMatch(/notes.txt is not a sound/);
  await drop(wav([0.2, 0.1, -0.1, -0.2]), "loop.wav");
  await expectPeak(page, 0.3);

  await page.getByLabel("Latch").check();
  await expectPeak(page, 0.15);
  await page.getByLabel("Latch").uncheck();
  page.once("dialog", (dialog) => dialog.accept("Mine & <yours>"));
  await page.getByRole("button", { name: "Save as…" }).click();
  await expectText(page, "preset").toContain("Mine & <yours>");
  await page.getByLabel("BPM").fill("97");
  await page.keyboard.press("Enter");
  await expect.poll(() => project.read("target/preview/probe/session.json"), PATIENTLY).toContain('"bpm": 97');

  await run.stop();
  await expectText(page, "problem").toMatch(/truce run has stopped/i);
  await start();
  await play(page, run.url);
  await expectPeak(page, 0.15);
  expect(await page.getByLabel("BPM").inputValue()).toBe("97");
  await expectText(page, "port-scale").toBe("échelle 音.wav");

  await page.getByRole("button", { name: "Reset" }).click();
  await expectPeak(page, 0.2);
  await page.getByLabel("Preset").selectOption({ label: "Mine & <yours>" });
  await expectPeak(page, 0.15);
  expect((await project.truce(["preset", "list"])).stdout).toContain("Mine & <yours>");
});

test("mute_preview_output mutes the speakers, and the plugin still plays", async (context) => {
  project.write({ "truce.toml": `${project.read("truce.toml")}mute_preview_output = true\n` });
  const page = await newPage(context);
  await page.goto(run.url);
  await page.waitForSelector('#mute[aria-pressed="true"]');
  await play(page, run.url);
  await expectText(page, "output-level-text").toMatch(/\d dB/);
  await listen(page, 0.1);
  expect(peak(await heardSince(page, 0))).toBe(0);
});

test("the round trip through a noisy loop is its delay", async (context) => {
  const page = await newPage(context, { keepsPolicy: true });
  await page.addInitScript(() => {
    AudioContext.prototype.createMediaStreamSource = function () {
      const buffer = new AudioBuffer({ length: 9973, sampleRate: this.sampleRate });
      buffer.getChannelData(0).set(new Float32Array(9973).map(() => 0.04 * Math.random() - 0.02));
      const noise = new AudioBufferSourceNode(this, { buffer, loop: true });
      const socket = new GainNode(this);
      noise.connect(socket);
      noise.start();
      const cable = new DelayNode(this, { delayTime: 1500 / this.sampleRate });
      window.speakers
        .connect(cable)
        .connect(new GainNode(this, { gain: -0.3 }))
        .connect(socket);
      return socket;
    };
  });
  await page.goto(run.url);
  await page.waitForSelector("#controls-section");
  await page.getByRole("button", { name: "Measure round trip" }).click();
  await expectText(page, "round-trip-note").not.toContain("Join the output");
  // A cycle in Chromium's graph takes one block more than its DelayNode.
  expect(await page.locator("#round-trip").innerText()).toBe("1628 samples · 33.9 ms");
});
