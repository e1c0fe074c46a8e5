// Where each target of fuzz.c starts from.
import { readFileSync } from "node:fs";
import { encodeContainer } from "../../../cli/presets/container.js";
import { NO_INFO } from "../../../cli/presets/preset.js";
import { packagePath } from "../../../cli/support/package-root.js";
import { AIFFS, WAVS } from "../../abuse/samples.js";
import { statesWith } from "./builds.js";

const words = (...values: number[]) => Buffer.from(new Uint32Array(values).buffer);
const reals = (...values: number[]) => Buffer.from(new Float32Array(values).buffer);

/** In the order of truce_lv2_map_uris. The fields of a position follow it. */
const URID = { object: 3, path: 4, urid: 7, f32: 8, midi: 12, get: 13, set: 14, property: 15, value: 16 };
const [POSITION, FILE_PORT] = [17, 31];

/** An event, or a property. */
function item(first: number, type: number, ...parts: Buffer[]): Buffer {
  const body = Buffer.concat(parts);
  return Buffer.concat([words(first, 0, body.length, type), body, Buffer.alloc(-body.length & 7)]);
}

const EVENTS = [
  item(0, URID.midi, Buffer.from([0x90, 60, 100])),
  item(1, URID.midi, Buffer.from([0xf0, 1, 2, 0xf7])),
  item(2, URID.object, words(0, URID.get)),
  item(
    3,
    URID.object,
    words(0, URID.set),
    item(URID.property, URID.urid, words(FILE_PORT)),
    item(URID.value, URID.path, Buffer.from("tone.wav\0")),
  ),
  item(
    4,
    URID.object,
    words(0, POSITION),
    ...[1, 2, 3, 4, 5, 6, 7, 8].map((field) => item(POSITION + field, URID.f32, reals(field))),
  ),
];

/** The steps of runtime/editor/canvas-wire.ts. */
const PATH = [words(1), reals(5, 5), words(2), reals(90, 20), words(3), reals(70, 50, 30, 60, 10, 30), words(4)];
const DRAWINGS = [
  [...PATH, words(6, 0xff8800)],
  [...PATH, words(7, 0x80000003), reals(2)],
  [...PATH, words(8, 0x40ff8800), reals(40)],
  [words(0, 5), reals(30, 30, 12), words(6, 0xffffff)],
  [words(9, 0xffffff), reals(20, 20, 11), words(1, 6), Buffer.from("Größ\0\0")],
];

export const SEEDS: Record<string, () => Promise<(string | Uint8Array)[]>> = {
  state: () => statesWith(["tone.wav", "missing.wav"]),
  preset: async () =>
    (await statesWith(["tone.wav"])).map((state) => encodeContainer({ ...NO_INFO, name: "Größe", tags: ["a"], state })),
  text: async () => ["-6.5 dB", "1,5 kHz", "größer", "On", "1e3", "-inf", "50 %"],
  sound: async () => [...WAVS, ...AIFFS],
  atoms: async () => [...EVENTS, Buffer.concat(EVENTS)].map((events) => Buffer.concat([words(0, 0), events])),
  settings: async () => [readFileSync(packagePath("test/standalone/standalone-v1.conf"))],
  canvas: async () => DRAWINGS.map((steps) => Buffer.concat(steps)),
};
