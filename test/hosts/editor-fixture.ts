// A plugin with an editor, and a musician's hands on its real window.
import { readFileSync } from "node:fs";
import { PNG } from "pngjs";
import { expect } from "vitest";
import { driver } from "../../cli/driver/index.js";
import { pluginProject } from "../support/index.js";
import type { Editor, HostEvent, Plugin } from "../wrappers/host.js";
import { PATIENTLY, type Picture } from "./editor-display.js";

export const project = pluginProject(
  `
import { Canvas, canvas, grid, knob, Layout, section } from "truce-ts/editor";
import { AudioBuffer, EventList, FloatParam, PluginLogic, ProcessContext, ProcessStatus, floatParam } from "truce-ts/plugin";

export default class Probe extends PluginLogic {
  level: FloatParam = floatParam({ id: "level", name: "Level", min: 0, max: 2, initial: 1 });
  trouble: FloatParam = floatParam({ id: "trouble", name: "Trouble", min: 0, max: 1, initial: 0, hidden: true });
  heights: Float32Array = new Float32Array(1);

  process(buffer: AudioBuffer, events: EventList, context: ProcessContext): ProcessStatus {
    for (let ch = 0; ch < buffer.channels; ch++) {
      for (let i = 0; i < buffer.frames; i++) buffer.output(ch)[i] = buffer.input(ch)[i] * this.level.value;
    }
    return ProcessStatus.Normal;
  }

  layout(): Layout {
    return grid([section("Départ", [knob(this.level), canvas().cols(3).rows(1)]).cols(4)]);
  }

  draw(canvas: Canvas): void {
    canvas.circle(40 + 50 * this.level.value, 40 + this.heights[<i32>this.trouble.value], 20, canvas.accent);
  }
}`,
  { files: { "presets/quiet.preset": 'name = "Quiet"\nuuid = "quiet"\n\n[params]\nlevel = 0.25\n' } },
);

/** In logical pixels. A knob's whole range is 200 of them. */
export async function findControls() {
  const editor = await driver({ project: project.root }).openEditor();
  const [knob, presets] = [editor.find("level"), editor.find("presets")];
  const centre = ({ x, y, width, height }: typeof knob) => ({
    x: Math.round(x + width / 2),
    y: Math.round(y + height / 2),
  });
  return {
    size: { width: editor.width, height: editor.height },
    knob: centre(knob),
    valueText: { x: centre(knob).x, y: knob.y + knob.height - 8 },
    presets: centre(presets),
  };
}

/** What `truce screenshot` draws. */
export async function screenshot(level: number, scale = 1): Promise<Picture> {
  const out = `level-${level}-at-${scale}.png`;
  if (!project.exists(out))
    await project.json(["screenshot", "--out", out, "--set", `level=${level}`, "--scale", `${scale}`]);
  const { width, height, data } = PNG.sync.read(readFileSync(project.path(out)));
  return { width, height, pixels: new Uint32Array(width * height).map((_, i) => data.readUIntBE(4 * i, 3)) };
}

/** Runs the editor until the host has an edit of this kind, and gives every edit up to then. */
export async function editsUntil(editor: Editor, kind: HostEvent["kind"]): Promise<HostEvent[]> {
  const edits: HostEvent[] = [];
  const run = async () => {
    edits.push(...(await editor.run()).events);
    return edits.map((edit) => edit.kind);
  };
  await expect.poll(run, PATIENTLY).toContain(kind);
  return edits;
}

/** What the plugin makes of a constant 1. */
export async function gainOf(plugin: Plugin, events: HostEvent[] = []): Promise<number | undefined> {
  const ones = new Float32Array(64).fill(1);
  return (await plugin.process({ inputs: [ones, ones], events })).outputs[0]?.at(-1);
}
