import {
  assertEditorLifecycle,
  assertEditorSizeConsistent,
  assertScreenshot,
  constant,
  driver,
  peak,
  sine,
} from "truce-ts/test";
import { afterEach, describe, expect, test, vi } from "vitest";
import { loadEditorKit } from "../../../cli/driver/editor/session.js";
import { loadTarget, QUIET_REPORTER } from "../../../cli/driver/plan.js";
import { Editor } from "../../../cli/host/editor/editor.js";
import { lineOf } from "../../compiler/support.js";
import { desk, seen } from "../fixture.js";

const plugin = driver({ project: desk.root }).sampleRate(48000).input(constant(1)).duration(0.05).quiet();
const look = (editor) => seen(editor.screenshot(1), editor.controls[0]);

afterEach(() => vi.unstubAllEnvs());

describe("the editor under test", () => {
  test("a drag is one gesture, and is heard", async () => {
    const editor = (await plugin.openEditor()).drag("gain", { up: 50 });
    expect(editor.gestures).toEqual([{ id: "gain", values: [0.5625, 0.625, 0.6875, 0.75], ended: true }]);
    expect(peak(editor.plugin.step())).toBe(0.75);
    expect(editor.drag("gain", { up: -100, shift: true }).plugin.getParam("gain")).toBeCloseTo(0.7);
  });

  test("the wheel, typing, a double click, a switch, a list and the power button", async () => {
    const editor = await plugin.openEditor();
    editor.wheel("gain", 5).type("pan", "-0,25").doubleClick("gain").click("mute").pick("mode", "Drifts");
    const moves = editor
      .click("bypass")
      .gestures.flatMap(({ id, values }) => values.map((value) => `${id} ${value.toFixed(2)}`));
    expect(moves).toEqual(["gain 0.60", "pan -0.25", "gain 0.50", "mute 1.00", "mode 4.00", "bypass 1.00"]);
    expect(editor.gestures.filter(({ ended }) => !ended)).toEqual([]);
  });

  test("a pad moves both its parameters, and a control below the fold is scrolled to", async () => {
    const editor = await plugin.openEditor();
    editor.drag(editor.find("gain", "xyPad"), { right: 500, up: -500 });
    expect(editor.find("far").y).toBeGreaterThan(editor.height);
    editor.drag("far", { up: 100 }).wheel("far", 5).click("mute");
    expect(editor.plugin.readings.params).toMatchObject({ pan: 1, gain: 0, far: expect.closeTo(0.6), mute: 1 });
  });

  test("a preset loads with no gesture and leaves bypass alone", async () => {
    const editor = await plugin.bypass().openEditor();
    expect(editor.titleOf("presets")).toBe("Presets");
    expect(editor.pick("presets", "Loud").titleOf("presets")).toBe("Loud");
    expect(editor.plugin.readings.params).toMatchObject({ gain: 1, bypass: 1 });
    expect(editor.gestures).toEqual([]);
    expect(editor.wheel("gain", -1).titleOf("presets")).toBe("Loud *");
  });

  test("a file is picked and cleared", async () => {
    const editor = await plugin.openEditor();
    expect(editor.type("file", "café.bin").titleOf("file")).toBe("café.bin");
    expect(editor.plugin.step().warnings).toEqual([]);
    expect(editor.type("file", "gone.bin").plugin.step().warnings).toEqual([expect.stringContaining("no such file")]);
    expect(editor.pick("file", "No file").titleOf("file")).toBe("No file");
  });

  test("a slip in a test says what there is", async () => {
    const editor = await plugin.openEditor();
    expect(() => editor.click("gaim")).toThrow('The editor of Desk has no control for "gaim". Did you mean "gain"?');
    expect(() => editor.pick("mode", "Plein")).toThrow('Did you mean "Plain"?');
    expect(() => editor.type("mute", "1")).toThrow('"mute" is a toggle, which takes no text.');
    expect(() => editor.type("gain", "loud")).toThrow('The editor refuses "loud"');
    expect(editor.gestures).toEqual([]);
  });
});

