import type { Layout } from "../compiler/manifest.js";
import type { Block, Setup } from "./program.js";

const FADE_SECONDS = 0.01;
const SPARE_DELAY = 8192;
const LONGEST_DELAY = 2 ** 22;
const SMALLEST_NORMAL = { 4: 2 ** -126, 8: 2 ** -1022 };

/** Fades the output to the delayed input and back, with the arithmetic of wrappers/core/bypass.c. */
export class Bypass {
  engaged = false;
  /** From 0, all plugin, to `fadeFrames`, all input. */
  private faded = 0;
  private readonly fadeFrames: number;
  /** One for each channel of the main input. */
  private readonly rings: Float64Array[];
  private readonly mask: number;
  private readonly longestDelay: number;
  private readonly mainOutputs: number;
  private written = 0;

  /** `latency` is undefined for a plugin that never reports any. */
  constructor({ sampleRate, maxFrames }: Setup, layout: Layout, latency: number | undefined) {
    const delay = latency === undefined ? 0 : latency < LONGEST_DELAY / 2 ? 2 * latency + SPARE_DELAY : LONGEST_DELAY;
    const capacity = 2 ** Math.ceil(Math.log2(maxFrames + delay));
    this.rings = Array.from({ length: layout.inputs[0]?.channels ?? 0 }, () => new Float64Array(capacity));
    this.mask = capacity - 1;
    this.longestDelay = capacity - maxFrames;
    this.mainOutputs = layout.outputs[0]?.channels ?? 0;
    this.fadeFrames = 1 + Math.trunc(sampleRate * FADE_SECONDS - 0.5);
  }

  get isAudible(): boolean {
    return this.engaged || this.faded > 0;
  }

  set(engaged: boolean, atOnce: boolean): void {
    this.engaged = engaged;
    if (atOnce) this.faded = engaged ? this.fadeFrames : 0;
  }

  /** Forgets the input, and ends any fade. */
  clear(): void {
    for (const ring of this.rings) ring.fill(0);
    this.set(this.engaged, true);
  }

  listen(block: Block, start: number, frames: number): void {
    const { mask, written } = this;
    for (const [channel, ring] of this.rings.entries()) {
      const input = block.inputs[channel];
      for (let i = 0; i < frames; i++) ring[(written + i) & mask] = input?.[start + i] ?? 0;
    }
    this.written = (written + frames) & mask;
  }

  /** Follows `listen` for the same frames. The plugin's NaN comes through, where native code would silence it. */
  mix(block: Block, start: number, frames: number, latency: number): void {
    const first = this.written - frames - Math.min(latency, this.longestDelay);
    for (const [channel, output] of block.outputs.entries()) {
      const ring = this.ringFor(channel);
      const smallest = SMALLEST_NORMAL[output instanceof Float64Array ? 8 : 4];
      for (let i = 0; i < frames; i++) {
        const share = this.fadeAfter(i + 1) / this.fadeFrames;
        const dry = ring?.[(first + i) & this.mask] ?? 0;
        const mixed = dry * share + (output[start + i] ?? 0) * (1 - share);
        output[start + i] = Math.abs(mixed) < smallest || !Number.isFinite(dry) ? 0 : mixed;
      }
    }
    this.faded = this.fadeAfter(frames);
  }

  private fadeAfter(frames: number): number {
    return this.engaged ? Math.min(this.faded + frames, this.fadeFrames) : Math.max(this.faded - frames, 0);
  }

  /** A mono input feeds every channel of the main output. Outputs with no input of their own fade to silence. */
  private ringFor(output: number): Float64Array | undefined {
    return output < this.mainOutputs ? this.rings[this.rings.length === 1 ? 0 : output] : undefined;
  }
}
