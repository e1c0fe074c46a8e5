import { RowKind } from "./host";
import { isCharacter, isShortcut, Key } from "./keys";
import { clamp, round } from "./numbers";
import {
  across,
  chooseRow,
  down,
  invalidatePopup,
  left,
  lightRow,
  list,
  litRow,
  NO_ROW,
  PADDING,
  ROW_HEIGHT,
  readRow,
  rowCount,
  rowText,
  top,
} from "./popup";
import { SCROLLBAR_WIDTH } from "./scroller";

enum Grip {
  None = 0,
  /** Pressed on a row, which the release will choose. */
  Row = 1,
  Rows = 2,
  Bar = 3,
}

let grip = Grip.None;
let pressY: f32 = 0;
let pressOffset: f32 = 0;

export function isInPopup(x: f32, y: f32): bool {
  return x >= left && x < left + across && y >= top && y < top + down;
}

function isOnBar(x: f32): bool {
  return list.isNeeded && x >= left + across - SCROLLBAR_WIDTH - 2;
}

function rowAt(x: f32, y: f32): i32 {
  if (!isInPopup(x, y) || isOnBar(x)) return NO_ROW;
  const row = round((clamp(y - top - PADDING, 0, list.visible - 1) + list.offset) / ROW_HEIGHT - 0.499);
  return row < rowCount ? row : NO_ROW;
}

export function pressPopup(x: f32, y: f32): void {
  grip = isOnBar(x) ? Grip.Bar : Grip.Row;
  pressY = y;
  pressOffset = list.offset;
  if (grip === Grip.Bar) list.grab(y - top - PADDING);
  lightRow(rowAt(x, y));
  invalidatePopup();
}

export function moveInPopup(x: f32, y: f32): void {
  if (grip === Grip.Row && list.isNeeded && abs(y - pressY) > 6) grip = Grip.Rows;
  if (grip === Grip.Bar) list.dragTo(y - top - PADDING);
  if (grip === Grip.Rows) list.scrollTo(pressOffset + pressY - y);
  if (grip >= Grip.Rows) invalidatePopup();
  lightRow(grip >= Grip.Rows ? NO_ROW : rowAt(x, y));
}

export function letGoOfPopup(): void {
  grip = Grip.None;
}

export function releasePopup(x: f32, y: f32): void {
  if (grip === Grip.Row) chooseRow(rowAt(x, y));
}

export function scrollPopup(x: f32, y: f32, notches: f32): void {
  list.scrollTo(list.offset - notches * ROW_HEIGHT * 2);
  lightRow(rowAt(x, y));
  invalidatePopup();
}

/** Lights the next row after `from` that can be chosen, round the ends. With an `initial`, the next that has it. */
function seek(from: i32, direction: i32, initial: i32): void {
  let row = from;
  for (let tries = 0; tries < rowCount; tries++) {
    row += direction;
    if (row < 0) row = rowCount - 1;
    if (row >= rowCount) row = 0;
    if (readRow(row) === RowKind.Heading || (initial && (load<u8>(rowText) | 0x20) !== (initial | 0x20))) continue;
    const y = <f32>row * ROW_HEIGHT;
    list.scrollTo(clamp(list.offset, y + ROW_HEIGHT - list.visible, y));
    lightRow(row);
    invalidatePopup();
    return;
  }
}

export function keyInPopup(key: i32, modifiers: i32): bool {
  if (isShortcut(modifiers)) return false;
  if (key === Key.Enter) chooseRow(litRow);
  else if (key === Key.Down || key === Key.Home) seek(key === Key.Down ? litRow : NO_ROW, 1, 0);
  else if (key === Key.Up || key === Key.End) seek(key === Key.Up ? litRow : NO_ROW, -1, 0);
  else if (isCharacter(key) && key !== Key.Space) seek(litRow, 1, key);
  else return false;
  return true;
}
