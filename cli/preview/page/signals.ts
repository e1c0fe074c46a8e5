// The test signals, each a few seconds that loop without a seam.
import type { Signal } from "../shared/session.js";

/** -12 dB. */
export const SIGNAL_LEVEL = 0.25;

type Maker = (sampleRate: number) => Float32Array<ArrayBuffer>;

const noise = (): number => 2 * Math.random() - 1;
const seconds = (count: number, sampleRate: number) => new Float32Array(Math.round(count * sampleRate));

/** Adds a sound that wraps round the end of the loop. */
function addAt(loop: Float32Array, start: number, length: number, sample: (frame: number) => number): void {
  for (let frame = 0; frame < length; frame++) {
    const place = (Math.round(start) + frame) % loop.length;
    loop[place] = (loop[place] ?? 0) + sample(frame) * Math.min(1, (10 * (length - frame)) / length);
  }
}

const PLUCKED_NOTES = [45, 52, 57, 60, 64, 60, 57, 52, 41, 48, 53, 57, 43, 50, 55, 59];

/** Karplus-Strong strings: a burst of noise that goes round a delay, duller each time. */
const plucks: Maker = (sampleRate) => {
  const loop = seconds(4, sampleRate);
  for (const [step, note] of PLUCKED_NOTES.entries()) {
    const period = Math.round(sampleRate / (440 * 2 ** ((note - 69) / 12)) - 0.5);
    const burst = Array.from({ length: period }, noise);
    const mean = burst.reduce((sum, value) => sum + value) / period;
    let smooth = 0;
    const string = burst.map((value) => {
      smooth += 0.35 * (value - mean - smooth);
      return smooth;
    });
    let last = 0;
    addAt(loop, (step * sampleRate) / 4, sampleRate, (frame) => {
      const value = string[frame % period] ?? 0;
      string[frame % period] = 0.49 * (value + last);
      last = value;
      return value;
    });
  }
  return loop;
};

const drums: Maker = (sampleRate) => {
  const loop = seconds(2, sampleRate);
  const hit = (eighths: number[], sound: (time: number) => number) => {
    for (const eighth of eighths) {
      addAt(loop, (eighth * sampleRate) / 4, sampleRate / 2, (frame) => sound(frame / sampleRate));
    }
  };
  hit([0, 4, 5], (t) => Math.sin(2 * Math.PI * (50 * t + 3 * (1 - Math.exp(-35 * t)))) * Math.exp(-11 * t));
  hit([2, 6], (t) => (0.45 * noise() + 0.3 * Math.sin(2 * Math.PI * 190 * t)) * Math.exp(-24 * t));
  hit([0, 1, 2, 3, 4, 5, 6, 7], (t) => 0.1 * noise() * Math.exp(-90 * t));
  return loop;
};

/** From 20 Hz to 20 kHz, or to just under half the sample rate, with equal time in each octave. */
const sweep: Maker = (sampleRate) => {
  const duration = 6;
  const loop = seconds(duration + 0.5, sampleRate);
  const growth = Math.log(Math.min(20000, 0.45 * sampleRate) / 20) / duration;
  for (let frame = 0; frame < duration * sampleRate; frame++) {
    const time = frame / sampleRate;
    const fade = Math.min(1, 100 * (duration - time));
    loop[frame] = fade * Math.sin((2 * Math.PI * 20 * Math.expm1(growth * time)) / growth);
  }
  return loop;
};

/** A sum of noises, each held for twice as long as the last. */
const pink: Maker = () => {
  const rows = Array.from({ length: 12 }, noise);
  return new Float32Array(2 ** 18).map((_, frame) => {
    rows[Math.min(31 - Math.clz32((frame + 1) & -(frame + 1)), rows.length - 1)] = noise();
    return rows.reduce((sum, value) => sum + value, noise());
  });
};

const MAKERS: Record<Exclude<Signal, "sine">, { make: Maker; peak: number }> = {
  plucks: { make: plucks, peak: 0.4 },
  drums: { make: drums, peak: 0.5 },
  sweep: { make: sweep, peak: SIGNAL_LEVEL },
  pink: { make: pink, peak: 0.4 },
  white: { make: (sampleRate) => seconds(4, sampleRate).map(noise), peak: SIGNAL_LEVEL },
  impulses: { make: (sampleRate) => seconds(1, sampleRate).fill(1, 0, 1), peak: 0.5 },
};

export function makeSignal(signal: keyof typeof MAKERS, sampleRate: number): AudioBuffer {
  const { make, peak } = MAKERS[signal];
  const samples = make(sampleRate);
  const scale = peak / samples.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const buffer = new AudioBuffer({ length: samples.length, sampleRate });
  buffer.getChannelData(0).set(samples.map((value) => value * scale));
  return buffer;
}
