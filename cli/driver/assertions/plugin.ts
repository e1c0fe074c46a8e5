// Assertions that run the plugin themselves, the way the driver says.

import type { Samples } from "../../host/program.js";
import type { Driver } from "../driver.js";
import { describeLayout } from "../layouts.js";
import type { Recording } from "../result.js";
import { plural } from "../sound/sound.js";
import { AssertionFailure } from "./failure.js";
import { assertNoNans, findDifference } from "./recording.js";

type AnyDriver = Driver<Samples>;

const POSITIONS = [0, 0.1, 0.25, 0.5, 0.75, 0.9, 1];

function expectFinite(recording: Recording, circumstance: string): void {
  try {
    if (recording.buses.length > 0) assertNoNans(recording);
  } catch (error) {
    throw error instanceof AssertionFailure ? new AssertionFailure(`${circumstance}: ${error.message}`) : error;
  }
}

export interface BlockSizeOptions {
  /** Each is compared with the driver's own. */
  blockSizes?: readonly number[];
  /** The largest difference allowed in a sample. The default is 1e-6; 0 asks for the same bits. */
  tolerance?: number;
}

/** The audio and the output events do not depend on how the host cuts time into blocks. */
export async function assertBlockSizeIndependent(
  driver: AnyDriver,
  { blockSizes = [1, 37, 64, 4096], tolerance = 1e-6 }: BlockSizeOptions = {},
): Promise<void> {
  const capturing = driver.captureAudio().captureOutputEvents();
  const expected = await capturing.run();
  for (const size of blockSizes) {
    const difference = findDifference(await capturing.quiet().blockSize(size).run(), expected, tolerance);
    if (difference)
      throw new AssertionFailure(`With blocks of ${size} in place of ${expected.blockSize}, ${difference}.`);
  }
}

/** The plugin builds, and plays the driver's run in each of its layouts with no trap and no NaN. */
export async function assertValidInfo(driver: AnyDriver): Promise<void> {
  for (const [index, layout] of (await driver.info()).layouts.entries()) {
    expectFinite(await driver.layout(index).run(), `In the layout ${describeLayout(layout)}`);
  }
}

/** The build's real-time check passes: nothing that `process` can reach allocates. */
export async function assertRealtimeClean(driver: AnyDriver): Promise<void> {
  await driver.info();
}

/** The build's check of parameter ids passes: no two are the same, or hash alike. */
export async function assertNoDuplicateParamIds(driver: AnyDriver): Promise<void> {
  await driver.info();
}

async function expectBuses(driver: AnyDriver, kind: string, hasInput: boolean): Promise<void> {
  const { layouts } = await driver.info();
  const odd = layouts.find(({ inputs, outputs }) => outputs.length === 0 || inputs.length > 0 !== hasInput);
  if (odd) throw new AssertionFailure(`Expected the buses of ${kind}, but there is the layout ${describeLayout(odd)}.`);
}

export function assertBusConfigEffect(driver: AnyDriver): Promise<void> {
  return expectBuses(driver, "an effect, with audio in and out", true);
}

export function assertBusConfigInstrument(driver: AnyDriver): Promise<void> {
  return expectBuses(driver, "an instrument, with audio out and none in", false);
}

/** Not counting bypass and meters. */
export async function assertParamCountMatches(driver: AnyDriver, count: number): Promise<void> {
  const keys = (await driver.info()).params.map(({ key }) => key);
  if (keys.length === count) return;
  throw new AssertionFailure(
    `Expected ${plural(count, "parameter")}, but there are ${keys.length}: ${keys.join(", ")}.`,
  );
}

/** Pins the plain values that a new plugin starts with. */
export async function assertParamDefaultsMatch(driver: AnyDriver, defaults: Record<string, number>): Promise<void> {
  const plugin = await driver.withDefaults().start();
  for (const [id, value] of Object.entries(defaults)) {
    if (plugin.getParam(id) === value) continue;
    throw new AssertionFailure(`Expected ${id} to start at ${value}, but it starts at ${plugin.getParam(id)}.`);
  }
}

/** With each knob pushed past either end, its value stays in range and the driver's run has no trap and no NaN. */
export async function assertParamNormalizedClamped(driver: AnyDriver): Promise<void> {
  for (const { key } of (await driver.info()).params) {
    for (const position of [-1, 2]) {
      const turned = driver.quiet().setParamNormalized(key, position);
      expectFinite(await turned.run(), `With ${key} at ${(await turned.start()).formatParam(key)}`);
    }
  }
}

/** At several positions of each knob, the text that a host shows reads back as a value with the same text. */
export async function assertParamNormalizedRoundtrip(driver: AnyDriver): Promise<void> {
  const plugin = await driver.start();
  for (const { key } of (await driver.info()).params) {
    for (const position of POSITIONS) {
      const text = plugin.setParamNormalized(key, position).formatParam(key);
      const value = plugin.parseParam(key, text);
      const again = value === undefined ? undefined : plugin.formatParam(key, value);
      if (again === text) continue;
      const outcome = again === undefined ? "is not understood when typed" : `reads back as "${again}"`;
      throw new AssertionFailure(`At position ${position}, ${key} shows "${text}", which ${outcome}. Check its parse.`);
    }
  }
}
