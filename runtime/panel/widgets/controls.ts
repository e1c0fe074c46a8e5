import { Kind, Shade, shade, Widget } from "../description";
import { CAPTION, isLevel, litWidget } from "../focus";
import { greater, lesser } from "../numbers";
import { box, disc, outlinedBox, shadow } from "../raster/box";
import { faded, mix } from "../raster/ink";
import { arc, finishStroke, rayTo } from "../raster/path";
import { targetOf } from "../values";
import { height, width } from "../view";
import { accentOf, CORNER, drawDiscShadow, drawThumb, INSET, lit, trackBox, wellTop } from "./parts";

const SWEEP: f32 = 0.75;
const THUMB: f32 = 7;
/** From the edge of a slider or pad to the end of its thumb's travel. */
export const MARGIN_X: f32 = INSET + THUMB + 2;
export const MARGIN_Y: f32 = CAPTION + THUMB + 4;

/** How far the thumb of an upright slider or a pad can rise. */
export function riseOf(widget: Widget): f32 {
  return <f32>widget.height - MARGIN_Y - (widget.kind === Kind.Pad ? wellTop(widget) + THUMB + 2 : MARGIN_Y);
}

function angleOf(position: f32): f32 {
  return (position - 0.5) * SWEEP;
}

export function drawKnob(widget: Widget): void {
  const value = targetOf(widget, 0);
  const radius = greater(lesser(width - 16, height - CAPTION - CAPTION) * 0.5 - 1, 8);
  const thickness = radius * 0.06 + 1.6;
  const x = width * 0.5;
  const y = height * 0.5 + radius * 0.12;
  const angle = angleOf(value.shown);
  const cap = radius - thickness * 1.5 - 1.5;

  arc(x, y, radius, angleOf(0), angleOf(1));
  finishStroke(lit(widget, shade(Shade.Track)), thickness);
  arc(x, y, radius, angleOf(value.origin), angle);
  finishStroke(accentOf(widget), thickness);

  const top = lit(widget, shade(Shade.CapTop));
  const bottom = lit(widget, shade(Shade.CapBottom));
  drawDiscShadow(x, y, cap);
  disc(x, y, cap, mix(top, shade(Shade.Text), 0.16), mix(bottom, 0, 0.2));
  disc(x, y, cap - 1, top, bottom);
  rayTo(x, y, cap * 0.38, angle);
  rayTo(x, y, cap * 0.8, angle);
  finishStroke(shade(Shade.Text), thickness * 0.7);
}

export function drawSlider(widget: Widget): void {
  const value = targetOf(widget, 0);
  const level = isLevel(widget);
  const start = level ? MARGIN_X : MARGIN_Y;
  const travel = (level ? width : height) - start - start;
  const middle = (level ? height : width) * 0.5;
  const position = start + travel * value.shown;
  for (let mark = 0; mark < 10; mark++) {
    const along = start + travel * <f32>(mark >> 1) * 0.25;
    trackBox(level, along - 0.5, along + 0.5, middle + (mark & 1 ? 10 : -14), 4, shade(Shade.Track));
  }
  trackBox(level, start - 2, start + travel + 2, middle - 2, 4, lit(widget, shade(Shade.Track)));
  trackBox(level, start + (travel + 4) * value.origin - 2, position, middle - 2, 4, accentOf(widget));
  drawThumb(level ? position : middle, level ? middle : height - position, widget === litWidget ? THUMB + 1 : THUMB);
}

export function drawToggle(widget: Widget): void {
  const isOn = targetOf(widget, 0).shown >= 0.5;
  const x = width * 0.5;
  const y = height * 0.5;
  box(x - 19, y - 11, 38, 22, 11, lit(widget, isOn ? accentOf(widget) : shade(Shade.Track)));
  drawThumb(isOn ? x + 8 : x - 8, y, 8);
}

export function drawPad(widget: Widget): void {
  const x = MARGIN_X + (width - MARGIN_X * 2) * targetOf(widget, 0).shown;
  const y = height - MARGIN_Y - riseOf(widget) * targetOf(widget, 1).shown;
  const top = wellTop(widget);
  const across = width - INSET * 2;
  const down = height - top - CAPTION - 2;
  const accent = accentOf(widget);
  outlinedBox(INSET, top, across, down, CORNER, shade(Shade.Well), lit(widget, shade(Shade.Outline)));
  // Three lines of the grid each way, then the two through the thumb.
  for (let line = 1; line <= 4; line++) {
    const share = <f32>line * 0.25;
    const color = line < 4 ? shade(Shade.Grid) : faded(accent, 0.5);
    box((line < 4 ? INSET + across * share : x) - 0.5, top + 1, 1, down - 2, 0, color);
    box(INSET + 1, (line < 4 ? top + down * share : y) - 0.5, across - 2, 1, 0, color);
  }
  shadow(x - 10, y - 10, 20, 20, 10, 10, faded(accent, 0.6));
  disc(x, y, THUMB, accent, accent);
  drawThumb(x, y, 4);
}
