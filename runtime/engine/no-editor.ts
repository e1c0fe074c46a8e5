// Stands in for runtime/editor/exports.ts in a plugin that never imports truce-ts/editor, so has no feed and no canvas.

export function takeFeed(feed: i32): usize {
  return 0;
}

export function feedAddress(feed: i32): usize {
  return 0;
}

export function setMeter(meter: i32, level: f32): void {}

export function draw(canvas: i32, width: f32, height: f32, sampleRate: f64): void {}
