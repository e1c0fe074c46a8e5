// Draws the open list, or the question that took its place.
import { description, Shade, shade, textAt } from "../description";
import { RowKind } from "../host";
import { PROMPT_TEXT } from "../memory";
import { round } from "../numbers";
import {
  across,
  down,
  HALO,
  isAsking,
  isOpen,
  left,
  list,
  litRow,
  owner,
  PADDING,
  ROW_HEIGHT,
  readRow,
  rowCount,
  rowText,
  top,
} from "../popup";
import { box, outlinedBox, shadow } from "../raster/box";
import { faded, mix } from "../raster/ink";
import { drawText, LEFT } from "../raster/text";
import { clip } from "../raster/tile";
import { SCROLLBAR_WIDTH } from "../scroller";
import { targetOf, textOf } from "../values";
import { enter } from "../view";
import { drawAngle, drawFolder, TEXT_SIZE } from "./parts";

function drawLine(text: usize, x: f32, y: f32, color: Shade): void {
  drawText(text, HALO + x, y, TEXT_SIZE, LEFT, across - x - SCROLLBAR_WIDTH, shade(color));
}

function drawRow(row: i32, y: f32): void {
  const kind = readRow(row);
  const middle = y + ROW_HEIGHT * 0.5;
  const breadth = across - PADDING - (list.isNeeded ? SCROLLBAR_WIDTH : PADDING);
  if (kind === RowKind.Heading) {
    if (row > 0) box(HALO + PADDING, y + 1, breadth, 1, 0, shade(Shade.Grid));
    drawLine(rowText, 12, middle + 2, Shade.DimText);
    return;
  }
  if (row === litRow) box(HALO + PADDING, y, breadth, ROW_HEIGHT, 4, faded(owner.accent, 0.2));
  if (kind === RowKind.Checked) drawAngle(HALO + 15, middle + 3, -3, -3, 5.5, -6.5, owner.accent);
  if (kind === RowKind.Folder) drawFolder(HALO + 17, middle, shade(Shade.DimText));
  drawLine(rowText, 29, middle, Shade.Text);
}

export function drawPopup(): void {
  if (!isOpen() || !enter(left - HALO, top - HALO, across + HALO * 2, down + HALO * 2)) return;
  const color = shade(Shade.Popup);
  shadow(HALO - 3, HALO + 1, across + 6, down + 6, 14, 16, shade(Shade.Shadow));
  outlinedBox(HALO, HALO, across, down, 7, color, mix(color, shade(Shade.Text), 0.14));
  if (isAsking) {
    const status = targetOf(owner, 0);
    const hint = status.isProblem ? textOf(status) : textAt(description.promptHint);
    drawLine(PROMPT_TEXT, 12, HALO + 17, Shade.Text);
    drawLine(hint, 12, HALO + 71, status.isProblem ? Shade.Warning : Shade.DimText);
    return;
  }
  const start = HALO + PADDING;
  if (rowCount === 0) drawLine(textAt(description.emptyNotice), 12, start + ROW_HEIGHT * 0.5, Shade.DimText);
  list.draw(HALO + across - SCROLLBAR_WIDTH, start, false);
  clip(HALO, start, across, list.visible);
  for (let row = max(round(list.offset / ROW_HEIGHT) - 1, 0); row < rowCount; row++) {
    const y = <f32>row * ROW_HEIGHT - list.offset;
    if (y > list.visible) break;
    drawRow(row, start + y);
  }
}
