// Moving a knob, slider or pad with the pointer or the wheel. Coordinates are logical, from the widget's top left.
import { Kind, NO_WIDGET, Widget } from "./description";
import { isLevel } from "./focus";
import { DRAG_AXES } from "./memory";
import { clampPosition, greater, round } from "./numbers";
import { change, changeOnce, hold, release, targetOf } from "./values";
import { MARGIN_X, MARGIN_Y, riseOf } from "./widgets/controls";

const KNOB_TRAVEL: f32 = 200;
const FINE: f32 = 0.1;
const NOTCHES_IN_RANGE = 50;
/** A press this near a thumb takes hold of it where it is. */
const THUMB_REACH: f64 = 9;

export let dragged = NO_WIDGET;

/** Where the pointer has taken a target, before any steps round it. */
function positionAddress(target: i32): usize {
  return DRAG_AXES + 8 * target;
}

function runsAcross(target: i32): bool {
  return dragged.kind === Kind.Pad ? target === 0 : dragged.kind === Kind.Slider && isLevel(dragged);
}

function travelOf(target: i32): f64 {
  if (dragged.kind === Kind.Knob) return KNOB_TRAVEL;
  return greater(runsAcross(target) ? <f32>dragged.width - MARGIN_X * 2 : riseOf(dragged), 1);
}

function moveTarget(target: i32, position: f64): void {
  const before = load<f64>(positionAddress(target));
  // A thumb waits for the pointer to come back to it, but a knob turns back at once.
  store<f64>(positionAddress(target), dragged.kind === Kind.Knob ? clampPosition(position) : position);
  if (clampPosition(position) !== clampPosition(before)) change(targetOf(dragged, target), position);
}

/** With `mayJump`, a press away from the thumb brings it to the pointer. */
export function startDrag(widget: Widget, x: f32, y: f32, mayJump: bool): void {
  dragged = widget;
  for (let target = 0; target < widget.targetCount; target++) {
    const value = targetOf(widget, target);
    const along = <f64>(runsAcross(target) ? x - MARGIN_X : <f32>widget.height - MARGIN_Y - y);
    const isAway = abs(along - value.latest * travelOf(target)) > THUMB_REACH;
    hold(value);
    store<f64>(positionAddress(target), value.latest);
    if (mayJump && isAway && widget.kind !== Kind.Knob) moveTarget(target, along / travelOf(target));
  }
}

export function dragBy(dx: f32, dy: f32, isFine: bool): void {
  for (let target = 0; target < dragged.targetCount; target++) {
    const distance = (runsAcross(target) ? dx : -dy) * (isFine ? FINE : 1);
    const position = load<f64>(positionAddress(target));
    moveTarget(target, (isFine ? clampPosition(position) : position) + <f64>distance / travelOf(target));
  }
}

export function endDrag(): void {
  if (dragged === NO_WIDGET) return;
  for (let target = 0; target < dragged.targetCount; target++) release(targetOf(dragged, target));
  dragged = NO_WIDGET;
}

/** A trackpad sends fractions of a notch, which add up to a step. */
let spareNotches: f32 = 0;

export function turnWheel(widget: Widget, target: i32, notches: f32, isFine: bool): void {
  const value = targetOf(widget, target);
  const isList = widget.kind === Kind.Dropdown;
  let distance = <f64>(notches * (isFine ? FINE : 1)) / NOTCHES_IN_RANGE;
  if (value.steps) {
    spareNotches = (spareNotches * notches < 0 ? 0 : spareNotches) + notches;
    const whole = round(spareNotches - copysign<f32>(0.499, spareNotches));
    const stride = isFine || isList ? 1 : max(value.steps / NOTCHES_IN_RANGE, 1);
    spareNotches -= <f32>whole;
    distance = (<f64>(isList ? -whole : whole) * <f64>stride) / <f64>value.steps;
  }
  const position = clampPosition(value.latest + distance);
  if (position !== value.latest) changeOnce(value, position);
}
