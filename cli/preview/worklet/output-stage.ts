import { QUANTUM, type Stereo } from "../shared/deck.js";

/** -1 dB. Anything below it passes unchanged. */
const CEILING = 0.891;
const RELEASE_SECONDS = 0.2;
const VOLUME_SECONDS = 0.02;

/** The volume, then a limiter that adds no delay. It starts muted. */
export class OutputStage {
  /** The volume to glide to. */
  target = 0;
  /** Set whenever the limiter acts. Whoever reads it clears it. */
  hasLimited = false;

  private volume = 0;
  private envelope = 0;
  private readonly release: number;
  private readonly step: number;

  constructor(sampleRate: number) {
    this.release = Math.exp(-1 / (RELEASE_SECONDS * sampleRate));
    this.step = 1 / (VOLUME_SECONDS * sampleRate);
  }

  /** The input is finite. */
  process([left, right]: Stereo, [leftOut, rightOut]: Stereo): void {
    for (let i = 0; i < QUANTUM; i++) {
      this.volume = Math.min(Math.max(this.target, this.volume - this.step), this.volume + this.step);
      const l = (left[i] ?? 0) * this.volume;
      const r = (right[i] ?? 0) * this.volume;
      // What is remembered of a peak has a bound, or one wild sample would silence the next several seconds.
      this.envelope = Math.max(Math.abs(l), Math.abs(r), Math.min(this.envelope, 100) * this.release);
      const gain = this.envelope > CEILING ? CEILING / this.envelope : 1;
      if (gain < 1) this.hasLimited = true;
      leftOut[i] = l * gain;
      rightOut[i] = r * gain;
    }
  }
}
