import { declareFeed } from "../engine/manifest";
import { requireUnsealed } from "../engine/session";

/**
 * Floats that `process` writes and `draw` reads. Writing is real-time safe. The host copies a feed only between blocks,
 * so `draw` sees all of a block's writes or none.
 */
export class Feed {
  /** A ring, whose first value is at `start`. */
  private readonly ring: Float32Array;
  private readonly inOrder: Float32Array;
  private start: i32 = 0;
  private isFresh: bool = false;

  constructor(readonly size: i32) {
    requireUnsealed();
    declareFeed(size);
    this.ring = new Float32Array(size);
    this.inOrder = new Float32Array(size);
    feeds.push(this);
  }

  /** Adds a value at the end and drops the first, so that the feed holds the latest `size` of them, oldest first. */
  push(value: f32): void {
    const start = this.start;
    this.ring[start] = value;
    this.start = start + 1 < this.size ? start + 1 : 0;
    this.isFresh = true;
  }

  set(index: i32, value: f32): void {
    this.ring[this.place(index)] = value;
    this.isFresh = true;
  }

  /** Replaces every value. Zeros follow an array that is too short. */
  publish(values: Float32Array): void {
    for (let i = 0; i < this.size; i++) this.ring[i] = i < values.length ? values[i] : 0;
    this.start = 0;
    this.isFresh = true;
  }

  /** Zero until it is written. */
  get(index: i32): f32 {
    return this.ring[this.place(index)];
  }

  /** An index outside the feed stays outside the ring, which refuses it. */
  private place(index: i32): i32 {
    if (<u32>index >= <u32>this.size) return index;
    const place = this.start + index;
    return place < this.size ? place : place - this.size;
  }

  /** For the engine: where the values are in order, or 0 when nothing was written since the last call. */
  static take(feed: Feed): usize {
    if (!feed.isFresh) return 0;
    feed.isFresh = false;
    const ring = feed.ring.dataStart;
    if (feed.start === 0) return ring;
    const newest = <usize>feed.start * 4;
    const oldest = <usize>feed.size * 4 - newest;
    memory.copy(feed.inOrder.dataStart, ring + newest, oldest);
    memory.copy(feed.inOrder.dataStart + oldest, ring, newest);
    return feed.inOrder.dataStart;
  }

  /** For the engine: where to put values for `get`. */
  static receive(feed: Feed): usize {
    feed.start = 0;
    return feed.ring.dataStart;
  }
}

export const feeds: Feed[] = [];

/** Declare it in a field, like a parameter. */
export function feed(size: i32): Feed {
  return new Feed(size);
}
