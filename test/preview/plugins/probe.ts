// A gain whose output tells what else it knows. Tests edit its constants.
import { headless, Layout } from "truce-ts/editor";
import {
  AudioBuffer,
  BoolParam,
  boolParam,
  EventList,
  FloatParam,
  floatParam,
  PluginLogic,
  ProcessContext,
  ProcessStatus,
  SoundFile,
  soundFile,
} from "truce-ts/plugin";
import { FACTOR } from "./factor";

const IS_FRAGILE = false;

export default class Probe extends PluginLogic {
  level: FloatParam = floatParam({ id: "level", name: "Level", min: 0, max: 100, initial: 1, smoothMs: 5 });
  latch: BoolParam = boolParam({ id: "latch", name: "Latch", initial: false });
  risk: BoolParam = boolParam({ id: "risk", name: "Risk", initial: false });
  scale: SoundFile = soundFile({ id: "scale", name: "Scale", resample: false });
  /** Halves the output for good once Latch has been on. Only saved state remembers it. */
  isLatched: bool = false;

  layout(): Layout {
    return headless();
  }

  saveState(): Uint8Array {
    const bytes = new Uint8Array(1);
    bytes[0] = this.isLatched ? 1 : 0;
    return bytes;
  }

  loadState(data: Uint8Array): bool {
    this.isLatched = data[0] === 1;
    return true;
  }

  process(buffer: AudioBuffer, events: EventList, context: ProcessContext): ProcessStatus {
    assert(!(IS_FRAGILE && this.risk.value), "Too riské 🎛");
    if (this.latch.value) this.isLatched = true;
    const fromFile: f32 = this.scale.loaded ? this.scale.channel(0)[0] : 1;
    for (let i = 0; i < buffer.frames; i++) {
      const gain = this.level.next() * FACTOR * fromFile * (this.isLatched ? 0.5 : 1);
      for (let ch = 0; ch < buffer.channels; ch++) buffer.output(ch)[i] = buffer.input(ch)[i] * gain;
    }
    return ProcessStatus.Normal;
  }
}
