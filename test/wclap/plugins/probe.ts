// Output = the input times `level`, plus the first byte of the file. Hidden parameters and 12345 Hz make it misbehave.
import {
  AudioBuffer,
  EventList,
  FloatParam,
  floatParam,
  IntParam,
  intParam,
  PluginLogic,
  ProcessContext,
  ProcessStatus,
  RawFile,
  rawFile,
} from "truce-ts/plugin";

function descend(depth: i32, seed: f32): f32 {
  return depth === 0 ? 0 : descend(depth - 1, seed) * seed + descend(0, seed);
}

export default class Probe extends PluginLogic {
  level: FloatParam = floatParam({ id: "level", name: "Level", max: 2, initial: 1 });
  index: IntParam = intParam({ id: "index", max: 100000, hidden: true });
  depth: IntParam = intParam({ id: "depth", max: 10000000, hidden: true });
  offset: RawFile = rawFile({ id: "offset" });
  ballast: Uint8Array = new Uint8Array(0);

  reset(sampleRate: f64, maxBlockSize: i32): void {
    this.ballast = new Uint8Array(sampleRate === 12345 ? 900 << 20 : 0);
  }

  process(buffer: AudioBuffer, events: EventList, context: ProcessContext): ProcessStatus {
    const offset = this.offset.loaded ? f32(this.offset.bytes[0]) : descend(this.depth.value, this.level.value);
    for (let ch = 0; ch < buffer.channels; ch++)
      for (let i = 0; i < buffer.frames; i++)
        buffer.output(ch)[i] = buffer.input(ch)[i + this.index.value] * this.level.value + offset;
    return ProcessStatus.Normal;
  }
}
