// The panel's wasm in a pretend host, which keeps a tape of the session so that native code can be put through it too.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { preparePanel } from "../../cli/editor/index.js";
import { placeWidgets, valueTextRect } from "../../cli/editor/layout.js";
import { InputKind, keyNumber } from "../../cli/host/editor/input.js";
import { MENU_STEPS, ROW_KINDS } from "../../cli/host/editor/menu.js";
import { denormalise, normalise, shownParams } from "../../cli/host/params.js";
import { SILENT } from "../../cli/support/reporter.js";
import { CACHE_DIR } from "../support/index.js";
import { describeManifest, everything } from "./fixtures.js";

export const PANEL_FOLDER = await preparePanel({ settings: { path: () => CACHE_DIR } }, SILENT);
const module = new WebAssembly.Module(readFileSync(join(PANEL_FOLDER, "panel.wasm")));

/** In the order of their numbers in replay.c. */
const CALLS = ["open", "resize", "setValue", "input", "paint"];

export const menu = (title, rows = [], more = {}) => ({ title, rows, choose: () => "close", ...more });
export const items = (...texts) => texts.map((text) => ({ text, kind: "item" }));
export const centre = ({ x, y, width, height }) => ({ x: x + width / 2, y: y + height / 2 });

export class Bench {
  /** What the host was told, such as "begin 0". */
  log = [];
  presented = [];
  drawing = new Uint8Array(0);
  drawCount = 0;
  now = 0;
  /** The calls and the host's answers, and a hash of all that the panel had said after each call. */
  tape = [];
  hashes = [];
  private hash = 0;

  constructor(manifest = everything(), { scale = 1, presets = menu(""), settings = undefined, file = menu("") } = {}) {
    this.params = shownParams(manifest);
    this.values = this.params.map(({ initial }) => initial);
    this.layout = placeWidgets(manifest.editor);
    this.menus = [presets, settings, file];
    this.scale = scale;
    const description = describeManifest(manifest).bytes;
    this.exports = new WebAssembly.Instance(module, { host: this.imports() }).exports;
    this.exports.start();
    this.memory = Buffer.from(this.exports.memory.buffer);
    this.memory.set(description, this.exports.reserve(description.length));
    this.call("open", Number(settings !== undefined));
    for (const [index, value] of this.values.entries()) this.set(index, value);
    this.resize(Math.round(this.exports.naturalWidth() * scale), Math.round(this.exports.naturalHeight() * scale));
  }

  private mix(word) {
    this.hash = Math.imul(this.hash ^ word, 16777619) >>> 0;
  }

  private call(name, ...args) {
    this.tape.push(CALLS.indexOf(name), ...args);
    const result = this.exports[name](...args) ?? 0;
    this.mix(result);
    this.hashes.push(this.hash);
    return result;
  }

