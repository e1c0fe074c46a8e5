import { resolve } from "node:path";
import { nth } from "../../compiler/wasm/ir.js";
import { type Placement, placeWidgets, type Rect } from "../../editor/layout.js";
import { InputKind, KEYS, keyNumber, Modifier } from "../../host/editor/input.js";
import type { Menu, MenuRow } from "../../host/editor/menu.js";
import type { Samples } from "../../host/program.js";
import { UserError } from "../../support/errors.js";
import { didYouMean } from "../../support/suggest.js";
import { checkNumber, checkWhole } from "../checks.js";
import type { BlockRunner, Rig } from "../runner.js";
import { TYPE_A_PATH } from "./menus.js";
import { type Picture, writePicture } from "./picture.js";
import { DEFAULT_SCALE, type EditorKit, EditorSession, type Gesture, SCALES } from "./session.js";
import { type Control, findTarget, listTargets, type Target } from "./targets.js";

/** An id, or one of `controls`. */
export type Where = string | Control;
export type Held = Partial<Record<keyof typeof Modifier, boolean>>;

export interface Screenshot extends Picture {
  /** As a PNG file. The path is from the project's folder. */
  write(path: string): void;
}

interface Point {
  x: number;
  y: number;
}

/** Long enough that two actions are never one double click. */
const PAUSE_MILLISECONDS = 1000;
const DRAG_STEPS = 4;
/** As in runtime/panel/input.ts: how far a notch of the wheel scrolls, and the most notches in one turn. */
const [PAGE_NOTCH, MOST_NOTCHES] = [60, 1000];

const centreOf = ({ x, y, width, height }: Rect): Point => ({ x: x + width / 2, y: y + height / 2 });

function modifiersOf({ shift, command, alt }: Held): number {
  return (shift ? Modifier.shift : 0) | (command ? Modifier.command : 0) | (alt ? Modifier.alt : 0);
}

/** A musician's hands on an open editor. Each action is real pointer and key input. Distances are logical pixels. */
export class EditorDriver<Channel extends Samples = Float32Array> {
  private readonly session: EditorSession;
  private readonly placement: Placement;
  private readonly targets: Target[];

  constructor(
    /** The plugin, which plays only when it is told to. */
    readonly plugin: BlockRunner<Channel>,
    private readonly rig: Rig<Channel>,
    kit: EditorKit,
  ) {
    this.session = new EditorSession(rig, kit);
    this.placement = placeWidgets(kit.info);
    this.targets = listTargets(rig.host.program.manifest, this.placement);
    this.session.tick();
  }

  get width(): number {
    return this.session.editor.naturalWidth;
  }

  get height(): number {
    return this.session.editor.naturalHeight;
  }

  get controls(): Control[] {
    return this.targets.map(({ control }) => control);
  }

  /** All that a host would have recorded as automation. */
  get gestures(): readonly Gesture[] {
    return this.session.gestures;
  }

  /** Give a `kind` when the parameter has several controls. */
  find(id: string, kind?: Control["kind"]): Control {
    return findTarget(this.targets, id, kind, this.rig.host.program.name).control;
  }

  /** At its centre, which takes a slider or a pad there. */
  click(where: Where, held: Held = {}): this {
    this.tap(this.reach(where, centreOf), held);
    return this;
  }

  doubleClick(where: Where): this {
    const point = this.reach(where, centreOf);
    this.tap(point);
    this.tap(point);
    return this;
  }

  /** From the value that it has. A knob's whole range is 200 up. */
  drag(where: Where, { right = 0, up = 0, ...held }: { right?: number; up?: number } & Held): this {
    // A press on the label takes hold of a slider or a pad without moving it.
    const { x, y } = this.reach(where, (control) => ({ x: centreOf(control).x, y: control.y + 8 }));
    const modifiers = modifiersOf(held);
    const after = (share: number) => ({ x: x + right * share, y: y - up * share, modifiers });
    this.session.input({ kind: InputKind.down, ...after(0) });
    for (let step = 1; step <= DRAG_STEPS; step++)
      this.session.input({ kind: InputKind.move, ...after(step / DRAG_STEPS) });
    this.session.input({ kind: InputKind.up, ...after(1) });
    return this;
  }

  /** Positive is away from the musician. */
  wheel(where: Where, notches: number, held: Held = {}): this {
    const modifiers = modifiersOf({ alt: this.scrolls, ...held });
    this.session.input({ kind: InputKind.wheel, ...this.reach(where, centreOf), amount: notches, modifiers });
    return this;
  }

