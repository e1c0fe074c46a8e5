// An editor with no window, joined to a plugin that the driver plays.
import { menuText } from "../../build/objects.js";
import type { EditorInfo } from "../../compiler/editor-info.js";
import { nth } from "../../compiler/wasm/ir.js";
import { editorParts } from "../../editor/index.js";
import { Editor, type EditStep } from "../../host/editor/editor.js";
import type { Input } from "../../host/editor/input.js";
import type { Menus } from "../../host/editor/menu.js";
import type { PanelProgram } from "../../host/editor/panel.js";
import type { Samples } from "../../host/program.js";
import { factoryPresets } from "../../presets/factory.js";
import type { Preset } from "../../presets/preset.js";
import { UserError } from "../../support/errors.js";
import type { Reporter } from "../../support/reporter.js";
import { PluginFault } from "../guard.js";
import type { LoadedTarget } from "../plan.js";
import type { Rig } from "../runner.js";
import { fileMenu, type NamedValues, presetMenu } from "./menus.js";
import { MOST_PIXELS, type Picture } from "./picture.js";

export const SCALES = [0.25, 8] as const;
export const DEFAULT_SCALE = 2;
/** Longer than anything in the editor takes to come to rest. */
const SETTLING_MILLISECONDS = 5000;

/** What a host would record of one touch of a control. */
export interface Gesture {
  id: string;
  /** Plain values, in order. */
  values: number[];
  ended: boolean;
}

export interface EditorKit {
  info: EditorInfo;
  panel: PanelProgram;
  presets: Preset[];
}

/** `shownText` is any text that the editor must be able to show beyond the plugin's own, such as a file's name. */
export async function loadEditorKit(
  { project, plugin, program }: LoadedTarget,
  reporter: Reporter,
  shownText = "",
): Promise<EditorKit> {
  const { manifest } = program;
  if (!manifest.editor) throw new UserError(`${plugin.name} has no editor, because its layout() returns headless().`);
  const presets = await factoryPresets(project, plugin, manifest);
  const { panel, description } = await editorParts(project, plugin, manifest, menuText(presets) + shownText, reporter);
  return {
    info: manifest.editor,
    presets,
    panel: { module: await WebAssembly.compile(panel as BufferSource), description },
  };
}

/** Its clock moves only when it is told to, so the same steps always give the same pixels. */
export class EditorSession {
  readonly editor: Editor;
  readonly menus: Menus;
  readonly gestures: Gesture[] = [];
  private readonly faults: string[] = [];
  private milliseconds = 0;

  constructor(
    private readonly rig: Rig<Samples>,
    { panel, presets }: EditorKit,
    loadedPreset?: NamedValues,
  ) {
    const { host, journal, root, sampleRate } = rig;
    this.menus = {
      presets: presetMenu(host, presets, loadedPreset),
      files: host.program.manifest.filePorts.map((_, port) => fileMenu(host, port, root)),
    };
    this.editor = new Editor(host.program, panel, {
      menus: this.menus,
      value: (index) => host.shownValue(index),
      takeFeed: (feed) => host.takeFeed(feed),
      sampleRate: () => sampleRate,
      edit: (step, index, value) => this.record(step, index, value),
      log: (text) => journal.log(text),
      report: (message) => this.faults.push(message),
    });
  }

  wait(milliseconds: number): void {
    this.milliseconds += milliseconds;
  }

  input(input: Omit<Input, "milliseconds">): boolean {
    return this.guarded(() => this.editor.input({ ...input, milliseconds: this.milliseconds }));
  }

  tick(): void {
    this.guarded(() => this.editor.tick(this.milliseconds));
  }

  scaled(scale: number): [width: number, height: number] {
    return [Math.round(this.editor.naturalWidth * scale), Math.round(this.editor.naturalHeight * scale)];
  }

  /** The editor goes back to its own size afterwards. */
  picture(width: number, height: number): Picture {
    const { editor } = this;
    const before = [editor.width, editor.height] as const;
    if (width * height > MOST_PIXELS) {
      throw new UserError(`The picture would be ${width} x ${height} pixels. Use a smaller scale.`);
    }
    editor.resize(width, height);
    this.tick();
    this.wait(SETTLING_MILLISECONDS);
    this.tick();
    const pixels = new Uint8Array(editor.pixels.buffer);
    editor.resize(...before);
    return { width, height, pixels };
  }

  private record(step: EditStep, index: number, value: number): void {
    const id = nth(this.rig.host.params, index).key;
    if (step === "begin") this.gestures.push({ id, values: [], ended: false });
    const gesture = this.gestures.findLast((each) => each.id === id);
    if (gesture && step === "end") gesture.ended = true;
    if (step !== "value") return;
    gesture?.values.push(value);
    this.rig.host.setParam(index, value);
  }

  /** A fault that a musician would only see as a blank canvas is an error here. */
  private guarded<Result>(work: () => Result): Result {
    try {
      const result = this.rig.guard.run("in its editor", work);
      if (this.faults.length > 0) throw new PluginFault(this.faults.splice(0).join("\n"));
      return result;
    } finally {
      this.rig.journal.flush();
    }
  }
}
