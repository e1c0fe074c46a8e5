// Sends each event to what has the user's attention: the text being typed, the open list, a drag, or a widget.
import { description, firstWidget, Kind, NO_WIDGET, nextWidget, Widget } from "./description";
import { dragBy, dragged, endDrag, startDrag, turnWheel } from "./drag";
import { editText, isEdited, isTyping, pressEntry, refuseText, startTyping, stopTyping } from "./entry";
import { BODY, CAPTION, hasMenu, isDraggable, isSwitch, light, litPart, litWidget } from "./focus";
import { resetValue, typeValue } from "./host";
import { Key, Modifier } from "./keys";
import { copyText, TYPED_TEXT, textSize } from "./memory";
import { clamp, FAR } from "./numbers";
import { answerPrompt, closePopup, isAsking, isOpen, openPopup } from "./popup";
import { isInPopup, keyInPopup, letGoOfPopup, moveInPopup, pressPopup, releasePopup, scrollPopup } from "./popup-input";
import { CENTRE } from "./raster/text";
import { isShown } from "./scene";
import { changeOnce, targetOf, textOf } from "./values";
import { invalidateAll, logicalX, logicalY, page, topOf } from "./view";
import { wellTop } from "./widgets/parts";

/** wrappers/window/window.h has the same numbers. */
export enum InputKind {
  Down = 0,
  Move = 1,
  Up = 2,
  Leave = 3,
  Wheel = 4,
  Key = 5,
  Lost = 6,
}

const DOUBLE_CLICK_MS: u32 = 400;
/** A pointer that strays no further has not moved. */
const SLACK: f32 = 4;
const PAGE_NOTCH: f32 = 60;
const ENTRY_WIDTH: f32 = 76;

let x: f32 = 0;
let y: f32 = 0;
let pressX: f32 = 0;
let pressY: f32 = 0;
let pressTime: u32 = 0;
/** The last press could be the first of a double click. */
let mayDouble = false;
/** The button is down on the lit widget's text, which a release starts typing and a move starts dragging. */
let isOnText = false;
let isOnScrollbar = false;
let typedIndex = 0;

function lightWhatIsUnderPointer(): void {
  let found = NO_WIDGET;
  let part = BODY;
  for (let widget = firstWidget(); widget !== NO_WIDGET; widget = nextWidget(widget)) {
    const across = x - <f32>widget.x;
    const down = y - topOf(widget);
    if (across < 0 || across >= <f32>widget.width || down < 0 || down >= <f32>widget.height) continue;
    if (y < 0 || y >= <f32>description.height || !isShown(widget)) continue;
    found = widget.kind < Kind.Header ? widget : NO_WIDGET;
    const isText = isDraggable(widget) && down >= <f32>widget.height - CAPTION;
    part = isText ? i32(widget.kind === Kind.Pad && across * 2 >= <f32>widget.width) : BODY;
  }
  light(found, part);
}

function startTypingValue(widget: Widget, part: i32): void {
  const value = targetOf(widget, part);
  const centre = <f32>widget.x + (<f32>widget.width * (<f32>part + 0.5)) / <f32>widget.targetCount;
  const left = clamp(centre - ENTRY_WIDTH * 0.5, 0, <f32>description.width - ENTRY_WIDTH);
  typedIndex = value.index;
  copyText(TYPED_TEXT, textOf(value));
  startTyping(left, topOf(widget) + <f32>widget.height - CAPTION, ENTRY_WIDTH, CAPTION, CENTRE, widget.accent);
}

/** The text as shown is rounded, so giving it back untouched would move the value. */
function submitValue(): bool {
  return !isEdited || typeValue(typedIndex, TYPED_TEXT, textSize(TYPED_TEXT));
}

function letGo(): void {
  endDrag();
  letGoOfPopup();
  isOnText = false;
  isOnScrollbar = false;
}

function pressWidget(widget: Widget, isDouble: bool, modifiers: i32): void {
  const wantsReset = (modifiers & (Modifier.Command | Modifier.Alt)) !== 0 || (isDouble && isDraggable(widget));
  if (widget.kind === Kind.Scrollbar) {
    isOnScrollbar = true;
    page.grab(y - topOf(widget));
    invalidateAll();
  } else if (wantsReset && !hasMenu(widget)) {
    for (let target = 0; target < widget.targetCount; target++) resetValue(targetOf(widget, target).index);
  } else if (isSwitch(widget)) changeOnce(targetOf(widget, 0), targetOf(widget, 0).latest < 0.5 ? 1 : 0);
  else if (!isDraggable(widget)) openPopup(widget);
  else if (litPart !== BODY) isOnText = true;
  else {
    const down = y - topOf(widget);
    startDrag(widget, x - <f32>widget.x, down, down >= wellTop(widget) && !(modifiers & Modifier.Shift));
  }
}