  /** Clicks the value, types and presses Enter. For a file picker, the text is a path from the project's folder. */
  type(id: string, text: string): this {
    const { control, valueRects } = this.targetOf(id);
    const field = valueRects[control.ids.indexOf(id)];
    if (control.kind === "filePicker") this.pick(id, TYPE_A_PATH);
    else if (field) this.tap(this.reach(id, () => centreOf(field)));
    else throw new UserError(`"${id}" is a ${control.kind}, which takes no text.`);
    this.press(KEYS.Backspace, ...[...text].map((character) => keyNumber(character) ?? 0), KEYS.Enter);
    if (!this.session.editor.wantsKeys) return this;
    this.press(KEYS.Escape);
    throw new UserError(`The editor refuses "${text}" as a value of ${id}.`);
  }

  /** Opens a dropdown, a file picker or "presets", and chooses a row by its text. */
  pick(id: string, text: string): this {
    const rows = this.rowsOf(id).flatMap(({ kind, text }) => (kind === "heading" ? [] : [text]));
    if (!rows.includes(text)) {
      throw new UserError(
        `"${id}" has no row "${text}".${didYouMean(text, rows)} It has: ${rows.join(", ") || "none"}.`,
      );
    }
    this.click(id);
    this.press(KEYS.Home, ...Array<number>(rows.indexOf(text)).fill(KEYS.ArrowDown), KEYS.Enter);
    return this;
  }

  /** What "presets" or a file picker shows while it is closed. */
  titleOf(id: string): string {
    return this.menuOf(id).title().text;
  }

  /** As a host would, in pixels. It gives what the window then shows. */
  screenshotAt(width: number, height: number): Screenshot {
    return this.capture(checkWhole("width", width, 1), checkWhole("height", height, 1));
  }

  /** With the pointer out of the way. */
  screenshot(scale = DEFAULT_SCALE): Screenshot {
    return this.capture(...this.session.scaled(checkNumber("scale", scale, ...SCALES)));
  }

  /** A path from the project's folder, made absolute. */
  resolve(path: string): string {
    return resolve(this.rig.root, path);
  }

  private capture(width: number, height: number): Screenshot {
    this.session.input({ kind: InputKind.leave });
    const picture = this.session.picture(width, height);
    return { ...picture, write: (path) => writePicture(this.resolve(path), picture) };
  }

  private get scrolls(): boolean {
    return this.placement.pageHeight > this.placement.height;
  }

  private targetOf(where: Where): Target {
    const control = typeof where === "string" ? this.find(where) : where;
    const target = this.targets.find((each) => each.control === control);
    if (!target) throw new UserError("Give an id, or a control from this editor's find() or controls.");
    return target;
  }

  private menuOf(id: string): Menu {
    const { kind } = this.find(id);
    const { presets, files = [] } = this.session.menus;
    const menu = kind === "presets" ? presets : kind === "filePicker" && files[this.rig.controls.filePort(id)];
    if (!menu) throw new UserError(`"${id}" is a ${kind}, which has no menu.`);
    return menu;
  }

  private rowsOf(id: string): MenuRow[] {
    if (this.find(id).kind !== "dropdown") return this.menuOf(id).open();
    const { controls } = this.rig;
    return nth(controls.params, controls.indexOf(id)).choices.map((text) => ({ text, kind: "item" }));
  }

  /** Scrolls the control into view, and moves the pointer to a point of it. */
  private reach(where: Where, pointIn: (control: Control) => Point): Point {
    const { control, isInHeader } = this.targetOf(where);
    const { height, pageHeight } = this.placement;
    const offset = isInHeader ? 0 : Math.max(0, Math.min(centreOf(control).y - height / 2, pageHeight - height));
    const { x, y } = pointIn(control);
    const point = { x, y: y - offset };
    this.session.wait(PAUSE_MILLISECONDS);
    if (this.scrolls && !isInHeader) {
      for (const amount of [MOST_NOTCHES, -offset / PAGE_NOTCH])
        this.session.input({ kind: InputKind.wheel, ...point, amount });
    }
    this.session.input({ kind: InputKind.move, ...point });
    this.session.tick();
    return point;
  }

  private tap(point: Point, held: Held = {}): void {
    for (const kind of [InputKind.down, InputKind.up])
      this.session.input({ kind, ...point, modifiers: modifiersOf(held) });
  }

  private press(...keys: number[]): void {
    for (const key of keys) this.session.input({ kind: InputKind.key, key });
  }
}
