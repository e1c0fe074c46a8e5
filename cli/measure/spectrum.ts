// Levels are in dB: a response's against its input, and a spectrum's against a sine at full scale.
export interface Point {
  hertz: number;
  db: number;
}

export interface Harmonics {
  /** The fundamental first, then each multiple below half the sample rate. */
  levels: Point[];
  /** The other harmonics' amplitude over the fundamental's. Null when that is absent. */
  thd: number | null;
}

export const FLOOR_DB = -200;
export const LOWEST_HERTZ = 20;
const MOST_HARMONICS = 10;

/** Blackman-Harris: a tone spreads over 4 bins each way, and is 92 dB down beyond. */
const WINDOW = [0.35875, -0.48829, 0.14128, -0.01168];
const SPREAD = 4;

function decibels(power: number): number {
  return Math.max(FLOOR_DB, 10 * Math.log10(power));
}

/** At 1 kHz and at steps of an octave from there. `amplitude` is that of the impulse. */
export function frequencyResponse(
  response: Float32Array,
  amplitude: number,
  sampleRate: number,
  perOctave: number,
): Point[] {
  const samples = response.subarray(0, 1 + response.findLastIndex((sample) => Math.abs(sample) > 1e-12));
  const points: Point[] = [];
  for (let step = Math.floor(perOctave * Math.log2(LOWEST_HERTZ / 1000)); ; step++) {
    const hertz = 1000 * 2 ** (step / perOctave);
    if (hertz >= sampleRate / 2) return points;
    // Goertzel's recurrence, which unlike an FFT gives any frequency.
    const angle = (2 * Math.PI * hertz) / sampleRate;
    const coefficient = 2 * Math.cos(angle);
    let last = 0;
    let before = 0;
    for (let i = 0; i < samples.length; i++) {
      const next = (samples[i] ?? 0) + coefficient * last - before;
      before = last;
      last = next;
    }
    const magnitude = Math.hypot(last - before * Math.cos(angle), before * Math.sin(angle));
    points.push({ hertz, db: decibels((magnitude / amplitude) ** 2) });
  }
}

/** Of a power of two of samples, as real and imaginary parts in turn. */
function transform(samples: Float64Array): Float64Array {
  const size = samples.length;
  if (size === 1) return Float64Array.of(samples[0] ?? 0, 0);
  const [even, odd] = [0, 1].map((first) => transform(samples.filter((_, i) => i % 2 === first)));
  const bins = new Float64Array(2 * size);
  for (let at = 0; at < size; at += 2) {
    const [cos, sin] = [Math.cos((Math.PI * at) / size), -Math.sin((Math.PI * at) / size)];
    const [re, im] = [odd?.[at] ?? 0, odd?.[at + 1] ?? 0];
    for (const [part, turned] of [re * cos - im * sin, re * sin + im * cos].entries()) {
      bins[at + part] = (even?.[at + part] ?? 0) + turned;
      bins[size + at + part] = (even?.[at + part] ?? 0) - turned;
    }
  }
  return bins;
}

/** One point a bin. The samples number a power of two. */
export function powerSpectrum(samples: Float32Array, sampleRate: number): Point[] {
  const size = samples.length;
  const window = (i: number) =>
    WINDOW.reduce((sum, weight, k) => sum + weight * Math.cos((2 * Math.PI * k * i) / size), 0);
  const bins = transform(Float64Array.from(samples, (sample, i) => sample * window(i)));
  const fullScale = ((WINDOW[0] ?? 0) * size) / 2;
  return Array.from({ length: size / 2 }, (_, bin) => ({
    hertz: (bin * sampleRate) / size,
    db: decibels((Math.hypot(bins[2 * bin] ?? 0, bins[2 * bin + 1] ?? 0) / fullScale) ** 2),
  }));
}

/** Sums the bins around each harmonic, so that it need not fall on one. */
export function findHarmonics(spectrum: Point[], fundamental: number): Harmonics {
  const binWidth = spectrum[1]?.hertz ?? 1;
  const [first = 1, ...others] = WINDOW;
  const binsOfNoise = 1 + others.reduce((sum, weight) => sum + (weight / first) ** 2 / 2, 0);
  const powers: number[] = [];
  for (let number = 1; number <= MOST_HARMONICS; number++) {
    const bin = Math.round((number * fundamental) / binWidth);
    if (bin >= spectrum.length) break;
    const around = spectrum.slice(Math.max(0, bin - SPREAD), bin + SPREAD + 1);
    powers.push(around.reduce((sum, { db }) => sum + 10 ** (db / 10), 0) / binsOfNoise);
  }
  const [base = 0, ...overtones] = powers;
  return {
    levels: powers.map((power, index) => ({ hertz: (index + 1) * fundamental, db: decibels(power) })),
    thd: decibels(base) > -140 ? Math.sqrt(overtones.reduce((sum, power) => sum + power, 0) / base) : null,
  };
}
