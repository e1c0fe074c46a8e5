// The current path: built in logical coordinates, kept as straight lines in pixels.
import { PATH, PATH_END } from "../memory";
import { clamp, cosine, FAR, greater, round, sine, snap } from "../numbers";
import { addCapsule, addEdge, paintCoverage } from "./coverage";
import { faded, setGradient, setInk } from "./ink";
import { pixelX, pixelY, spend, zoom } from "./tile";

@unmanaged
class Point {
  x!: f32;
  y!: f32;
  startsFigure!: i32;
}

const POINT_SIZE: usize = offsetof<Point>();
const POINT_EFFORT = 8;

let end = PATH;
let penX: f32 = 0;
let penY: f32 = 0;
let startX: f32 = 0;
let startY: f32 = 0;
let isLifted = true;

export function newPath(): void {
  end = PATH;
  isLifted = true;
}

export function isPathFull(): bool {
  return end === PATH_END;
}

/** Skips a point that is not a number. */
export function lineTo(x: f32, y: f32): void {
  spend(POINT_EFFORT);
  if (isNaN(x) || isNaN(y) || isPathFull()) return;
  const point = changetype<Point>(end);
  end += POINT_SIZE;
  point.x = clamp(pixelX(x), -FAR, FAR);
  point.y = clamp(pixelY(y), -FAR, FAR);
  point.startsFigure = i32(isLifted);
  penX = x;
  penY = y;
  if (isLifted) {
    startX = x;
    startY = y;
  }
  isLifted = false;
}

export function moveTo(x: f32, y: f32): void {
  isLifted = true;
  lineTo(x, y);
}

export function closePath(): void {
  if (!isLifted) lineTo(startX, startY);
}

/** Enough straight pieces for a bend of this logical size to look smooth. */
function piecesFor(size: f32): i32 {
  return round(clamp(sqrt(size * zoom), 2, 64));
}

function cubic(a: f32, b: f32, c: f32, d: f32, t: f32): f32 {
  const rest = <f32>1 - t;
  return rest * rest * (rest * a + t * b * 3) + t * t * (rest * c * 3 + t * d);
}

export function curveTo(x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32): void {
  if (isLifted) lineTo(x1, y1);
  const x0 = penX;
  const y0 = penY;
  const pieces = piecesFor(abs(x1 - x0) + abs(y1 - y0) + abs(x - x2) + abs(y - y2));
  for (let piece = 1; piece <= pieces; piece++) {
    const t = <f32>piece / <f32>pieces;
    lineTo(cubic(x0, x1, x2, x, t), cubic(y0, y1, y2, y, t));
  }
}

export function quadraticTo(cx: f32, cy: f32, x: f32, y: f32): void {
  curveTo((penX + cx + cx) / 3, (penY + cy + cy) / 3, (x + cx + cx) / 3, (y + cy + cy) / 3, x, y);
}

/** Angles are in turns, clockwise from the top, between -0.5 and 0.5. */
export function rayTo(x: f32, y: f32, radius: f32, angle: f32): void {
  lineTo(x + radius * sine(angle), y - radius * cosine(angle));
}

/** A figure of its own. */
export function arc(x: f32, y: f32, radius: f32, from: f32, to: f32): void {
  const pieces = piecesFor(radius * 64);
  isLifted = true;
  for (let piece = 0; piece <= pieces; piece++) rayTo(x, y, radius, from + ((to - from) * <f32>piece) / <f32>pieces);
}

/** With a `floor`, a pixel row, each figure closes by way of it. */
function addEdges(hasFloor: bool, floor: f32): void {
  let first = changetype<Point>(PATH);
  for (let at = PATH; at < end; at += POINT_SIZE) {
    const point = changetype<Point>(at);
    const next = changetype<Point>(at + POINT_SIZE);
    if (point.startsFigure) first = point;
    if (at + POINT_SIZE < end && !next.startsFigure) addEdge(point.x, point.y, next.x, next.y);
    else if (hasFloor) {
      addEdge(point.x, point.y, point.x, floor);
      addEdge(first.x, floor, first.x, first.y);
    } else addEdge(point.x, point.y, first.x, first.y);
  }
  paintCoverage(true);
}

export function fill(color: u32): void {
  setInk(color);
  addEdges(false, 0);
}

export function fadeTo(baseline: f32, color: u32): void {
  const floor = clamp(pixelY(baseline), -FAR, FAR);
  let farthest: f32 = 0;
  for (let at = PATH; at < end; at += POINT_SIZE) farthest = greater(farthest, abs(changetype<Point>(at).y - floor));
  setGradient(faded(color, 0.08), color, floor, farthest);
  addEdges(true, floor);
}

export function stroke(color: u32, width: f32): void {
  const thickness = clamp(width * zoom, 0, FAR);
  for (let at = PATH + POINT_SIZE; at < end; at += POINT_SIZE) {
    const from = changetype<Point>(at - POINT_SIZE);
    const to = changetype<Point>(at);
    if (!to.startsFigure) addCapsule(from.x, from.y, to.x, to.y, thickness);
  }
  setInk(color);
  paintCoverage(false);
}

/** Strokes the path and forgets it. */
export function finishStroke(color: u32, width: f32): void {
  stroke(color, width);
  newPath();
}

/** Moves a lone level or upright line onto whole pixels, so that a grid is crisp. */
export function sharpenRule(width: f32): void {
  if (end !== PATH + 2 * POINT_SIZE) return;
  const inset = clamp(width * zoom, 1, FAR) * 0.5;
  for (let at = PATH; at < PATH + 8; at += 4) {
    if (load<f32>(at) !== load<f32>(at + POINT_SIZE)) continue;
    const centre = snap(load<f32>(at) - inset) + inset;
    store<f32>(at, centre);
    store<f32>(at + POINT_SIZE, centre);
  }
}
