import {
  AudioBuffer,
  BoolParam,
  boolParam,
  EnumParam,
  EventList,
  enumParam,
  FloatParam,
  floatParam,
  IntParam,
  intParam,
  PluginLogic,
  ProcessContext,
  ProcessStatus,
  RawFile,
  rawFile,
  SavedState,
} from "truce-ts/plugin";

/** Every kind of state. It scales its input by `level`, and adds the first of its own bytes. */
export default class Probe extends PluginLogic {
  level: FloatParam = floatParam({ id: "level", name: "Level", min: 0, max: 2, initial: 1 });
  cutoff: FloatParam = floatParam({ id: "cutoff", name: "Cutoff", min: 20, max: 20000, initial: 1000, unit: "Hz" });
  voices: IntParam = intParam({ id: "voices", name: "Voices", min: 1, max: 8 });
  wave: EnumParam = enumParam({ id: "wave", name: "Wave", choices: ["Sine", "Saw", "Carré"] });
  mono: BoolParam = boolParam({ id: "mono", name: "Mono" });
  table: RawFile = rawFile({ id: "table", name: "Table" });
  private offset: u8 = 0;

  process(buffer: AudioBuffer, events: EventList, context: ProcessContext): ProcessStatus {
    for (let ch = 0; ch < buffer.channels; ch++) {
      for (let i = 0; i < buffer.frames; i++)
        buffer.output(ch)[i] = buffer.input(ch)[i] * <f32>this.level.value + <f32>this.offset;
    }
    return ProcessStatus.Normal;
  }

  saveState(): Uint8Array {
    return new Uint8Array(this.offset > 0 ? 1 : 0).fill(this.offset);
  }

  loadState(data: Uint8Array): bool {
    this.offset = data[0];
    return data.length === 1;
  }

  /** Version 1 counted the level in halves. */
  migrateState(state: SavedState): bool {
    if (state.has("level")) state.set("level", state.get("level") / 2);
    return true;
  }
}
