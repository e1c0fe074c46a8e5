// Parameter values, with the arithmetic of wrappers/core/params.c.
import type { Manifest, ParamInfo } from "../compiler/manifest.js";
import { BYPASS_ID } from "../project/ids.js";

const BYPASS: ParamInfo = {
  id: BYPASS_ID,
  key: "bypass",
  name: "Bypass",
  unit: "",
  group: "",
  kind: "bool",
  scale: "linear",
  min: 0,
  max: 1,
  initial: 0,
  skew: 1,
  choices: [],
  automatable: true,
  hidden: false,
};

/** What a host can set, by index: the author's parameters, then bypass. */
export function settableParams(manifest: Manifest): ParamInfo[] {
  return [...manifest.params, BYPASS];
}

/** All that a host shows, by index: what it can set, then the meters. */
export function shownParams(manifest: Manifest): ParamInfo[] {
  const meters = manifest.meters.map(
    (meter): ParamInfo => ({ ...BYPASS, ...meter, kind: "float", automatable: false }),
  );
  return [...settableParams(manifest), ...meters];
}

/** These two round as the native ones do, which Math.log and Math.exp do not. */
function portableLog(positive: number): number {
  let [x, exponent] = [positive, 0];
  for (; x > 1.5; exponent++) x *= 0.5;
  for (; x < 0.75; exponent--) x *= 2;
  const ratio = (x - 1) / (x + 1);
  let series = 0;
  for (let odd = 25; odd > 0; odd -= 2) series = series * ratio * ratio + 1 / odd;
  return exponent * Math.LN2 + 2 * ratio * series;
}

function portableExp(power: number): number {
  if (power < -750) return 0;
  const x = Math.min(power, 750);
  let exponent = Math.trunc(x / Math.LN2);
  const rest = x - exponent * Math.LN2;
  let result = 1;
  for (let term = 20; term > 0; term--) result = 1 + (result * rest) / term;
  for (; exponent > 0; exponent--) result *= 2;
  for (; exponent < 0; exponent++) result *= 0.5;
  return result;
}

const clampUnit = (x: number): number => (x > 0 ? Math.min(x, 1) : 0);

export function clampParam({ kind, min, max, initial }: ParamInfo, value: number): number {
  if (Number.isNaN(value)) return initial;
  const inRange = value < min ? min : value > max ? max : value;
  // Adding 0 turns -0 into 0, as the native trip through an integer does.
  return kind === "float" ? inRange : Math.trunc(inRange) + 0;
}

export function normalise(param: ParamInfo, plain: number): number {
  const value = clampParam(param, plain);
  const share = clampUnit((value - param.min) / (param.max - param.min));
  if (share === 0 || share === 1 || param.scale === "linear") return share;
  if (param.scale === "skewed") return clampUnit(portableExp(portableLog(share) * param.skew));
  const bottom = portableLog(param.min);
  return clampUnit((portableLog(value) - bottom) / (portableLog(param.max) - bottom));
}

export function denormalise(param: ParamInfo, position: number): number {
  if (Number.isNaN(position)) return param.initial;
  if (position <= 0) return param.min;
  if (position >= 1) return param.max;
  return clampParam(param, valueAt(param, position));
}

function valueAt({ kind, scale, min, max, skew }: ParamInfo, position: number): number {
  const range = max - min;
  if (kind !== "float") return min + Math.trunc(position * (range + 1));
  if (scale === "skewed") return min + portableExp(portableLog(position) / skew) * range;
  if (scale === "linear") return min + position * range;
  const bottom = portableLog(min);
  return portableExp(bottom + position * (portableLog(max) - bottom));
}
