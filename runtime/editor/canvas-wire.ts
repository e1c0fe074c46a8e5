// How a drawing travels from the plugin's `Canvas` to the panel: 32-bit words, each step followed by its arguments.

export enum Step {
  /** Forgets the path. */
  NewPath = 0,
  /** x, y */
  Move = 1,
  /** x, y */
  Line = 2,
  /** Two control points, then the end. */
  Curve = 3,
  Close = 4,
  /** x, y, radius */
  Circle = 5,
  /** colour */
  Fill = 6,
  /** colour, width */
  Stroke = 7,
  /** colour, the baseline's y */
  Fade = 8,
  /** colour, x, y, size, alignment, the number of bytes; then UTF-8 and a null, padded to a word */
  Text = 9,
}

/** With this bit, a colour's low byte is a `Shade`. Without it, the low 24 bits are 0xRRGGBB. */
export const THEMED: u32 = 0x80000000;
/** Bits 24 to 30 of a colour count from opaque to this, which is invisible. */
export const CLEAR: u32 = 127;

export enum Shade {
  Background = 0,
  Surface = 1,
  Text = 2,
  Accent = 3,
  Warning = 4,
  DimText = 5,
  Grid = 6,
}
