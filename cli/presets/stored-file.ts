import { decodeState, LARGEST_STATE, StateError } from "../host/state-format.js";
import { stateTag } from "../project/ids.js";
import type { Plugin } from "../project/plugin.js";
import { UserError } from "../support/errors.js";
import { MEGABYTE, readWithin } from "../support/read.js";

const LARGEST_FILE = LARGEST_STATE + MEGABYTE;

/** Reads a binary preset file through `unwrap`, which may throw a StateError, and checks the state that it finds. */
export function readStoredFile<Found extends { state: Uint8Array }>(
  plugin: Plugin,
  path: string,
  unwrap: (bytes: Buffer) => Found,
): Found {
  try {
    const found = unwrap(readWithin(path, LARGEST_FILE, `${path}: this preset is larger than 256 MB.`));
    decodeState(stateTag(plugin.id), found.state);
    return found;
  } catch (error) {
    throw error instanceof StateError ? new UserError(`${path}: this preset ${error.message}.`) : error;
  }
}
