import { Align, Canvas, Feed, withAlpha } from "truce-ts/editor";
import { Patch } from "./patch";

const MARGIN: f64 = 12;
const STAGES: string[] = ["A", "D", "S", "R"];

/** Shows half of the feed, from where the wave rises through zero, so that a held note stands still. */
export function drawScope(canvas: Canvas, sound: Feed): void {
  const shown = sound.size / 2;
  let start = shown;
  while (start > 1 && !(sound.get(start - 1) < 0 && sound.get(start) >= 0)) start--;
  let peak: f64 = 1;
  for (let i = 0; i < shown; i++) peak = max<f64>(peak, abs(sound.get(start + i)));

  const middle = canvas.height / 2;
  canvas.line(0, middle, canvas.width, middle, canvas.gridColor);
  for (let i = 0; i < shown; i += 2) {
    canvas.lineTo((canvas.width * i) / (shown - 2), middle - ((middle - MARGIN) * sound.get(start + i)) / peak);
  }
  canvas.fadeTo(middle, withAlpha(canvas.accent, 0.3));
  canvas.stroke(canvas.accent, 1.5);
}

/** Times span four orders of magnitude, so a stage's width goes by a root of its time. */
function widthOf(milliseconds: f32): f64 {
  return Math.cbrt(milliseconds);
}

/** Continues the path with a fall that starts steeply, as the envelope's does. */
function fall(canvas: Canvas, fromX: f64, fromY: f64, toX: f64, toY: f64): void {
  canvas.curveTo(fromX + (toX - fromX) * 0.15, toY + (fromY - toY) * 0.1, fromX + (toX - fromX) * 0.3, toY, toX, toY);
}

export function drawEnvelope(canvas: Canvas, patch: Patch): void {
  const widths: f64[] = [widthOf(patch.attack.value), widthOf(patch.decay.value), 5, widthOf(patch.release.value)];
  const scale = (canvas.width - 2 * MARGIN) / (widths[0] + widths[1] + widths[2] + widths[3]);
  const bottom = canvas.height - 22;
  const held = bottom - ((bottom - MARGIN) * patch.sustain.value) / 100;
  const ys: f64[] = [bottom, MARGIN, held, held, bottom];
  const xs: f64[] = [MARGIN];
  for (let stage = 0; stage < STAGES.length; stage++) {
    xs.push(xs[stage] + widths[stage] * scale);
    canvas.line(xs[stage + 1], MARGIN, xs[stage + 1], bottom, canvas.gridColor);
    canvas.text(STAGES[stage], (xs[stage] + xs[stage + 1]) / 2, bottom + 11, canvas.dimTextColor, 10, Align.Center);
  }
  canvas.line(MARGIN, bottom, xs[4], bottom, canvas.gridColor);

  canvas.moveTo(xs[0], ys[0]);
  canvas.lineTo(xs[1], ys[1]);
  for (let stage = 1; stage < STAGES.length; stage++) fall(canvas, xs[stage], ys[stage], xs[stage + 1], ys[stage + 1]);
  canvas.fadeTo(bottom, withAlpha(canvas.accent, 0.35));
  canvas.stroke(canvas.accent, 2);
  for (let corner = 1; corner < 4; corner++) canvas.circle(xs[corner], ys[corner], 3.5, canvas.textColor);
}
