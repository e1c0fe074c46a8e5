// Something like music, so that meters, scopes and analysers have something to show. It is the same on every machine.
import type { Signal } from "../driver/inputs.js";
import type { Script } from "../driver/script.js";

const CHORD = [57, 60, 64];
/** In hertz, as literals because Math.pow may round differently between engines. */
const PITCHES = [55, 110, 220, 329.63, 440];
const PLUCKS_A_SECOND = 2.2;
const STRENGTHS = [1, 0.5, 0.8, 0.35];

/** A chord of saw waves, plucked again and again, which peaks near -3 dB. */
export const TEST_SIGNAL: Signal = {
  sample(frame, sampleRate, channel) {
    const seconds = frame / sampleRate;
    const plucks = seconds * PLUCKS_A_SECOND;
    const age = plucks % 1;
    const level =
      ((STRENGTHS[Math.floor(plucks) % STRENGTHS.length] ?? 1) * Math.min(100 * age, 1)) / (1 + 12 * age * age);
    const chord = PITCHES.reduce((sum, hertz) => sum + ((seconds * hertz * (1 + channel / 500)) % 1) - 0.5, 0);
    return 0.35 * level * chord;
  },
};

export function holdChord(script: Script): void {
  for (const note of CHORD) script.noteOn(note, 0.8);
}
