// What a plugin is played for each measurement.
import type { Note, Stimulus } from "./meter.js";

/** What goes in and what is listened to: sound to sound, notes to sound, or notes to notes. */
export type Path = "audio" | "instrument" | "notes";

export interface Playing {
  path: Path;
  takesNotes: boolean;
  sampleRate: number;
  bpm: number;
  /** The peak of every signal, as a gain. */
  amplitude: number;
  note: number;
  /** How many notes sound while the cost is measured. */
  voices: number;
}

/** A stimulus whose effect is what it adds to the output of `rest`. It lasts from `start` to just before `end`. */
export interface Probe {
  stimulus: Stimulus;
  rest: Stimulus;
  start: number;
  end: number;
}

const WORK_SECONDS = 2;
const SETTLING_SECONDS = 0.5;
const BURST_SECONDS = 0.25;
const NOTE_SECONDS = 0.4;

/** The same every time, and at full level in every sample, so that the end of its echo is exact. */
function fillWithNoise(samples: Float32Array, amplitude: number): Float32Array {
  let state = 1;
  for (let i = 0; i < samples.length; i++) {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    samples[i] = state < 0 ? -amplitude : amplitude;
  }
  return samples;
}

/** Noise, and for a plugin that takes notes a chord that is struck twice. It is whole blocks. */
export function workload({ takesNotes, sampleRate, amplitude, note, voices }: Playing, blockSize: number): Stimulus {
  const frames = blockSize * Math.ceil((WORK_SECONDS * sampleRate) / blockSize);
  // 5 and 128 have no common factor, so no note comes twice.
  const chord = Array.from({ length: takesNotes ? voices : 0 }, (_, voice) => (note + 116 + 5 * voice) % 128);
  const notes = [0, 0.45, 0.5, 0.95].flatMap((share, step) =>
    chord.map((key): Note => ({ frame: Math.floor(share * frames), note: key, on: step % 2 === 0 })),
  );
  return { signal: fillWithNoise(new Float32Array(frames), amplitude), notes };
}

/** `fill` writes the sound of a plugin that hears one. Others are played a note for as long. */
function probe(playing: Playing, frames: number, silence: number, fill: (samples: Float32Array) => void): Probe {
  const { path, takesNotes, sampleRate, bpm, note } = playing;
  // On a beat, so that a plugin which waits for one does not seem late.
  const beat = 60 / bpm;
  const start = Math.round(Math.ceil(SETTLING_SECONDS / beat) * beat * sampleRate);
  const end = start + frames;
  const quiet = new Float32Array(end + silence);
  if (path !== "audio") {
    const notes = [start, end].map((frame) => ({ frame, note, on: frame === start }));
    return { stimulus: { signal: quiet, notes }, rest: { signal: quiet, notes: [] }, start, end };
  }
  const signal = quiet.slice();
  fill(signal.subarray(start, end));
  // An effect such as a vocoder is silent without a note.
  const notes = takesNotes ? [{ frame: 0, note, on: true }] : [];
  return { stimulus: { signal, notes }, rest: { signal: quiet, notes }, start, end };
}

export function impulse(playing: Playing, silence: number): Probe {
  const frames = playing.path === "audio" ? 1 : Math.round(NOTE_SECONDS * playing.sampleRate);
  return probe(playing, frames, silence, (samples) => samples.fill(playing.amplitude));
}

/** One sample puts so little into a reverb that most of its tail would pass for silence. */
export function burst(playing: Playing, silence: number): Probe {
  const frames = Math.round((playing.path === "audio" ? BURST_SECONDS : NOTE_SECONDS) * playing.sampleRate);
  return probe(playing, frames, silence, (samples) => fillWithNoise(samples, playing.amplitude));
}

export function tone(playing: Playing, hertz: number, frames: number): Probe {
  const step = (2 * Math.PI * hertz) / playing.sampleRate;
  return probe(playing, frames, 0, (samples) =>
    samples.set(samples.map((_, i) => playing.amplitude * Math.sin(step * i))),
  );
}
