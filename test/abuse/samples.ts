// Good files of each kind, for a fuzzer to start from.
import { chunk, wavBytes } from "../dsp/wav-bytes.js";

const STEREO = [
  [0.5, -0.25, 0.125, 0],
  [0, 0.25, -0.5, 0.75],
];

export const WAVS = [
  wavBytes(STEREO),
  wavBytes(STEREO, { bits: 8, rate: 44100 }),
  wavBytes(STEREO, { bits: 16, kind: "RIFX" }),
  wavBytes(STEREO, { bits: 24, extensible: true, before: [chunk("LIST", Buffer.from("odd"))] }),
  wavBytes(STEREO, { bits: 64, kind: "RF64" }),
];

/** Two frames of 16-bit mono at 44.1 kHz. */
export const AIFFS = ["", "sowt", "fl32"].map((encoding) => {
  const common = Buffer.concat([Buffer.from("0001000000020010400eac44000000000000", "hex"), Buffer.from(encoding)]);
  const chunks = [chunk("COMM", common, true), chunk("SSND", Buffer.alloc(16).fill(0x30, 8), true)];
  return chunk("FORM", Buffer.concat([Buffer.from(encoding ? "AIFC" : "AIFF"), ...chunks]), true);
});
