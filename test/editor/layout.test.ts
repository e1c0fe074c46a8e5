import { expect, test } from "vitest";
import { PluginInstance } from "../../cli/compiler/run/instance.js";
import { compile, lineOf, pluginSource, refusal } from "../compiler/support.js";

const IMPORT = `import { Canvas, Feed, Layout, Section, Widget, canvas, dropdown, feed, grid, headless, knob, meterBars, section, slider, toggle, widgets, xyPad } from "truce-ts/editor";
import { EnumParam, Meter } from "truce-ts/plugin";`;

const CONTROLS = `
  gain: FloatParam = floatParam({ id: "gain", name: "Out Gain" });
  mode: EnumParam = enumParam({ id: "mode", name: "Mode", choices: ["A", "B", "C"] });
  level: Meter = meter({ id: "level", name: "Level" });
`;

const plugin = (members: string, top = "", process = "") =>
  pluginSource({ top: `${IMPORT}\n${top}`, members: CONTROLS + members, process });
const placeOf = (source: string, marker: string) => `src/plugin.ts:${lineOf(source, marker)}`;

test("layout() becomes the manifest's editor, none of it becomes C, and draw() costs process() no constant", async () => {
  const { manifest, sources, warnings } = await compile(
    plugin(
      `
  scope: Feed = feed(64);
  layout(): Layout {
    return grid([
      widgets([canvas(7)]),
      section("Out", [slider(this.gain).rows(2), dropdown(this.mode, "Más").at(2, 1), meterBars([this.level], "")]).accent(0xff8800),
      section("Empty", []),
    ]).cols(5).title("T").subtitle("").cellSize(60).resizable(false).theme({ background: 0, accent: 0x112233 });
  }
  taps: i32 = 12345;
  draw(canvas: Canvas): void { canvas.text("Ω", 0, 0, 0); this.taps = 1; }`,
      "",
      "this.scope.push(f32(this.taps));",
    ),
  );
  const widget = (kind, label, targets, cols, rows, at = null) => ({ kind, label, targets, cols, rows, at });
  expect(manifest.feeds).toEqual([64]);
  expect(manifest.editor).toEqual({
    ...{ title: "T", subtitle: "", cols: 5, cellSize: 60, resizable: false, characters: "áΩ" },
    theme: { background: 0, accent: 0x112233 },
    sections: [
      { label: "", cols: 5, accent: null, widgets: [widget("canvas", "", [7], 5, 2)] },
      {
        ...{ label: "Out", cols: 3, accent: 0xff8800 },
        widgets: [
          widget("slider", "Gain", [0], 1, 2),
          widget("dropdown", "Más", [1], 1, 1, { col: 2, row: 1 }),
          widget("meter", "", [3], 1, 1),
        ],
      },
    ],
  });
  expect(warnings).toEqual([]);
  const c = sources.map(({ text }) => text).join("");
  expect(c).toContain("_Probe_draw(");
  expect(c).not.toMatch(/_Probe_layout\(|_Part_constructor\(/);
  expect(c).toMatch(/TRUCE_ASSUME_EQUAL.* 12345u}/);
});

test("every mistake in a layout is reported at once, with its line and its fix", async () => {
  const source = plugin(`
  layout(): Layout {
    return grid([
      widgets([
        knob(this.gain).at(1, 0).rows(2),
        knob(this.mode).at(1, 1),
        slider(this.gain).at(3, 0),
        toggle(this.mode),
        dropdown(this.gain),
        xyPad(this.gain, this.gain),
        canvas(),
        canvas().rows(0),
      ]),
      widgets([]).cols(9),
    ]).cols(4).theme({ text: 0xff112233 });
  }`);
  const at = (marker: string) => `${placeOf(source, marker)}: error:`;
  expect((await refusal(source)).split("\n").sort()).toEqual(
    [
      `${at("at(1, 1)")} this overlaps the widget at ${placeOf(source, "at(1, 0)")}. Move one with .at()`,
      `${at("at(3, 0)")} this needs 5 columns, and there are 4. Move it, give it fewer .cols(), or widen the grid`,
      `${at("toggle(this")} "mode" has more than two values. Use dropdown()`,
      `${at("dropdown(this")} "gain" has no choices. Use knob() or slider(), or make it an enumParam`,
      `${at("xyPad(this")} both axes are "gain". Give xyPad() two parameters`,
      `${at("rows(0)")} the canvas at ${placeOf(source, "canvas(),")} has the id 0 too. Give each its own, as in canvas(1)`,
      `${at("rows(0)")} \`rows\` is 0. Give a number from 1 to 64`,
      `${at("rows(0)")} nothing draws on this. Add the method \`draw(canvas: Canvas): void\``,
      `${at("cols(9)")} this section has 9 columns, and the grid 4. Give the grid .cols(9), or this section fewer`,
      `${at("return grid")} \`text\` is no colour. Write it as 0xRRGGBB, such as 0xff8800`,
    ].sort(),
  );
});

test.each([
  ["a throw", 'layout(): Layout {\nthrow new Error("Oops"); /*!*/ }', "Oops"],
  ["a loop that makes widgets", "layout(): Layout {\nwhile (true) knob(this.gain); /*!*/ }", "an endless loop"],
  ["the wrong type", "layout(): Section { /*!*/ return widgets([]); }", "`layout(): Layout`"],
  ["a private draw", "private draw(canvas: Canvas): void {} /*!*/", "Make it a public method"],
  ["a feed too large", "big: Feed = feed(20000); /*!*/", "has 20000 values. Give it 1 to 16384"],
])("%s is refused with its line", async (_name, members, advice) => {
  const source = plugin(members);
  const message = await refusal(source);
  expect(message).toMatch(new RegExp(`^${placeOf(source, "/*!*/")}: `));
  expect(message).toContain(advice);
});

test("a hook may come from a base class, and headless() leaves no editor", async () => {
  const top = "abstract class Quiet extends PluginLogic { layout(): Layout { return headless(); } }";
  const { manifest } = await compile(plugin("", top).replace("Probe extends PluginLogic", "Probe extends Quiet"));
  expect(manifest.editor).toBeNull();
});

test.each([
  ["a field and a method", "", "layout: i32 = 3; draw(count: i32): i32 { return count + this.layout; }", "draw(4)"],
  [
    "methods whose classes share the editor's names",
    "class Layout { size: i32 = 7; } class Canvas {}",
    "layout(): Layout { return new Layout(); } kept: Layout = new Layout(); draw(canvas: Canvas | null): i32 { return this.kept.size; }",
    "draw(null)",
  ],
])(
  "`layout` and `draw` stay the plugin's own as %s, even beside truce-ts/editor",
  async (_name, top, members, call) => {
    const source = pluginSource({
      top: `import { feed } from "truce-ts/editor"; ${top}`,
      members: `${members} latency(): i32 { return this.${call}; } gain: FloatParam = floatParam({ id: "gain" });`,
    });
    const { manifest, wasm } = await compile(source);
    expect(manifest.initialLatency).toBe(7);
    expect(manifest.editor.sections[0].widgets).toMatchObject([{ kind: "knob", label: "gain" }]);
    const instance = new PluginInstance(new WebAssembly.Module(wasm), { assets: new Map() });
    instance.exports.start();
    instance.exports.draw(0, 10, 10, 48000);
    expect(instance.reply).toHaveLength(0);
  },
);
