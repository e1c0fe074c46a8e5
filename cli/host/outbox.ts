import { EventType, endsANote, type WireEvent, wireEvent } from "./event.js";
import { QUEUE_CAPACITY, SYSEX_CAPACITY } from "./program.js";

const CAPACITY = 2 * QUEUE_CAPACITY;
const NOTES_IN_PORT = 16 * 128;
/** A private event type, which becomes note-offs on delivery. */
const RELEASE_NOTES = -1;

/** The events that one block sends to the host, with the limits of wrappers/core/outbox.c. */
export class Outbox {
  private events: WireEvent[] = [];
  private sysexUsed = 0;
  /** Each port, channel and note, as one number, whose note-on the host has had and whose note-off it has not. */
  private readonly sounding = new Set<number>();

  constructor(private readonly ports: number) {}

  /** When it is nearly full, only events that end notes are taken. */
  add(event: WireEvent): void {
    const endsNote = endsANote(event.type);
    if (this.events.length >= (endsNote ? CAPACITY : QUEUE_CAPACITY)) {
      if (endsNote) this.releaseNotes(event.offset);
      return;
    }
    const size = event.bytes?.length ?? 0;
    if (this.sysexUsed + size > SYSEX_CAPACITY) return;
    this.sysexUsed += size;
    this.insert(event);
  }

  /** Ends every note that is sounding at that offset, for when the plugin that started them no longer can. */
  releaseNotes(offset: number): void {
    if (this.ports === 0) return;
    // With no room at all, the last event makes way, and everything ends there.
    const evicted = this.events.length === CAPACITY ? this.events.pop() : undefined;
    this.insert(wireEvent(RELEASE_NOTES, { offset: evicted?.offset ?? offset }));
  }

  /** Everything, in order of offset. */
  take(): WireEvent[] {
    const delivered = this.events.flatMap((event) => {
      if (event.type === RELEASE_NOTES) return this.noteOffs(event.offset);
      const key = event.port * NOTES_IN_PORT + event.channel * 128 + event.note;
      if (event.type === EventType.noteOn) this.sounding.add(key);
      else if (event.type <= EventType.noteChoke) this.sounding.delete(key);
      return event;
    });
    this.events = [];
    this.sysexUsed = 0;
    return delivered;
  }

  private insert(event: WireEvent): void {
    this.events.splice(this.events.findLastIndex(({ offset }) => offset <= event.offset) + 1, 0, event);
  }

  private noteOffs(offset: number): WireEvent[] {
    const keys = [...this.sounding].sort((a, b) => a - b);
    this.sounding.clear();
    return keys.map((key) =>
      wireEvent(EventType.noteOff, {
        offset,
        port: Math.floor(key / NOTES_IN_PORT),
        channel: (key >> 7) % 16,
        note: key % 128,
      }),
    );
  }
}
