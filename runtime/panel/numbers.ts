// Arithmetic that becomes a few instructions of any processor, unlike wasm's own min, max and conversions.

export function lesser(a: f32, b: f32): f32 {
  return a < b ? a : b;
}

export function greater(a: f32, b: f32): f32 {
  return a > b ? a : b;
}

/** NaN gives `low`. */
export function clamp(x: f32, low: f32, high: f32): f32 {
  return lesser(greater(x, low), high);
}

export function clampUnit(x: f32): f32 {
  return clamp(x, 0, 1);
}

/** NaN gives 0. */
export function clampPosition(x: f64): f64 {
  return x > 0 ? (x < 1 ? x : 1) : 0;
}

/** The largest size that `round` takes. */
export const FAR: f32 = 1000000;

/** Adding 1.5 × 2²³ leaves the whole number in the float's low bits. */
export function round(x: f32): i32 {
  return reinterpret<i32>(x + 12582912) - 0x4b400000;
}

/** To a pixel's edge. Halves all go up, so that equal lengths stay equal. */
export function snap(x: f32): f32 {
  return <f32>round(x + 0.01);
}

/** Of an angle in turns, from -0.75 to 0.75, to four places. */
export function sine(turns: f32): f32 {
  const x = abs(turns) > 0.25 ? copysign<f32>(0.5, turns) - turns : turns;
  const square = x * x;
  return x * ((square * 73.5855 - 41.0952) * square + 6.28128);
}

export function cosine(turns: f32): f32 {
  return sine(<f32>0.25 - abs(turns));
}
