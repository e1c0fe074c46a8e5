import { editorContent } from "../../cli/editor/content.js";
import { describeEditor } from "../../cli/editor/description.js";

export const param = (min, max, initial, more = {}) => ({
  kind: "float",
  scale: "linear",
  unit: "",
  choices: [],
  min,
  max,
  initial,
  ...more,
});
export const widget = (kind, label, targets, cols = 1, rows = 1, at = null) => ({
  kind,
  label,
  targets,
  cols,
  rows,
  at,
});
export const section = (label, cols, widgets) => ({ label, cols, widgets, accent: null });

export function manifestOf({ params = [], meters = [], filePorts = [], ...editor }) {
  const plain = { title: null, subtitle: null, cols: 8, cellSize: null, theme: {}, characters: "", sections: [] };
  return { params, meters, filePorts, editor: { ...plain, ...editor } };
}

export const describeManifest = (manifest, name = "Probe") =>
  describeEditor(editorContent(manifest, { name, vendor: "Vendor" }, ""));

const LEVEL = { min: -60, max: 6, initial: -60, unit: "dB" };

export const INDEX = { knob: 0, slider: 1, x: 2, y: 3, toggle: 4, mode: 5, steps: 6, bypass: 7, left: 8, right: 9 };

/** One widget of every kind. */
export const everything = (theme = {}) =>
  manifestOf({
    theme,
    params: [
      param(0, 100, 50),
      param(-1, 1, 0),
      param(0, 1, 0.5),
      param(0, 1, 0.5),
      param(0, 1, 0, { kind: "bool" }),
      param(0, 2, 0, { kind: "enum", choices: ["Low", "Band", "High"] }),
      param(0, 4, 2, { kind: "int" }),
    ],
    meters: [LEVEL, LEVEL],
    filePorts: [{}],
    sections: [
      section("", 8, [widget("canvas", "", [41], 8, 1)]),
      section("Tone", 5, [
        widget("knob", "Knob", [INDEX.knob]),
        widget("slider", "Slider", [INDEX.slider], 2),
        widget("dropdown", "Mode", [INDEX.mode], 2),
        widget("toggle", "Toggle", [INDEX.toggle]),
        widget("knob", "Steps", [INDEX.steps]),
        widget("filePicker", "File", [0], 3),
      ]),
      section("Space", 3, [
        widget("xyPad", "Pad", [INDEX.x, INDEX.y], 2, 2),
        widget("meter", "Meter", [INDEX.left, INDEX.right], 1, 2),
      ]),
    ],
  });

export function knobs(count: number) {
  const widgets = Array.from({ length: count }, (_, index) => widget("knob", `K${index}`, [index]));
  const cols = Math.min(count, 8);
  return manifestOf({ params: widgets.map(() => param(0, 100, 50)), cols, sections: [section("", cols, widgets)] });
}

export const GAIN = manifestOf({
  params: [param(-60, 6, 0, { unit: "dB" })],
  meters: [LEVEL, LEVEL],
  cols: 2,
  sections: [section("", 2, [widget("knob", "Gain", [0]), widget("meter", "Output", [2, 3])])],
});

/** Steps of runtime/editor/canvas-wire.ts, as words. */
const bits = (...reals: number[]) => [...new Uint32Array(Float32Array.from(reals).buffer)];
export const steps = {
  polyline: (...xy: number[]) => [0, ...xy.flatMap((x, n) => (n % 2 ? [] : [2, ...bits(x, xy[n + 1])]))],
  curve: (...xy: number[]) => [3, ...bits(...xy)],
  circle: (x, y, radius) => [0, 5, ...bits(x, y, radius)],
  fill: (color) => [6, color],
  stroke: (color, width) => [7, color, ...bits(width)],
  fade: (color, baseline) => [8, color, ...bits(baseline)],
  text(text, x, y, size = 20) {
    const utf8 = Buffer.from(text);
    const padded = new Uint8Array((utf8.length + 4) & ~3);
    padded.set(utf8);
    return [9, 0xffffff, ...bits(x, y, size), 0, utf8.length, ...new Uint32Array(padded.buffer)];
  },
};
export const drawing = (...words: number[][]) => new Uint8Array(Uint32Array.from(words.flat()).buffer);

export const SAMPLE_DRAWING = drawing(
  steps.polyline(0, 70, 90, 60),
  steps.curve(150, -20, 250, 140, 600, 20),
  steps.fade(0x80000003, 45),
  steps.stroke(0x80000003, 2),
  steps.circle(300, 40, 17.3),
  steps.fill(0x40ff8800),
  steps.text("Dvořák 日", 10, 20),
);