describe("draw()", () => {
  test("sees its canvas's id, the rate, the values, the meters, and a feed in order", async () => {
    const editor = await plugin.setParam("gain", 0.25).openEditor();
    expect(look(editor)).toMatchObject({ id: 5, kilohertz: 48, gain: 25, level: 0, oldest: 0, newest: 0 });
    editor.plugin.step(8);
    expect(look(editor)).toMatchObject({ level: 25, oldest: 6, newest: 8 });
    editor.plugin.setParam("gain", 0.5).step(1);
    expect(look(editor)).toMatchObject({ gain: 50, level: 50, oldest: 7, newest: 9 });
  });

  test("a Spectrum reads a sine at its level, and nowhere else", async () => {
    const { below8k, below500 } = look(await plugin.input(sine(8000, 0.1)).openEditor({ afterRun: true }));
    expect(below8k).toBe(20);
    expect(below500).toBeGreaterThan(100);
  });

  test("its faults fail a test, with their line", async () => {
    const line = lineOf(desk.read("src/plugin.ts"), "No picture");
    await expect(plugin.setParam("mode", "Throws").openEditor()).rejects.toThrow(`src/plugin.ts:${line}: No picture`);
    await expect(plugin.setParam("mode", "Floods").openEditor()).rejects.toThrow("a drawing of over 256 KB");
    await expect(plugin.setParam("mode", "Hangs").timeout(1).openEditor()).rejects.toThrow("Look for an endless loop");
  });

  test("for any other owner, a fault is told once, the canvas comes back, and an idle editor draws nothing", async () => {
    const target = await loadTarget({ project: desk.root });
    const values = [0.5, 0, 0, 1, 0, 0, 0];
    const reports = [];
    const editor = new Editor(target.program, (await loadEditorKit(target, QUIET_REPORTER)).panel, {
      value: (index) => values[index],
      takeFeed: (feed) => new Float32Array(target.program.manifest.feeds[feed]),
      sampleRate: () => 48000,
      edit() {},
      report: (message) => reports.push(message),
    });
    let now = 0;
    const tick = (count) => Array.from({ length: count }, () => editor.tick(now++ * 16)).flat();
    tick(200);
    expect(reports).toEqual([expect.stringContaining("Desk failed in draw().")]);
    values[3] = 0;
    tick(200);
    expect(seen(editor, (await plugin.openEditor()).controls[0]).gain).toBe(50);
    expect(tick(10)).toEqual([]);
  });
});

describe("the editor's assertions", () => {
  test("hold for a sound editor, and catch a drawing that depends on its past", async () => {
    await assertEditorLifecycle(plugin);
    await assertEditorSizeConsistent(plugin);
    await expect(assertEditorSizeConsistent(plugin.setParam("mode", "Drifts"))).rejects.toThrow("looks different");
  });

  test("a screenshot is written only on request, and a difference leaves a picture of it", async () => {
    const options = { scale: 0.5 };
    await expect(assertScreenshot(plugin, "shots/a.png", options)).rejects.toThrow("TRUCE_UPDATE_SCREENSHOTS=1");
    vi.stubEnv("TRUCE_UPDATE_SCREENSHOTS", "1");
    await assertScreenshot(plugin, "shots/a.png", options);
    vi.unstubAllEnvs();

    const moved = plugin.setParam("pan", 0.5);
    await expect(assertScreenshot(moved, "shots/a.png", options)).rejects.toThrow(/\d+ of \d+ pixels differ/);
    expect(desk.exists("shots/a.diff.png")).toBe(true);
    await assertScreenshot(moved, "shots/a.png", { ...options, tolerance: 5000 });
    await assertScreenshot(moved, "shots/a.png", { ...options, pixelThreshold: 255 });
    expect(desk.exists("shots/a.diff.png")).toBe(false);
  });
});
