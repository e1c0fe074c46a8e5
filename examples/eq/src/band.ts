import { Biquad, FilterType } from "truce-ts/dsp";
import { Color, knob, Section, section } from "truce-ts/editor";
import { AudioBuffer64, FloatParam, floatParam, gainToDb, Scale } from "truce-ts/plugin";
import { Graph, Response } from "./graph";

const SMOOTH_MS: f64 = 30;

/** A bell or a shelf, with its own three parameters. Any class may declare them. */
export class Band implements Response {
  private readonly frequency: FloatParam;
  private readonly gain: FloatParam;
  private readonly q: FloatParam;
  private readonly filters: Biquad[] = [new Biquad(), new Biquad()];

  constructor(
    id: string,
    private readonly group: string,
    private readonly type: FilterType,
    hz: f64,
    private readonly color: Color,
  ) {
    const isBell = type === FilterType.Peak;
    this.frequency = floatParam({
      id: `${id}_freq`,
      name: `${group} Frequency`,
      group,
      min: 20,
      max: 20000,
      initial: hz,
      unit: "Hz",
      scale: Scale.Log,
      decimals: 0,
      smoothMs: SMOOTH_MS,
    });
    this.gain = floatParam({
      id: `${id}_gain`,
      name: `${group} Gain`,
      group,
      min: -18,
      max: 18,
      unit: "dB",
      decimals: 1,
      smoothMs: SMOOTH_MS,
    });
    this.q = floatParam({
      id: `${id}_q`,
      name: `${group} Q`,
      group,
      min: 0.3,
      max: isBell ? 12 : 2,
      initial: isBell ? 1 : 0.7,
      scale: Scale.Log,
      decimals: 2,
      smoothMs: SMOOTH_MS,
    });
  }

  process(buffer: AudioBuffer64, sampleRate: f64): void {
    // Coefficients cost far more than filtering, so they are redone only while a knob moves.
    const redesign = isMoving(this.frequency) || isMoving(this.gain) || isMoving(this.q);
    for (let i = 0; i < buffer.frames; i++) {
      if (redesign) {
        this.filters[0].set(sampleRate, this.type, this.frequency.at64(i), this.q.at64(i), this.gain.at64(i));
        this.filters[1].setLike(this.filters[0]);
      }
      for (let ch = 0; ch < buffer.channels; ch++) {
        buffer.output(ch)[i] = this.filters[ch].process64(buffer.output(ch)[i]);
      }
    }
  }

  clear(): void {
    for (let ch = 0; ch < this.filters.length; ch++) this.filters[ch].clear();
  }

  controls(): Section {
    return section(this.group, [knob(this.gain), knob(this.frequency), knob(this.q)])
      .cols(1)
      .accent(this.color);
  }

  /** `draw` runs in a copy of the plugin that never plays, so it may set the filters. */
  draw(graph: Graph, sampleRate: f64): void {
    this.filters[0].set(sampleRate, this.type, this.frequency.value, this.q.value, this.gain.value);
    graph.shade(this, this.color);
  }

  drawMarker(graph: Graph, sampleRate: f64): void {
    graph.dot(this.frequency.value, this.gainAt(sampleRate, this.frequency.value), this.color);
  }

  gainAt(sampleRate: f64, hz: f64): f64 {
    return gainToDb(this.filters[0].gainAt(sampleRate, hz));
  }
}

/** `changed` is also true after a reset, which covers a new sample rate. */
export function isMoving(param: FloatParam): bool {
  return param.changed || param.isSmoothing;
}
