import { FilterType } from "truce-ts/dsp";
import { Canvas, canvas, grid, Layout, Spectrum, section, slider, widgets } from "truce-ts/editor";
import {
  AudioBuffer64,
  dbToGain64,
  EventList,
  FloatParam,
  floatParam,
  PluginLogic64,
  ProcessContext,
  ProcessStatus,
} from "truce-ts/plugin";
import { Band } from "./band";
import { Cut } from "./cut";
import { Graph, Response } from "./graph";

/** `PluginLogic64` gets its audio as f64, so nothing is rounded to f32 between the bands. */
export default class Equalizer extends PluginLogic64 implements Response {
  lowCut: Cut = new Cut("low_cut", "Low Cut", FilterType.HighPass, 80);
  bands: Band[] = [
    new Band("low", "Low", FilterType.LowShelf, 100, 0xff7a6b),
    new Band("low_mid", "Low Mid", FilterType.Peak, 300, 0xffb454),
    new Band("mid", "Mid", FilterType.Peak, 1000, 0x7bd88f),
    new Band("high_mid", "High Mid", FilterType.Peak, 3000, 0x52c7ea),
    new Band("high", "High", FilterType.HighShelf, 8000, 0xb394ff),
  ];
  highCut: Cut = new Cut("high_cut", "High Cut", FilterType.LowPass, 12000);
  output: FloatParam = floatParam({
    id: "output",
    name: "Output",
    min: -18,
    max: 18,
    unit: "dB",
    decimals: 1,
    smoothMs: 10,
  });
  spectrum: Spectrum = new Spectrum();

  /** The output starts as the input, and each stage changes it where it lies. */
  supportsInPlace(): bool {
    return true;
  }

  reset(sampleRate: f64, maxBlockSize: i32): void {
    this.lowCut.reset(sampleRate);
    this.highCut.reset(sampleRate);
    for (let b = 0; b < this.bands.length; b++) this.bands[b].clear();
  }

  process(buffer: AudioBuffer64, events: EventList, context: ProcessContext): ProcessStatus {
    this.lowCut.process(buffer, context.sampleRate);
    for (let b = 0; b < this.bands.length; b++) this.bands[b].process(buffer, context.sampleRate);
    this.highCut.process(buffer, context.sampleRate);
    for (let i = 0; i < buffer.frames; i++) {
      const gain = dbToGain64(this.output.next64());
      for (let ch = 0; ch < buffer.channels; ch++) buffer.output(ch)[i] *= gain;
      this.spectrum.push(f32(buffer.output(0)[i] + buffer.output(buffer.channels - 1)[i]) / 2);
    }
    return ProcessStatus.Normal;
  }

  layout(): Layout {
    const sections = [widgets([canvas()]), this.lowCut.controls()];
    for (let b = 0; b < this.bands.length; b++) sections.push(this.bands[b].controls());
    sections.push(this.highCut.controls());
    sections.push(section("Output", [slider(this.output, "Gain").rows(3)]));
    return grid(sections).cols(8).theme({ background: 0x12151c, surface: 0x1c212b, accent: 0xdfe6f2 });
  }

  draw(canvas: Canvas): void {
    const graph = new Graph(canvas);
    graph.grid();
    graph.spectrum(this.spectrum);
    this.lowCut.draw(graph, canvas.sampleRate);
    this.highCut.draw(graph, canvas.sampleRate);
    for (let b = 0; b < this.bands.length; b++) this.bands[b].draw(graph, canvas.sampleRate);
    graph.curve(this);
    for (let b = 0; b < this.bands.length; b++) this.bands[b].drawMarker(graph, canvas.sampleRate);
  }

  gainAt(sampleRate: f64, hz: f64): f64 {
    let db = this.lowCut.gainAt(sampleRate, hz) + this.highCut.gainAt(sampleRate, hz);
    for (let b = 0; b < this.bands.length; b++) db += this.bands[b].gainAt(sampleRate, hz);
    return db;
  }
}
