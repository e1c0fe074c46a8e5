import { chromium, type Page } from "playwright-core";
import { afterAll, afterEach, expect, type TestContext } from "vitest";
import which from "which";
import { PATIENTLY } from "../../preview/running.js";
import { missingPackage } from "../availability.js";

export const SAMPLE_RATE = 48000;

const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--use-fake-device-for-media-stream",
  "--use-fake-ui-for-media-stream",
];

let browser: ReturnType<typeof chromium.launch> | undefined;
const pages: Page[] = [];
const errors: string[] = [];

afterEach(async () => {
  await Promise.all(pages.splice(0).map((page) => page.context().close()));
  expect(errors.splice(0)).toEqual([]);
});
afterAll(async () => (await browser)?.close());

/** In the page: whatever is connected to the speakers is connected to `window.speakers` too. */
function tapSpeakers() {
  const { connect } = AudioNode.prototype;
  AudioNode.prototype.connect = function (target, ...rest) {
    if (target instanceof AudioDestinationNode) {
      window.speakers ??= new GainNode(this.context);
      connect.call(this, window.speakers, ...rest);
    }
    return connect.call(this, target, ...rest);
  };
}

/** In the page: collects every sample of the left speaker in `window.heard`. */
async function startRecorder() {
  const code = `registerProcessor("recorder", class extends AudioWorkletProcessor {
    process([[left = new Float32Array(128)]]) { this.port.postMessage(left); return true; }
  });`;
  const { context } = window.speakers;
  await context.audioWorklet.addModule(URL.createObjectURL(new Blob([code], { type: "text/javascript" })));
  const recorder = new AudioWorkletNode(context, "recorder", { numberOfOutputs: 0 });
  window.heard = [];
  recorder.port.onmessage = ({ data }) => window.heard.push(...data);
  window.speakers.connect(recorder);
}

/** The recorder is a script that the page's own policy would refuse, so `keepsPolicy` rules it out. */
export async function newPage(context: TestContext, { keepsPolicy = false } = {}): Promise<Page> {
  const executablePath = which.sync("chromium", { nothrow: true });
  if (!executablePath) missingPackage(context, "Chromium", "Install it with: apt-get install chromium");
  browser ??= chromium.launch({ executablePath, args: FLAGS });
  const page = await (await browser).newPage({ bypassCSP: !keepsPolicy, viewport: { width: 1280, height: 800 } });
  page.setDefaultTimeout(PATIENTLY.timeout);
  page.on("pageerror", (error) => errors.push(String(error.stack)));
  pages.push(page);
  await page.addInitScript(tapSpeakers);
  return page;
}

/** Opens the player, or opens it again, and starts its audio. */
export async function play(page: Page, url: string): Promise<void> {
  await page.goto(url);
  await page.waitForSelector("#controls-section");
  await page.evaluate(startRecorder);
  await page.getByRole("button", { name: "Start audio" }).click();
}

/** The frames heard so far. */
export const position = (page: Page): Promise<number> => page.evaluate(() => window.heard.length);

export const heardSince = (page: Page, start: number): Promise<number[]> =>
  page.evaluate((from) => JSON.stringify(window.heard.slice(from)), start).then(JSON.parse);

/** At least this much of what plays next. */
export async function listen(page: Page, seconds = 0.05): Promise<number[]> {
  const start = await position(page);
  await page.waitForFunction((end) => window.heard.length >= end, start + seconds * SAMPLE_RATE);
  return heardSince(page, start);
}

export const peak = (samples: number[]): number =>
  samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);

export const steepest = (samples: number[]): number => peak(samples.slice(1).map((sample, i) => sample - samples[i]));

export async function expectPeak(page: Page, level: number): Promise<void> {
  await expect.poll(async () => peak(await listen(page)), PATIENTLY).toBeCloseTo(level, 3);
}

/** A sine with a peak of 0.25. */
export async function chooseSine(page: Page): Promise<void> {
  await page.locator("#signal").selectOption("sine");
}

export async function typeValue(page: Page, name: string, text: string): Promise<void> {
  await page.getByLabel(`${name} as text`).fill(text);
  await page.keyboard.press("Enter");
}

export const expectText = (page: Page, id: string) => expect.poll(() => page.locator(`#${id}`).innerText(), PATIENTLY);
