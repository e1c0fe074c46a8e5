import { readFileSync } from "node:fs";
import { pluginProject } from "../support/index.js";

export const desk = pluginProject(readFileSync(new URL("plugins/desk.ts", import.meta.url), "utf8"), {
  name: "Desk",
  files: {
    "presets/quiet.preset": 'name = "Quiet"\n[params]\ngain = 0.125\n',
    "presets/Live/loud.preset": 'name = "Loud"\n[params]\ngain = 1\n',
    "café.bin": "x",
  },
});

/** What desk.ts drew, read back from the pixels of its canvas. */
export function seen({ width, pixels }, canvas) {
  const names = ["id", "kilohertz", "gain", "level", "oldest", "newest", "below8k", "below500"];
  const blueAt = (x, y) => pixels[4 * (Math.round(y) * width + Math.round(x)) + 2];
  const centreOf = (index) => canvas.x + (canvas.width * (index + 0.5)) / names.length;
  return Object.fromEntries(names.map((name, index) => [name, blueAt(centreOf(index), canvas.y + canvas.height / 2)]));
}
