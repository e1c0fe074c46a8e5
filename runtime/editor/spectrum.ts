import { Fft } from "../dsp/fft";
import { Feed } from "./feed";

const NESTED_BANDS = 8;
const SILENT_POWER: f64 = 1e-20;

/** What only the instance that draws needs. */
class Analysis {
  private readonly fft: Fft;
  private readonly window: Float32Array;
  private readonly samples: Float32Array;
  private readonly real: Float32Array;
  private readonly imaginary: Float32Array;
  /** The power in all the bins below each one. */
  private readonly below: Float64Array;

  constructor(size: i32) {
    const fft = new Fft(size);
    this.fft = fft;
    this.window = new Float32Array(size);
    this.samples = new Float32Array(size);
    this.real = new Float32Array(fft.bins);
    this.imaginary = new Float32Array(fft.bins);
    this.below = new Float64Array(fft.bins + 1);
    // A Hann window, scaled so that the bins of a full-scale sine add up to 1.
    const scale = sqrt(8.0 / 3) / size;
    for (let i = 0; i < size; i++) this.window[i] = <f32>(scale * (1 - Math.cos((2 * Math.PI * i) / size)));
  }

  update(sound: Feed): void {
    for (let i = 0; i < sound.size; i++) this.samples[i] = sound.get(i) * this.window[i];
    this.fft.forward(this.samples, this.real, this.imaginary);
    for (let bin = 0; bin < this.fft.bins; bin++) {
      this.below[bin + 1] =
        this.below[bin] + this.real[bin] * this.real[bin] + this.imaginary[bin] * this.imaginary[bin];
    }
  }

  /** `cycles` is a frequency, in cycles a sample. */
  powerBelow(cycles: f64): f64 {
    const edge = min(max(cycles * this.fft.size + 0.5, 0), <f64>this.fft.bins);
    const bin = min(<i32>edge, this.fft.bins - 1);
    return this.below[bin] + (this.below[bin + 1] - this.below[bin]) * (edge - bin);
  }
}

/** An analyser. `process` only pushes samples, and the transform runs in `draw`. Declare it in a field. */
export class Spectrum {
  private readonly sound: Feed;
  private analysis: Analysis | null = null;
  private sampleRate: f64 = 1;

  /** A power of two, from 16 to 16384. More samples show more of the bass, and move more slowly. */
  constructor(size: i32 = 4096) {
    if (size < 16 || popcnt(size) !== 1) throw new RangeError("The size of a Spectrum is a power of two, at least 16");
    this.sound = new Feed(size);
  }

  /** Real-time. */
  push(sample: f32): void {
    this.sound.push(sample);
  }

  /** Call it once in `draw`, before `levelAt`. */
  analyse(sampleRate: f64): void {
    let analysis = this.analysis;
    if (!analysis) this.analysis = analysis = new Analysis(this.sound.size);
    analysis.update(this.sound);
    this.sampleRate = sampleRate;
  }

  /** In dB, of all that is in a band around `hz`. A full-scale sine is 0 dB, and pink noise is level. */
  levelAt(hz: f64, octaves: f64 = 1.0 / 3): f64 {
    const analysis = this.analysis;
    const cycles = hz / this.sampleRate;
    // The mean of nested bands, whose soft edges draw a tone as a peak and not as a block.
    const growth = Math.pow(2, octaves / NESTED_BANDS);
    let reach = sqrt(growth);
    let power: f64 = 0;
    for (let band = 0; analysis && band < NESTED_BANDS; band++, reach *= growth) {
      power += analysis.powerBelow(cycles * reach) - analysis.powerBelow(cycles / reach);
    }
    return 10 * Math.log10(max(power / NESTED_BANDS, SILENT_POWER));
  }
}
