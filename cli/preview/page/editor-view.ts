import { nth } from "../../compiler/wasm/ir.js";
import { Editor } from "../../host/editor/editor.js";
import { type Input, InputKind, keyNumber, Modifier } from "../../host/editor/input.js";
import { shownParams } from "../../host/params.js";
import { element, messageOf, onFrame } from "./dom.js";
import { fileMenu, presetMenu } from "./menus.js";
import type { PagePlugin, PluginSurroundings } from "./plugin.js";
import type { Presets } from "./presets.js";

const LARGEST_ZOOM = 1.5;
/** It shrinks to keep within this share of the window's height, but not below its natural size. */
const MOST_HEIGHT = 0.5;
/** By `WheelEvent.deltaMode`: pixels, lines and pages. */
const NOTCH = [100, 3, 1];

/** The plugin's own editor, on the page's canvas. */
export class EditorView {
  private readonly canvas = element<HTMLCanvasElement>("editor");
  private editor: Editor | undefined;
  private meters: number[] = [];
  private feeds: (Float32Array | undefined)[] = [];

  constructor(
    private readonly plugin: PagePlugin,
    private readonly presets: Presets,
    private readonly world: PluginSurroundings,
  ) {
    plugin.addEventListener("build", () => this.attempt(() => this.open()));
    plugin.onReadings(({ meters, feeds }) => {
      this.meters = meters;
      this.feeds = feeds.map((feed, index) => feed ?? this.feeds[index]);
    });
    this.followPointer();
    this.canvas.onkeydown = (event) => this.keyDown(event);
    this.canvas.onblur = () => this.send({ kind: InputKind.lost });
    onFrame(() => this.attempt(() => this.paint()));
  }

  private open(): void {
    const { plugin, world } = this;
    this.editor?.close();
    this.editor = undefined;
    this.meters = [];
    this.feeds = [];
    element("waiting").hidden = true;
    element("stage").hidden = this.canvas.hidden = !plugin.current?.panel;
    if (!plugin.current?.panel) return;

    const { program, panel } = plugin.current;
    const params = shownParams(program.manifest);
    const firstMeter = program.manifest.params.length + 1;
    this.editor = new Editor(program, panel, {
      value: (index) =>
        index < firstMeter ? plugin.value(nth(params, index)) : (this.meters[index - firstMeter] ?? Number.NaN),
      edit: (step, index, value) => step === "value" && plugin.setParam(nth(params, index), value),
      takeFeed: (index) => this.feeds.splice(index, 1, undefined)[0],
      sampleRate: () => world.audio.context.sampleRate,
      report: (message) => world.status.report(message),
      menus: {
        presets: presetMenu(this.presets),
        files: program.manifest.filePorts.map((port, index) => fileMenu(plugin, port, index)),
      },
    });
    this.paint();
  }

  /** The plain controls take over from an editor that fails. */
  private attempt(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.editor = undefined;
      element<HTMLDetailsElement>("controls-section").open = true;
      this.world.status.report(`The editor failed, and the sound goes on: ${messageOf(error)}`);
    }
  }

  private paint(): void {
    const { editor, canvas } = this;
    if (!editor) return;
    this.fit(editor);
    const areas = editor.tick(performance.now());
    if (areas.length === 0) return;
    const image = new ImageData(editor.pixels, editor.width, editor.height);
    for (const { x, y, width, height } of areas)
      canvas.getContext("2d")?.putImageData(image, 0, 0, x, y, width, height);
  }

  /** One pixel of the editor is one of the screen's. */
  private fit(editor: Editor): void {
    const { canvas } = this;
    const byWidth = element("stage").clientWidth / editor.naturalWidth;
    const byHeight = Math.max((MOST_HEIGHT * innerHeight) / editor.naturalHeight, 1);
    const scale = Math.max(Math.min(byWidth, byHeight, LARGEST_ZOOM), 0.25) * devicePixelRatio;
    const [width, height] = [Math.floor(editor.naturalWidth * scale), Math.floor(editor.naturalHeight * scale)];
    if (width !== editor.width || height !== editor.height) editor.resize(width, height);
    if (width !== canvas.width || height !== canvas.height) Object.assign(canvas, { width, height });
    canvas.style.width = `${width / devicePixelRatio}px`;
  }

  private send(input: Omit<Input, "milliseconds">, event?: KeyboardEvent | MouseEvent): boolean {
    const modifiers =
      (event?.shiftKey ? Modifier.shift : 0) |
      (event?.ctrlKey || event?.metaKey ? Modifier.command : 0) |
      (event?.altKey ? Modifier.alt : 0);
    let isUsed = false;
    this.attempt(() => {
      isUsed = this.editor?.input({ ...input, modifiers, milliseconds: performance.now() }) ?? false;
    });
    return isUsed;
  }

  private followPointer(): void {
    const { canvas } = this;
    const point = (kind: Input["kind"], event: MouseEvent, amount = 0) => {
      const { left, top, width } = canvas.getBoundingClientRect();
      const [x, y] = [event.clientX - left, event.clientY - top].map((place) => (place * canvas.width) / width);
      return this.send({ kind, x, y, amount }, event);
    };
    canvas.onpointerdown = (event) => {
      if (event.button !== 0 || !event.isPrimary) return;
      canvas.setPointerCapture(event.pointerId);
      point(InputKind.down, event);
    };
    canvas.onpointermove = (event) => void (event.isPrimary && point(InputKind.move, event));
    canvas.onpointerup = (event) => void (event.button === 0 && event.isPrimary && point(InputKind.up, event));
    canvas.onpointerleave = (event) => void point(InputKind.leave, event);
    canvas.onpointercancel = () => void this.send({ kind: InputKind.lost });
    const turn = (event: WheelEvent) => {
      // With Shift down, browsers report a wheel as moving sideways.
      const notches = -(event.deltaY || event.deltaX) / (NOTCH[event.deltaMode] ?? 1);
      if (point(InputKind.wheel, event, notches)) event.preventDefault();
    };
    canvas.addEventListener("wheel", turn, { passive: false });
  }

  private keyDown(event: KeyboardEvent): void {
    const key = keyNumber(event.key);
    // Tab must always lead out of the canvas.
    if (key !== undefined && event.key !== "Tab" && this.send({ kind: InputKind.key, key }, event))
      event.preventDefault();
  }
}
