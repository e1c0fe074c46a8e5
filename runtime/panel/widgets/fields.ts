// The widgets that open a list, and the rest of the header.
import { description, Kind, Shade, shade, textAt, Widget } from "../description";
import { litWidget } from "../focus";
import { box, disc, outlinedBox, shadedBox } from "../raster/box";
import { faded, mix } from "../raster/ink";
import { arc, finishStroke, lineTo, moveTo } from "../raster/path";
import { drawText, LEFT } from "../raster/text";
import { targetOf, textOf } from "../values";
import { height, width } from "../view";
import { accentOf, CORNER, drawAngle, drawFolder, FIELD_HEIGHT, INSET, isBypassed, lit, TEXT_SIZE } from "./parts";

const SIDE: f32 = 16;

/** The buttons of the header have no label or margin. */
export function fieldInset(widget: Widget): f32 {
  return widget.isFixed ? 0 : widget.width < 100 ? 2 : INSET;
}

function drawButton(widget: Widget): void {
  const x = fieldInset(widget);
  const y = (height - FIELD_HEIGHT) * 0.5;
  const face = lit(widget, shade(Shade.Field));
  outlinedBox(x, y, width - x - x, FIELD_HEIGHT, CORNER, face, mix(face, shade(Shade.Text), 0.1));
}

/** A dropdown, a file picker or the presets. */
export function drawField(widget: Widget): void {
  const value = targetOf(widget, 0);
  const y = height * 0.5;
  const padding: f32 = widget.width < 100 ? 7 : 10;
  const right = width - fieldInset(widget) - padding - 7;
  let x = fieldInset(widget) + padding;
  drawButton(widget);
  if (widget.kind === Kind.FilePicker) {
    drawFolder(x + 6, y, accentOf(widget));
    x += 20;
  }
  drawText(textOf(value), x, y, TEXT_SIZE, LEFT, right - x - 2, shade(value.isProblem ? Shade.Warning : Shade.Text));
  drawAngle(right + 3.5, y + 2, -3.5, -3.5, 3.5, -3.5, shade(Shade.DimText));
}

export function drawSettings(widget: Widget): void {
  const isProblem = targetOf(widget, 0).isProblem;
  const color = shade(isProblem ? Shade.Warning : widget === litWidget ? Shade.Text : Shade.DimText);
  drawButton(widget);
  for (let row = 0; row < 3; row++) {
    const y = <f32>row * 4.5 + 9.5;
    moveTo(8, y);
    lineTo(20, y);
    finishStroke(color, 1.2);
    disc(row === 1 ? 17 : 11.5, y, 2, color, color);
  }
}

export function drawBypass(widget: Widget): void {
  const color = isBypassed ? shade(Shade.DimText) : widget.accent;
  drawButton(widget);
  if (!isBypassed) box(0, 0, width, height, CORNER, faded(color, 0.12));
  arc(14, 14.5, 5.5, 0.11, 0.5);
  arc(14, 14.5, 5.5, -0.11, -0.5);
  moveTo(14, 7.5);
  lineTo(14, 13.5);
  finishStroke(color, 1.5);
}

/** The title of the settings, its first target, replaces the subtitle while it is a problem. */
export function drawHeader(widget: Widget, buttonsLeft: f32): void {
  const status = targetOf(widget, 0);
  const subtitle = status.isProblem ? textOf(status) : textAt(widget.detail);
  const middle = <f32>description.headerHeight * 0.5;
  const room = buttonsLeft - SIDE - 10;
  const color = shade(Shade.Header);
  shadedBox(0, 0, width, height, 0, mix(color, shade(Shade.CapTop), 0.15), color);
  box(0, height - 1, width, 1, 0, shade(Shade.Outline));
  drawText(textAt(widget.label), SIDE, load<u8>(subtitle) ? middle - 8 : middle, 15, LEFT, room, shade(Shade.Text));
  drawText(subtitle, SIDE, middle + 10, TEXT_SIZE, LEFT, room, shade(status.isProblem ? Shade.Warning : Shade.DimText));
}

export function drawSection(widget: Widget): void {
  outlinedBox(0, 0, width, height, 8, shade(Shade.Surface), shade(Shade.Outline));
  box(12, 11, 3, 10, 1.5, accentOf(widget));
  drawText(textAt(widget.label), 21, 16, 10, LEFT, width - 28, mix(shade(Shade.Text), shade(Shade.DimText), 0.3));
}
