import { Align, Canvas, Color, withAlpha } from "truce-ts/editor";

const BEATS = 8;
const LEFT_EDGE: f64 = 32;
const MARGIN: f64 = 22;
const RIGHT_COLOR: Color = 0x8fa8ff;

function xOf(canvas: Canvas, beat: f64): f64 {
  return LEFT_EDGE + ((canvas.width - LEFT_EDGE - 16) * beat) / BEATS;
}

/** The root makes quiet repeats as visible as they are audible. */
function drawTap(canvas: Canvas, beat: f64, left: f64, right: f64, leftColor: Color, rightColor: Color): void {
  const x = xOf(canvas, beat);
  const middle = canvas.height / 2;
  const reach = middle - MARGIN;
  if (left > 0.001) canvas.line(x, middle - 5, x, middle - 5 - (reach - 5) * Math.sqrt(left), leftColor, 5);
  if (right > 0.001) canvas.line(x, middle + 5, x, middle + 5 + (reach - 5) * Math.sqrt(right), rightColor, 5);
}

/** Two bars of what becomes of one click: left above the line, and right below. Shares run from 0 to 1. */
export function drawEchoes(canvas: Canvas, beats: f64, feedback: f64, cross: f64, mix: f64): void {
  const middle = canvas.height / 2;
  for (let beat = 0; beat <= BEATS; beat++) {
    const x = Math.round(xOf(canvas, beat)) + 0.5;
    canvas.line(x, 8, x, canvas.height - MARGIN + 4, withAlpha(canvas.gridColor, beat % 4 === 0 ? 1 : 0.5));
    canvas.text(`${1 + beat / 4}.${1 + (beat % 4)}`, x, canvas.height - 10, canvas.dimTextColor, 10, Align.Center);
  }
  canvas.line(LEFT_EDGE, middle, xOf(canvas, BEATS), middle, canvas.gridColor);
  canvas.text("L", 14, middle - 14, canvas.accent, 11, Align.Center);
  canvas.text("R", 14, middle + 14, RIGHT_COLOR, 11, Align.Center);

  drawTap(canvas, 0, 1 - mix, 1 - mix, canvas.dimTextColor, canvas.dimTextColor);
  let left = mix;
  let right = mix * (1 - cross);
  for (let beat = beats; beat <= BEATS; beat += beats) {
    drawTap(canvas, beat, left, right, canvas.accent, RIGHT_COLOR);
    const swapped = (right - left) * cross;
    left = feedback * (left + swapped);
    right = feedback * (right - swapped);
  }
}
