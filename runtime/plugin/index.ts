// truce-ts/plugin. docs/api.md is the manual.
/// <reference path="../globals.d.ts" />

export { decodeSound, soundAsset } from "../sound/decode";
export { Sound } from "../sound/sound";
export { SoundFile, soundFile } from "../sound/sound-file";
export { AudioBuffer, AudioBuffer64 } from "./buffer";
export { BusLayout } from "./bus-layout";
export { ProcessContext, ProcessStatus } from "./context";
export { EventOutput } from "./event-output";
export { Event, EventList, EventType, Expression } from "./events";
export { asset, FilePort, RawFile, rawFile } from "./files";
export { INFINITE_TAIL, PluginLogic, PluginLogic64 } from "./logic";
export { Meter, meter } from "./meter";
export { Scale } from "./param-options";
export {
  BoolParam,
  boolParam,
  EnumParam,
  enumParam,
  FloatParam,
  floatParam,
  IntParam,
  intParam,
  Param,
} from "./params";
export { SavedState } from "./saved-state";
export { load2, load4, store2, store4 } from "./simd";
export { Transport } from "./transport";
export { dbToGain, dbToGain64, gainToDb, noteToHz } from "./units";
