import { CLEAR, Shade, Step, THEMED } from "./canvas-wire";

/** 0xRRGGBB, one of a canvas's theme colours, or either through `withAlpha`. */
export type Color = u32;

/** Which part of a text is at its x. */
export enum Align {
  Left = 0,
  Center = 1,
  Right = 2,
}

/** The colour with an opacity from 0, invisible, to 1. */
export function withAlpha(color: Color, alpha: f64): Color {
  const clear = <u32>((1 - (alpha > 0 ? min(alpha, 1) : 0)) * CLEAR + 0.5);
  return (color & ~(CLEAR << 24)) | (clear << 24);
}

let drawing: ArrayBuffer | null = null;
let used = 0;
let isPainted = false;

/** Gives the address of `size` more bytes of the drawing. */
function extend(size: i32): usize {
  let bytes = drawing;
  if (bytes === null || used + size > bytes.byteLength) {
    const larger = new ArrayBuffer(2 * (used + size) + 4096);
    memory.copy(changetype<usize>(larger), changetype<usize>(bytes), used);
    drawing = bytes = larger;
  }
  used += size;
  return changetype<usize>(bytes) + used - size;
}

function word(value: u32): void {
  store<u32>(extend(4), value);
}

function real(value: f64): void {
  // NaN has many bit patterns, which differ between processors.
  word(isNaN(value) ? 0x7fc00000 : reinterpret<u32>(<f32>value));
}

function pathStep(step: Step, x: f64, y: f64): void {
  if (isPainted) word(Step.NewPath);
  isPainted = false;
  word(step);
  real(x);
  real(y);
}

function paintStep(step: Step, color: Color): void {
  isPainted = true;
  word(step);
  word(color);
}

/**
 * What `draw` draws on. Coordinates are logical pixels from the top left, at any zoom.
 *
 * Build a path, then paint it, as many times as you like: the next `moveTo` after painting starts a new one.
 */
export class Canvas {
  /** The id that the layout gave this canvas. */
  id: i32 = 0;
  width: f64 = 0;
  height: f64 = 0;
  sampleRate: f64 = 0;

  get background(): Color {
    return THEMED | Shade.Background;
  }

  get surface(): Color {
    return THEMED | Shade.Surface;
  }

  get textColor(): Color {
    return THEMED | Shade.Text;
  }

  /** For captions and the numbers on an axis. */
  get dimTextColor(): Color {
    return THEMED | Shade.DimText;
  }

  /** Faint, for the lines behind a graph. */
  get gridColor(): Color {
    return THEMED | Shade.Grid;
  }

  /** The accent of the section that holds the canvas. */
  get accent(): Color {
    return THEMED | Shade.Accent;
  }

  get warning(): Color {
    return THEMED | Shade.Warning;
  }

  moveTo(x: f64, y: f64): void {
    pathStep(Step.Move, x, y);
  }

  /** As the first step of a path, it acts as `moveTo`. */
  lineTo(x: f64, y: f64): void {
    pathStep(Step.Line, x, y);
  }

  /** A cubic Bézier curve: two control points, then the end. */
  curveTo(x1: f64, y1: f64, x2: f64, y2: f64, x: f64, y: f64): void {
    pathStep(Step.Curve, x1, y1);
    real(x2);
    real(y2);
    real(x);
    real(y);
  }

  closePath(): void {
    word(Step.Close);
  }

  /** Fills the path by the non-zero rule. */
  fill(color: Color): void {
    paintStep(Step.Fill, color);
  }

  /** With round ends and corners. */
  stroke(color: Color, width: f64 = 1): void {
    paintStep(Step.Stroke, color);
    real(width);
  }

  /** Fills between the path and a level line, fading out towards that line from either side. */
  fadeTo(baselineY: f64, color: Color): void {
    paintStep(Step.Fade, color);
    real(baselineY);
  }

  /** Like the other whole shapes, it replaces the path. */
  fillRect(x: f64, y: f64, width: f64, height: f64, color: Color): void {
    isPainted = true;
    this.moveTo(x, y);
    this.lineTo(x + width, y);
    this.lineTo(x + width, y + height);
    this.lineTo(x, y + height);
    this.closePath();
    this.fill(color);
  }

  line(x1: f64, y1: f64, x2: f64, y2: f64, color: Color, width: f64 = 1): void {
    isPainted = true;
    this.moveTo(x1, y1);
    this.lineTo(x2, y2);
    this.stroke(color, width);
  }

  /** A disc, or with a `lineWidth` a ring. */
  circle(x: f64, y: f64, radius: f64, color: Color, lineWidth: f64 = 0): void {
    isPainted = true;
    pathStep(Step.Circle, x, y);
    real(radius);
    if (lineWidth > 0) this.stroke(color, lineWidth);
    else this.fill(color);
  }

  /** One line, whose capitals are centred on `y`. */
  text(text: string, x: f64, y: f64, color: Color, size: f64 = 11, align: Align = Align.Left): void {
    const length = String.UTF8.byteLength(text);
    word(Step.Text);
    word(color);
    real(x);
    real(y);
    real(size);
    word(align);
    word(length);
    const bytes = extend((length + 4) & ~3);
    store<u32>(bytes + (length & ~3), 0);
    String.UTF8.encodeUnsafe(changetype<usize>(text), text.length, bytes);
  }
}

/** For the engine, before the author's `draw`. */
export function beginDrawing(): void {
  used = 0;
  isPainted = false;
}

/** For the engine: where the bytes are until the next `beginDrawing`. */
export function drawingAddress(): usize {
  return changetype<usize>(drawing);
}

export function drawingSize(): i32 {
  return used;
}
