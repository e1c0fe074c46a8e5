// Past the limits on events, in every format: something is dropped, and no note is left on.
import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { BLOCK, PLAYERS } from "../matrix/players.js";
import { type Bundle, pluginProject } from "../support/index.js";
import { Host } from "../wrappers/host.js";

const FRAMES = 8 * BLOCK;
const FORMATS = Object.keys(PLAYERS);
let bundles: Bundle[];
let state: Buffer;

beforeAll(async () => {
  const source = readFileSync(new URL("plugins/flood.ts", import.meta.url), "utf8");
  const project = pluginProject(source, { category: "instrument", toml: "midi_output = true" });
  bundles = await project.build(...FORMATS.map((format) => `--${format}`));
  state = await Host.with(bundles[0].path, async (host) => (await host.create()).save());
});

const keys = (count: number, at: number, status: number) =>
  Array.from({ length: count }, (_, i) => ({ at, bytes: [status, i % 128, 127] }));

async function play(format: string, events: ReturnType<typeof keys>) {
  const bundle = bundles.find((each) => each.format === format);
  const { outputs, midi } = await PLAYERS[format](bundle, { state, frames: FRAMES, inputs: [], events });
  const sent = midi.map((line) => line.split(" ").slice(1));
  const sounding = new Set<string>();
  for (const [[kind, channel], note] of sent) {
    if (kind === "9") sounding.add(channel + note);
    if (kind === "8") sounding.delete(channel + note);
  }
  const started = sent.filter(([status]) => status[0] === "9").length;
  return { held: [outputs[0][2 * BLOCK - 1], outputs[0][FRAMES - 1]], started, stuck: sounding.size };
}

describe.each(FORMATS)("%s", (format) => {
  test("2,048 notes that go out end, behind 12,800 controllers", async () => {
    const events = [...keys(64, 0, 0x90), ...keys(128, BLOCK, 0x90).slice(64), ...keys(128, 3 * BLOCK, 0x80)];
    expect(await play(format, events)).toEqual({ held: [128, 0], started: 2048, stuck: 0 });
  });

  test("5,000 notes that come in on one frame end", async () => {
    const { held, stuck } = await play(format, [...keys(5000, 0, 0x90), ...keys(5000, 3 * BLOCK, 0x80)]);
    expect(held[0]).toBeLessThan(5000);
    expect({ wasPlaying: held[0] > 0, left: held[1], stuck }).toEqual({ wasPlaying: true, left: 0, stuck: 0 });
  });
});
