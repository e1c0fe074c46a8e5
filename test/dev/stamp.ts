import { readFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { pluginProject, type Scratch } from "../support/index.js";
import type { Notices, Plugin } from "../wrappers/host.js";

export const SOURCE = readFileSync(new URL("plugins/stamp.ts", import.meta.url), "utf8");
export const LOGIC = "target/shell/probe.logic";

export function edited(...edits: [from: string | RegExp, to: string][]): string {
  return edits.reduce((text, [from, to]) => {
    if (text.replace(from, to) === text) throw new Error(`The plugin has no ${from}`);
    return text.replace(from, to);
  }, SOURCE);
}

/** At half the level. `spare` has gone, `gain` has another name and range, and `tone` is new, in a group. */
export const REVISED = edited(
  ["LEVEL: f32 = 1", "LEVEL: f32 = 0.5"],
  [/ {2}spare: .*\n/, ""],
  ['"Gain", min: 0, max: 1', '"Volume", min: 0, max: 2'],
  [
    "  shown:",
    '  tone: FloatParam = floatParam({ id: "tone", name: "Tone", group: "More", min: 1, max: 9, initial: 3 });\n$&',
  ],
);

export function stampProject(): Scratch {
  return pluginProject(SOURCE, { toml: "midi_input = true\nmidi_output = true" });
}

/** The last sample of each channel, once any fade is over. */
export async function settled(plugin: Plugin): Promise<number[]> {
  const ones = new Float32Array(2048).fill(1);
  return (await plugin.process({ inputs: [ones, ones] })).outputs.map((samples) => samples[2047]);
}

export async function until(what: string, holds: () => unknown): Promise<void> {
  for (const deadline = Date.now() + 200_000; !(await holds()); await setTimeout(10)) {
    if (Date.now() > deadline) throw new Error(`Waited in vain for ${what}.`);
  }
}

export function untilTold(plugin: Plugin, notice: keyof Notices): Promise<void> {
  return until(notice, async () => (await plugin.idle())[notice]);
}
