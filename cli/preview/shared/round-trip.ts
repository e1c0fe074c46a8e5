// Times impulses from the output, through a cable, to the input. It counts frames, so no clock or thread can skew it.

const WARM_UP_SECONDS = 0.5;
const LISTEN_SECONDS = 0.5;
const TIMEOUT_SECONDS = 1;
/** Lets an echo's ringing die before the next impulse. */
const REST_SECONDS = 0.25;
/** An echo's time is that of its highest sample within this long of the first one over the threshold. */
const PEAK_SECONDS = 0.002;
/** Echoes of one cable agree far better than this. Chance noises do not. */
const WIDEST_SPREAD_SECONDS = 0.005;

const IMPULSES = 3;
const IMPULSE_LEVEL = 0.8;
const NOISE_MARGIN = 2;
const LOWEST_THRESHOLD = 0.005;

export type RoundTripResult =
  | { outcome: "measured"; frames: number; milliseconds: number; echoes: number[] }
  | { outcome: "failed"; reason: string };

const decibels = (level: number): string => `${Math.round(20 * Math.log10(level))} dB`;

export class RoundTrip {
  /** Set when the measurement has ended. */
  result: RoundTripResult | undefined;

  private frame = 0;
  private noise = 0;
  private sendAt: number;
  private readonly echoes: number[] = [];
  /** The highest sample since the impulse. */
  private peak = { level: 0, frame: 0 };
  private crossedAt: number | undefined;

  constructor(private readonly sampleRate: number) {
    this.sendAt = this.frames(WARM_UP_SECONDS + LISTEN_SECONDS);
  }

  /** Takes one input sample, and gives the output sample of the same frame. */
  tick(input: number): number {
    if (this.result) return 0;
    const frame = this.frame++;
    const level = Math.abs(input);
    if (frame > this.sendAt) {
      this.awaitEcho(frame, level);
    } else if (frame === this.sendAt) {
      if (this.threshold < IMPULSE_LEVEL) return IMPULSE_LEVEL;
      this.fail(
        `The input is too loud to hear an impulse over: it peaks at ${decibels(this.noise)}. Turn its gain down.`,
      );
    } else if (this.echoes.length === 0 && frame >= this.frames(WARM_UP_SECONDS)) {
      this.noise = Math.max(this.noise, level);
    }
    return 0;
  }

  private get threshold(): number {
    return Math.max(NOISE_MARGIN * this.noise, LOWEST_THRESHOLD);
  }

  private frames(seconds: number): number {
    return Math.round(seconds * this.sampleRate);
  }

  private awaitEcho(frame: number, level: number): void {
    if (level > this.peak.level) this.peak = { level, frame };
    if (level > this.threshold) this.crossedAt ??= frame;
    if (this.crossedAt === undefined) {
      if (frame - this.sendAt > this.frames(TIMEOUT_SECONDS)) this.fail(this.explainTimeout());
    } else if (frame - this.crossedAt >= this.frames(PEAK_SECONDS)) {
      this.echoes.push(this.peak.frame - this.sendAt);
      this.sendAt = frame + this.frames(REST_SECONDS);
      this.peak = { level: 0, frame };
      this.crossedAt = undefined;
      if (this.echoes.length === IMPULSES) this.conclude();
    }
  }

  private explainTimeout(): string {
    if (this.echoes.length > 0) {
      return (
        `Only ${this.echoes.length} of ${IMPULSES} impulses came back. Turn the output up, and turn off any noise ` +
        "suppression or echo cancellation in the system's sound settings."
      );
    }
    if (this.noise === 0 && this.peak.level === 0) {
      return "No impulse came back, and the input is completely silent. It may be muted, or be the wrong device.";
    }
    return (
      `No impulse came back within ${TIMEOUT_SECONDS} s above ${decibels(this.threshold)}. Check that a cable joins ` +
      "the output to the chosen input, and that both are turned up."
    );
  }

  private conclude(): void {
    const { echoes, sampleRate } = this;
    const toMilliseconds = (frames: number): number => (1000 * frames) / sampleRate;
    if (Math.max(...echoes) - Math.min(...echoes) > this.frames(WIDEST_SPREAD_SECONDS)) {
      const times = echoes.map((echo) => toMilliseconds(echo).toFixed(1)).join(", ");
      this.fail(`The echoes disagree (${times} ms). Other sounds or dropouts got in the way. Try again in quiet.`);
      return;
    }
    const frames = echoes.reduce((sum, echo) => sum + echo) / IMPULSES;
    this.result = { outcome: "measured", frames, milliseconds: toMilliseconds(frames), echoes };
  }

  private fail(reason: string): void {
    this.result = { outcome: "failed", reason };
  }
}