  private imports() {
    const read = (text, size) => this.memory.toString("utf8", text, text + size);
    const answer = (result, bytes = [], at = 0) => {
      this.memory.set(bytes, at);
      this.tape.push(Number(result), bytes.length);
      for (const byte of bytes) this.tape.push(byte);
      return result;
    };
    const cut = (text, capacity) => [...Buffer.from(text).subarray(0, capacity - 1), 0];
    const note = (word) => (index) => {
      this.mix(index);
      this.log.push(`${word} ${index}`);
    };
    return {
      beginEdit: note("begin"),
      endEdit: note("end"),
      resetValue: note("reset"),
      edit: (index, position) => {
        note("edit")(index);
        this.mix(position * 2 ** 31);
        this.values[index] = denormalise(this.params[index], position);
        return answer(normalise(this.params[index], this.values[index]));
      },
      valueText: (index, at, capacity) => answer(0, cut(this.values[index].toFixed(1), capacity), at),
      typeValue: (index, at, size) => {
        this.log.push(`type ${index} ${read(at, size)}`);
        return answer(!Number.isNaN(Number(read(at, size))));
      },
      drawCanvas: (id, width, height, at) => {
        this.drawCount++;
        this.canvas = { id, width, height };
        return answer(this.drawing?.length ?? -1, this.drawing, at);
      },
      menuTitle: (id, at, capacity) =>
        answer(this.menus[id].isProblem ?? false, cut(this.menus[id].title, capacity), at),
      menuOpen: (id) => answer(this.menus[id].rows.length),
      menuRow: (id, row, at, capacity) => {
        const { text, kind } = this.menus[id].rows[row];
        return answer(ROW_KINDS.indexOf(kind), cut(text, capacity), at);
      },
      menuChoose: (id, row) => {
        this.log.push(`choose ${id} ${row}`);
        return answer(MENU_STEPS.indexOf(this.menus[id].choose(row)));
      },
      menuEnter: (id, at, size) => {
        this.log.push(`enter ${id} ${read(at, size)}`);
        return answer(MENU_STEPS.indexOf(this.menus[id].enter?.(read(at, size)) ?? "close"));
      },
      present: (x, y, width, height, at) => {
        if (x < 0 || y < 0 || x + width > this.width || y + height > this.height) throw new Error("Outside the window");
        const pixels = new Uint32Array(this.memory.buffer, at, width * height);
        for (const word of [x, y, width, height]) this.mix(word);
        for (let n = 0; n < pixels.length; n++) this.mix(pixels[n]);
        for (let row = 0; row < height; row++) {
          this.pixels.set(pixels.subarray(row * width, (row + 1) * width), (y + row) * this.width + x);
        }
        this.presented.push({ x, y, width, height });
      },
    };
  }

  resize(width, height) {
    Object.assign(this, { width, height, pixels: new Uint32Array(width * height).fill(0xffffffff) });
    this.call("resize", width, height);
    this.paint();
  }

  set(index, value) {
    this.values[index] = value;
    this.call("setValue", index, normalise(this.params[index], value));
  }

  /** Gives the rectangles that it presented. */
  paint(canvasesAreStale = false) {
    this.presented = [];
    this.now += 16;
    this.call("paint", this.now, Number(canvasesAreStale));
    return this.presented;
  }

  show(drawing) {
    this.drawing = drawing;
    return this.paint(true);
  }

  /** The position is logical. */
  send(kind, { x = 0, y = 0 } = {}, { amount = 0, key = 0, modifiers = 0 } = {}) {
    return this.call("input", InputKind[kind], x * this.scale, y * this.scale, amount, key, modifiers, this.now) !== 0;
  }

  /** Too long after the last to be a double click, unless `pause` says otherwise. */
  click(point, { pause = 1000, modifiers = 0 } = {}) {
    this.now += pause;
    for (const kind of ["move", "down", "up"]) this.send(kind, point, { modifiers });
  }

  /** Gives whether the last was used. */
  keys(...names) {
    return names.map((name) => this.send("key", {}, { key: keyNumber(name) })).at(-1);
  }

  get wantsKeys() {
    return this.exports.wantsKeys() !== 0;
  }

  rect(label) {
    return this.layout.widgets.find(({ info }) => info.label === label);
  }

  at(label, dx = 0, dy = 0) {
    const { x, y } = centre(this.rect(label));
    return { x: x + dx, y: y + dy };
  }

  textOf(label, target = 0) {
    return centre(valueTextRect(this.rect(label), target));
  }

  /** Paints, and gives the pixels of a rectangle at scale 1. */
  picture({ x, y, width, height } = { x: 0, y: 0, width: this.width, height: this.height }) {
    this.paint();
    const rows = Array.from({ length: height }, (_, row) => (y + row) * this.width + x);
    return rows.flatMap((start) => [...this.pixels.subarray(start, start + width)]);
  }

  /** As `picture`, in a form that is quick to compare. */
  look(rect = undefined) {
    return this.picture(rect).reduce((hash, pixel) => Math.imul(hash ^ pixel, 16777619), 0);
  }
}
