// Colours are 0xTTRRGGBB, where TT is transparency, so that a plain 0xRRGGBB is opaque.
import { clampUnit, greater, round } from "../numbers";

/** Coverage and shares of a blend count up to this. */
export const FULL: i32 = 256;

const ALTERNATE: u32 = 0x00ff00ff;

/** `share` is that of `to`, from 0 to 1. */
export function mix(from: u32, to: u32, share: f32): u32 {
  const part = <u32>round(share * <f32>FULL);
  const rest = FULL - part;
  const low = ((from & ALTERNATE) * rest + (to & ALTERNATE) * part) >>> 8;
  const high = ((from >>> 8) & ALTERNATE) * rest + ((to >>> 8) & ALTERNATE) * part;
  return (low & ALTERNATE) | (high & ~ALTERNATE);
}

export function faded(color: u32, opacity: f32): u32 {
  return mix(color | 0xff000000, color, opacity);
}

let nearColor: u32 = 0;
let farColor: u32 = 0;
let nearY: f32 = 0;
let reach: f32 = 1;

/** Shapes get `near` at the pixel row `y`, turning to `far` at `distance` above or below it. */
export function setGradient(near: u32, far: u32, y: f32, distance: f32): void {
  nearColor = near;
  farColor = far;
  nearY = y;
  reach = greater(distance, 1);
}

export function setInk(color: u32): void {
  setGradient(color, color, 0, 1);
}

let rowColor: u32 = 0;
let rowOpacity = 0;

export function loadInk(row: i32): void {
  const color = mix(nearColor, farColor, clampUnit(abs(<f32>row + 0.5 - nearY) / reach));
  const opacity = 255 - <i32>(color >>> 24);
  rowColor = color & 0xffffff;
  rowOpacity = opacity + (opacity >> 7);
}

/** Lays the loaded ink on the pixels between two addresses, four at a time while it can. */
export function paintRun(start: usize, end: usize, coverage: i32): void {
  const part = <u32>(coverage * rowOpacity) >>> 8;
  const rest = FULL - part;
  const redBlue = (rowColor & ALTERNATE) * part + 0x800080;
  const green = ((rowColor >>> 8) & 0xff) * part + 0x80;
  let at = start;
  if (part === 0) return;
  if (part === FULL) for (const color = i32x4.splat(rowColor); at + 16 <= end; at += 16) v128.store(at, color);
  for (; at + 16 <= end; at += 16) {
    const under = v128.load(at);
    const kept = i16x8.splat(<i16>rest);
    const outer = i16x8.add(i16x8.mul(v128.and(under, i16x8.splat(0xff)), kept), i32x4.splat(redBlue));
    const inner = i16x8.add(i16x8.mul(i16x8.shr_u(under, 8), kept), i32x4.splat(green));
    v128.store(at, v128.or(i16x8.shr_u(outer, 8), v128.and(inner, i32x4.splat(0xff00))));
  }
  for (; at < end; at += 4) {
    const under = load<u32>(at);
    const outer = (((under & ALTERNATE) * rest + redBlue) >>> 8) & ALTERNATE;
    store<u32>(at, outer | ((((under >>> 8) & 0xff) * rest + green) & 0xff00));
  }
}
