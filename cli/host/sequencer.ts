import type { WireEvent } from "./event.js";
import type { Player } from "./player.js";
import type { Block } from "./program.js";
import { Timeline, type TransportChange } from "./transport.js";

/** Something that happens at a frame, counted from the start of playback. */
export type Cue = { frame: number } & ({ event: WireEvent } | { transport: TransportChange | null });

/** Plays blocks one after another, with a running transport and each cue on its own frame. */
export class Sequencer {
  /** Frames played. */
  position = 0;
  private readonly timeline: Timeline;
  private cues: Cue[] = [];
  private next = 0;

  constructor(
    readonly player: Player,
    sampleRate: number,
  ) {
    this.timeline = new Timeline(sampleRate);
  }

  /** Cues on one frame keep the order in which they were scheduled. */
  schedule(cues: readonly Cue[]): void {
    this.cues = [...this.cues.slice(this.next), ...cues].sort((a, b) => a.frame - b.frame);
    this.next = 0;
  }

  /** Returns the output events, with offsets from the start of this block. */
  play(block: Block): WireEvent[] {
    const { player, position } = this;
    const end = position + block.frames;
    player.begin(block, this.timeline.at(position));
    for (let cue = this.cues[this.next]; cue && cue.frame < end; cue = this.cues[++this.next]) {
      const frame = Math.max(cue.frame, position);
      this.wrapLoopBefore(frame + 1);
      if ("event" in cue) {
        player.push({ ...cue.event, offset: frame - position });
      } else {
        this.timeline.change(frame, cue.transport);
        this.announce(frame);
      }
    }
    this.wrapLoopBefore(end);
    const events = player.end();
    this.position = end;
    return events;
  }

  private wrapLoopBefore(end: number): void {
    for (let frame = this.timeline.wrapFrame; frame < end; frame = this.timeline.wrapFrame) {
      this.timeline.wrap();
      this.announce(frame);
    }
  }

  private announce(frame: number): void {
    this.player.pushTransport(frame - this.position, this.timeline.at(frame));
  }
}
