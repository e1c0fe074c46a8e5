import { Biquad, FilterType, Smoother } from "truce-ts/dsp";
import { Color, knob, Section, section, toggle } from "truce-ts/editor";
import { AudioBuffer64, BoolParam, boolParam, FloatParam, floatParam, gainToDb, Scale } from "truce-ts/plugin";
import { isMoving } from "./band";
import { Graph, Response } from "./graph";

const COLOR: Color = 0x9aa7bd;

/** A filter of 12 dB an octave with a switch. It runs while it is off too, so that it can fade in with no thump. */
export class Cut implements Response {
  private readonly enabled: BoolParam;
  private readonly frequency: FloatParam;
  private readonly filters: Biquad[] = [new Biquad(), new Biquad()];
  private readonly fade: Smoother = new Smoother();

  constructor(
    id: string,
    private readonly group: string,
    private readonly type: FilterType,
    hz: f64,
  ) {
    this.enabled = boolParam({ id, name: group, group });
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
      smoothMs: 30,
    });
  }

  process(buffer: AudioBuffer64, sampleRate: f64): void {
    const redesign = isMoving(this.frequency);
    for (let i = 0; i < buffer.frames; i++) {
      if (redesign) {
        this.filters[0].set(sampleRate, this.type, this.frequency.at64(i));
        this.filters[1].setLike(this.filters[0]);
      }
      const wet = this.fade.process64(this.enabled.value ? 1 : 0);
      for (let ch = 0; ch < buffer.channels; ch++) {
        const dry = buffer.output(ch)[i];
        buffer.output(ch)[i] = dry + wet * (this.filters[ch].process64(dry) - dry);
      }
    }
  }

  reset(sampleRate: f64): void {
    this.fade.set(sampleRate, 5);
    this.fade.clear(this.enabled.value ? 1 : 0);
    for (let ch = 0; ch < this.filters.length; ch++) this.filters[ch].clear();
  }

  controls(): Section {
    return section(this.group, [toggle(this.enabled, "Filter"), knob(this.frequency)])
      .cols(1)
      .accent(COLOR);
  }

  draw(graph: Graph, sampleRate: f64): void {
    this.filters[0].set(sampleRate, this.type, this.frequency.value);
    graph.shade(this, COLOR);
  }

  gainAt(sampleRate: f64, hz: f64): f64 {
    return this.enabled.value ? gainToDb(this.filters[0].gainAt(sampleRate, hz)) : 0;
  }
}
