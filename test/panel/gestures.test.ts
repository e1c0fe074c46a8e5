import { expect, test } from "vitest";
import { Modifier } from "../../cli/host/editor/input.js";
import { Bench, centre } from "./bench.js";
import { everything, INDEX, knobs } from "./fixtures.js";
import { monkeyAround } from "./monkey.js";

test.each([1, 2])("a drag of 50 logical pixels turns a knob by a quarter, in one gesture, at scale %d", (scale) => {
  const bench = new Bench(everything(), { scale });
  bench.send("down", bench.at("Knob"));
  bench.send("move", bench.at("Knob", 0, -50));
  bench.send("up", bench.at("Knob", 0, -50));
  expect(bench.log).toEqual(["begin 0", "edit 0", "end 0"]);
  expect(bench.values[INDEX.knob]).toBeCloseTo(75);
});

test("Shift in the middle of a drag slows it without a jump, and a knob turns back at once from its end", () => {
  const bench = new Bench();
  bench.send("down", bench.at("Knob"));
  bench.send("move", bench.at("Knob", 0, -20));
  bench.send("move", bench.at("Knob", 0, -40), { modifiers: Modifier.shift });
  expect(bench.values[INDEX.knob]).toBeCloseTo(61);
  bench.send("move", bench.at("Knob", 0, -900));
  bench.send("move", bench.at("Knob", 0, -880));
  expect(bench.values[INDEX.knob]).toBeCloseTo(90);
});

test("small moves add up to a step", () => {
  const bench = new Bench();
  bench.send("down", bench.at("Steps"));
  for (let up = 1; up <= 40; up++) bench.send("move", bench.at("Steps", 0, -up));
  expect(bench.values[INDEX.steps]).toBe(3);
});

test("a slider's thumb stays put when it is pressed, and comes to a press elsewhere", () => {
  const bench = new Bench();
  bench.click(bench.at("Slider", 4));
  expect(bench.values[INDEX.slider]).toBe(0);
  bench.click(bench.at("Slider", (bench.rect("Slider").width - 30) / 4));
  expect(bench.values[INDEX.slider]).toBeCloseTo(0.5);
});

test("a pad edits both of its parameters, and losing the pointer ends both gestures", () => {
  const bench = new Bench();
  bench.send("down", bench.at("Pad"));
  bench.send("move", bench.at("Pad", 999, 999));
  bench.send("lost");
  bench.send("move", bench.at("Pad"));
  expect(bench.log).toEqual(["begin 2", "begin 3", "edit 2", "edit 3", "end 2", "end 3"]);
  expect([bench.values[INDEX.x], bench.values[INDEX.y]]).toEqual([1, 0]);
});

test("automation does not move a control that is held, and shows once it is let go", () => {
  const bench = new Bench();
  bench.send("down", bench.at("Knob"));
  const held = bench.look();
  bench.set(INDEX.knob, 5);
  expect(bench.look()).toBe(held);
  bench.send("up", bench.at("Knob"));
  bench.send("leave");
  const untouched = new Bench();
  untouched.set(INDEX.knob, 5);
  expect(bench.look()).toBe(untouched.look());
});

test("a double click or a click with Command resets, and two slow clicks do not", () => {
  const bench = new Bench();
  bench.click(bench.at("Knob"));
  bench.click(bench.at("Knob"));
  expect(bench.log).not.toContain("reset 0");
  bench.click(bench.at("Knob"), { pause: 150 });
  bench.click(bench.at("Mode"), { modifiers: Modifier.command });
  expect(bench.log.slice(-2)).toEqual(["reset 0", "reset 5"]);
});

test("the wheel moves a fiftieth, a tenth of that with Shift, and whole steps out of a trackpad's fractions", () => {
  const bench = new Bench();
  bench.send("wheel", bench.at("Knob"), { amount: 2 });
  bench.send("wheel", bench.at("Knob"), { amount: -1, modifiers: Modifier.shift });
  expect(bench.values[INDEX.knob]).toBeCloseTo(53.8);
  bench.log = [];
  for (let n = 0; n < 5; n++) bench.send("wheel", bench.at("Steps"), { amount: -0.25 });
  expect(bench.log).toEqual(["begin 6", "edit 6", "end 6"]);
  bench.send("wheel", bench.at("Steps"), { amount: 1 });
  bench.send("wheel", bench.at("Steps"), { amount: 1 });
  expect(bench.values[INDEX.steps]).toBe(3);
  expect(bench.send("wheel", bench.at("Meter"), { amount: 1 })).toBe(false);
});

