// Rounded rectangles, discs and their shadows, by each pixel's distance from the edge.
import { clamp, clampUnit, greater, lesser, round, snap } from "../numbers";
import { FULL, loadInk, paintRun, setGradient } from "./ink";
import { endColumn, endRow, firstColumn, firstRow, pixelX, pixelY, rowAddress, zoom } from "./tile";

/** The width of the edge in logical pixels, or 0 for a sharp one. */
let blur: f32 = 0;
let isInverted = false;

function paintBox(left: f32, top: f32, right: f32, bottom: f32, corner: f32, upper: u32, lower: u32): void {
  const softness = greater(blur * zoom, 1);
  const margin = softness * 0.5;
  const radius = clamp(corner * zoom, margin, lesser(right - left, bottom - top) * 0.5);
  const start = firstColumn(left - margin);
  const end = endColumn(right + margin);
  const flatEnd = min(end, round(right - radius - 0.5));
  const lastRow = endRow(bottom + margin);
  setGradient(upper, lower, top, bottom - top);
  for (let y = firstRow(top - margin); y < lastRow; y++) {
    const row = rowAddress(y);
    const middle = <f32>y + 0.5;
    const dy = greater(greater(top + radius - middle, middle - bottom + radius), 0);
    loadInk(y);
    for (let x = start; x < end; ) {
      const centre = <f32>x + 0.5;
      const dx = greater(greater(left + radius - centre, centre - right + radius), 0);
      let inside = clampUnit((radius - sqrt(dx * dx + dy * dy)) / softness + 0.5);
      if (blur > 0) inside *= inside;
      const coverage = round(inside * <f32>FULL);
      const next = dx > 0 ? x + 1 : max(x + 1, flatEnd);
      paintRun(row + 4 * x, row + 4 * next, isInverted ? FULL - coverage : coverage);
      x = next;
    }
  }
}

/** Its sides fall on whole pixels, and it shades from `upper` to `lower`. */
export function shadedBox(x: f32, y: f32, width: f32, height: f32, corner: f32, upper: u32, lower: u32): void {
  const left = snap(pixelX(x));
  const top = snap(pixelY(y));
  const right = greater(snap(pixelX(x + width)), left + 1);
  paintBox(left, top, right, greater(snap(pixelY(y + height)), top + 1), corner, upper, lower);
}

export function box(x: f32, y: f32, width: f32, height: f32, corner: f32, color: u32): void {
  shadedBox(x, y, width, height, corner, color, color);
}

export function outlinedBox(x: f32, y: f32, width: f32, height: f32, corner: f32, color: u32, outline: u32): void {
  const line = greater(snap(zoom - 0.25), 1) / zoom;
  box(x, y, width, height, corner, outline);
  box(x + line, y + line, width - line - line, height - line - line, corner - line, color);
}

export function disc(x: f32, y: f32, radius: f32, upper: u32, lower: u32): void {
  paintBox(pixelX(x - radius), pixelY(y - radius), pixelX(x + radius), pixelY(y + radius), radius, upper, lower);
}

/** It reaches half of `softness` beyond the box. */
export function shadow(x: f32, y: f32, width: f32, height: f32, corner: f32, softness: f32, color: u32): void {
  blur = softness;
  box(x, y, width, height, corner, color);
  blur = 0;
}

/** Paints over what lies outside the rounded corners of a box at the origin. */
export function trimCorners(width: f32, height: f32, corner: f32, color: u32): void {
  isInverted = true;
  box(0, 0, width, height, corner, color);
  isInverted = false;
}
