// What `truce measure` is asked to do, and the checks that need no plugin.
import { statSync } from "node:fs";
import { extname } from "node:path";
import { checkNumber, checkWhole, LARGEST_BLOCK, SAMPLE_RATES } from "../driver/checks.js";
import { HERTZ, readNumber, readPairs } from "../render/request.js";
import type { StartSettings } from "../render/settings.js";
import { UserError } from "../support/errors.js";

type Numeric = "sample-rate" | "block-size" | "bpm" | "level" | "note" | "voices";

/** As typed. */
export interface MeasureFlags extends Record<Numeric, string> {
  frequency?: string | undefined;
  preset?: string | undefined;
  state?: string | undefined;
  set?: string[] | undefined;
  file?: string[] | undefined;
  plot?: string | undefined;
  "target-cpu"?: string | undefined;
  stages: boolean;
}

export interface MeasureRequest extends Pick<MeasureFlags, "plot" | "stages">, StartSettings {
  sampleRate: number;
  blockSize: number;
  bpm: number;
  /** In dB from full scale. */
  level: number;
  /** Of the sine for the harmonic spectrum. */
  frequency: number;
  note: number;
  voices: number;
  targetCpu: string | undefined;
}

const USUAL_FREQUENCY = 1000;

function checkPlot(path: string): string {
  if (extname(path).toLowerCase() === ".png" && !statSync(path, { throwIfNoEntry: false })?.isDirectory()) return path;
  throw new UserError(`--plot "${path}" is not a PNG file. Name one, as in: --plot out.png`);
}

export function readRequest(flags: MeasureFlags): MeasureRequest {
  const whole = (
    flag: Numeric,
    example: string,
    low: number,
    high: number,
    units: Record<string, number> = { "": 1 },
  ) => checkWhole(`--${flag}`, readNumber(`--${flag}`, flags[flag], units, example), low, high);
  const sampleRate = whole("sample-rate", "48000", ...SAMPLE_RATES, HERTZ);
  const frequency =
    flags.frequency === undefined
      ? Math.min(USUAL_FREQUENCY, sampleRate / 8)
      : readNumber("--frequency", flags.frequency, HERTZ, "440");
  return {
    preset: flags.preset,
    state: flags.state,
    stages: flags.stages,
    plot: flags.plot === undefined ? undefined : checkPlot(flags.plot),
    values: readPairs("--set", flags.set, "gain=-6"),
    files: readPairs("--file", flags.file, "cabinet=room.wav"),
    sampleRate,
    blockSize: whole("block-size", "512", 1, LARGEST_BLOCK),
    bpm: checkNumber("--bpm", readNumber("--bpm", flags.bpm, { "": 1, bpm: 1 }, "120"), 20, 1000),
    level: checkNumber("--level", readNumber("--level", flags.level, { "": 1, db: 1, dbfs: 1 }, "-12"), -100, 24),
    frequency: checkNumber("--frequency", frequency, 20, Math.floor(0.49 * sampleRate)),
    note: whole("note", "60", 0, 127),
    voices: whole("voices", "8", 1, 128),
    targetCpu: flags["target-cpu"],
  };
}
