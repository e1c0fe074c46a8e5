import type { WireEvent } from "../../host/event.js";
import type { TransportState } from "../../host/transport.js";
import { Deck, describeFault, newStereo, QUANTUM, type Stereo } from "../shared/deck.js";
import type { AudioReport, DeckOrder } from "../shared/protocol.js";
import { HeldEvents } from "./notes.js";

const FADE_SECONDS = 0.03;
/** A new copy plays unheard for this long after its latency, while its filters settle. */
const SETTLE_SECONDS = 0.02;
/** Silence enough to fill the device's buffer, so that a stall after it cannot be heard. */
const DRAIN_SECONDS = 0.06;
/** How many earlier builds are kept to fall back on. */
const MOST_FALLBACKS = 3;

interface Channel {
  deck: Deck;
  /** From 0 to 1. */
  fade: number;
  /** What it has yet to hear. */
  inbox: WireEvent[];
}

/** Plays the latest copy of the plugin, fades from one copy to the next, and goes back to an earlier one after a trap. */
export class Rack {
  readonly input = newStereo();
  readonly sidechain = newStereo();
  readonly output = newStereo();
  /** The notes that the plugin is sending. */
  readonly sent = new HeldEvents();

  private current: Channel | undefined;
  private leaving: Channel[] = [];
  /** Frames until the fades begin. */
  private hold = 0;
  private waiting: { order: DeckOrder; silentFrames: number } | undefined;
  /** Copies that played without a fault, the latest last. */
  private fallbacks: Deck[] = [];
  private readonly held = new HeldEvents();
  /** By id, for the copies that were not playing when they changed. */
  private readonly values = new Map<number, number>();
  /** What is left of the last sample before a trap, which dies away where it would have jumped to silence. */
  private readonly residue = [0, 0];
  private hasReportedNaN = false;

  constructor(
    private readonly sampleRate: number,
    private readonly report: (report: AudioReport) => void,
  ) {}

  get deck(): Deck | undefined {
    return this.current?.deck;
  }

  load(order: DeckOrder, overlaps: boolean): void {
    for (const [id, value] of order.state.values) this.values.set(id, value);
    this.waiting = { order, silentFrames: 0 };
    const isHeard = this.leaving.length > 0 || (this.current?.fade ?? 0) > 0;
    if (overlaps || !isHeard) this.startWaiting();
    else this.retire();
  }

  setParam(id: number, value: number): void {
    this.values.set(id, value);
    for (const channel of this.channels()) this.attempt(channel, (deck) => deck.setParam(id, value));
  }

  send(event: WireEvent): void {
    this.held.track(event);
    for (const { inbox } of this.channels()) inbox.push(event);
  }

  /** Runs more of the playing copy's code, with a trap handled as in a block. */
  ask(work: (deck: Deck) => void): void {
    if (this.current) this.attempt(this.current, work);
  }

  /** One block, from `input` and `sidechain` to `output`, which is always finite. */
  play(transport: TransportState | null): void {
    if (this.waiting && this.leaving.length === 0) {
      this.waiting.silentFrames += QUANTUM;
      if (this.waiting.silentFrames > DRAIN_SECONDS * this.sampleRate) this.startWaiting();
    }
    const step = this.hold > 0 ? 0 : 1 / (FADE_SECONDS * this.sampleRate);
    this.hold -= QUANTUM;
    for (const samples of this.output) samples.fill(0);
    for (const channel of this.channels()) {
      this.attempt(channel, (deck) => {
        const events = deck.play(channel.inbox.splice(0), transport);
        if (channel === this.current) for (const event of events) this.sent.track(event);
        this.mix(channel, channel === this.current ? step : -step);
      });
    }
    this.leaving = this.leaving.filter(({ fade }) => fade > 0);
    this.addResidue();
  }

  private channels(): Channel[] {
    return this.current ? [this.current, ...this.leaving] : this.leaving;
  }

