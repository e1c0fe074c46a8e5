import { grid, knob, Layout, widgets } from "truce-ts/editor";
import {
  AudioBuffer,
  dbToGain,
  EventList,
  FloatParam,
  floatParam,
  PluginLogic,
  ProcessContext,
  ProcessStatus,
} from "truce-ts/plugin";

export default class Gain extends PluginLogic {
  gain: FloatParam = floatParam({ id: "gain", name: "Gain", min: -60, max: 6, initial: 0, unit: "dB", smoothMs: 5 });

  layout(): Layout {
    return grid([widgets([knob(this.gain).cols(3).rows(2)])]).theme({ accent: 0x7bd88f });
  }

  process(buffer: AudioBuffer, events: EventList, context: ProcessContext): ProcessStatus {
    for (let i = 0; i < buffer.frames; i++) {
      const gain = dbToGain(this.gain.next());
      for (let ch = 0; ch < buffer.channels; ch++) buffer.output(ch)[i] = buffer.input(ch)[i] * gain;
    }
    return ProcessStatus.Normal;
  }
}
