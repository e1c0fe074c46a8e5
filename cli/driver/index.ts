// `truce-ts/test`. docs/testing.md is its manual.

export type { Samples } from "../host/program.js";
export type { TransportChange } from "../host/transport.js";
export * from "./assertions/editor.js";
export { peak, type Region, rms } from "./assertions/levels.js";
export * from "./assertions/plugin.js";
export { assertRealtimeClean as assertNoAudioAlloc } from "./assertions/plugin.js";
export {
  assertMeterAbove,
  assertMeterBelow,
  assertNoNans,
  assertNonzero,
  assertNonzeroAfter,
  assertNonzeroBetween,
  assertOutputEventCount,
  assertPeakBelow,
  assertSilence,
  assertSilenceAfter,
  assertSilenceBetween,
} from "./assertions/recording.js";
export * from "./assertions/state.js";
export type { ParamValue } from "./controls.js";
export { type Driver, type DriverResult, driver, type PluginInfo } from "./driver.js";
export type { EditorDriver, Screenshot } from "./editor/editor-driver.js";
export type { Gesture } from "./editor/session.js";
export type { Control } from "./editor/targets.js";
export type { Expression, PluginEvent } from "./events.js";
export { PluginFault } from "./guard.js";
export * from "./inputs.js";
export type { BlockSnapshot, Readings, Recording } from "./result.js";
export type { BlockRunner } from "./runner.js";
export type { ChannelOptions, NoteOptions, Script } from "./script.js";
export type { BitDepth } from "./sound/encodings.js";
