// Left is the input times `gain` and LEVEL. Right counts the loads of its own state, in 1024ths. Notes go through.
import {
  AudioBuffer,
  EventList,
  FloatParam,
  floatParam,
  Meter,
  meter,
  PluginLogic,
  ProcessContext,
  ProcessStatus,
} from "truce-ts/plugin";

const LEVEL: f32 = 1;

export default class Stamp extends PluginLogic {
  spare: FloatParam = floatParam({ id: "spare", name: "Spare", min: 0, max: 1 });
  gain: FloatParam = floatParam({ id: "gain", name: "Gain", min: 0, max: 1, initial: 1 });
  shown: Meter = meter({ id: "level", name: "Level", min: 0, max: 1 });
  loads: u8 = 0;

  saveState(): Uint8Array {
    return new Uint8Array(1).fill(this.loads);
  }

  loadState(data: Uint8Array): bool {
    this.loads = data[0] + 1;
    return true;
  }

  process(buffer: AudioBuffer, events: EventList, context: ProcessContext): ProcessStatus {
    for (let e = 0; e < events.length; e++) context.output.send(events[e]);
    for (let i = 0; i < buffer.frames; i++) {
      buffer.output(0)[i] = buffer.input(0)[i] * f32(this.gain.value) * LEVEL;
      if (buffer.channels > 1) buffer.output(1)[i] = f32(this.loads) / 1024;
    }
    this.shown.set(LEVEL);
    return ProcessStatus.Normal;
  }
}
