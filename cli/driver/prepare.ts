// The values, state and files that a plugin has before it is activated.
import { PluginHost } from "../host/plugin-host.js";
import type { PluginProgram, Surroundings } from "../host/program.js";
import { decodeState, LARGEST_STATE, type SavedState, StateError } from "../host/state-format.js";
import { UserError } from "../support/errors.js";
import { readWithin } from "../support/read.js";
import type { Guard } from "./guard.js";

export interface Preparation {
  /** `label` begins a sentence about it. Only a preset has a `name`. */
  state?: { bytes: Uint8Array; label: string; name?: string } | undefined;
  /** Absolute paths by port id. These and the values take the place of the state's. */
  paths: Map<number, string>;
  /** Plain values by index. */
  values: Map<number, number>;
}

export function readStateFile(path: string): NonNullable<Preparation["state"]> {
  const label = `${path}: this state`;
  return { bytes: readWithin(path, LARGEST_STATE, `${label} is larger than 256 MB.`), label };
}

export function prepareHost(
  program: PluginProgram,
  surroundings: Surroundings,
  guard: Guard,
  { state, paths, values }: Preparation,
): PluginHost {
  const host = guard.run("while being constructed", () => new PluginHost(program, surroundings));
  try {
    const blank: SavedState = { version: program.stateVersion, values: new Map(), custom: new Uint8Array(0), paths };
    const saved = state ? decodeState(program.stateTag, state.bytes) : blank;
    if (state || paths.size > 0) {
      const merged = { ...saved, paths: new Map([...saved.paths, ...paths]) };
      guard.run("while loading its state and files", () => host.loadState(merged));
    }
  } catch (error) {
    throw error instanceof StateError ? new UserError(`${state?.label} ${error.message}.`) : error;
  }
  for (const [index, value] of values) host.setParam(index, value);
  return host;
}
