import { EnvelopeFollower, OnePole, Smoother } from "truce-ts/dsp";
import { Canvas, canvas, dropdown, grid, knob, Layout, meterBars, section, widgets } from "truce-ts/editor";
import {
  AudioBuffer,
  BusLayout,
  dbToGain,
  EnumParam,
  EventList,
  enumParam,
  FloatParam,
  floatParam,
  gainToDb,
  Meter,
  meter,
  PluginLogic,
  ProcessContext,
  ProcessStatus,
  Scale,
} from "truce-ts/plugin";
import { reductionFor } from "./curve";
import { drawTransfer, History } from "./display";

enum Key {
  Input = 0,
  Sidechain = 1,
}

enum Graph {
  Transfer = 0,
  History = 1,
}

const METER_FLOOR_DB: f32 = -60;
const METER_FALL_MS: f64 = 300;

export default class Compressor extends PluginLogic {
  threshold: FloatParam = floatParam({
    id: "threshold",
    name: "Threshold",
    min: -60,
    max: 0,
    initial: -18,
    unit: "dB",
    decimals: 1,
    smoothMs: 10,
  });
  ratio: FloatParam = floatParam({
    id: "ratio",
    name: "Ratio",
    min: 1,
    max: 20,
    initial: 4,
    scale: Scale.Log,
    decimals: 1,
    smoothMs: 10,
  });
  knee: FloatParam = floatParam({ id: "knee", name: "Knee", min: 0, max: 24, initial: 6, unit: "dB", decimals: 1 });
  attack: FloatParam = floatParam({
    id: "attack",
    name: "Attack",
    min: 0.1,
    max: 100,
    initial: 10,
    unit: "ms",
    scale: Scale.Log,
    decimals: 1,
  });
  release: FloatParam = floatParam({
    id: "release",
    name: "Release",
    min: 10,
    max: 2000,
    initial: 120,
    unit: "ms",
    scale: Scale.Log,
    decimals: 0,
  });
  makeup: FloatParam = floatParam({
    id: "makeup",
    name: "Makeup",
    min: 0,
    max: 24,
    unit: "dB",
    decimals: 1,
    smoothMs: 10,
  });
  mix: FloatParam = floatParam({
    id: "mix",
    name: "Mix",
    max: 100,
    initial: 100,
    unit: "%",
    decimals: 0,
    smoothMs: 10,
  });
  key: EnumParam = enumParam({ id: "key", name: "Key", choices: ["Input", "Sidechain"] });
  keyCut: FloatParam = floatParam({
    id: "key_cut",
    name: "Key Low Cut",
    min: 10,
    max: 500,
    unit: "Hz",
    scale: Scale.Log,
    decimals: 0,
  });

  inputMeter: Meter = meter({ id: "input", name: "Input", unit: "dB", min: METER_FLOOR_DB, max: 6 });
  reductionMeter: Meter = meter({ id: "reduction", name: "Reduction", unit: "dB", min: 0, max: 40 });
  outputMeter: Meter = meter({ id: "output", name: "Output", unit: "dB", min: METER_FLOOR_DB, max: 6 });
  history: History = new History();

  keyFilters: OnePole[] = [new OnePole(), new OnePole()];
  // Release first, then attack: the reduction is held through a wave's zero crossings, so it does not ripple.
  held: EnvelopeFollower = new EnvelopeFollower();
  eased: Smoother = new Smoother();
  inputPeak: EnvelopeFollower = new EnvelopeFollower();
  outputPeak: EnvelopeFollower = new EnvelopeFollower();

  busLayouts(): BusLayout[] {
    return [new BusLayout().flexibleInput("Input", [2, 1]).flexibleInput("Sidechain", [2, 1]).mirroredOutput("Output")];
  }

  reset(sampleRate: f64, maxBlockSize: i32): void {
    this.inputPeak.set(sampleRate, 0, METER_FALL_MS);
    this.outputPeak.set(sampleRate, 0, METER_FALL_MS);
    for (let ch = 0; ch < this.keyFilters.length; ch++) this.keyFilters[ch].clear();
    this.held.clear();
    this.eased.clear();
    this.inputPeak.clear();
    this.outputPeak.clear();
  }

  process(buffer: AudioBuffer, events: EventList, context: ProcessContext): ProcessStatus {
    this.followKnobs(context.sampleRate);
    let reduction: f32 = 0;
    let inputLevel: f32 = 0;
    let outputLevel: f32 = 0;
    for (let i = 0; i < buffer.frames; i++) {
      const over = gainToDb(this.keyLevel(buffer, i)) - this.threshold.next();
      reduction = this.eased.process(this.held.process(reductionFor(over, this.ratio.next(), this.knee.value)));
      const gain: f32 = 1 + (dbToGain(this.makeup.next() - reduction) - 1) * (this.mix.next() / 100);

      // One gain for all channels keeps the stereo image still.
      let loudest: f32 = 0;
      for (let ch = 0; ch < buffer.channels; ch++) {
        loudest = max(loudest, abs(buffer.input(ch)[i]));
        buffer.output(ch)[i] = buffer.input(ch)[i] * gain;
      }
      inputLevel = this.inputPeak.process(loudest);
      outputLevel = this.outputPeak.process(loudest * gain);
    }

    this.inputMeter.set(gainToDb(inputLevel));
    this.reductionMeter.set(reduction);
    this.outputMeter.set(gainToDb(outputLevel));
    this.history.record(buffer.frames, context.sampleRate, gainToDb(inputLevel), reduction);
    // A host that slept as soon as the sound stopped would freeze the meters and the release.
    const isSettled = reduction < 0.01 && gainToDb(max(inputLevel, outputLevel)) < METER_FLOOR_DB;
    return isSettled ? ProcessStatus.Normal : ProcessStatus.KeepAlive;
  }

  layout(): Layout {
    return grid([
      widgets([
        canvas(Graph.Transfer).cols(3),
        canvas(Graph.History).cols(5),
        meterBars([this.inputMeter]).rows(2),
        meterBars([this.outputMeter]).rows(2),
      ]),
      section("Curve", [knob(this.threshold), knob(this.ratio), knob(this.knee)]),
      section("Timing", [knob(this.attack), knob(this.release)]),
      section("Key", [dropdown(this.key, "Source"), knob(this.keyCut)]),
      section("Output", [knob(this.makeup), knob(this.mix)]),
    ])
      .cols(10)
      .theme({ background: 0x17161a, surface: 0x232228, accent: 0xffc857 });
  }

  draw(canvas: Canvas): void {
    const threshold = this.threshold.value;
    if (canvas.id === Graph.History) this.history.draw(canvas, threshold);
    else drawTransfer(canvas, threshold, this.ratio.value, this.knee.value, this.inputMeter.value);
  }

  private followKnobs(sampleRate: f64): void {
    if (this.attack.changed) this.eased.set(sampleRate, this.attack.value);
    if (this.release.changed) this.held.set(sampleRate, 0, this.release.value);
    if (!this.keyCut.changed) return;
    for (let ch = 0; ch < this.keyFilters.length; ch++) this.keyFilters[ch].set(sampleRate, this.keyCut.value);
  }

  private keyLevel(buffer: AudioBuffer, frame: i32): f32 {
    const bus = this.key.value === Key.Sidechain ? 1 : 0;
    let level: f32 = 0;
    for (let ch = 0; ch < buffer.inputChannels(bus); ch++) {
      level = max(level, abs(this.keyFilters[ch].highPass(buffer.input(ch, bus)[frame])));
    }
    return level;
  }
}
