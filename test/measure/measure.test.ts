import { readFileSync } from "node:fs";
import { PNG } from "pngjs";
import { describe, expect, it } from "vitest";
import { pluginProject } from "../support/index.js";

const source = (name) => readFileSync(new URL(`plugins/${name}.ts`, import.meta.url), "utf8");
const other = (name, category) => `
[[plugin]]
name = "${name}"
bundle_id = "${name}"
category = "${category}"
source = "src/late.ts"
`;
const project = pluginProject(source("rack"), {
  name: "Rack",
  bundleId: "rack",
  toml: other("synth", "instrument") + other("notes", "midi"),
  files: { "src/late.ts": source("late") },
});

const settings = (values) => Object.entries(values).flatMap(([id, value]) => ["--set", `${id}=${value}`]);
const rack = (values, ...flags) => project.json(["measure", "-p", "rack", ...settings(values), ...flags]);
const lineOf = (text) => source("rack").split(text)[0].split("\n").length;

describe("truce measure", () => {
  it("finds a delay and an echo to the sample, under a hum, and the buffers' latency", async () => {
    const values = { delay: 441, latency: 441, echo: 300000, tail: 300441, hum: "on" };
    const found = await rack(values, "--sample-rate", "44.1k", "--block-size", "147");
    expect(found.latency).toEqual({ measured: 441, peak: 441, measuredMs: 10, reported: 441, verdict: "ok" });
    expect(found.tail).toMatchObject({ measured: 300441, reported: 300441, unfinished: false, verdict: "ok" });
    expect(found.buffer.inputMs).toBeCloseTo(10 / 3);
    expect(found.buffer.totalMs).toBeCloseTo(20 / 3 + 10);
    expect(found.warnings).toEqual([]);
  });

  it("flags a wrong latency and a missing tail in its table", async () => {
    const values = { delay: 48, latency: 40, echo: 2400 };
    const { stdout, stderr, exitCode } = await project.truce(["measure", "-p", "rack", ...settings(values)]);
    expect(stdout).toMatch(/Latency +48 samples \(1\.00 ms\) +latency\(\) is 40 +MISMATCH/);
    expect(stdout).toMatch(/Tail +2448 samples \(51\.00 ms\) +tail\(\) is 0 +MISMATCH/);
    expect(stdout).toMatch(/CPU +[\d.]+ µs a sample/);
    expect(stderr).toContain("48 samples (1.00 ms) late, but latency() returns 40");
    expect(stderr).toContain("tail() returns 0");
    expect(exitCode).toBe(0);
  });

  it("gives a Butterworth filter's response, and draws it", async () => {
    const found = await rack({ filters: "on" }, "--plot", "réponse.png");
    const warp = (hertz) => Math.tan((Math.PI * hertz) / 48000);
    expect(found.response.length).toBeGreaterThan(28);
    for (const { hertz, db } of found.response) {
      expect(db).toBeCloseTo(-10 * Math.log10(1 + (warp(hertz) / warp(1000)) ** 4), 1);
    }
    expect(found.warnings).toEqual([]);

    const { width, data } = PNG.sync.read(readFileSync(project.path("réponse.png")));
    const traceAt = (hertz, top) => {
      const x = Math.floor(80 + (1088 * Math.log(hertz / 20)) / Math.log(1200));
      let y = top;
      while (data[4 * (y * width + x) + 2] - data[4 * (y * width + x)] < 90) y++;
      return y;
    };
    // 96 dB fill 300 rows, and 4 kHz is 24.5 dB down.
    expect(traceAt(4000, 80) - traceAt(100, 80)).toBeCloseTo((24.5 * 300) / 96, -1);
    // 120 dB fill 300 rows from row 488, and the sine comes out at -15 dB.
    expect(traceAt(1000, 480)).toBeCloseTo(488 + (15 * 300) / 120, -1);
  });

  it("gives the harmonics of a cubic distortion, from a preset", async () => {
    project.write({ "presets/rack/Bent.preset": 'name = "Bent"\n\n[params]\ncubic = 0.4\n' });
    const { harmonics } = await rack({}, "--preset", "Bent", "--level", "0", "--frequency", "997");
    // sin - 0.4 sin³ is 0.7 of the sine and 0.1 of its third harmonic.
    const [first, second, third] = harmonics.levels;
    expect(first.db).toBeCloseTo(20 * Math.log10(0.7), 2);
    expect(second.db).toBeLessThan(-100);
    expect(third).toEqual({ hertz: 2991, db: expect.closeTo(-20, 2) });
    expect(harmonics.thd).toBeCloseTo(1 / 7, 4);
  });

  it("ranks first the stage that does ten times the work, and finds the block that does most", async () => {
    const { stages, cpu } = await rack({ work: 2 }, "--stages", "--block-size", "480");
    const [heavy] = stages.functions;
    const light = stages.functions.find(({ name }) => name === "Rack.light");
    expect(heavy).toMatchObject({ name: "Rack.heavy", location: `src/plugin.ts:${lineOf("10 * steps")}` });
    expect(heavy.share / light.share).toBeGreaterThan(3);
    expect(stages.functions.reduce((sum, { share }) => sum + share, 0)).toBeCloseTo(1);
    expect(cpu.worstBlock.index).toBe(37);
    expect(cpu.microsecondsPerSample).toBeGreaterThan(10 * cpu.passthroughMicrosecondsPerSample);
  });

  it("plays an instrument a note", async () => {
    const found = await project.json(["measure", "-p", "synth", "--note", "69"]);
    expect(found).toMatchObject({ path: "instrument", response: null });
    expect(found.latency).toMatchObject({ measured: 100, verdict: "mismatch" });
    expect(found.tail).toMatchObject({ measured: 9600, verdict: "short" });
    expect(found.harmonics.levels[0]).toEqual({ hertz: 440, db: expect.closeTo(-6.02, 1) });
  });

  it("times a note effect by its notes", async () => {
    const found = await project.json(["measure", "-p", "notes"]);
    expect(found).toMatchObject({
      path: "notes",
      harmonics: null,
      latency: { measured: 100 },
      tail: { measured: 9600 },
    });
  });

  it.each([
    [["-p", "rack", "--set", "faults=on"], `src/plugin.ts:${lineOf("this.faults.value")}`],
    [["-p", "rack", "--set", "dely=3"], 'Did you mean "delay"?'],
    [["-p", "rack", "--plot", "out.svg"], "--plot out.png"],
    [["-p", "rack", "--block-size", "0"], "--block-size must be from 1"],
    [["-p", "notes", "--plot", "out.png"], "no sound to plot"],
  ])("refuses %j", async (flags, message) => {
    const { exitCode, stdout, stderr } = await project.truce(["measure", ...flags]);
    expect(stderr).toContain(message);
    expect([exitCode, stdout]).toEqual([1, ""]);
  });
});
