import { Shade, shade } from "./description";
import { clamp, greater, snap } from "./numbers";
import { box } from "./raster/box";
import { faded } from "./raster/ink";

const SHORTEST_THUMB: f32 = 28;
export const SCROLLBAR_WIDTH: f32 = 12;

/** A view onto something taller, with a bar as tall as the view. Sizes are logical. */
@unmanaged
export class Scroller {
  offset!: f32;
  visible!: f32;
  total!: f32;
  /** How far down the thumb the pointer holds it. */
  private grip!: f32;

  get isNeeded(): bool {
    return this.total > this.visible;
  }

  private get thumbSize(): f32 {
    return greater((this.visible * this.visible) / this.total, SHORTEST_THUMB);
  }

  /** How far the content moves for each step of the thumb. */
  private get gearing(): f32 {
    return (this.total - this.visible) / (this.visible - this.thumbSize);
  }

  scrollTo(offset: f32): void {
    this.offset = clamp(offset, 0, greater(this.total - this.visible, 0));
  }

  /** Beside the thumb, it brings the thumb to the pointer. */
  grab(y: f32): void {
    const grip = y - this.offset / this.gearing;
    this.grip = grip >= 0 && grip <= this.thumbSize ? grip : this.thumbSize * 0.5;
    this.dragTo(y);
  }

  dragTo(y: f32): void {
    this.scrollTo((y - this.grip) * this.gearing);
  }

  draw(x: f32, y: f32, isLit: bool): void {
    if (!this.isNeeded) return;
    const top = y + snap(this.offset / this.gearing);
    box(x + 4, top + 3, 4, this.thumbSize - 6, 2, faded(shade(Shade.Text), isLit ? 0.55 : 0.25));
  }
}
