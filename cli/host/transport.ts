/** The host's timeline at one frame. Beats are quarter notes. */
export interface TransportState {
  playing: boolean;
  recording: boolean;
  bpm: number;
  beats: number;
  seconds: number;
  barStart: number;
  timeSignature: readonly [numerator: number, denominator: number];
  /** In beats. Null when the host is not looping. */
  loop: readonly [start: number, end: number] | null;
}

/** Whatever is left out stays as it is. `beats` jumps to a position. */
export type TransportChange = Partial<Omit<TransportState, "seconds" | "barStart">>;

// The flags of truce_transport_t.
const PLAYING = 1 << 0;
const RECORDING = 1 << 1;
const LOOPING = 1 << 2;
const HAS_TEMPO_POSITION_AND_SIGNATURE = 0b11111 << 3;
const HAS_LOOP = 1 << 8;

/** Fills the `WireTransport` of runtime/engine/wire.ts. Null is a host that gives no transport. */
export function writeTransport(memory: DataView, address: number, state: TransportState | null): void {
  let flags = 0;
  if (state) {
    const { playing, recording, bpm, beats, seconds, barStart, timeSignature, loop } = state;
    [bpm, beats, seconds, barStart, ...(loop ?? [0, 0])].forEach((field, position) => {
      memory.setFloat64(address + 8 * position, field, true);
    });
    memory.setInt32(address + 48, timeSignature[0], true);
    memory.setInt32(address + 52, timeSignature[1], true);
    flags = HAS_TEMPO_POSITION_AND_SIGNATURE | (playing ? PLAYING : 0) | (recording ? RECORDING : 0);
    if (loop) flags |= LOOPING | HAS_LOOP;
  }
  memory.setUint32(address + 56, flags, true);
  memory.setInt32(address + 60, 0, true);
}

const barLength = ({ timeSignature: [numerator, denominator] }: TransportState): number =>
  (4 * numerator) / denominator;

/** Rounding must not make a bar or a loop that ends exactly on a frame end a frame late. */
const SLACK = 1e-9;

/** A DAW's clock. It works out each position from the last change, so no error builds up from block to block. */
export class Timeline {
  private anchor: TransportState = {
    playing: false,
    recording: false,
    bpm: 120,
    beats: 0,
    seconds: 0,
    barStart: 0,
    timeSignature: [4, 4],
    loop: null,
  };
  private anchorFrame = 0;
  private isGiven = true;

  constructor(private readonly sampleRate: number) {}

  at(frame: number): TransportState | null {
    return this.isGiven ? this.stateAt(frame) : null;
  }

  /** Null takes the transport away until the next change. A new time signature starts a bar. */
  change(frame: number, change: TransportChange | null): void {
    const before = this.stateAt(frame);
    const given = Object.entries(change ?? {}).filter(([, value]) => value !== undefined);
    const state: TransportState = { ...before, ...Object.fromEntries(given) };
    if (change?.beats !== undefined) {
      state.seconds = (state.beats * 60) / state.bpm;
      state.barStart = 0;
    } else if (String(state.timeSignature) !== String(before.timeSignature)) {
      state.barStart = state.beats;
    }
    this.anchor = state;
    this.anchorFrame = frame;
    this.isGiven = change !== null;
  }

  /** The first frame past the end of the loop, at which to call `wrap`. Infinity when playback will not get there. */
  get wrapFrame(): number {
    const { playing, loop, beats, bpm } = this.anchor;
    if (!playing || !loop || beats >= loop[1]) return Number.POSITIVE_INFINITY;
    return this.anchorFrame + Math.max(1, Math.ceil(((loop[1] - beats) * 60 * this.sampleRate) / bpm - SLACK));
  }

  wrap(): void {
    const frame = this.wrapFrame;
    const { loop, beats } = this.stateAt(frame);
    if (loop) this.change(frame, { beats: loop[0] + (Math.max(beats - loop[1], 0) % (loop[1] - loop[0])) });
  }

  private stateAt(frame: number): TransportState {
    const { anchor } = this;
    const elapsed = anchor.playing ? (frame - this.anchorFrame) / this.sampleRate : 0;
    const beats = anchor.beats + (elapsed * anchor.bpm) / 60;
    const bars = Math.floor((beats - anchor.barStart) / barLength(anchor) + SLACK);
    return {
      ...anchor,
      beats,
      seconds: anchor.seconds + elapsed,
      barStart: anchor.barStart + bars * barLength(anchor),
    };
  }
}
