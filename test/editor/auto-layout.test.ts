import { expect, test } from "vitest";
import { readEditor } from "../../cli/compiler/describe/editor.js";
import { LayoutParts } from "../../cli/compiler/describe/layout-parts.js";

const param = (name, more = {}) => ({ key: name, name, group: "", kind: "float", choices: [], hidden: false, ...more });
const level = (name, min = -60) => ({ key: name, name, unit: "dB", min, max: 0 });

/** Only a layout that leaves parameters out may warn. */
const warn = (message: string) => expect(message).toContain("first 1000 of 16384 parameters");

function layoutOf({ params = [], meters = [], filePorts = [] }) {
  const parts = new LayoutParts(String, String);
  return readEditor(
    { parts, controls: { params, meters, filePorts }, draw: undefined, characters: "", file: "a.ts" },
    warn,
  );
}

const outline = ({ sections }) =>
  sections.map(({ label, widgets }) => [label, ...widgets.map((w) => `${w.kind} ${w.label} ${w.targets} ${w.cols}`)]);

test("each parameter that is not hidden gets a control that suits it, in its group's section", () => {
  const layout = layoutOf({
    params: [
      param("Filter Cutoff", { group: "Filter" }),
      param("Secret", { hidden: true }),
      param("Voices", { kind: "int" }),
      param("Filter", { group: "Filter", kind: "bool" }),
      param("Filtered", { group: "Filter", kind: "enum", choices: ["Low", "High"] }),
      param("Filter Envelope: Shape", { group: "Filter/Envelope", kind: "enum", choices: ["Line", "Exponential"] }),
    ],
    meters: [level("Out L"), level("Out R"), level("Reduction", 0)],
    filePorts: [{ key: "ir", name: "Room" }],
  });
  expect(outline(layout)).toEqual([
    ["Filter", "knob Cutoff 0 1", "toggle Filter 3 1", "dropdown Filtered 4 1"],
    ["Main", "knob Voices 2 1"],
    ["Filter / Envelope", "dropdown Shape 5 2"],
    ["Files", "filePicker Room 0 3"],
    ["Meters", "meter Out 7,8 1", "meter Reduction 9 1"],
  ]);
  expect(layout).toMatchObject({ resizable: true, title: null, subtitle: null, theme: {} });
});

test("with no groups there is no frame, and with nothing to show no section", () => {
  expect(outline(layoutOf({ params: [param("Gain")], meters: [level("Left"), level("Right")] }))).toEqual([
    ["", "knob Gain 0 1", "meter Level 2,3 1"],
  ]);
  expect(layoutOf({})).toMatchObject({ sections: [], cols: 1 });
});

test.each([5, 7, 12, 13, 31, 64])("%i knobs fill a window that is wider than it is tall", (count) => {
  const { cols, sections } = layoutOf({ params: Array.from({ length: count }, (_, index) => param(`p${index}`)) });
  const rows = Math.ceil(count / cols);
  expect(sections[0].widgets).toHaveLength(count);
  expect(cols / (rows * 1.2 + 1)).toBeGreaterThan(1);
  expect(cols / (rows * 1.2 + 1)).toBeLessThan(3.3);
  expect(count / (cols * rows)).toBeGreaterThan(0.85);
});

test("a plugin with thousands of parameters shows the first at a width that fits a screen, and says so", () => {
  const layout = layoutOf({ params: Array.from({ length: 16384 }, (_, index) => param(`p${index}`)) });
  expect(layout.sections[0].widgets).toHaveLength(1000);
  expect(layout.cols).toBe(14);
  expect(layout.subtitle).toBe("1000 of 16384 parameters");
});
