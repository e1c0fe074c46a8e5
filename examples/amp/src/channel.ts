import { FilterType, Smoother } from "truce-ts/dsp";
import { knob, Section, section, toggle } from "truce-ts/editor";
import { dbToGain, FloatParam, floatParam } from "truce-ts/plugin";
import { Distortion } from "./distortion";
import { ToneKnob } from "./tone-knob";

/** One of the amp's channels: gain, tone stack, distortion and volume. */
export class Channel {
  private readonly gain: FloatParam;
  private readonly toneStack: ToneKnob[];
  readonly distortion: Distortion;
  private readonly volume: FloatParam;
  private readonly fade: Smoother = new Smoother();

  constructor(
    id: string,
    private readonly group: string,
    gainDb: f64,
    distorts: bool,
  ) {
    this.gain = floatParam({
      id: `${id}_gain`,
      name: `${group} Gain`,
      group,
      min: -24,
      max: 48,
      initial: gainDb,
      unit: "dB",
      decimals: 1,
      smoothMs: 20,
    });
    this.toneStack = [
      new ToneKnob(`${id}_bass`, "Bass", group, FilterType.LowShelf, 180),
      new ToneKnob(`${id}_middle`, "Middle", group, FilterType.Peak, 700),
      new ToneKnob(`${id}_treble`, "Treble", group, FilterType.HighShelf, 2500),
    ];
    this.distortion = new Distortion(id, group, distorts);
    // The top of the range makes up for a low threshold, which is quiet as well as dirty.
    this.volume = floatParam({
      id: `${id}_volume`,
      name: `${group} Volume`,
      group,
      min: -48,
      max: 36,
      unit: "dB",
      decimals: 1,
      smoothMs: 20,
    });
  }

  /** Adds its sound to `mix`. It runs when it is not selected too, so that it is ready to fade in. */
  process(guitar: Float32Array, scratch: Float32Array, mix: Float32Array, isSelected: bool, sampleRate: f64): void {
    const frames = mix.length;
    for (let i = 0; i < frames; i++) scratch[i] = guitar[i] * dbToGain(this.gain.next());
    for (let band = 0; band < this.toneStack.length; band++) this.toneStack[band].process(scratch, frames, sampleRate);
    this.distortion.process(scratch, frames);
    for (let i = 0; i < frames; i++) {
      mix[i] += scratch[i] * dbToGain(this.volume.next()) * this.fade.process(isSelected ? 1 : 0);
    }
  }

  controls(): Section {
    const row = [knob(this.gain)];
    for (let band = 0; band < this.toneStack.length; band++) row.push(knob(this.toneStack[band].knob));
    const drive = this.distortion;
    return section(
      this.group,
      row.concat([toggle(drive.enabled), knob(drive.threshold), knob(drive.level), knob(this.volume)]),
    );
  }

  reset(isSelected: bool, sampleRate: f64): void {
    for (let band = 0; band < this.toneStack.length; band++) this.toneStack[band].clear();
    this.distortion.reset(sampleRate);
    this.fade.set(sampleRate, 5);
    this.fade.clear(isSelected ? 1 : 0);
  }
}
