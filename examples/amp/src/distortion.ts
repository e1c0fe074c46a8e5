import { Oversampler, Smoother } from "truce-ts/dsp";
import { BoolParam, boolParam, FloatParam, floatParam, Scale } from "truce-ts/plugin";

const FACTOR = 8;

/** A hard clipper and a boost. It clips at a higher rate, since its harmonics would otherwise fold back as noise. */
export class Distortion {
  readonly enabled: BoolParam;
  readonly threshold: FloatParam;
  readonly level: FloatParam;
  private readonly fade: Smoother = new Smoother();
  private readonly oversampler: Oversampler = new Oversampler(FACTOR);

  constructor(id: string, group: string, isOn: bool) {
    this.enabled = boolParam({ id: `${id}_distortion`, name: `${group} Distortion`, group, initial: isOn });
    this.threshold = floatParam({
      id: `${id}_threshold`,
      name: `${group} Threshold`,
      group,
      min: 0.001,
      max: 1,
      initial: 0.15,
      scale: Scale.Log,
      decimals: 3,
      smoothMs: 20,
    });
    this.level = floatParam({
      id: `${id}_level`,
      name: `${group} Level`,
      group,
      min: 1,
      max: 2,
      unit: "x",
      decimals: 2,
      smoothMs: 20,
    });
  }

  /** The same when it is off, so that switching does not move the sound in time. */
  get latency(): i32 {
    return this.oversampler.latency;
  }

  process(samples: Float32Array, frames: i32): void {
    const fast = this.oversampler.up(samples, frames);
    for (let i = 0; i < frames; i++) {
      const wet = this.fade.process(this.enabled.value ? 1 : 0);
      const threshold = this.threshold.at(i);
      const level = this.level.at(i);
      for (let k = i * FACTOR; k < (i + 1) * FACTOR; k++) {
        const clipped = min(max(fast[k], -threshold), threshold);
        fast[k] = fast[k] * (1 - wet) + clipped * level * wet;
      }
    }
    this.oversampler.down(samples, frames);
  }

  reset(sampleRate: f64): void {
    this.fade.set(sampleRate, 5);
    this.fade.clear(this.enabled.value ? 1 : 0);
    this.oversampler.clear();
  }
}
