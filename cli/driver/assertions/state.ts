// Assertions on saving and loading.

import type { Samples } from "../../host/program.js";
import { decodeState, encodeState } from "../../host/state-format.js";
import { paramId } from "../../project/ids.js";
import type { Driver } from "../driver.js";
import type { BlockRunner } from "../runner.js";
import { AssertionFailure } from "./failure.js";

type AnyDriver = Driver<Samples>;

/** What an earlier release of the plugin saved. */
export interface OldState {
  /** Its `state_version`. */
  version: number;
  /** Plain values by id, which need not exist any more. */
  params?: Record<string, number>;
  /** What its `saveState` returned. */
  data?: ArrayLike<number>;
  /** Paths by file port. */
  files?: Record<string, string>;
}

/** The bytes of such a state, for `stateBlob` and `loadState`. */
export async function makeState(
  driver: AnyDriver,
  { version, params = {}, data = [], files = {} }: OldState,
): Promise<Uint8Array> {
  const byHash = <Value>(entries: Record<string, Value>) =>
    new Map(Object.entries(entries).map(([id, value]) => [paramId(id), value]));
  const state = { version, values: byHash(params), custom: Uint8Array.from(data), paths: byHash(files) };
  return encodeState((await driver.info()).stateTag, state);
}

async function bytesOf(driver: AnyDriver, state: OldState | Uint8Array): Promise<Uint8Array> {
  return state instanceof Uint8Array ? state : makeState(driver, state);
}

async function loadIntoNew(driver: AnyDriver, bytes: Uint8Array, what: string): Promise<BlockRunner<Samples>> {
  const plugin = await driver.withDefaults().start();
  if (plugin.loadState(bytes)) return plugin;
  throw new AssertionFailure(`Expected ${what} to load. ${plugin.advance(0).warnings.at(-1)}`);
}

function expectValues(plugin: BlockRunner<Samples>, values: Record<string, number>, tolerance: number): void {
  for (const [id, value] of Object.entries(values)) {
    if (Math.abs(plugin.getParam(id) - value) <= tolerance * Math.max(1, Math.abs(value))) continue;
    throw new AssertionFailure(`Expected ${id} to be ${value} after loading, but it is ${plugin.getParam(id)}.`);
  }
}

async function expectRoundTrip(driver: AnyDriver, original: BlockRunner<Samples>): Promise<void> {
  const saved = original.saveState();
  const restored = await loadIntoNew(driver, saved, "the plugin's own state");
  expectValues(restored, original.readings.params, 0);

  const { stateTag } = await driver.info();
  const [before, after] = [decodeState(stateTag, saved).custom, decodeState(stateTag, restored.saveState()).custom];
  const place = before.findIndex((byte, index) => byte !== after[index]);
  if (place < 0 && before.length === after.length) return;
  const difference =
    before.length === after.length
      ? `byte ${place} is ${after[place]} rather than ${before[place]}`
      : `there are ${after.length} bytes rather than ${before.length}`;
  throw new AssertionFailure(`saveState() gives other bytes after loadState() and reset(): ${difference}.`);
}

/** What the plugin saves after the driver's run, and again with every knob moved, makes a new plugin save the same. */
export async function assertStateRoundTrip(driver: AnyDriver): Promise<void> {
  const { plugin } = await driver.run();
  await expectRoundTrip(driver, plugin);
  for (const { key } of (await driver.info()).params) {
    plugin.setParamNormalized(key, plugin.getParamNormalized(key) < 0.5 ? 0.8 : 0.2);
  }
  plugin.step();
  await expectRoundTrip(driver, plugin);
}

/** An older state loads, and gives these plain values, to within a millionth. */
export async function assertStateMigration(
  driver: AnyDriver,
  old: OldState | Uint8Array,
  expected: Record<string, number>,
): Promise<void> {
  expectValues(await loadIntoNew(driver, await bytesOf(driver, old), "the old state"), expected, 1e-6);
}

export async function assertStateMigrationRejected(driver: AnyDriver, old: OldState | Uint8Array): Promise<void> {
  if (!(await driver.start()).loadState(await bytesOf(driver, old))) return;
  throw new AssertionFailure("Expected the old state to be refused, but it loaded.");
}

/** Whether or not each state is accepted, the plugin must not trap on it, or in the block after it. */
async function survive(driver: AnyDriver, states: [description: string, bytes: Uint8Array][]): Promise<void> {
  const plugin = await driver.quiet().start();
  for (const [description, bytes] of states) {
    try {
      plugin.loadState(bytes);
      plugin.step();
    } catch (error) {
      throw new AssertionFailure(`With ${description}: ${(error as Error).message}`);
    }
  }
}

/** The checksum stops a damaged file early, so this also hands `loadState` damaged bytes under a good checksum. */
export async function assertCorruptStateNoCrash(driver: AnyDriver): Promise<void> {
  const { stateTag } = await driver.info();
  const saved = (await driver.run()).plugin.saveState();
  const state = decodeState(stateTag, saved);
  const { custom } = state;
  const holding = (bytes: Uint8Array) => encodeState(stateTag, { ...state, custom: bytes });
  await survive(driver, [
    ["a state that is cut short", saved.subarray(0, -1)],
    ["a state of other bytes", saved.map((byte) => byte ^ 0x5a)],
    ["only the first of its own bytes", holding(custom.subarray(0, 1))],
    ["the first half of its own bytes", holding(custom.subarray(0, custom.length >> 1))],
    ["all but the last of its own bytes", holding(custom.subarray(0, -1))],
    ["its own bytes twice over", holding(Buffer.concat([custom, custom]))],
    ["its own bytes all 0", holding(custom.map(() => 0))],
    ["its own bytes all 255", holding(custom.map(() => 255))],
  ]);
}

export async function assertEmptyStateNoCrash(driver: AnyDriver): Promise<void> {
  const { stateVersion } = await driver.info();
  await survive(driver, [
    ["a state of no bytes", new Uint8Array(0)],
    ["a state with no values", await makeState(driver, { version: stateVersion })],
    ["a state with no values from version 0", await makeState(driver, { version: 0 })],
  ]);
}
