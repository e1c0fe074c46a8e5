import { Biquad, FilterType } from "truce-ts/dsp";
import { FloatParam, floatParam } from "truce-ts/plugin";

const FLAT: f64 = 5;
/** So that 0 and 10 are 12 dB either side of flat. */
const DB_A_MARK: f64 = 2.4;

/** One band of a tone stack, marked 0 to 10 as on an amp. */
export class ToneKnob {
  readonly knob: FloatParam;
  private readonly filter: Biquad = new Biquad();

  constructor(
    id: string,
    name: string,
    group: string,
    private readonly type: FilterType,
    private readonly hz: f64,
  ) {
    this.knob = floatParam({ id, name: `${group} ${name}`, group, max: 10, initial: FLAT, decimals: 1, smoothMs: 20 });
  }

  process(samples: Float32Array, frames: i32, sampleRate: f64): void {
    const isMoving = this.knob.changed || this.knob.isSmoothing;
    for (let i = 0; i < frames; i++) {
      if (isMoving) this.filter.set(sampleRate, this.type, this.hz, Math.SQRT1_2, (this.knob.at(i) - FLAT) * DB_A_MARK);
      samples[i] = this.filter.process(samples[i]);
    }
  }

  clear(): void {
    this.filter.clear();
  }
}
