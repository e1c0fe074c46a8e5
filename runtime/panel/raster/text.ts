// One line of UTF-8, from the outlines that cli/editor/font.ts packed.
import { addressOf, description } from "../description";
import { greater, snap } from "../numbers";
import { fill, lineTo, moveTo, newPath, quadraticTo } from "./path";
import { clipBottom, clipLeft, clipRight, clipTop, isExhausted, originY, pixelX, pixelY, spend, zoom } from "./tile";

/** The first stands for a missing character, and the next are ASCII from the space on. */
@unmanaged
class Glyph {
  code!: i32;
  advance!: i32;
  /** An ASCII letter whose outline it adds its own to, or 0. */
  base!: i32;
  /** The letter and combining mark that spell it too, as `letter | (mark - 0x2ff) << 7`, or 0. */
  spelling!: i32;
  outline!: i32;
  x!: i32;
  y!: i32;
}

const EM: f32 = 256;
const CAP_HEIGHT: f32 = 0.727;
const X_HEIGHT: f32 = 0.546;
const ELLIPSIS = 0x2026;
const SPACE = 32;

export const LEFT: f32 = 0;
export const CENTRE: f32 = 0.5;
export const RIGHT: f32 = 1;
export const UNLIMITED: f32 = 1e9;

let cursor: usize = 0;

/** Bytes that are not UTF-8 give a code that has no glyph. */
function readCode(): i32 {
  let code = <i32>load<u8>(cursor++);
  if (code < 0x80) return code;
  let more = clz(~code << 24) - 1;
  code &= 0x3f >> more;
  for (; more > 0 && (load<u8>(cursor) & 0xc0) === 0x80; more--) code = (code << 6) | (load<u8>(cursor++) & 0x3f);
  return more || code < 0x80 ? -1 : code;
}

function glyphAt(index: i32): Glyph {
  return changetype<Glyph>(addressOf(description.glyphs) + index * offsetof<Glyph>());
}

/** The first glyph with `wanted` in the field at this offset, or else `fallback`. */
function search(field: usize, wanted: i32, fallback: Glyph): Glyph {
  const end = addressOf(description.glyphsEnd);
  spend(256);
  for (let at = addressOf(description.glyphs); at < end; at += offsetof<Glyph>()) {
    if (load<i32>(at + field) === wanted) return changetype<Glyph>(at);
  }
  return fallback;
}

function glyphOf(code: i32): Glyph {
  return <u32>code < 127 ? glyphAt(max(code, SPACE) - SPACE + 1) : search(offsetof<Glyph>("code"), code, glyphAt(0));
}

/** Takes in the marks that follow a letter, which is how macOS spells the names of files. */
function readGlyph(): Glyph {
  const code = readCode();
  let glyph = glyphOf(code);
  while (load<u8>(cursor) === 0xcc) {
    const spelling = code | ((readCode() - 0x2ff) << 7);
    if (<u32>code < 128) glyph = search(offsetof<Glyph>("spelling"), spelling, glyph);
  }
  return glyph;
}

function advanceOf(glyph: Glyph, size: f32): f32 {
  return (<f32>glyph.advance * size) / EM;
}

/** Of the text before the address `end`, or before its null. */
export function widthUpTo(text: usize, end: usize, size: f32): f32 {
  let width: f32 = 0;
  for (cursor = text; cursor < end && load<u8>(cursor); ) width += advanceOf(readGlyph(), size);
  return width;
}

export function textWidth(text: usize, size: f32): f32 {
  return widthUpTo(text, <usize>-1, size);
}

/** Contours, each a count and then steps from point to point. An odd x step leads to a control point. */
function traceOutline(glyph: Glyph, left: f32, baseline: f32, scaleX: f32, scaleY: f32): void {
  let at = addressOf(glyph.outline);
  let x = glyph.x;
  let y = glyph.y;
  for (let count = load<i32>(at); count; count = load<i32>(at)) {
    let firstX: f32 = 0;
    let firstY: f32 = 0;
    let controlX: f32 = 0;
    let controlY: f32 = 0;
    let hasControl = false;
    at += 4;
    for (let point = 0; point <= count; point++) {
      let toX = firstX;
      let toY = firstY;
      let isControl = false;
      if (point < count) {
        isControl = (load<i32>(at) & 1) !== 0;
        x += load<i32>(at) >> 1;
        y += load<i32>(at, 4);
        at += 8;
        toX = left + <f32>x * scaleX;
        toY = baseline - <f32>y * scaleY;
      }
      if (point === 0) {
        firstX = toX;
        firstY = toY;
        moveTo(toX, toY);
      } else if (hasControl) {
        const share: f32 = isControl ? 0.5 : 0;
        quadraticTo(controlX, controlY, toX + (controlX - toX) * share, toY + (controlY - toY) * share);
      } else if (!isControl) lineTo(toX, toY);
      hasControl = isControl;
      controlX = toX;
      controlY = toY;
    }
  }
}

function drawGlyph(glyph: Glyph, x: f32, baseline: f32, size: f32, color: u32): void {
  if (pixelX(x - size) > <f32>clipRight || pixelX(x + size + size) < <f32>clipLeft) return;
  // Small letters are sharpest when they are a whole number of pixels tall.
  const scaleY = greater(snap(size * zoom * X_HEIGHT), 1) / (zoom * X_HEIGHT * EM);
  if (glyph.base) traceOutline(glyphOf(glyph.base), x, baseline, size / EM, scaleY);
  traceOutline(glyph, x, baseline, size / EM, scaleY);
  fill(color);
  newPath();
}

/**
 * Capitals are centred on `y`, and `align` is the share of the width that lies left of `x`. What is wider than `room`
 * ends in an ellipsis. It forgets the path.
 */
export function drawText(text: usize, x: f32, y: f32, size: f32, align: f32, room: f32, color: u32): void {
  newPath();
  if (pixelY(y - size) > <f32>clipBottom || pixelY(y + size) < <f32>clipTop) return;
  const baseline = (snap(pixelY(y + size * CAP_HEIGHT * 0.5)) - originY) / zoom;
  const ellipsis = glyphOf(ELLIPSIS);
  let width = textWidth(text, size);
  let end = cursor;
  const isCut = width > room;
  if (isCut) {
    width = advanceOf(ellipsis, size);
    for (cursor = text; ; ) {
      end = cursor;
      const wider = width + advanceOf(readGlyph(), size);
      if (wider > room || !load<u8>(end)) break;
      width = wider;
    }
  }
  let pen = x - width * align;
  for (cursor = text; cursor < end && !isExhausted(); ) {
    const glyph = readGlyph();
    drawGlyph(glyph, pen, baseline, size, color);
    pen += advanceOf(glyph, size);
  }
  if (isCut) drawGlyph(ellipsis, pen, baseline, size, color);
}
