import { mixBlock } from "truce-ts/dsp";
import { dropdown, grid, Layout, section, slider } from "truce-ts/editor";
import {
  AudioBuffer,
  BusLayout,
  dbToGain,
  EnumParam,
  EventList,
  enumParam,
  FilePort,
  FloatParam,
  floatParam,
  PluginLogic,
  ProcessContext,
  ProcessStatus,
} from "truce-ts/plugin";
import { Cabinet } from "./cabinet";
import { Channel } from "./channel";

/** Guitar, then the selected channel, the cabinet and the master volume. It is mono from end to end. */
export default class Amp extends PluginLogic {
  selected: EnumParam = enumParam({ id: "channel", name: "Channel", choices: ["Clean", "Lead"] });
  channels: Channel[] = [new Channel("clean", "Clean", 0, false), new Channel("lead", "Lead", 24, true)];
  cabinet: Cabinet = new Cabinet();
  master: FloatParam = floatParam({
    id: "master",
    name: "Master",
    min: -60,
    max: 12,
    unit: "dB",
    decimals: 1,
    smoothMs: 20,
  });

  guitar: Float32Array = new Float32Array(0);
  scratch: Float32Array = new Float32Array(0);
  sampleRate: f64 = 0;

  busLayouts(): BusLayout[] {
    return [BusLayout.stereo(), BusLayout.mono(), new BusLayout().input("Input", 1).output("Output", 2)];
  }

  /** `reset` follows, and takes up the file unless it is refused here. */
  fileChanged(port: FilePort): void {
    this.cabinet.checkFile();
  }

  reset(sampleRate: f64, maxBlockSize: i32): void {
    this.sampleRate = sampleRate;
    this.guitar = new Float32Array(maxBlockSize);
    this.scratch = new Float32Array(maxBlockSize);
    this.cabinet.prepare(sampleRate);
    this.resetRealtime();
  }

  resetRealtime(): void {
    for (let c = 0; c < this.channels.length; c++) this.channels[c].reset(c === this.selected.value, this.sampleRate);
    this.cabinet.clear();
  }

  latency(): i32 {
    return this.channels[0].distortion.latency;
  }

  /** The oversampler rings for as long again as it delays. */
  tail(): i32 {
    return this.cabinet.tail + 2 * this.latency();
  }

  process(buffer: AudioBuffer, events: EventList, context: ProcessContext): ProcessStatus {
    const inputs = buffer.inputChannels();
    this.guitar.fill(0, 0, buffer.frames);
    for (let ch = 0; ch < inputs; ch++) mixBlock(buffer.input(ch), this.guitar, buffer.frames, 1 / f32(inputs));

    const mix = buffer.output(0);
    for (let c = 0; c < this.channels.length; c++) {
      this.channels[c].process(this.guitar, this.scratch, mix, c === this.selected.value, context.sampleRate);
    }
    this.cabinet.process(mix, this.scratch);

    for (let i = 0; i < buffer.frames; i++) {
      const sample = mix[i] * dbToGain(this.master.next());
      for (let ch = 0; ch < buffer.channels; ch++) buffer.output(ch)[i] = sample;
    }
    return ProcessStatus.Tail;
  }

  layout(): Layout {
    return grid([
      this.channels[0].controls(),
      this.channels[1].controls().accent(0xff5f45),
      section("Input", [dropdown(this.selected).cols(2)]),
      this.cabinet.controls(),
      section("Output", [slider(this.master)]),
    ])
      .cols(8)
      .theme({ background: 0x1a1411, surface: 0x2a201a, text: 0xf5e9d6, accent: 0xe8b465 });
  }
}
