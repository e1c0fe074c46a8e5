// Everything that a host can call, apart from `process` and the editor's calls, which generated entry files add.
// wrappers/core/dsp.h and cli/compiler/run/exports.ts declare the same functions.
import { meters } from "../plugin/meter";
import { formatValue } from "./format-value";
import { reply } from "./host";
import { takeText } from "./inbox";
import { specAt } from "./param-spec";
import { parseValue } from "./parse-value";
import { buffers } from "./spans";
import { noteQueue, paramQueue, sysexPool, wireTransport } from "./wire";

export { reserveInbox } from "./inbox";
export { activate, latency, reset, resetRealtime, tail } from "./lifecycle";
export { beginBlock, endSpan, modulateParam, nextSpan, setParam } from "./spans";
export {
  failFile,
  fileIsLoaded,
  loadFile,
  loadState,
  migrateState,
  nameFile,
  saveState,
  stageData,
  stagedValue,
  stageValue,
} from "./state";

export function noteQueueAddress(): usize {
  return noteQueue;
}

export function paramQueueAddress(): usize {
  return paramQueue;
}

export function sysexAddress(): usize {
  return sysexPool;
}

export function transportAddress(): usize {
  return changetype<usize>(wireTransport);
}

/** Holds until the next activation. Channels count over all buses. */
export function channelAddress(isOutput: bool, channel: i32): usize {
  return buffers.address(isOutput, channel);
}

export function meterLevel(index: i32): f32 {
  return meters[index].value;
}

/** Replies with the text. */
export function formatParam(index: i32, value: f64): void {
  const text = formatValue(specAt(index), value);
  reply(changetype<usize>(text), text.length * 2);
}

/** Takes the text from the inbox. NaN when it is no value. */
export function parseParam(index: i32): f64 {
  return parseValue(specAt(index), takeText());
}

/** Only between other calls: the collector knows nothing of the stack. */
export function collect(): void {
  __collect();
}