function hasStrayed(): bool {
  return abs(x - pressX) > SLACK || abs(y - pressY) > SLACK;
}

function press(modifiers: i32, now: u32): bool {
  const isDouble = mayDouble && now - pressTime < DOUBLE_CLICK_MS && !hasStrayed();
  mayDouble = !isDouble;
  pressX = x;
  pressY = y;
  pressTime = now;
  letGo();
  if (isTyping && pressEntry(x, y, isDouble)) return true;
  if (isOpen()) {
    // The second half of a double click would choose whatever the first brought under the pointer.
    if (!isInPopup(x, y)) closePopup();
    else if (!isAsking && !isDouble) pressPopup(x, y);
    return true;
  }
  if (isTyping) submitValue();
  stopTyping();
  lightWhatIsUnderPointer();
  if (litWidget === NO_WIDGET) return false;
  pressWidget(litWidget, isDouble, modifiers);
  return true;
}

function move(dx: f32, dy: f32, modifiers: i32): bool {
  if (hasStrayed()) {
    mayDouble = false;
    if (isOnText) startDrag(litWidget, 0, 0, false);
    isOnText = false;
  }
  if (dragged !== NO_WIDGET) dragBy(dx, dy, (modifiers & Modifier.Shift) !== 0);
  else if (isOnScrollbar) {
    page.dragTo(y - topOf(litWidget));
    invalidateAll();
  } else if (isOpen()) {
    if (!isAsking) moveInPopup(x, y);
  } else if (!isOnText) lightWhatIsUnderPointer();
  return isOpen() || litWidget !== NO_WIDGET;
}

function lift(): bool {
  const wasUsed = isOpen() || litWidget !== NO_WIDGET;
  if (isOnText) startTypingValue(litWidget, litPart);
  if (isOpen() && !isAsking) releasePopup(x, y);
  letGo();
  if (!isOpen()) lightWhatIsUnderPointer();
  return wasUsed;
}

function isHolding(): bool {
  return dragged !== NO_WIDGET || isOnText || isOnScrollbar;
}

function wheel(notches: f32, modifiers: i32): bool {
  if (isTyping || isHolding()) return true;
  if (isOpen()) {
    scrollPopup(x, y, notches);
    return true;
  }
  lightWhatIsUnderPointer();
  // Scrolling a long page must not change whatever passes under the pointer.
  if (page.isNeeded && !(modifiers & (Modifier.Command | Modifier.Alt))) {
    const before = page.offset;
    page.scrollTo(before - notches * PAGE_NOTCH);
    if (page.offset !== before) invalidateAll();
    lightWhatIsUnderPointer();
    return true;
  }
  const widget = litWidget;
  if (widget === NO_WIDGET || !(isDraggable(widget) || widget.kind === Kind.Dropdown)) return false;
  turnWheel(widget, litPart === BODY ? widget.targetCount - 1 : litPart, notches, (modifiers & Modifier.Shift) !== 0);
  return true;
}

export function wantsKeys(): bool {
  return isTyping || isOpen();
}

function pressKey(key: i32, modifiers: i32): bool {
  if (!wantsKeys()) return false;
  mayDouble = false;
  if (key === Key.Escape) closePopup();
  else if (!isTyping) return keyInPopup(key, modifiers);
  else if (key !== Key.Enter && key !== Key.Tab) return editText(key, modifiers);
  else if (isAsking) answerPrompt();
  else if (submitValue()) stopTyping();
  else refuseText();
  return true;
}

/** The position is in pixels. False if the panel had no use for the event. */
export function input(kind: InputKind, atX: f32, atY: f32, amount: f32, key: i32, modifiers: i32, now: u32): bool {
  if (kind === InputKind.Key) return pressKey(key, modifiers);
  if (kind === InputKind.Lost) {
    letGo();
    closePopup();
  }
  if (kind === InputKind.Lost || kind === InputKind.Leave) {
    if (!isHolding()) light(NO_WIDGET, BODY);
    return true;
  }
  if (isNaN(atX) || isNaN(atY)) return kind === InputKind.Up && lift();
  const fromX = x;
  const fromY = y;
  x = clamp(logicalX(atX), -FAR, FAR);
  y = clamp(logicalY(atY), -FAR, FAR);
  if (kind === InputKind.Down) return press(modifiers, now);
  if (kind === InputKind.Move) return move(x - fromX, y - fromY, modifiers);
  if (kind === InputKind.Up) return lift();
  return kind === InputKind.Wheel && !isNaN(amount) && wheel(clamp(amount, -1000, 1000), modifiers);
}
