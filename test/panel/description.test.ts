import { expect, test } from "vitest";
import { editorParts, editorUnits } from "../../cli/editor/index.js";
import { placeWidgets } from "../../cli/editor/layout.js";
import { completeTheme, shadesOf } from "../../cli/editor/palette.js";
import { SILENT } from "../../cli/support/reporter.js";
import { CACHE_DIR } from "../support/index.js";
import { describeManifest, GAIN, knobs, manifestOf, param, section, widget } from "./fixtures.js";

const project = { settings: { path: () => CACHE_DIR } };
const named = (name) => ({ name, vendor: { name: "Vendor" } });

test("widgets flow around pinned ones, and narrow sections share a line", () => {
  const pinned = widget("xyPad", "pad", [0, 1], 2, 2, { col: 1, row: 0 });
  const flowing = [widget("knob", "a", [0]), widget("slider", "wide", [0], 2), widget("knob", "b", [0]), pinned];
  const small = (label) => section(label, 2, [widget("knob", label, [0])]);
  const { editor } = manifestOf({ cols: 6, sections: [section("One", 4, flowing), small("beside"), small("below")] });
  const { widgets, sections } = placeWidgets(editor);
  const [a, wide, b, pad, beside, below] = widgets;
  expect([b.y, pad.y, beside.x > b.x]).toEqual([a.y, a.y, true]);
  expect(a.x + a.width <= pad.x && pad.x + pad.width <= b.x).toBe(true);
  expect(wide.y).toBeGreaterThanOrEqual(pad.y + pad.height);
  expect(below.y).toBeGreaterThan(wide.y + wide.height);
  expect(sections[1].height).toBe(sections[0].height);
  expect(sections[2].x + sections[2].width).toBe(sections[1].x + sections[1].width);
});

test.each([0, 1])("a plugin with %d knobs still has room for its menus", (count) => {
  const { width, height } = placeWidgets(knobs(count).editor);
  expect([width, height]).toEqual([380, 208]);
});

test("a light background alone gives dark text, and faint text that can still be read", () => {
  const green = (color) => (color >> 8) & 0xff;
  const [, surface, text, , , dimText] = shadesOf(completeTheme({ background: 0xf0f0f0 })).map(green);
  expect(surface - text).toBeGreaterThan(200);
  expect(surface - dimText).toBeGreaterThan(130);
});

test("a description has the font's notice, and glyphs for the plugin's own alphabets", () => {
  const { bytes, missing } = describeManifest(GAIN, "Фильтр Ωμέγα Tiếng");
  expect(missing).toEqual([]);
  expect(Buffer.from(bytes).includes("SIL Open Font License")).toBe(true);
});

test("characters that the font lacks are warned of on every build", async () => {
  const warnings = [];
  const reporter = { ...SILENT, warn: (message) => warnings.push(message) };
  await editorParts(project, named("Echo 山彦"), GAIN, "", reporter);
  editorUnits(project, named("Echo 山彦"), GAIN, "", reporter, false);
  await expect.poll(() => warnings).toEqual(Array(2).fill(expect.stringContaining("山 彦")));
});

test("an edit changes the description's key only if the editor shows it, and never the panel's", () => {
  const keys = (manifest) => editorUnits(project, named("Gain"), manifest, "", SILENT, false).map((u) => u.source.key);
  const [panel, description] = keys(GAIN);
  expect(keys({ ...GAIN, initialLatency: 64 })).toEqual([panel, description]);
  expect(keys(knobs(2))).toEqual([panel, expect.not.stringMatching(description)]);
  expect(keys({ ...GAIN, editor: null })).toEqual([]);
});

test("more text than the panel can hold is refused", () => {
  const choices = Array.from({ length: 3000 }, (_, n) => `${n}`.repeat(300));
  const sections = [section("", 1, [widget("dropdown", "Many", [0])])];
  const manifest = manifestOf({ params: [param(0, 2999, 0, { kind: "enum", choices })], sections });
  expect(() => describeManifest(manifest)).toThrow(/too much text/);
});
