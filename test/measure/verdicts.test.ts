import { describe, expect, it } from "vitest";
import { findCost } from "../../cli/measure/cost.js";
import { findLatency } from "../../cli/measure/latency.js";
import { burst, impulse } from "../../cli/measure/stimuli.js";
import { findTail, INFINITE_TAIL } from "../../cli/measure/tail.js";

const RATE = 48000;
const PLAYING = { path: "audio", takesNotes: false, sampleRate: RATE, bpm: 120, amplitude: 0.25 };

/** A difference equation, from its numerator and the rest of its denominator. */
const filter = (b, a) => (input) => {
  const output = new Float64Array(input.length);
  const taps = (weights, first) => weights.flatMap((weight, k) => (weight ? [{ weight, k: k + first }] : []));
  const [forward, back] = [taps(b, 0), taps(a, 1)];
  for (let i = 0; i < input.length; i++) {
    for (const { weight, k } of forward) if (i >= k) output[i] += weight * input[i - k];
    for (const { weight, k } of back) if (i >= k) output[i] -= weight * output[i - k];
  }
  return output;
};

function biquad(type, hertz, q = Math.SQRT1_2) {
  const k = Math.tan((Math.PI * hertz) / RATE);
  const [a0, a1, a2] = [1 + k / q + k * k, 2 * (k * k - 1), 1 - k / q + k * k];
  const b = { low: [k * k, 2 * k * k, k * k], high: [1, -2, 1], band: [k / q, 0, -k / q], all: [a2, a1, a0] }[type];
  return filter(
    b.map((weight) => weight / a0),
    [a1 / a0, a2 / a0],
  );
}

const delay = (frames) => [...Array(frames).fill(0), 1];
const bell = (taps) => Array.from({ length: taps }, (_, i) => Math.sin((Math.PI * (i + 1)) / (taps + 1)) ** 2 / taps);

function verdicts(stages, { latency = 0, tail = 0, awakeUntil = 0 } = {}) {
  const react = ({ stimulus, start, end }) => {
    const output = Float32Array.from(
      stages.reduce((samples, stage) => stage(samples), stimulus.signal.subarray(start)),
    );
    return {
      channels: [output],
      noteFrames: [],
      inputFrames: end - start,
      frames: output.length,
      latency,
      tail,
      awakeUntil,
    };
  };
  return {
    latency: findLatency(react(impulse(PLAYING, RATE / 4)), "audio"),
    tail: findTail(react(burst(PLAYING, 2 * RATE)), PLAYING),
  };
}

describe("latency and tail", () => {
  it.each([
    ["a low-pass at 20 Hz", [biquad("low", 20)]],
    ["a steep low-pass", Array(4).fill(biquad("low", 80))],
    ["a high-pass at 10 Hz", [biquad("high", 10)]],
    ["a resonant low-pass", [biquad("low", 200, 8)]],
    ["a narrow band-pass", [biquad("band", 1000, 20)]],
    ["a phaser", Array(6).fill(biquad("all", 300))],
    ["a one-pole filter that starts a sample late", [filter([0, 0.1], [-0.9])]],
    ["an average of two samples", [filter([0.5, 0.5], [])]],
    ["a flanger", [filter([1, ...delay(99)], [])]],
  ])("raise no alarm for %s", (_, stages) => {
    expect(verdicts(stages)).toMatchObject({ latency: { verdict: "ok" }, tail: { verdict: "ok" } });
  });

  it("put a linear-phase filter's latency at its centre", () => {
    expect(verdicts([filter(bell(33), [])]).latency).toMatchObject({ measured: 16, verdict: "mismatch" });
    expect(verdicts([filter(bell(32), [])], { latency: 16 }).latency).toMatchObject({ measured: 15.5, verdict: "ok" });
  });

  it("flag a pure delay that is one sample off, either way, and latency that is not there", () => {
    const told = (latency) => verdicts([filter(delay(64), [])], { latency }).latency.verdict;
    expect([63, 64, 65].map(told)).toEqual(["mismatch", "ok", "mismatch"]);
    expect(verdicts([biquad("low", 1000)], { latency: 256 }).latency.verdict).toBe("mismatch");
  });

  it("judge an echo's tail by what the plugin tells the host", () => {
    const echo = [filter([1], [...Array(4799).fill(0), -0.5])];
    const told = (report) => verdicts(echo, report).tail.verdict;
    expect(told({})).toBe("short");
    expect(told({ tail: 24000 })).toBe("short");
    expect(told({ tail: 48000 })).toBe("ok");
    expect(told({ tail: INFINITE_TAIL })).toBe("long");
    expect(told({ awakeUntil: 60000 })).toBe("kept-alive");
  });

  it("say when there is no output, or no end", () => {
    expect(verdicts([filter([0], [])])).toMatchObject({ latency: { verdict: "silent" }, tail: { measured: null } });
    const frozen = verdicts([filter([1], [...Array(99).fill(0), -1])], { tail: INFINITE_TAIL });
    expect(frozen.tail).toMatchObject({ unfinished: true, reported: "infinite", verdict: "ok" });
  });
});

it("the cost leaves out the passthrough and the system's interruptions, but not a block that is always slow", () => {
  const passes = (...rows) => rows.map((row) => Float32Array.from(row, (microseconds) => microseconds / 1e6));
  const plugin = passes([900, 20, 80, 20], [20, 20, 80, 20], [20, 20, 80, 700]);
  const passthrough = passes([5, 5, 5, 5], [5, 400, 5, 5], [5, 5, 5, 5]);
  expect(findCost({ plugin, passthrough }, { sampleRate: 50000, blockSize: 100 })).toEqual({
    microsecondsPerSample: expect.closeTo(0.3, 5),
    passthroughMicrosecondsPerSample: expect.closeTo(0.05, 5),
    shareOfRealTime: expect.closeTo(0.0175, 5),
    worstBlock: { microseconds: expect.closeTo(80, 3), shareOfRealTime: expect.closeTo(0.04, 5), index: 2 },
  });
});
