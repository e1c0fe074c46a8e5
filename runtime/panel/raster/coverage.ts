// Turns straight lines, in pixels, into how much of each pixel a shape covers. The sums are whole numbers, so a pixel
// comes out the same whichever tile it is rendered in.
import { COVERAGE, PIXELS } from "../memory";
import { clampUnit, greater, lesser, round } from "../numbers";
import { FULL, loadInk, paintRun } from "./ink";
import { clipLeft, clipRight, endColumn, endRow, firstColumn, firstRow, isExhausted, rowAddress, spend } from "./tile";

const EXTRA_BITS = 6;
const COVERED = <f32>(FULL << EXTRA_BITS);
const TO_COVERAGE: usize = COVERAGE - PIXELS;
const ROW_EFFORT = 8;

/** What has been touched. Empty while `bottom` is 0. */
let left = 0;
let top = 0;
let right = 0;
let bottom = 0;

function touch(y: i32, start: i32, end: i32): usize {
  if (bottom === 0) {
    left = start;
    right = end;
    top = y;
  }
  left = min(left, start);
  right = max(right, end);
  top = min(top, y);
  bottom = max(bottom, y + 1);
  spend(ROW_EFFORT + 4 * max(end - start, 0));
  return rowAddress(y) + TO_COVERAGE;
}

/** The integral of a ramp that rises from 0 to 1 between 0 and 1. */
function rampArea(x: f32): f32 {
  const rising = clampUnit(x);
  return rising * rising * 0.5 + greater(x - 1, 0);
}

/** An edge of a filled shape. Each pixel gets the change in coverage from its left neighbour. */
export function addEdge(x0: f32, y0: f32, x1: f32, y1: f32): void {
  spend(ROW_EFFORT);
  if (y0 === y1 || isExhausted()) return;
  const upper = lesser(y0, y1);
  const lower = greater(y0, y1);
  const lastRow = endRow(lower);
  for (let y = firstRow(upper); y < lastRow; y++) {
    const enters = greater(upper, <f32>y);
    const leaves = lesser(lower, <f32>(y + 1));
    if (leaves <= enters) continue;
    const xa = x0 + (x1 - x0) * ((enters - y0) / (y1 - y0));
    const xb = x0 + (x1 - x0) * ((leaves - y0) / (y1 - y0));
    const from = lesser(xa, xb);
    const to = greater(xa, xb);
    const rise = round((leaves - <f32>y) * COVERED) - round((enters - <f32>y) * COVERED);
    const height = <f32>(y1 > y0 ? rise : -rise);
    const start = min(firstColumn(from), clipRight);
    const end = max(endColumn(to + 1.01), clipLeft + 1);
    const row = touch(y, start, end);
    let before = 0;
    for (let x = start; x < end; x++) {
      const side = <f32>(x + 1);
      const isSimple = to - from < 0.01 || side - to >= 1;
      const share = isSimple ? clampUnit(side - to) : (rampArea(side - from) - rampArea(side - to)) / (to - from);
      const sum = round(share * height);
      store<i32>(row + 4 * x, load<i32>(row + 4 * x) + sum - before);
      before = sum;
    }
  }
}

/** A piece of a stroke, with round ends. Each pixel keeps the most that any piece gives it, so joints do not show. */
export function addCapsule(x0: f32, y0: f32, x1: f32, y1: f32, width: f32): void {
  spend(ROW_EFFORT);
  if (isExhausted()) return;
  const reach = greater(width, 1) * 0.5 + 0.5;
  const strength = lesser(width, 1) * COVERED;
  const dx = x1 - x0;
  const dy = y1 - y0;
  const inverseSquare = <f32>1 / (dx * dx + dy * dy + 1e-9);
  const lastRow = endRow(greater(y0, y1) + reach);
  for (let y = firstRow(lesser(y0, y1) - reach); y < lastRow; y++) {
    const down = <f32>y + 0.5 - y0;
    const xa = x0 + dx * clampUnit((down - reach) / dy);
    const xb = x0 + dx * clampUnit((down + reach) / dy);
    const start = firstColumn(lesser(xa, xb) - reach);
    const end = endColumn(greater(xa, xb) + reach);
    const row = touch(y, start, end);
    for (let x = start; x < end; x++) {
      const across = <f32>x + 0.5 - x0;
      const along = clampUnit((across * dx + down * dy) * inverseSquare);
      const offX = across - along * dx;
      const offY = down - along * dy;
      const coverage = round(clampUnit(reach - sqrt(offX * offX + offY * offY)) * strength);
      store<i32>(row + 4 * x, max(load<i32>(row + 4 * x), coverage));
    }
  }
}

function skipZeros(start: usize, end: usize): usize {
  let at = start;
  while (at + 32 <= end && !(load<u64>(at) | load<u64>(at, 8) | load<u64>(at, 16) | load<u64>(at, 24))) at += 32;
  while (at < end && load<i32>(at) === 0) at += 4;
  return at;
}

/** Lays the ink on what the edges or capsules cover, and forgets them. */
export function paintCoverage(isOfEdges: bool): void {
  for (let y = top; y < bottom; y++) {
    const row = rowAddress(y) + TO_COVERAGE;
    const end = row + 4 * right;
    let sum = 0;
    loadInk(y);
    spend(ROW_EFFORT + max(right - left, 0));
    for (let at = row + 4 * left; left < right && at < end; ) {
      const start = at;
      sum = (isOfEdges ? sum : 0) + load<i32>(at);
      store<i32>(at, 0);
      at += 4;
      if (isOfEdges || sum === 0) at = skipZeros(at, end);
      if (sum) paintRun(start - TO_COVERAGE, at - TO_COVERAGE, min(abs(sum) >>> EXTRA_BITS, FULL));
    }
  }
  bottom = 0;
}