test("a toggle and the bypass button flip, even on a quick second click", () => {
  const bench = new Bench();
  bench.click(bench.at("Toggle"));
  expect(bench.values[INDEX.toggle]).toBe(1);
  bench.click(bench.at("Toggle"), { pause: 100 });
  expect(bench.values[INDEX.toggle]).toBe(0);
  bench.click(centre(bench.layout.header.bypass));
  expect(bench.log.slice(-3)).toEqual(["begin 7", "edit 7", "end 7"]);
  expect(bench.values[INDEX.bypass]).toBe(1);
});

test("typing replaces the value's text, and edits by whole characters", () => {
  const bench = new Bench();
  bench.click(bench.textOf("Pad", 1));
  expect(bench.wantsKeys).toBe(true);
  bench.keys(..."1é😀5", "ArrowLeft", "Backspace", "ArrowLeft", "Delete", ".", "Home", "-", "End", "0", "Enter");
  expect(bench.log).toEqual(["type 3 -1.50"]);
  expect(bench.wantsKeys).toBe(false);
});

test("refused text stays, shown as a warning and ready to be replaced", () => {
  const bench = new Bench(everything({ warning: 0xff00ff }));
  bench.click(bench.textOf("Knob"));
  bench.keys("x");
  expect(bench.picture(bench.rect("Knob"))).not.toContain(0xff00ff);
  bench.keys("Enter");
  expect(bench.picture(bench.rect("Knob"))).toContain(0xff00ff);
  bench.keys("7", "Enter");
  expect(bench.log).toEqual(["type 0 x", "type 0 7"]);
});

test("Escape and untouched text change nothing, and a click elsewhere commits", () => {
  const bench = new Bench();
  for (const keys of [["9", "Escape"], ["Enter"], ["8"]]) {
    bench.click(bench.textOf("Knob"));
    bench.keys(...keys);
  }
  bench.click(bench.at("Meter"));
  expect(bench.log).toEqual(["type 0 8"]);
});

test("keys go back to the host unless something is using them", () => {
  const bench = new Bench();
  expect([" ", "Enter", "Escape", "a"].map((key) => bench.keys(key))).toEqual([false, false, false, false]);
  bench.click(bench.at("Mode"));
  expect([bench.keys(" "), bench.keys("ArrowDown"), bench.keys("Escape")]).toEqual([false, true, true]);
  bench.click(bench.textOf("Knob"));
  expect(bench.keys(" ")).toBe(true);
  expect(bench.send("key", {}, { key: "s".charCodeAt(0), modifiers: Modifier.command })).toBe(false);
});

test("a thousand knobs scroll, by the wheel and the bar, without changing any", () => {
  const bench = new Bench(knobs(1000));
  const { width, height, pageHeight } = bench.layout;
  expect(height).toBeLessThan(768);
  bench.send("wheel", bench.at("K0"), { amount: -1000 });
  expect(bench.log).toEqual([]);
  bench.click(bench.at("K999", 0, height - pageHeight));
  bench.send("down", { x: width - 5, y: height - 10 });
  bench.send("move", { x: width - 5, y: 0 });
  bench.send("up", { x: width - 5, y: 0 });
  bench.click(bench.at("K0"));
  expect(bench.log).toEqual(["begin 999", "end 999", "begin 0", "end 0"]);
});

test("whatever the user does, edits come inside gestures and every gesture ends", () => {
  const open = new Set();
  const { log } = monkeyAround(1, 0.25, 3000);
  for (const [word, index] of log.map((line) => line.split(" "))) {
    if (["begin", "edit", "end", "reset", "type"].includes(word)) expect(open.has(index)).toBe(/^e/.test(word));
    if (word === "begin") open.add(index);
    if (word === "end") open.delete(index);
  }
  expect(open.size).toBe(0);
  expect(log.filter((line) => line.startsWith("end")).length).toBeGreaterThan(50);
});
