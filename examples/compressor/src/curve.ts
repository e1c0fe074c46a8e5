/** How many dB to turn down a level that is `over` dB past the threshold. The knee rounds the corner. */
export function reductionFor(over: f32, ratio: f32, knee: f32): f32 {
  const slope: f32 = 1 - 1 / ratio;
  const intoKnee = over + knee / 2;
  if (intoKnee <= 0) return 0;
  return intoKnee >= knee ? slope * over : (slope * intoKnee * intoKnee) / (2 * knee);
}
