// The open list: its rows, its place, and what choosing a row does.
import { description, Kind, NO_WIDGET, numberAt, textAt, Widget } from "./description";
import { refuseText, startTyping, stopTyping } from "./entry";
import { MenuStep, menuChoose, menuEnter, menuOpen, menuRow, RowKind } from "./host";
import { copyText, LIST_SCROLLER, PROMPT_TEXT, SCRATCH_TEXT, TEXT_CAPACITY, TYPED_TEXT, textSize } from "./memory";
import { clamp, greater, lesser, round } from "./numbers";
import { LEFT, textWidth } from "./raster/text";
import { Scroller } from "./scroller";
import { changeOnce, targetOf } from "./values";
import { invalidate, topOf } from "./view";
import { fieldInset } from "./widgets/fields";
import { FIELD_HEIGHT, TEXT_SIZE } from "./widgets/parts";

export const ROW_HEIGHT: f32 = 24;
export const PADDING: f32 = 4;
/** The room around the list for its shadow. */
export const HALO: f32 = 16;
export const NO_ROW = -1;
const EDGE: f32 = 6;
const PROMPT_HEIGHT: f32 = 88;
const TALLEST_LIST: f32 = ROW_HEIGHT * 16.5;
const MOST_ROWS = 100000;
const MEASURED_ROWS = 200;

export const list = changetype<Scroller>(LIST_SCROLLER);

/** The widget whose list is open. */
export let owner = NO_WIDGET;
export let isAsking = false;
export let rowCount = 0;
export let litRow = NO_ROW;
export let left: f32 = 0;
export let top: f32 = 0;
export let across: f32 = 0;
export let down: f32 = 0;
/** Set by `readRow`. */
export let rowText: usize = 0;

export function isOpen(): bool {
  return owner !== NO_WIDGET;
}

export function readRow(row: i32): RowKind {
  if (owner.kind !== Kind.Dropdown) {
    rowText = SCRATCH_TEXT;
    return menuRow(owner.detail, row, SCRATCH_TEXT, TEXT_CAPACITY);
  }
  rowText = textAt(numberAt(owner.detail + row));
  return row === round(targetOf(owner, 0).shown * <f32>(rowCount - 1)) ? RowKind.Checked : RowKind.Item;
}

export function invalidatePopup(): void {
  invalidate(left - HALO, top - HALO, across + HALO * 2, down + HALO * 2);
}

export function lightRow(row: i32): void {
  if (row !== litRow) invalidatePopup();
  litRow = row;
}

/** Below its widget, or above it, or over it, whichever shows enough. */
function place(wantedWidth: f32, wantedHeight: f32): void {
  const right = <f32>description.width - EDGE;
  const bottom = <f32>description.height - EDGE;
  const inset = fieldInset(owner);
  const middle = topOf(owner) + <f32>owner.height * 0.5;
  const below = middle + FIELD_HEIGHT * 0.5 + 3;
  const above = middle - FIELD_HEIGHT * 0.5 - 3;
  const room = greater(bottom - below, above - EDGE);
  invalidatePopup();
  across = clamp(wantedWidth, <f32>owner.width - inset - inset, lesser(right - EDGE, greater(420, <f32>owner.width)));
  down = lesser(wantedHeight, owner.isFixed || room > ROW_HEIGHT * 6 ? room : bottom - EDGE);
  left = clamp(owner.isFixed ? <f32>(owner.x + owner.width) - across : <f32>owner.x + inset, EDGE, right - across);
  top = clamp(below + down > bottom && above - down >= EDGE ? above - down : below, EDGE, bottom - down);
  invalidatePopup();
}

export function openPopup(widget: Widget): void {
  const isDropdown = widget.kind === Kind.Dropdown;
  owner = widget;
  isAsking = false;
  rowCount = isDropdown ? targetOf(widget, 0).steps + 1 : min<u32>(menuOpen(widget.detail), MOST_ROWS);
  litRow = NO_ROW;
  let widest: f32 = isDropdown ? 0 : 140;
  for (let row = 0; row < rowCount; row++) {
    if (readRow(row) === RowKind.Checked && litRow === NO_ROW) litRow = row;
    if (row < MEASURED_ROWS) widest = greater(widest, textWidth(rowText, TEXT_SIZE));
  }
  list.total = <f32>max(rowCount, 1) * ROW_HEIGHT;
  place(<f32>round(widest) + 50, lesser(list.total, TALLEST_LIST) + PADDING * 2);
  list.visible = down - PADDING * 2;
  list.scrollTo((<f32>litRow + 0.5) * ROW_HEIGHT - list.visible * 0.5);
}

export function closePopup(): void {
  if (isOpen()) invalidatePopup();
  stopTyping();
  owner = NO_WIDGET;
  isAsking = false;
}

function follow(step: MenuStep): void {
  const widget = owner;
  if (step !== MenuStep.AskText) {
    closePopup();
    if (step === MenuStep.Refresh) openPopup(widget);
  } else if (isAsking) {
    refuseText();
    invalidatePopup();
  } else {
    isAsking = true;
    place(280, PROMPT_HEIGHT);
    store<u8>(TYPED_TEXT, 0);
    startTyping(left + 12, top + 30, across - 24, 26, LEFT, widget.accent);
  }
}

export function chooseRow(row: i32): void {
  if (row === NO_ROW || readRow(row) === RowKind.Heading) return;
  copyText(PROMPT_TEXT, rowText);
  if (owner.kind !== Kind.Dropdown) follow(menuChoose(owner.detail, row));
  else {
    changeOnce(targetOf(owner, 0), <f64>row / <f64>max(rowCount - 1, 1));
    closePopup();
  }
}

export function answerPrompt(): void {
  follow(menuEnter(owner.detail, TYPED_TEXT, textSize(TYPED_TEXT)));
}
