// What `truce render` is asked to do, and the checks that need no plugin.
import { realpathSync, statSync } from "node:fs";
import { extname } from "node:path";
import { checkNumber, checkWhole, LARGEST_BLOCK, SAMPLE_RATES, TEMPOS } from "../driver/checks.js";
import type { BitDepth } from "../driver/sound/encodings.js";
import { UserError } from "../support/errors.js";
import { readQuantity } from "../support/quantity.js";
import type { StartSettings } from "./settings.js";

const LONGEST_SECONDS = 7 * 24 * 3600;
const WAV_EXTENSIONS = ["", ".wav", ".wave", ".rf64", ".bwf"];

/** As typed. */
export interface RenderFlags {
  output: string;
  input?: string | undefined;
  sidechain?: string | undefined;
  midi?: string | undefined;
  state?: string | undefined;
  preset?: string | undefined;
  set?: string[] | undefined;
  file?: string[] | undefined;
  duration?: string | undefined;
  tail?: string | undefined;
  bpm?: string | undefined;
  "sample-rate"?: string | undefined;
  "block-size": string;
  "bit-depth": BitDepth;
}

export interface RenderRequest extends Pick<RenderFlags, "output" | "input" | "sidechain" | "midi">, StartSettings {
  /** In seconds. */
  duration: number | undefined;
  tail: number | undefined;
  bpm: number | undefined;
  sampleRate: number | undefined;
  blockSize: number;
  bitDepth: BitDepth;
}

const SECONDS = { "": 1, s: 1, ms: 0.001, min: 60 };
export const HERTZ = { "": 1, hz: 1, k: 1000, khz: 1000 };

/** `units` has the factor for each unit that may follow the number. */
export function readNumber(flag: string, text: string, units: Record<string, number>, example: string): number {
  const typed = readQuantity(text);
  const scale = typed && Object.hasOwn(units, typed.unit) ? units[typed.unit] : undefined;
  if (typed === undefined || scale === undefined) {
    throw new UserError(`${flag} cannot be "${text}". Give a number, as in: ${flag} ${example}`);
  }
  return Number((typed.value * scale).toPrecision(15));
}

export function readPairs(flag: string, pairs: string[] | undefined, example: string): [string, string][] {
  return (pairs ?? []).map((pair) => {
    const [, id, value] = /^([^=]+)=(.+)$/s.exec(pair) ?? [];
    if (id === undefined || value === undefined) {
      throw new UserError(`${flag} cannot be "${pair}". Give an id and a value, as in: ${flag} ${example}`);
    }
    return [id.trim(), value];
  });
}

/** The file to replace, past any link. */
function checkOutput(output: string, sources: (string | undefined)[]): string {
  const existing = statSync(output, { throwIfNoEntry: false });
  if (output === "" || output === "-" || /[\\/]$/.test(output) || (existing && !existing.isFile())) {
    throw new UserError(`--output "${output}" is not a file. Name one, as in: --output out.wav`);
  }
  if (!WAV_EXTENSIONS.includes(extname(output).toLowerCase())) {
    throw new UserError(`${output}: the output is a WAV file. End its name with .wav.`);
  }
  if (!existing) return output;
  const target = realpathSync.native(output);
  if (
    sources.some(
      (source) =>
        source !== undefined && statSync(source, { throwIfNoEntry: false }) && realpathSync.native(source) === target,
    )
  ) {
    throw new UserError(`${output}: the output would replace a file that it is made from. Give it another name.`);
  }
  return target;
}

export function readRequest(flags: RenderFlags): RenderRequest {
  const { input, sidechain, midi, state, preset } = flags;
  if ([input, sidechain, midi, flags.duration].every((given) => given === undefined)) {
    throw new UserError("There is nothing to render. Give --input in.wav, --midi song.mid or --duration <seconds>.");
  }
  const optional = (
    flag: keyof RenderFlags,
    units: Record<string, number>,
    example: string,
    check: (name: string, value: number) => number,
  ) => {
    const text = flags[flag];
    return typeof text === "string" ? check(`--${flag}`, readNumber(`--${flag}`, text, units, example)) : undefined;
  };
  const seconds = (name: string, value: number) => checkNumber(name, value, 0, LONGEST_SECONDS);
  const files = readPairs("--file", flags.file, "cabinet=room.wav");
  return {
    input,
    sidechain,
    midi,
    state,
    preset,
    files,
    output: checkOutput(flags.output, [input, sidechain, midi, state, preset, ...files.map(([, path]) => path)]),
    values: readPairs("--set", flags.set, "gain=-6"),
    duration: optional("duration", SECONDS, "2.5", seconds),
    tail: optional("tail", SECONDS, "2.5", seconds),
    bpm: optional("bpm", { "": 1, bpm: 1 }, "120", (name, value) => checkNumber(name, value, ...TEMPOS)),
    sampleRate: optional("sample-rate", HERTZ, "48000", (name, value) => checkWhole(name, value, ...SAMPLE_RATES)),
    blockSize: checkWhole(
      "--block-size",
      readNumber("--block-size", flags["block-size"], { "": 1 }, "512"),
      1,
      LARGEST_BLOCK,
    ),
    bitDepth: flags["bit-depth"],
  };
}
