import { Align, Canvas, Color, Feed, feed, withAlpha } from "truce-ts/editor";
import { reductionFor } from "./curve";

/** Both graphs run from here up to 0 dB. */
const FLOOR_DB: f64 = -60;
/** In pixels, above 0 dB. */
const HEADROOM: f64 = 10;
const AXIS_WIDTH: f64 = 28;
const POINTS = 200;
const POINTS_A_SECOND: f64 = 50;
const REDUCTION_COLOR: Color = 0xff6b5e;

function yOf(canvas: Canvas, db: f64): f64 {
  return HEADROOM + ((canvas.height - HEADROOM) * db) / FLOOR_DB;
}

function xOf(canvas: Canvas, db: f64): f64 {
  return canvas.width * (1 - db / FLOOR_DB);
}

function drawLevels(canvas: Canvas): void {
  for (let db = 0; db > FLOOR_DB; db -= 12) {
    const y = Math.round(yOf(canvas, db)) + 0.5;
    canvas.line(AXIS_WIDTH, y, canvas.width, y, canvas.gridColor);
    canvas.text(`${db}`, AXIS_WIDTH - 4, y, canvas.dimTextColor, 10, Align.Right);
  }
}

/** Output against input, with a dot where the input is now. */
export function drawTransfer(canvas: Canvas, threshold: f32, ratio: f32, knee: f32, level: f32): void {
  drawLevels(canvas);
  for (let db = -12; db > FLOOR_DB; db -= 12) {
    const x = Math.round(xOf(canvas, db)) + 0.5;
    canvas.line(x, 0, x, canvas.height, canvas.gridColor);
  }
  canvas.line(0, canvas.height, canvas.width, HEADROOM, withAlpha(canvas.dimTextColor, 0.4));
  for (let db = f32(FLOOR_DB); db <= 0; db += 0.5) {
    canvas.lineTo(xOf(canvas, db), yOf(canvas, db - reductionFor(db - threshold, ratio, knee)));
  }
  canvas.fadeTo(canvas.height, withAlpha(canvas.accent, 0.3));
  canvas.stroke(canvas.accent, 2);
  if (level <= FLOOR_DB) return;
  const y = yOf(canvas, level - reductionFor(level - threshold, ratio, knee));
  canvas.circle(xOf(canvas, level), y, 8, withAlpha(canvas.textColor, 0.2));
  canvas.circle(xOf(canvas, level), y, 4, canvas.textColor);
}

/** The last four seconds of the input and of the gain reduction. */
export class History {
  /** In dB above the floor, so that a feed's first zeros are silence. */
  private readonly levels: Feed = feed(POINTS);
  private readonly reductions: Feed = feed(POINTS);
  private framesLeft: i32 = 0;

  /** Call it after each block. */
  record(frames: i32, sampleRate: f64, level: f32, reduction: f32): void {
    for (this.framesLeft -= frames; this.framesLeft < 0; this.framesLeft += i32(sampleRate / POINTS_A_SECOND)) {
      this.levels.push(max<f32>(level - f32(FLOOR_DB), 0));
      this.reductions.push(reduction < 0.01 ? 0 : reduction);
    }
  }

  draw(canvas: Canvas, threshold: f32): void {
    drawLevels(canvas);
    const step = (canvas.width - AXIS_WIDTH) / (POINTS - 1);
    canvas.moveTo(AXIS_WIDTH, canvas.height);
    for (let i = 0; i < POINTS; i++) canvas.lineTo(AXIS_WIDTH + step * i, yOf(canvas, FLOOR_DB + this.levels.get(i)));
    canvas.lineTo(canvas.width, canvas.height);
    canvas.fill(withAlpha(canvas.textColor, 0.12));

    const y = yOf(canvas, threshold);
    for (let x = AXIS_WIDTH; x < canvas.width; x += 8) canvas.line(x, y, x + 3, y, canvas.accent);

    for (let i = 0; i < POINTS; i++) canvas.lineTo(AXIS_WIDTH + step * i, yOf(canvas, -this.reductions.get(i)));
    canvas.fadeTo(HEADROOM, withAlpha(REDUCTION_COLOR, 0.4));
    canvas.stroke(REDUCTION_COLOR, 1.5);

    const tenths = i32(Math.round(this.reductions.get(POINTS - 1) * 10));
    const text = `Reduction ${tenths / 10}.${tenths % 10} dB`;
    canvas.text(text, canvas.width - 10, canvas.height - 14, canvas.textColor, 11, Align.Right);
  }
}
