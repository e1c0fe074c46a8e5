// Keeps and replays the authors' drawings, which may hold anything.
import { CLEAR, Step, THEMED } from "../../editor/canvas-wire";
import { description, numberAt, Shade, shade, textAt, Widget } from "../description";
import { drawCanvas } from "../host";
import { copyBytes, DRAWINGS, DRAWINGS_SIZE } from "../memory";
import { clamp } from "../numbers";
import { outlinedBox, trimCorners } from "../raster/box";
import { faded } from "../raster/ink";
import {
  arc,
  closePath,
  curveTo,
  fadeTo,
  fill,
  isPathFull,
  lineTo,
  moveTo,
  newPath,
  sharpenRule,
  stroke,
} from "../raster/path";
import { CENTRE, drawText, UNLIMITED } from "../raster/text";
import { isExhausted, resetEffort } from "../raster/tile";
import { enter, height, invalidateWidget, topOf, width } from "../view";
import { accentOf, CORNER, INSET, TEXT_SIZE, wellTop } from "./parts";

const LARGEST_DRAWING = 256 << 10;
const FAULTED = -1;
const REST_FRAMES: u8 = 120;
/** The words of arguments that each step has, four bits each. */
const ARGUMENT_COUNTS: u64 = 0x6221306220;

/** Its bytes start `HEAD` bytes after it. */
@unmanaged
class Drawing {
  size!: i32;
  isFresh!: bool;
  isTooHeavy!: bool;
  /** The frames until one that was too heavy gets another try. */
  rest!: u8;
}

const HEAD: i32 = 8;

function capacity(): i32 {
  // The canvases, and the drawing that is arriving, share the memory in a power of two of equal parts.
  return min(LARGEST_DRAWING, (DRAWINGS_SIZE >> (32 - clz(description.canvasCount))) - HEAD);
}

function drawingOf(widget: Widget): Drawing {
  return changetype<Drawing>(DRAWINGS + (numberAt(widget.detail + 1) + 1) * (capacity() + HEAD));
}

function enterCanvas(widget: Widget): bool {
  const top = wellTop(widget);
  return enter(<f32>widget.x + INSET, topOf(widget) + top, <f32>widget.width - INSET * 2, <f32>widget.height - top - 4);
}

export function expireCanvas(widget: Widget): void {
  drawingOf(widget).isFresh = false;
}

/** One that is out of sight waits until it comes into view. */
export function refreshCanvas(widget: Widget): void {
  const drawing = drawingOf(widget);
  // The last frame gave up part of the way through, and left half a picture.
  if (drawing.rest === REST_FRAMES) invalidateWidget(widget);
  if (drawing.rest) drawing.rest--;
  if (drawing.isFresh || drawing.rest || !enterCanvas(widget)) return;
  let size = drawCanvas(numberAt(widget.detail), width, height, DRAWINGS, capacity());
  if (<u32>size > <u32>capacity()) size = FAULTED;
  if (copyBytes(changetype<usize>(drawing) + HEAD, DRAWINGS, size) || size !== drawing.size) {
    drawing.isTooHeavy = false;
    invalidateWidget(widget);
  }
  drawing.size = size;
  drawing.isFresh = true;
}

function resolve(widget: Widget, color: u32): u32 {
  let plain = color & 0xffffff;
  if (color & THEMED) plain = <Shade>plain === Shade.Accent ? accentOf(widget) : shade(min<u32>(plain, Shade.Grid));
  return faded(plain, <f32>(CLEAR - ((color >>> 24) & CLEAR)) / <f32>CLEAR);
}

function bounded(address: usize): f32 {
  return clamp(load<f32>(address), -10000, 10000);
}

/** Stops at a step that is unknown or cut short. False if it is too much work. */
function replay(widget: Widget, start: usize, end: usize): bool {
  for (let next = start; next + 4 <= end; ) {
    const step = load<Step>(next);
    if (<u32>step > <u32>Step.Text) break;
    const at = next + 4;
    next = at + 4 * (<usize>(ARGUMENT_COUNTS >> (4 * step)) & 15);
    if (next > end) break;
    const a = load<f32>(at);
    const b = load<f32>(at, 4);
    const c = load<f32>(at, 8);
    const color = step >= Step.Fill ? resolve(widget, load<u32>(at)) : 0;
    if (step === Step.NewPath) newPath();
    else if (step === Step.Move) moveTo(a, b);
    else if (step === Step.Line) lineTo(a, b);
    else if (step === Step.Curve) curveTo(a, b, c, load<f32>(at, 12), load<f32>(at, 16), load<f32>(at, 20));
    else if (step === Step.Close) closePath();
    else if (step === Step.Circle) arc(a, b, c, -0.5, 0.5);
    else if (step === Step.Fill) fill(color);
    else if (step === Step.Fade) fadeTo(b, color);
    else if (step === Step.Stroke) {
      sharpenRule(b);
      stroke(color, b);
    } else {
      const size = <usize>load<u32>(at, 20);
      if (size >= end - next || load<u8>(next + size)) break;
      const align = <f32>min<u32>(load<u32>(at, 16), 2) * 0.5;
      drawText(next, bounded(at + 4), bounded(at + 8), clamp(load<f32>(at, 12), 1, 1000), align, UNLIMITED, color);
      next += (size + 4) & ~3;
    }
    if (isExhausted() || isPathFull()) return false;
  }
  return true;
}

export function drawCanvasWidget(widget: Widget): void {
  if (!enterCanvas(widget)) return;
  const drawing = drawingOf(widget);
  const bytes = changetype<usize>(drawing) + HEAD;
  outlinedBox(0, 0, width, height, CORNER, shade(Shade.Well), shade(Shade.Outline));
  if (drawing.size === FAULTED || drawing.isTooHeavy) {
    const notice = textAt(description.faultNotice);
    drawText(notice, width * 0.5, height * 0.5, TEXT_SIZE, CENTRE, width - 8, shade(Shade.DimText));
  } else if (!replay(widget, bytes, bytes + drawing.size)) {
    drawing.isTooHeavy = true;
    drawing.rest = REST_FRAMES;
  }
  newPath();
  resetEffort();
  trimCorners(width, height, CORNER, widget.backdrop);
}
