import { expect, test } from "vitest";
import { RoundTrip } from "../../cli/preview/shared/round-trip.js";

interface Loop {
  delay: number;
  /** The cable's impulse response. */
  response?: number[];
  noise?: number;
  /** Added to the input at these frames. */
  bangs?: Record<number, number>;
  /** The cable comes out at this frame. */
  unplugged?: number;
}

function measure({ delay, response = [0.5], noise = 0, bangs = {}, unplugged = Infinity }: Loop, sampleRate = 48000) {
  const trip = new RoundTrip(sampleRate);
  const sent: { at: number; level: number }[] = [];
  let seed = 1;
  for (let frame = 0; !trip.result && frame < 10 * sampleRate; frame++) {
    seed = (seed * 48271) % 2147483647;
    const echo = sent.reduce(
      (sum, { at, level }) => sum + (frame < at + delay ? 0 : level * (response[frame - at - delay] ?? 0)),
      0,
    );
    const level = trip.tick((frame < unplugged ? echo : 0) + noise * (seed / 2 ** 30 - 1) + (bangs[frame] ?? 0));
    if (level !== 0) sent.push({ at: frame, level });
  }
  return { ...trip.result, impulses: sent.length };
}

test.each([
  [1, 0, 48000],
  [441, 0.05, 44100],
  [1234, 0.1, 48000],
  [80000, 0.001, 96000],
])("a delay of %i frames is found under noise of %f at %i Hz", (delay, noise, rate) => {
  const milliseconds = (1000 * delay) / rate;
  const echoes = [delay, delay, delay];
  expect(measure({ delay, noise }, rate)).toEqual({
    outcome: "measured",
    frames: delay,
    milliseconds,
    echoes,
    impulses: 3,
  });
});

test("a converter's ringing, before and after an inverted peak, does not move it", () => {
  const response = [0.05, -0.1, 0.2, -0.6, ...Array.from({ length: 400 }, (_, index) => 0.2 * (-0.99) ** index)];
  expect(measure({ delay: 500, response, noise: 0.005 }).echoes).toEqual([503, 503, 503]);
});

test("a thump as the device opens does not set the threshold", () => {
  expect(measure({ delay: 300, noise: 0.01, bangs: { 2000: 1 } }).frames).toBe(300);
});

test.each<[string, Loop, RegExp]>([
  ["a dead input", { delay: 300, response: [0] }, /completely silent.*muted/],
  ["no cable", { delay: 300, response: [0], noise: 0.01 }, /within 1 s above -34 dB.*cable/],
  ["an echo under the noise", { delay: 300, response: [0.01], noise: 0.05 }, /turned up/],
  ["a loud input", { delay: 300, noise: 0.5 }, /too loud.*-6 dB/],
  ["a cable that comes out", { delay: 300, unplugged: 50000 }, /Only 1 of 3/],
  ["a stray noise", { delay: 3000, bangs: { 48100: 0.5 } }, /disagree \(2.1, 62.5, 62.5 ms\)/],
])("%s is explained", (_, loop, reason) => {
  expect(measure(loop)).toMatchObject({ outcome: "failed", reason: expect.stringMatching(reason) });
});