  private startWaiting(): void {
    const order = this.waiting?.order;
    this.waiting = undefined;
    if (!order) return;
    try {
      const deck = this.start(order);
      this.retire();
      this.bringIn(deck);
      this.hold = Math.min(deck.host.latency, this.sampleRate) + SETTLE_SECONDS * this.sampleRate;
      this.report({ type: "started", serial: order.serial });
    } catch (error) {
      this.recover(order, error);
    }
  }

  private start(order: DeckOrder): Deck {
    return new Deck(order, this.sampleRate, [this.input, this.sidechain], {
      log: (text) => this.report({ type: "log", text }),
      report: (text) => this.report({ type: "report", text }),
    });
  }

  private retire(): void {
    if (!this.current) return;
    const { deck } = this.current;
    this.leaving.push(this.current);
    const others = this.fallbacks.filter(({ order }) => order.program.module !== deck.order.program.module);
    this.fallbacks = [...others, deck].slice(-MOST_FALLBACKS);
    this.current = undefined;
    this.sent.clear();
  }

  private bringIn(deck: Deck): void {
    for (const [id, value] of this.values) deck.setParam(id, value);
    this.current = { deck, fade: 0, inbox: this.held.events };
    this.hasReportedNaN = false;
  }

  private attempt(channel: Channel, work: (deck: Deck) => void): void {
    const { deck } = channel;
    const [left = 0, right = 0] = [deck.output[0][QUANTUM - 1], deck.output[1][QUANTUM - 1]];
    try {
      work(deck);
    } catch (error) {
      [left, right].forEach((last, side) => {
        if (Number.isFinite(last)) this.residue[side] = (this.residue[side] ?? 0) + last * channel.fade;
      });
      channel.fade = 0;
      this.fallbacks = this.fallbacks.filter((other) => other !== deck);
      if (channel !== this.current) return;
      this.current = undefined;
      this.sent.clear();
      this.recover(deck.order, error);
    }
  }

  private recover(failed: DeckOrder, error: unknown): void {
    while (!this.current && this.fallbacks.length > 0) this.fallBack();
    const text = describeFault(error, failed);
    this.report({ type: "fault", serial: failed.serial, text, fallback: this.deck?.order.serial });
  }

  /** A copy that is still fading out turns round. One that has stopped holds old sound and notes, so it starts afresh. */
  private fallBack(): void {
    const deck = this.fallbacks.pop();
    this.current = this.leaving.find((channel) => channel.deck === deck);
    this.leaving = this.leaving.filter((channel) => channel !== this.current);
    this.hold = 0;
    if (this.current || !deck) return;
    try {
      this.bringIn(this.start({ ...deck.order, state: deck.host.saveState() }));
    } catch {
      // The one before it is next.
    }
  }

  private mix(channel: Channel, step: number): void {
    const fadeAt = (frames: number) => Math.min(Math.max(channel.fade + frames * step, 0), 1);
    this.output.forEach((mixed, side) => {
      const samples = channel.deck.output[side] as Stereo[0];
      for (let i = 0; i < QUANTUM; i++) {
        const sum = Math.fround((mixed[i] ?? 0) + (samples[i] ?? 0) * fadeAt(i + 1));
        if (Number.isFinite(sum)) mixed[i] = sum;
        else this.reportNaN();
      }
    });
    channel.fade = fadeAt(QUANTUM);
  }

  private reportNaN(): void {
    if (this.hasReportedNaN) return;
    this.hasReportedNaN = true;
    this.report({ type: "report", text: "The plugin's output has NaN or infinity in it. Those samples are silenced." });
  }

  private addResidue(): void {
    const decay = 1 - 5 / (FADE_SECONDS * this.sampleRate);
    this.output.forEach((mixed, side) => {
      let level = this.residue[side] ?? 0;
      for (let i = 0; i < QUANTUM && level !== 0; i++, level *= decay) mixed[i] = (mixed[i] ?? 0) + level;
      this.residue[side] = Math.abs(level) < 1e-6 ? 0 : level;
    });
  }
}
