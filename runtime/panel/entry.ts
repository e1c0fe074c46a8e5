// The one line of text being typed: a value, or the answer to a menu's question.
import { Shade, shade } from "./description";
import { isCharacter, isShortcut, Key } from "./keys";
import { copyText, SCRATCH_TEXT, TYPED_TEXT, textSize } from "./memory";
import { greater, lesser } from "./numbers";
import { box, outlinedBox } from "./raster/box";
import { faded } from "./raster/ink";
import { drawText, LEFT, textWidth, UNLIMITED, widthUpTo } from "./raster/text";
import { clip } from "./raster/tile";
import { enter, invalidate } from "./view";
import { TEXT_SIZE } from "./widgets/parts";

const LONGEST: i32 = 250;
const PADDING: f32 = 7;

export let isTyping = false;
export let isEdited = false;
let isAllSelected = false;
let isRefused = false;
let caret = TYPED_TEXT;
let accent: u32 = 0;
let alignment: f32 = 0;
let left: f32 = 0;
let top: f32 = 0;
let across: f32 = 0;
let down: f32 = 0;

function invalidateEntry(): void {
  invalidate(left, top, across, down);
}

function textEnd(): usize {
  return TYPED_TEXT + textSize(TYPED_TEXT);
}

function selectAll(): void {
  caret = textEnd();
  isAllSelected = caret > TYPED_TEXT;
  invalidateEntry();
}

/** Starts with the text that is at `TYPED_TEXT`. */
export function startTyping(x: f32, y: f32, width: f32, height: f32, align: f32, color: u32): void {
  left = x;
  top = y;
  across = width;
  down = height;
  alignment = align;
  accent = color;
  isTyping = true;
  isEdited = false;
  isRefused = false;
  selectAll();
}

export function stopTyping(): void {
  if (isTyping) invalidateEntry();
  isTyping = false;
}

export function refuseText(): void {
  isRefused = true;
  selectAll();
}

/** The start of the next character in this direction, or `at` itself at the end. */
function neighbour(at: usize, direction: i32): usize {
  if (direction < 0 ? at === TYPED_TEXT : !load<u8>(at)) return at;
  let next = at + direction;
  while (next > TYPED_TEXT && (load<u8>(next) & 0xc0) === 0x80) next += direction;
  return next;
}

/** Replaces the selection, or else the bytes from `from` to `to`, with a character or with nothing (0). */
function replace(from: usize, to: usize, code: i32): void {
  const start = isAllSelected ? TYPED_TEXT : from;
  const size = code === 0 ? 0 : code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
  copyText(SCRATCH_TEXT, isAllSelected ? textEnd() : to);
  if (<i32>(start - TYPED_TEXT) + size + textSize(SCRATCH_TEXT) > LONGEST) return;
  let bits = code;
  for (let byte = size - 1; byte > 0; byte--, bits >>= 6) store<u8>(start + byte, 0x80 | (bits & 0x3f));
  store<u8>(start, size > 1 ? bits | (0xf00 >> size) : bits);
  caret = start + size;
  copyText(caret, SCRATCH_TEXT);
  isEdited = true;
  isRefused = false;
}

/** False for a key that does no editing. */
export function editText(key: i32, modifiers: i32): bool {
  if (isShortcut(modifiers)) {
    if ((key | 0x20) !== 0x61) return false;
    selectAll();
    return true;
  }
  if (key === Key.Backspace) replace(neighbour(caret, -1), caret, 0);
  else if (key === Key.Delete) replace(caret, neighbour(caret, 1), 0);
  else if (key === Key.Home || (key === Key.Left && isAllSelected)) caret = TYPED_TEXT;
  else if (key === Key.End) caret = textEnd();
  else if (key === Key.Left || key === Key.Right) caret = neighbour(caret, key === Key.Left ? -1 : 1);
  else if (isCharacter(key)) replace(caret, caret, key);
  else return false;
  isAllSelected = false;
  invalidateEntry();
  return true;
}

/** Where the text starts in the field, such that the caret shows. */
function textLeft(): f32 {
  const room = across - PADDING * 2;
  const spare = greater(room - textWidth(TYPED_TEXT, TEXT_SIZE), 0);
  return PADDING + lesser(spare * alignment, room - widthUpTo(TYPED_TEXT, caret, TEXT_SIZE));
}

/** Places the caret. False outside the field. */
export function pressEntry(x: f32, y: f32, isDouble: bool): bool {
  if (x < left || x >= left + across || y < top || y >= top + down) return false;
  const wanted = x - left - textLeft() - 3;
  caret = TYPED_TEXT;
  while (load<u8>(caret) && widthUpTo(TYPED_TEXT, caret, TEXT_SIZE) < wanted) caret = neighbour(caret, 1);
  isAllSelected = false;
  if (isDouble) selectAll();
  invalidateEntry();
  return true;
}

export function drawEntry(): void {
  if (!isTyping || !enter(left, top, across, down)) return;
  const color = isRefused ? shade(Shade.Warning) : accent;
  const x = textLeft();
  const y = down * 0.5;
  const toCaret = widthUpTo(TYPED_TEXT, caret, TEXT_SIZE);
  outlinedBox(0, 0, across, down, 4, shade(Shade.Well), color);
  clip(3, 0, across - 6, down);
  if (isAllSelected) box(x - 1, y - 7, toCaret + 2, 14, 2, faded(color, 0.4));
  else box(x + toCaret, y - 7, 1, 14, 0, color);
  drawText(TYPED_TEXT, x, y, TEXT_SIZE, LEFT, UNLIMITED, shade(Shade.Text));
}
