// Runs the author's `draw` in an instance that never plays: wrappers/editor/painter.c.
import { PluginInstance } from "../../compiler/run/instance.js";
import type { PluginProgram } from "../program.js";

/** About a second, so that a `draw` that always faults costs little. */
const REST_TICKS = 60;

export interface PainterOwner {
  sampleRate(): number;
  /** What the plugin has written to a feed since the last call, if anything. The editor keeps the array. */
  takeFeed(feed: number): Float32Array | undefined;
  /** `console.log` in `draw`. */
  log?(text: string): void;
}

export class Painter {
  private instance: PluginInstance | undefined;
  private readonly feeds = new Map<number, Float32Array>();
  private sampleRate = 0;
  private ticksToRest = 0;

  /** `values` are by param index, and the editor keeps them current. */
  constructor(
    private readonly program: PluginProgram,
    private readonly owner: PainterOwner,
    private readonly values: Float64Array,
  ) {}

  /** Once a tick. True when the canvases are stale even though no value moved. */
  update(): boolean {
    let isStale = this.sampleRate !== this.owner.sampleRate();
    this.sampleRate = this.owner.sampleRate();
    for (const feed of this.program.manifest.feeds.keys()) {
      const floats = this.owner.takeFeed(feed);
      const known = this.feeds.get(feed);
      // A scope is written in silence too, which is no reason to draw.
      isStale ||= floats?.some((value, index) => !Object.is(value, known?.[index] ?? 0)) ?? false;
      if (floats) this.feeds.set(feed, floats);
    }
    return this.ticksToRest > 0 ? --this.ticksToRest === 0 : isStale;
  }

  /** A trap throws, after which there is no drawing for a while. */
  draw(canvas: number, width: number, height: number): Uint8Array | undefined {
    if (this.ticksToRest > 0) return undefined;
    const kept = this.instance;
    [this.instance, this.ticksToRest] = [undefined, REST_TICKS];
    const instance = kept ?? this.start();
    const { exports } = instance;
    const { params, meters } = this.program.manifest;
    for (const index of params.keys()) exports.setParam(index, this.values[index] ?? 0);
    for (const meter of meters.keys()) exports.setMeter(meter, this.values[params.length + 1 + meter] ?? 0);
    for (const [feed, floats] of this.feeds) {
      new Float32Array(exports.memory.buffer, exports.feedAddress(feed), floats.length).set(floats);
    }
    exports.collect();
    exports.draw(canvas, width, height, this.owner.sampleRate());
    [this.instance, this.ticksToRest] = [instance, 0];
    return instance.reply;
  }

  private start(): PluginInstance {
    const { module, assets } = this.program;
    const instance = new PluginInstance(module, { assets, log: (text) => this.owner.log?.(text) });
    instance.exports.start();
    return instance;
  }
}
