// The plugin's side of saving and loading. The host reads and writes the format itself.
import { filePorts } from "../plugin/files";
import { SavedState, SavedValues } from "../plugin/saved-state";
import { reply } from "./host";
import { takeBytes, takeText } from "./inbox";
import { freshPorts, plugin } from "./lifecycle";

const staged = new SavedValues();
let stagedData = new Uint8Array(0);

export function saveState(): void {
  // This may be a copy of an instance that faulted inside `process`.
  __arraysAreFixed = false;
  const bytes = plugin().saveState();
  reply(bytes.dataStart, bytes.length);
}

/** Takes the custom bytes of a state from the inbox. */
export function stageData(): void {
  stagedData = takeBytes();
}

export function stageValue(id: u32, value: f64): void {
  staged.add(id, value);
}

/** NaN when there is none. */
export function stagedValue(id: u32): f64 {
  return staged.find(id);
}

/** Replies with the custom bytes as they now are. */
export function migrateState(version: u32): bool {
  const state = new SavedState(version, stagedData, staged);
  const accepted = plugin().migrateState(state);
  stagedData = state.data;
  reply(stagedData.dataStart, stagedData.length);
  return accepted;
}

export function loadState(): bool {
  const data = stagedData;
  stagedData = new Uint8Array(0);
  return data.length === 0 || plugin().loadState(data);
}

/** Takes a path from the inbox. `loadFile` or `failFile` follows. */
export function nameFile(port: i32): void {
  filePorts[port].path = takeText();
  freshPorts.push(filePorts[port]);
}

/** Takes the file's bytes from the inbox. */
export function loadFile(port: i32): void {
  filePorts[port].loaded = true;
  filePorts[port].accept(takeBytes());
}

/** Takes from the inbox the reason why the file could not be read. */
export function failFile(port: i32): void {
  filePorts[port].refuse(takeText());
}

export function fileIsLoaded(port: i32): bool {
  return filePorts[port].loaded;
}
