import type { ParamInfo } from "../../compiler/manifest.js";
import { clampParam, settableParams } from "../../host/params.js";
import type { PluginProgram } from "../../host/program.js";
import { decodeState, encodeState, type SavedState } from "../../host/state-format.js";
import { fromBase64, toBase64 } from "./bytes.js";

export function valueIn({ values }: SavedState, param: ParamInfo): number {
  return clampParam(param, values.get(param.id) ?? Number.NaN);
}

/** Throws for text that is no state of this plugin. */
export function stateFromText(program: PluginProgram, text: string): SavedState {
  return decodeState(program.stateTag, fromBase64(text));
}

/** With the value of each parameter that this build has, and of no other. */
export function stateToText(program: PluginProgram, state: SavedState): string {
  const values = new Map(settableParams(program.manifest).map((param) => [param.id, valueIn(state, param)]));
  return toBase64(encodeState(program.stateTag, { ...state, values }));
}
