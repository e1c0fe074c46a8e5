// The part of the window being rendered, and the mapping from logical coordinates to its pixels.
import { PIXELS, TILE_PIXELS } from "../memory";
import { round } from "../numbers";

/** Pixels for each logical one. */
export let zoom: f32 = 1;
export let originX: f32 = 0;
export let originY: f32 = 0;

/** In the window's pixels. Always inside the tile. */
export let clipLeft = 0;
export let clipTop = 0;
export let clipRight = 0;
export let clipBottom = 0;

let tileLeft = 0;
let tileTop = 0;
let tileRight = 0;
let tileBottom = 0;

/** Roughly the pixels that one widget has visited in this tile. A drawing that would take too long stops at the limit. */
let effort = 0;
const MOST_EFFORT = 100 * TILE_PIXELS;

export function spend(amount: i32): void {
  effort += amount;
}

export function isExhausted(): bool {
  return effort > MOST_EFFORT;
}

export function resetEffort(): void {
  effort = 0;
}

export function setZoom(scale: f32): void {
  zoom = scale;
}

export function setOrigin(x: f32, y: f32): void {
  originX = x;
  originY = y;
}

export function pixelX(x: f32): f32 {
  return originX + x * zoom;
}

export function pixelY(y: f32): f32 {
  return originY + y * zoom;
}

export function setTile(left: i32, top: i32, right: i32, bottom: i32): void {
  tileLeft = left;
  tileTop = top;
  tileRight = right;
  tileBottom = bottom;
  unclip();
}

export function unclip(): void {
  clipLeft = tileLeft;
  clipTop = tileTop;
  clipRight = tileRight;
  clipBottom = tileBottom;
}

/** Narrows the clip. False if nothing is left of it. */
export function clip(x: f32, y: f32, width: f32, height: f32): bool {
  clipLeft = max(clipLeft, round(pixelX(x) + 0.01));
  clipTop = max(clipTop, round(pixelY(y) + 0.01));
  clipRight = min(clipRight, round(pixelX(x + width) + 0.01));
  clipBottom = min(clipBottom, round(pixelY(y + height) + 0.01));
  return clipLeft < clipRight && clipTop < clipBottom;
}

/** The address that the pixel at x = 0 of this row would have. */
export function rowAddress(y: i32): usize {
  return PIXELS + 4 * ((y - tileTop) * (tileRight - tileLeft) - tileLeft);
}

/** These four give the clipped range of pixels that a range of coordinates touches. The ends are exclusive. */
export function firstColumn(x: f32): i32 {
  return max(clipLeft, round(x - 0.5));
}

export function endColumn(x: f32): i32 {
  return min(clipRight, round(x + 0.5));
}

export function firstRow(y: f32): i32 {
  return max(clipTop, round(y - 0.5));
}

export function endRow(y: f32): i32 {
  return min(clipBottom, round(y + 0.5));
}
