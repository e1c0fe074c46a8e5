// What the widgets have in common. Each draws in the space that `enterWidget` set up.
import { Shade, shade, textAt, Widget } from "../description";
import { CAPTION, litPart, litWidget } from "../focus";
import { lesser } from "../numbers";
import { box, disc, shadow } from "../raster/box";
import { faded, mix } from "../raster/ink";
import { finishStroke, lineTo } from "../raster/path";
import { CENTRE, drawText, textWidth } from "../raster/text";
import { targetOf, textOf } from "../values";
import { height, width } from "../view";

export const TEXT_SIZE: f32 = 11;
export const FIELD_HEIGHT: f32 = 28;
export const CORNER: f32 = 5;
/** Between the sides of a widget's cell and a body that fills it. */
export const INSET: f32 = 6;

export let isBypassed: bool = false;

export function setBypassed(bypassed: bool): void {
  isBypassed = bypassed;
}

/** The colour drains from a bypassed plugin. */
export function accentOf(widget: Widget): u32 {
  return isBypassed ? mix(shade(Shade.DimText), shade(Shade.Track), 0.3) : widget.accent;
}

/** A little nearer the colour of text while the pointer is on the widget. */
export function lit(widget: Widget, color: u32): u32 {
  return widget === litWidget ? mix(color, shade(Shade.Text), 0.08) : color;
}

/** Of a canvas or pad, which takes the room of a label that it lacks. */
export function wellTop(widget: Widget): f32 {
  return load<u8>(textAt(widget.label)) ? CAPTION + 2 : 4;
}

/** Shrinks a little before it resorts to an ellipsis. */
function drawCaption(text: usize, x: f32, y: f32, room: f32, color: u32): void {
  drawText(text, x, y, textWidth(text, TEXT_SIZE) > room ? 10 : TEXT_SIZE, CENTRE, room, color);
}

export function drawLabel(widget: Widget): void {
  const color = shade(widget === litWidget ? Shade.Text : Shade.DimText);
  drawCaption(textAt(widget.label), width * 0.5, CAPTION * 0.5, width - 2, color);
}

export function drawReadout(text: usize, x: f32, room: f32, color: u32): void {
  drawCaption(text, x, height - CAPTION * 0.5, room - 2, color);
}

/** The text of each target, side by side. */
export function drawValues(widget: Widget): void {
  const room = width / <f32>widget.targetCount;
  for (let part = 0; part < widget.targetCount; part++) {
    const value = targetOf(widget, part);
    const x = room * (<f32>part + 0.5);
    if (widget === litWidget && part === litPart) {
      const across = lesser(textWidth(textOf(value), TEXT_SIZE) + 14, room);
      box(x - across * 0.5, height - CAPTION + 1, across, CAPTION - 2, 4, faded(shade(Shade.Text), 0.1));
    }
    drawReadout(textOf(value), x, room, value.isHeld ? accentOf(widget) : shade(Shade.Text));
  }
}

export function drawDiscShadow(x: f32, y: f32, radius: f32): void {
  const size = radius + radius;
  shadow(x - radius - 1, y - radius * 0.8, size + 2, size + 2, size, radius * 0.3 + 3, shade(Shade.Shadow));
}

/** The bright handle of a slider, toggle or pad. */
export function drawThumb(x: f32, y: f32, radius: f32): void {
  drawDiscShadow(x, y, radius);
  disc(x, y, radius + 0.75, shade(Shade.Shadow), shade(Shade.Shadow));
  disc(x, y, radius, 0xffffff, 0xdfe2e8);
}

/** Three joined points, the middle one at (x, y): a chevron or a tick. */
export function drawAngle(x: f32, y: f32, dx1: f32, dy1: f32, dx2: f32, dy2: f32, color: u32): void {
  lineTo(x + dx1, y + dy1);
  lineTo(x, y);
  lineTo(x + dx2, y + dy2);
  finishStroke(color, 1.5);
}

export function drawFolder(x: f32, y: f32, color: u32): void {
  box(x - 6, y - 5, 6, 4, 1.5, color);
  box(x - 6, y - 3, 12, 8, 1.5, color);
}

/** A box given along and across a track, which runs rightwards if level and otherwise upwards. */
export function trackBox(level: bool, from: f32, to: f32, side: f32, thickness: f32, color: u32): void {
  const start = lesser(from, to);
  const length = abs(to - from);
  if (length < 0.5) return;
  if (level) box(start, side, length, thickness, 2, color);
  else box(side, height - start - length, thickness, length, 2, color);
}
