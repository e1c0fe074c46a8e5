// Every output sample is `level` times the sum of the file's bytes, or `level` alone with no file. State version 1 held
// twice the level. Its other ids are those that the LV2 wrapper would like for its own ports.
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
  RawFile,
  rawFile,
  SavedState,
} from "truce-ts/plugin";

export default class Sampler extends PluginLogic {
  level: FloatParam = floatParam({ id: "level", name: "Level", max: 4, initial: 1, unit: '%"x' });
  enabled: BoolParam = boolParam({ id: "lv2_enabled", group: 'A "b"/c' });
  share: FloatParam = floatParam({ id: "lv2_in_1", unit: "%", min: 1e-7 });
  table: RawFile = rawFile({ id: "table", name: "Table" });

  migrateState(state: SavedState): bool {
    state.set("level", state.get("level") / 2);
    return true;
  }

  process(buffer: AudioBuffer, events: EventList, context: ProcessContext): ProcessStatus {
    let sum: f32 = this.table.loaded ? 0 : 1;
    for (let i = 0; i < this.table.bytes.length; i++) sum += f32(this.table.bytes[i]);
    for (let ch = 0; ch < buffer.channels; ch++) buffer.output(ch).fill(sum * this.level.value);
    return ProcessStatus.Normal;
  }
}
