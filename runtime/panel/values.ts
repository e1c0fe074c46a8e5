// What the widgets show: a value and its text for each parameter and meter, and a text for each menu.
import { description, numberAt, Widget } from "./description";
import { beginEdit, edit, endEdit, menuTitle, valueText } from "./host";
import { copyText, SCRATCH_TEXT } from "./memory";
import { clampPosition } from "./numbers";

const VALUE_SIZE: i32 = 256;
/** The description gives positions in these parts. */
const WHOLE: f32 = 4096;

@unmanaged
export class Value {
  /** Normalised, as the host last had it. */
  latest!: f64;
  index!: i32;
  /** 0 for a continuous one. */
  steps!: i32;
  /** Where its arc or bar starts. */
  origin!: f32;
  /** Where a meter turns to the warning colour. */
  limit!: f32;
  shown!: f32;
  peak!: f32;
  peakTime!: u32;
  changedInFrame!: i32;
  isHeld!: bool;
  hasText!: bool;
  /** A meter has a value whose text has not been asked for. */
  isUnread!: bool;
  isProblem!: bool;
}

let values: usize = 0;
let frame = 1;
export let hasChanges = false;

export function valueAt(index: i32): Value {
  return changetype<Value>(values + index * VALUE_SIZE);
}

export function targetOf(widget: Widget, which: i32): Value {
  return valueAt(numberAt(widget.targets + which));
}

export function createValues(address: usize): void {
  values = (address + 7) & ~7;
  for (let index = 0; index < description.valueCount; index++) {
    const value = valueAt(index);
    const facts = description.facts + 3 * index;
    value.index = index;
    value.hasText = index >= description.firstTitle;
    value.steps = numberAt(facts);
    const origin = <f32>numberAt(facts + 1) / WHOLE;
    value.origin = origin;
    value.shown = origin;
    value.peak = origin;
    value.limit = <f32>numberAt(facts + 2) / WHOLE;
  }
}

export function markChanged(value: Value): void {
  value.changedInFrame = frame;
  hasChanges = true;
}

export function hasChanged(value: Value): bool {
  return value.changedInFrame === frame;
}

export function forgetChanges(): void {
  frame++;
  hasChanges = false;
}

const TEXT_ROOM: i32 = VALUE_SIZE - <i32>offsetof<Value>();

/** Asks the host only when the text is needed, since that may run the author's code. */
export function textOf(value: Value): usize {
  const text = changetype<usize>(value) + offsetof<Value>();
  if (!value.hasText) valueText(value.index, text, TEXT_ROOM);
  value.hasText = true;
  return text;
}

/** True if it changed. */
export function readMenuTitle(menu: i32, value: Value): bool {
  const isProblem = menuTitle(menu, SCRATCH_TEXT, TEXT_ROOM);
  const isNew = copyText(textOf(value), SCRATCH_TEXT) || isProblem !== value.isProblem;
  value.isProblem = isProblem;
  return isNew;
}

export function showLatest(value: Value): void {
  value.shown = <f32>value.latest;
  value.hasText = false;
  markChanged(value);
}

/** Starts a gesture, during which automation does not move the control. */
export function hold(value: Value): void {
  if (!value.isHeld) beginEdit(value.index);
  markChanged(value);
  value.isHeld = true;
}

export function change(value: Value, position: f64): void {
  value.latest = clampPosition(edit(value.index, clampPosition(position)));
  showLatest(value);
  // Later, the host might answer with the text of an automated value.
  textOf(value);
}

export function release(value: Value): void {
  if (!value.isHeld) return;
  value.isHeld = false;
  endEdit(value.index);
  showLatest(value);
}

/** A whole gesture. */
export function changeOnce(value: Value, position: f64): void {
  hold(value);
  change(value, position);
  release(value);
}
