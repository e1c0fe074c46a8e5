import { description, Shade, shade, Widget } from "../description";
import { CAPTION, isLevel } from "../focus";
import { clamp, lesser, snap } from "../numbers";
import { mix } from "../raster/ink";
import { markChanged, targetOf, textOf, Value, valueAt } from "../values";
import { height, width } from "../view";
import { accentOf, drawReadout, INSET, trackBox } from "./parts";

const HOLD_MS: u32 = 900;
const FALL_PER_MS: f32 = 0.0012;

export let areMetersAwake = false;
let wereMoving = false;
let lastFrameTime: u32 = 0;

export function wakeMeters(): void {
  areMetersAwake = true;
}

function swing(value: Value, position: f32): f32 {
  return abs(position - value.origin);
}

/** A bar leaps away from its origin and sinks back, and the text is its held peak's. False once it is at rest. */
function moveMeter(value: Value, now: u32, elapsed: u32): bool {
  const target = <f32>value.latest;
  const fall = <f32>min<u32>(elapsed, 10000) * FALL_PER_MS;
  const before = value.shown;
  value.shown = swing(value, target) >= swing(value, before) ? target : clamp(target, before - fall, before + fall);
  if (value.shown !== before) markChanged(value);

  // A meter that was at rest had its peak until this moment.
  if (before === value.peak && elapsed === 0) value.peakTime = now;
  if (swing(value, target) >= swing(value, value.peak) || now - value.peakTime >= HOLD_MS) {
    // Beyond the end of the scale, the text can change while the position does not.
    if (target !== value.peak || value.isUnread) {
      value.hasText = false;
      textOf(value);
      markChanged(value);
    }
    value.isUnread = false;
    value.peak = target;
    value.peakTime = now;
  }
  return value.shown !== target || value.peak !== target;
}

export function moveMeters(now: u32): void {
  const elapsed = wereMoving ? now - lastFrameTime : 0;
  wereMoving = false;
  for (let index = description.firstMeter; index < description.firstTitle; index++) {
    if (moveMeter(valueAt(index), now, elapsed)) wereMoving = true;
  }
  areMetersAwake = wereMoving;
  lastFrameTime = now;
}

export function drawMeter(widget: Widget): void {
  const level = isLevel(widget);
  const count = <f32>widget.targetCount;
  const start = level ? INSET : CAPTION + 2;
  const length = (level ? width : height) - start - start;
  const breadth = level ? height - CAPTION * 2 - 16 : width - INSET * 4;
  const pitch = lesser(breadth / count, count > 1 ? 16 : 20);
  const thickness = pitch * 0.8;
  const first = snap(((level ? height : width) - pitch * (count - 1) - thickness) * 0.5);
  const warning = shade(Shade.Warning);
  const accent = accentOf(widget);
  let loudest = targetOf(widget, 0);

  for (let bar = 0; bar < widget.targetCount; bar++) {
    const value = targetOf(widget, bar);
    const side = first + pitch * <f32>bar;
    const tip = start + length * value.shown;
    const limit = start + length * value.limit;
    const peak = start + 1 + (length - 2) * value.peak;
    trackBox(level, start, start + length, side, thickness, mix(shade(Shade.Track), widget.backdrop, 0.35));
    if (tip > limit) trackBox(level, limit - 4, tip, side, thickness, warning);
    trackBox(level, start + length * value.origin, lesser(tip, limit), side, thickness, accent);
    if (swing(value, value.peak) > 0.01) {
      const color = value.peak >= value.limit ? warning : mix(accent, shade(Shade.Text), 0.6);
      trackBox(level, peak - 1, peak + 1, side, thickness, color);
    }
    if (swing(value, value.peak) > swing(loudest, loudest.peak)) loudest = value;
  }
  for (let mark = 0; mark < 10; mark++) {
    const along = start + 0.5 + (length - 1) * <f32>(mark >> 1) * 0.25;
    const side = mark & 1 ? first + pitch * (count - 1) + thickness + 4 : first - 8;
    trackBox(level, along - 0.5, along + 0.5, side, 4, shade(Shade.Track));
  }
  drawReadout(textOf(loudest), width * 0.5, width, loudest.peak >= loudest.limit ? warning : shade(Shade.Text));
}
