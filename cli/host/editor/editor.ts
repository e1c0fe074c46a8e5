// Joins the panel, the painter and whoever plays the plugin: wrappers/editor/editor.c and imports.c.
import type { ParamInfo } from "../../compiler/manifest.js";
import { explainFault, formatFault } from "../../compiler/run/fault.js";
import { nth } from "../../compiler/wasm/ir.js";
import { AuthorLines } from "../../compiler/wasm/source-map.js";
import { clampParam, denormalise, normalise, shownParams } from "../params.js";
import type { PluginProgram } from "../program.js";
import { ValueText } from "../value-text.js";
import type { Input } from "./input.js";
import type { Menus } from "./menu.js";
import { Painter, type PainterOwner } from "./painter.js";
import { type PanelExports, type PanelProgram, type Rectangle, startPanel } from "./panel.js";

export type EditStep = "begin" | "value" | "end";

/** An index is a param index: the author's parameters, bypass, then the meters. Values are plain. */
export interface EditorOwner extends PainterOwner {
  /** Read for every index on every tick. */
  value(index: number): number;
  /** A step of a gesture. After a "value" step, `value(index)` must give that value. Every begin gets its end. */
  edit(step: EditStep, index: number, value: number): void;
  /** The author's `draw`, `format` or `parse` failed. Each message comes once, and the editor goes on. */
  report(message: string): void;
  menus?: Menus;
}

export class Editor {
  /** In logical pixels. */
  readonly naturalWidth: number;
  readonly naturalHeight: number;
  width = 0;
  height = 0;
  /** RGBA, as `ImageData` holds it. A resize replaces the array. */
  pixels = new Uint8ClampedArray(0);

  private readonly panel: PanelExports;
  private readonly painter: Painter;
  private readonly text: ValueText;
  private readonly params: ParamInfo[];
  private readonly shown: Float64Array;
  private readonly editing = new Set<number>();
  private readonly reported = new Set<string>();
  private mustDraw = false;
  private changed: Rectangle[] = [];

  /** It starts at its natural size, with nothing drawn until the first tick. */
  constructor(
    private readonly program: PluginProgram,
    panel: PanelProgram,
    private readonly owner: EditorOwner,
  ) {
    this.params = shownParams(program.manifest);
    this.shown = new Float64Array(this.params.length).fill(Number.NaN);
    this.text = new ValueText(program);
    this.painter = new Painter(program, owner, this.shown);
    this.panel = startPanel(panel, {
      menus: owner.menus ?? {},
      beginEdit: (index) => this.step("begin", index),
      edit: (index, normalised) => this.edit(index, normalised),
      endEdit: (index) => this.step("end", index),
      valueText: (index) => this.attempt("format()", () => this.text.format(index, this.shown[index] ?? 0)) ?? "",
      typeValue: (index, text) => this.typeValue(index, text),
      resetValue: (index) => this.wholeGesture(index, nth(this.params, index).initial),
      drawCanvas: (canvas, width, height, capacity) => this.drawCanvas(canvas, width, height, capacity),
      present: (area, pixels) => this.present(area, pixels),
    });
    this.naturalWidth = this.panel.naturalWidth();
    this.naturalHeight = this.panel.naturalHeight();
    this.resize(this.naturalWidth, this.naturalHeight);
  }

  /** Whether text is being typed, so that keys belong to the editor. */
  get wantsKeys(): boolean {
    return this.panel.wantsKeys() !== 0;
  }

  /** In whole pixels. It zooms to fit, and fills what its proportions leave over with its background. */
  resize(width: number, height: number): void {
    [this.width, this.height] = [width, height];
    this.pixels = new Uint8ClampedArray(4 * width * height);
    this.mustDraw = true;
    this.panel.resize(width, height);
  }

  /** False for a key that it has no use for. */
  input({ kind, x = 0, y = 0, amount = 0, key = 0, modifiers = 0, milliseconds }: Input): boolean {
    this.followValues();
    return this.panel.input(kind, x, y, amount, key, modifiers, milliseconds) !== 0;
  }

  /** Call it about 60 times a second. It gives the parts of `pixels` that it changed, which are none when idle. */
  tick(milliseconds: number): Rectangle[] {
    this.followValues();
    const canvasesAreStale = this.painter.update() || this.mustDraw;
    this.mustDraw = false;
    this.changed = [];
    this.panel.paint(milliseconds, Number(canvasesAreStale));
    return this.changed;
  }

  /** Ends any gesture. */
  close(): void {
    for (const index of [...this.editing]) this.step("end", index);
  }

  private followValues(): void {
    for (const [index, param] of this.params.entries()) {
      const value = clampParam(param, this.owner.value(index));
      // While the user holds a control, echoes of it lag behind.
      if (value === this.shown[index] || this.editing.has(index)) continue;
      this.shown[index] = value;
      this.mustDraw = true;
      this.panel.setValue(index, normalise(param, value));
    }
  }

  private step(step: EditStep, index: number, value = this.owner.value(index)): void {
    if (this.editing.has(index) === (step === "begin")) return;
    if (step === "end") this.editing.delete(index);
    else this.editing.add(index);
    this.owner.edit(step, index, value);
  }

  private edit(index: number, normalised: number): number {
    const param = nth(this.params, index);
    const value = denormalise(param, normalised);
    if (value !== this.shown[index]) {
      this.shown[index] = value;
      this.mustDraw = true;
      this.step("value", index, value);
    }
    return normalise(param, value);
  }

  private wholeGesture(index: number, value: number): void {
    this.step("begin", index);
    this.step("value", index, value);
    this.step("end", index);
  }

  private typeValue(index: number, text: string): boolean {
    const value = this.attempt("parse()", () => this.text.parse(index, text)) ?? Number.NaN;
    if (!Number.isNaN(value)) this.wholeGesture(index, clampParam(nth(this.params, index), value));
    return !Number.isNaN(value);
  }

  private drawCanvas(canvas: number, width: number, height: number, capacity: number): Uint8Array | undefined {
    const drawing = this.attempt("draw()", () => this.painter.draw(canvas, width, height));
    if (!drawing || drawing.length <= capacity) return drawing;
    this.reportOnce(`draw() made a drawing of over ${capacity / 1024} KB. Draw about one point for each pixel across.`);
    return undefined;
  }

  private attempt<Result>(hook: string, work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      const { name, module } = this.program;
      const fault = explainFault(error, AuthorLines.fromModule(module));
      if (!fault) throw error;
      this.reportOnce(`${formatFault(fault)}\n${name} failed in ${hook}.`);
      return undefined;
    }
  }

  private reportOnce(message: string): void {
    if (!this.reported.has(message)) this.owner.report(message);
    this.reported.add(message);
  }

  private present(area: Rectangle, source: Uint32Array): void {
    const target = new Uint32Array(this.pixels.buffer);
    for (let row = 0, from = 0; row < area.height; row++) {
      const start = (area.y + row) * this.width + area.x;
      for (let to = start; to < start + area.width; to++, from++) {
        const rgb = source[from] ?? 0;
        target[to] = 0xff000000 | ((rgb & 0xff) << 16) | (rgb & 0xff00) | ((rgb >> 16) & 0xff);
      }
    }
    this.changed.push(area);
  }
}
