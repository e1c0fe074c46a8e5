import { nth } from "../compiler/wasm/ir.js";
import { newChannels, type Sound } from "../driver/sound/sound.js";
import type { PluginHost } from "../host/plugin-host.js";
import { MAX_FRAMES } from "../host/program.js";
import { type Cue, Sequencer } from "../host/sequencer.js";
import type { Routing } from "./routing.js";

/** Files are read and written in pieces of about this many frames, however small the blocks are. */
const PIECE_FRAMES = 4096;

export interface RackSetup {
  sampleRate: number;
  blockSize: number;
  routing: Routing;
  input: Sound | undefined;
  sidechain: Sound | undefined;
  cues: Cue[];
}

interface Copy {
  host: PluginHost;
  sequencer: Sequencer;
  inputs: (Float64Array | undefined)[];
  outputs: Float64Array[];
}

/** The copies of a plugin that one render needs, wired to its files. Samples stay 64-bit outside the plugin. */
export class Rack {
  /** The channels of the output file. Blocks fill them in turn, and start again when a piece is full. */
  readonly outputs: Float64Array[];
  readonly pieceFrames: number;
  private readonly copies: Copy[];
  private readonly inputs: Float64Array[];
  private readonly keys: Float64Array[];
  private readonly mixesKeys: boolean;

  /** Activates the hosts, one for each of the routing's copies. */
  constructor(
    hosts: PluginHost[],
    private readonly setup: RackSetup,
  ) {
    const { sampleRate, blockSize, routing, input, sidechain, cues } = setup;
    const layout = nth(nth(hosts, 0).program.manifest.layouts, routing.layout);
    const keyWidth = layout.inputs[1]?.channels ?? 0;
    this.pieceFrames = blockSize * Math.ceil(PIECE_FRAMES / blockSize);
    this.inputs = newChannels(input?.channels ?? 0, this.pieceFrames);
    this.keys = newChannels(sidechain?.channels ?? 0, this.pieceFrames);
    this.mixesKeys = keyWidth === 1 && this.keys.length > 1;
    const keys = Array.from({ length: keyWidth }, (_, channel) => this.keys[this.keys.length === 1 ? 0 : channel]);

    this.copies = hosts.map((host, index) => {
      const player = host.activate({ sampleRate, maxFrames: Math.min(blockSize, MAX_FRAMES), layout: routing.layout });
      const sequencer = new Sequencer(player, sampleRate);
      sequencer.schedule(cues);
      const main = nth(routing.copies, index).map((channel) =>
        channel === undefined ? undefined : this.inputs[channel],
      );
      const outputs = newChannels(nth(layout.outputs, 0).channels, this.pieceFrames);
      return { host, sequencer, inputs: [...main, ...keys], outputs };
    });
    this.outputs = this.copies.flatMap(({ outputs }) => outputs).slice(0, routing.outputChannels);
  }

  /** Frames played. */
  get position(): number {
    return nth(this.copies, this.copies.length - 1).sequencer.position;
  }

  /** Where the next block goes in `outputs`. */
  get offset(): number {
    return this.position % this.pieceFrames;
  }

  get latency(): number {
    return nth(this.copies, 0).host.latency;
  }

  get tail(): number {
    return this.copies.reduce((longest, { host }) => Math.max(longest, host.tail), 0);
  }

  get keepsAlive(): boolean {
    return this.copies.some(({ sequencer }) => sequencer.player.status === "keepAlive");
  }

  playBlock(): void {
    const { offset } = this;
    const frames = this.setup.blockSize;
    if (offset === 0) this.readPiece();
    for (const { sequencer, inputs, outputs } of this.copies) {
      sequencer.play({
        frames,
        inputs: inputs.map((channel) => channel?.subarray(offset, offset + frames)),
        outputs: outputs.map((channel) => channel.subarray(offset, offset + frames)),
      });
    }
  }

  private readPiece(): void {
    const { keys, pieceFrames } = this;
    this.setup.input?.read(this.inputs, pieceFrames);
    this.setup.sidechain?.read(keys, pieceFrames);
    if (!this.mixesKeys) return;
    const mono = nth(keys, 0);
    for (let i = 0; i < pieceFrames; i++) mono[i] = keys.reduce((sum, key) => sum + (key[i] ?? 0), 0) / keys.length;
  }
}
