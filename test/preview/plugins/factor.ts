export const FACTOR: f32 = 1;
