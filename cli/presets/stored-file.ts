import { readFileSync, statSync } from "node:fs";
import { decodeState, LARGEST_STATE, StateError } from "../host/state-format.js";
import { stateTag } from "../project/ids.js";
import type { Plugin } from "../project/plugin.js";
import { concerning, UserError } from "../support/errors.js";

const LARGEST_FILE = LARGEST_STATE + 2 ** 20;

/** Reads a binary preset file through `unwrap`, which may throw a StateError, and checks the state that it finds. */
export function readStoredFile<Found extends { state: Uint8Array }>(
  plugin: Plugin,
  path: string,
  unwrap: (bytes: Buffer) => Found,
): Found {
  try {
    if (statSync(path).size > LARGEST_FILE) throw new StateError("is larger than 256 MB");
    const found = unwrap(concerning(path, () => readFileSync(path)));
    decodeState(stateTag(plugin.id), found.state);
    return found;
  } catch (error) {
    throw error instanceof StateError ? new UserError(`${path}: this preset ${error.message}.`) : error;
  }
}
