// Every example in every format: the same samples to the last bit, the same MIDI, and the same state.
import { expect, test } from "vitest";
import { FORMATS } from "../../cli/formats/index.js";
import { exampleNames } from "../../cli/project/examples.js";
import { BLOCK, PLAYERS, SAMPLE_RATE, type Song, type Take } from "../matrix/players.js";
import { exampleProject } from "../support/index.js";
import { Host, param } from "../wrappers/host.js";

const FRAMES = 80 * BLOCK;
const NOTES = [
  { at: 100, bytes: [0x90, 60, 127] },
  { at: 1000, bytes: [0x90, 67, 127] },
  { at: 15000, bytes: [0x80, 60, 0] },
  { at: 17000, bytes: [0x80, 67, 0] },
];

/** Every parameter away from its default, and then the same song with each of them automated. */
function compose(clap: string): Promise<{ plain: Song; automated: Song }> {
  return Host.with(clap, async (host) => {
    const plugin = await host.create();
    const { params, inputs: buses } = await plugin.describe();
    const settable = params.filter(({ flags }) => !flags.includes("readOnly") && !flags.includes("bypass"));
    const position = (index: number) => 0.3 + ((0.618 * index) % 0.4);
    await plugin.flush(settable.map(({ id, min, max }, i) => param(id, min + position(i) * (max - min))));
    const channels = buses.reduce((sum, bus) => sum + bus.channels, 0);
    const inputs = Array.from({ length: channels }, (_, channel) =>
      Float32Array.from({ length: FRAMES }, (_sample, i) => 0.5 * Math.sin((i * i * (channel + 1)) / SAMPLE_RATE)),
    );
    const plain = { state: await plugin.save(), frames: FRAMES, inputs, events: NOTES };
    // An LV2 port holds 32 bits and VST3 normalises, and only the end of a range is sure to pass both as it is.
    const changes = settable
      .filter(({ max }) => Math.fround(max) === max)
      .map(({ id, max }, i) => ({ at: 8001 + 111 * i, id, value: max }));
    return { plain, automated: { ...plain, events: [...NOTES, ...changes].sort((a, b) => a.at - b.at) } };
  });
}

/** Short enough to read in a failure. A channel that one of them lacks, as VST3 adds to a note effect, is silence. */
function compared(take: Take, reference: Take) {
  const differences = Array.from({ length: Math.max(take.outputs.length, reference.outputs.length) }, (_, channel) => {
    const [ours, theirs] = [take, reference].map(({ outputs }) => outputs[channel] ?? new Float32Array(FRAMES));
    const frame = Array.from(theirs).findIndex((sample, i) => sample !== ours[i]);
    return frame < 0 ? [] : `channel ${channel}, frame ${frame}: ${ours[frame]} for ${theirs[frame]}`;
  });
  return { differences: differences.flat(), midi: take.midi, state: take.state };
}

test("every format has a player", () => {
  expect(Object.keys(PLAYERS).sort()).toEqual(FORMATS.map(({ id }) => id).sort());
});

test.for(exampleNames())("examples/%s is the same in every format", async (name) => {
  const [clap, ...others] = await exampleProject(name).build(...FORMATS.map(({ id }) => `--${id}`));
  const { plain, automated } = await compose(clap.path);
  const references: Take[] = [];
  for (const song of [plain, automated]) {
    const reference = await PLAYERS.clap(clap, song);
    references.push(reference);
    expect(reference.midi.length > 0 || Array.from(reference.outputs[0]).some((x) => Math.abs(x) > 1e-3)).toBe(true);
    // The app takes no automation.
    for (const bundle of others.filter(({ format }) => song === plain || format !== "standalone")) {
      const take = await PLAYERS[bundle.format](bundle, song);
      const label = `${bundle.format}, ${song === plain ? "plain" : "automated"}`;
      expect.soft(compared(take, reference), label).toEqual(compared(reference, reference));
    }
  }
  expect(references[0].state).toEqual(plain.state);
  expect({ ...references[1], state: null }).not.toEqual({ ...references[0], state: null });
});
