// Damaged files give a value or an error meant for the user. MUTATIONS and MUTATION_SEED try more, and others.
import { rmSync, writeFileSync } from "node:fs";
import crc32 from "crc-32";
import { expect, test } from "vitest";
import type { Manifest } from "../../cli/compiler/manifest.js";
import { WavReader } from "../../cli/driver/sound/wav-reader.js";
import { CLAP } from "../../cli/formats/clap.js";
import { fileUri } from "../../cli/formats/lv2/uris.js";
import { LV2 } from "../../cli/formats/lv2.js";
import { VST3 } from "../../cli/formats/vst3.js";
import { decodeState, encodeState, StateError } from "../../cli/host/state-format.js";
import { NO_INFO } from "../../cli/presets/preset.js";
import { stateTag } from "../../cli/project/ids.js";
import { loadProject } from "../../cli/project/project.js";
import { UserError } from "../../cli/support/errors.js";
import { pluginProject } from "../support/index.js";
import { WAVS } from "./samples.js";

const MUTATIONS = Number(process.env.MUTATIONS ?? 1000);
/** Of processor time, so that a busy machine does not count. A parser that trusts a size takes far longer. */
const SLOWEST_MICROSECONDS = 2e6;

const NUMBERS = [0, 1, 0x7f, 0xff, 0xfffe, 0xffff, 0x7fffffff, 0x80000000, 0xfffffff8, 0xffffffff, 0x7ff00000];
const SCRAPS = [
  "%",
  "%2F",
  "%00",
  "%ff",
  "\\u0000",
  "\\uD800",
  '"',
  "<",
  ">",
  "[",
  "]",
  ";",
  ".",
  "e999",
  "-",
  "\n",
  "é",
];

let dice = Number(process.env.MUTATION_SEED ?? 1);

function roll(sides: number): number {
  dice = (Math.imul(dice, 1664525) + 1013904223) >>> 0;
  return Math.floor((dice / 2 ** 32) * sides);
}

const anyOf = <Item>(items: Item[]): Item => items[roll(items.length)];

function mutate(sample: Uint8Array): Buffer {
  let bytes = Buffer.from(sample);
  do {
    const at = roll(bytes.length);
    const number = Buffer.from(new Uint32Array([anyOf(NUMBERS)]).buffer).subarray(0, anyOf([1, 2, 4]));
    const [inserted, removed] = anyOf<[Uint8Array, number]>([
      [Buffer.from([roll(256)]), 1],
      [number, number.length],
      [Buffer.from(anyOf(SCRAPS)), 0],
      [bytes.subarray(roll(bytes.length)).subarray(0, roll(32)), 0],
      [Buffer.alloc(0), anyOf([1, 4, roll(64), bytes.length])],
    ]);
    bytes = Buffer.concat([bytes.subarray(0, at), inserted, bytes.subarray(at + removed)]);
  } while (roll(2) === 0);
  return bytes;
}

async function survives(samples: Uint8Array[], refusal: typeof UserError, parse: (bytes: Buffer) => unknown) {
  for (const sample of samples) await parse(Buffer.from(sample));
  let refused = 0;
  for (let count = 0; count < MUTATIONS; count++) {
    const [bytes, before] = [mutate(anyOf(samples)), process.cpuUsage()];
    try {
      await parse(bytes);
    } catch (error) {
      if (!(error instanceof refusal)) throw new Error(`With ${bytes.toString("base64")}`, { cause: error });
      refused++;
    }
    expect(process.cpuUsage(before).user).toBeLessThan(SLOWEST_MICROSECONDS);
  }
  expect(refused).toBeGreaterThan(0);
  expect(refused).toBeLessThan(MUTATIONS);
}

const scratch = pluginProject("");
const [plugin] = (await loadProject(scratch.root, () => {})).plugins;
const tag = stateTag(plugin.id);
const params = ["float", "int", "bool"].map((kind, id) => ({ id, kind, key: kind, min: 0, max: 9, initial: 1 }));
const manifest = { params, filePorts: [{ id: 7, key: "sample" }] } as Manifest;
const state = encodeState(tag, {
  version: 1,
  values: new Map(params.map(({ id }) => [id, id])),
  custom: Buffer.from("custom"),
  paths: new Map([[7, "/sounds/größe.wav"]]),
});

function asFile(bytes: Buffer): string {
  // ext4 flushes a file that is written over, which is slow.
  rmSync(scratch.path("input"), { force: true });
  writeFileSync(scratch.path("input"), bytes);
  return scratch.path("input");
}

// Each caller words a StateError for its own file.
test("state, with its size and checksum put right", () =>
  survives([state], StateError, (bytes) => {
    if (bytes.length >= 24) {
      bytes.writeUInt32LE(bytes.length, 16);
      bytes.writeInt32LE(crc32.buf(bytes.subarray(0, -4)), bytes.length - 4);
    }
    decodeState(tag, bytes);
  }));

test("WAV", () =>
  survives(WAVS, UserError, (bytes) => {
    const reader = new WavReader(asFile(bytes));
    try {
      expect(reader.frames * reader.channels).toBeLessThan(bytes.length);
      const channels = Array.from({ length: reader.channels }, () => new Float64Array(reader.frames));
      reader.read(channels, reader.frames);
    } finally {
      reader.close();
    }
  }));

/** With a file's path, as a host adds it. */
function withPath(turtle: string, url: string): string {
  return turtle.replace("state:state [", `$& <${fileUri(plugin, manifest.filePorts[0])}> <${url}> ;`);
}

const preset = { ...NO_INFO, name: "Größe", tags: ["a", "b"], isDefault: false, values: [0.1, 3, 0], state };

test.each([CLAP, VST3, LV2])("$label presets", ({ presetFile }) => {
  const written = presetFile.write(plugin, manifest, preset);
  const sample = typeof written === "string" ? withPath(written, "file:///my%20sounds/gr%C3%B6%C3%9Fe.wav") : written;
  return survives([Buffer.from(sample)], UserError, async (bytes) =>
    decodeState(tag, (await presetFile.read(plugin, manifest, asFile(bytes))).state),
  );
});

test.each(["caf%E9", "a%2Fb", "a%00b", "100%", "a".repeat(40000)])(
  "an LV2 preset's impossible path %#",
  async (name) => {
    const path = asFile(Buffer.from(withPath(LV2.presetFile.write(plugin, manifest, preset), `file:///${name}.wav`)));
    await expect(LV2.presetFile.read(plugin, manifest, path)).rejects.toThrow(
      `${path}: "sample" does not hold a file's`,
    );
  },
);
