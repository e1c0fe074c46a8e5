// What `truce screenshot` is asked to do, and the checks that need no plugin.
import { realpathSync, statSync } from "node:fs";
import { checkNumber, checkWhole } from "../driver/checks.js";
import type { Leniency } from "../driver/editor/picture.js";
import { SCALES } from "../driver/editor/session.js";
import { readNumber, readPairs } from "../render/request.js";
import type { StartSettings } from "../render/settings.js";
import { UserError } from "../support/errors.js";

const LONGEST_SECONDS = 600;

/** As typed. */
export interface ScreenshotFlags {
  out: string;
  scale: string;
  check: boolean;
  play: boolean;
  tolerance?: string | undefined;
  input?: string | undefined;
  duration?: string | undefined;
  state?: string | undefined;
  preset?: string | undefined;
  set?: string[] | undefined;
  file?: string[] | undefined;
}

export interface ScreenshotRequest extends StartSettings, Leniency {
  out: string;
  scale: number;
  check: boolean;
  input: string | undefined;
  /** How long it plays first: the input, or else a test signal. */
  seconds: number;
}

/** The file to replace, past any link. */
function checkOut(out: string): string {
  if (!/[^\\/]\.png$/i.test(out))
    throw new UserError(`--out "${out}" is not a PNG file. Name one, as in: --out editor.png`);
  const existing = statSync(out, { throwIfNoEntry: false });
  if (existing && !existing.isFile()) throw new UserError(`--out "${out}" is not a file. Give it another name.`);
  return existing ? realpathSync.native(out) : out;
}

export function readRequest(flags: ScreenshotFlags): ScreenshotRequest {
  const { check, state, preset, input } = flags;
  const { duration = flags.play || input !== undefined ? "1" : "0", tolerance = "0" } = flags;
  const seconds = readNumber("--duration", duration, { "": 1, s: 1, ms: 0.001 }, "2.5");
  return {
    out: checkOut(flags.out),
    check,
    state,
    preset,
    input,
    scale: checkNumber("--scale", readNumber("--scale", flags.scale, { "": 1, x: 1 }, "1.5"), ...SCALES),
    tolerance: checkWhole("--tolerance", readNumber("--tolerance", tolerance, { "": 1 }, "100"), 0),
    seconds: checkNumber("--duration", seconds, 0, LONGEST_SECONDS),
    values: readPairs("--set", flags.set, "gain=-6"),
    files: readPairs("--file", flags.file, "cabinet=room.wav"),
  };
}
