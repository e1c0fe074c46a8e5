import { describe, expect, test } from "vitest";
import { Bench } from "./bench.js";
import { drawing, everything, INDEX, manifestOf, SAMPLE_DRAWING, section, steps, widget } from "./fixtures.js";
import { damagedDrawing, monkeyAround, random } from "./monkey.js";

const isInside = (outer) => (inner) =>
  inner.x >= outer.x &&
  inner.y >= outer.y &&
  inner.x + inner.width <= outer.x + outer.width &&
  inner.y + inner.height <= outer.y + outer.height;

test("an idle editor presents nothing, and a new value only its widget", () => {
  const bench = new Bench();
  expect(bench.paint()).toEqual([]);
  bench.set(INDEX.knob, 80);
  expect(bench.paint().map(isInside(bench.rect("Knob")))).toEqual([true]);
  expect(bench.paint()).toEqual([]);
});

test.each([1, 1.37])("what it repaints bit by bit is what it would paint afresh, at scale %d", (scale) => {
  monkeyAround(Math.round(scale * 100), scale, 250, (bench) => {
    // Time stands still, so that the meters do.
    const patched = Buffer.from(bench.pixels.buffer);
    bench.now -= 16;
    bench.resize(bench.width, bench.height);
    expect(patched.equals(Buffer.from(bench.pixels.buffer))).toBe(true);
  });
});

test("a window of other proportions is filled with the background, and input follows the picture", () => {
  const bench = new Bench(everything({ background: 0x102030 }));
  const { width, height } = bench;
  const natural = bench.look();
  bench.resize(width + 200, height);
  expect(bench.look({ x: 100, y: 0, width, height })).toBe(natural);
  expect(new Set(bench.picture({ x: 0, y: 0, width: 100, height }))).toEqual(new Set([0x102030]));
  bench.click(bench.at("Toggle", 100));
  expect(bench.values[INDEX.toggle]).toBe(1);
});

test.each([
  [1, 1],
  [0, 0],
  [9000, 3],
])("it fills a window of %d by %d", (width, height) => {
  const bench = new Bench();
  bench.resize(width, height);
  expect(bench.pixels.includes(0xffffffff)).toBe(false);
});

test("a meter leaps up, sinks, and comes to rest as it began", () => {
  const bench = new Bench(everything({ accent: 0x00ff00, warning: 0xff00ff }));
  const count = (color) => bench.picture(bench.rect("Meter")).filter((pixel) => pixel === color).length;
  const silent = bench.look();
  bench.set(INDEX.left, -3);
  const loud = count(0x00ff00);
  expect(count(0xff00ff)).toBe(0);
  bench.set(INDEX.left, 5);
  expect(count(0xff00ff)).toBeGreaterThan(0);
  bench.set(INDEX.left, -60);
  for (let frame = 0; frame < 25; frame++) bench.paint();
  const share = count(0x00ff00) / loud;
  expect([share > 0.3, share < 0.8]).toEqual([true, true]);
  for (let frame = 0; frame < 60; frame++) bench.paint();
  expect(bench.paint()).toEqual([]);
  expect(bench.look()).toBe(silent);
});

describe("a canvas", () => {
  const open = (theme = {}) =>
    new Bench(
      manifestOf({
        theme,
        sections: [section("", 8, [widget("canvas", "", [41], 8, 1)])],
      }),
    );
  const bench = open({ background: 0, surface: 0, text: 0 });
  const lookOf = (...words) => {
    bench.show(drawing(...words));
    return bench.look(bench.rect(""));
  };
  /** In pixels, of white on black. */
  const areaOf = (...words) => {
    bench.show(drawing(...words));
    return bench.picture(bench.rect("")).reduce((sum, pixel) => sum + (pixel & 0xff) / 255, 0);
  };

  test("is drawn only when stale, and repainted only when its bytes change", () => {
    const fresh = open();
    fresh.paint();
    expect([fresh.drawCount, fresh.canvas.id]).toEqual([1, 41]);
    expect(fresh.show(SAMPLE_DRAWING)).not.toEqual([]);
    expect(fresh.show(SAMPLE_DRAWING.slice())).toEqual([]);
    expect(fresh.drawCount).toBe(3);
  });

  test("covers the true area of its shapes, clipped to its sides", () => {
    const white = 0xffffff;
    expect(areaOf(steps.polyline(10.3, 10.2, 90.3, 20.2, 10.3, 60.2), steps.fill(white)) / 2000).toBeCloseTo(1, 2);
    expect(areaOf(steps.circle(50, 40, 30), steps.fill(white)) / (Math.PI * 900)).toBeCloseTo(1, 1.7);
    expect(areaOf(steps.polyline(20, 20, 60, 50), steps.stroke(white, 4)) / (200 + Math.PI * 4)).toBeCloseTo(1, 1.5);
    expect(areaOf(steps.polyline(-1e30, 20, 10, 20, 10, 30, -1e30, 30), steps.fill(white))).toBeCloseTo(100);
    expect(areaOf(steps.polyline(10, 10, 20, 10, 20, 20, 10, 20), steps.fill(0x40ffffff)) / 50).toBeCloseTo(1, 1);
  });

  test("joins accents to their letters, and shows a box for what the font lacks", () => {
    const text = (string) => lookOf(steps.text(string, 10, 40));
    expect(text("Dvořák Été".normalize("NFD"))).toBe(text("Dvořák Été"));
    expect(text("日")).toBe(text("😀"));
    expect(new Set(["e", "é", "è", "ę", "日", ""].map(text)).size).toBe(6);
  });

  test("shows a notice for a drawing that faults or is too heavy, and recovers", () => {
    const fresh = open();
    fresh.show(SAMPLE_DRAWING);
    const good = fresh.look();
    fresh.show(undefined);
    const notice = fresh.look();
    expect([good, open().look()]).not.toContain(notice);
    fresh.show(drawing(steps.circle(0, 0, 5000), ...Array(20000).fill(steps.stroke(0xffffff, 9000))));
    expect(fresh.look()).toBe(notice);
    for (let frame = 0; frame < 130; frame++) fresh.show(SAMPLE_DRAWING);
    expect(fresh.look()).toBe(good);
  });

  test("is none the worse for damaged drawings, and keeps them inside itself", () => {
    const fresh = open();
    fresh.show(SAMPLE_DRAWING);
    const before = fresh.look();
    const next = random(7);
    for (let n = 0; n < 300; n++) expect(fresh.show(damagedDrawing(next)).every(isInside(fresh.rect("")))).toBe(true);
    for (let frame = 0; frame < 130; frame++) fresh.show(SAMPLE_DRAWING);
    expect(fresh.look()).toBe(before);
  });
});
