import { EventType, tidy, type WireEvent } from "./event.js";

export const TRACKED_NOTES = 512;

interface TrackedNote {
  port: number;
  channel: number;
  note: number;
  noteId: number;
  held: boolean;
}

/** `endsHeldNote` is true once for each note that was seen to begin. */
export type NoteReceiver = (event: WireEvent, endsHeldNote: boolean) => void;

function hasAddress(note: TrackedNote, event: WireEvent): boolean {
  return (
    (event.port < 0 || event.port === note.port) &&
    (event.channel < 0 || event.channel === note.channel) &&
    (event.note < 0 || event.note === note.note)
  );
}

/** Fills in the wildcards of note events from the notes that it has seen, like wrappers/core/note_tracker.c. */
export class NoteTracker {
  private notes: TrackedNote[] = [];

  constructor(
    private readonly ports: number,
    private readonly receive: NoteReceiver,
  ) {}

  clear(): void {
    this.notes = [];
  }

  track(event: WireEvent): void {
    if (event.type === EventType.noteOn) this.begin(event);
    else this.follow(event);
  }

  private begin(event: WireEvent): void {
    const on = tidy({ ...event, port: Math.max(event.port, 0), channel: Math.max(event.channel, 0) }, this.ports);
    if (!on) return;
    const { port, channel, note, noteId } = on;
    this.notes = this.notes.filter(
      (old) => old.held || !(hasAddress(old, on) || (noteId >= 0 && old.noteId === noteId)),
    );
    if (this.notes.length === TRACKED_NOTES) {
      const oldestReleased = this.notes.findIndex(({ held }) => !held);
      this.notes.splice(Math.max(oldestReleased, 0), 1);
    }
    this.notes.push({ port, channel, note, noteId, held: true });
    this.receive(on, false);
  }

  private follow(event: WireEvent): void {
    const ends = event.type === EventType.noteOff || event.type === EventType.noteChoke;
    const matching = this.notes.filter(
      (note) =>
        hasAddress(note, event) &&
        (event.noteId < 0 || event.noteId === note.noteId) &&
        (note.held || event.type !== EventType.noteOff),
    );
    for (const note of matching) {
      const { held, ...address } = note;
      const whole = tidy({ ...event, ...address }, this.ports);
      if (!whole) return;
      this.receive(whole, ends && held);
      if (ends) note.held = false;
      if (event.type === EventType.noteChoke) this.notes.splice(this.notes.indexOf(note), 1);
      else if (note.noteId < 0 && event.port >= 0 && event.channel >= 0 && event.note >= 0) break;
    }
    if (matching.length > 0) return;

    // A whole address needs no match: the note may have begun before a reset, or under another id.
    const whole = tidy(event, this.ports);
    if (!whole) return;
    for (const note of this.notes) if (ends && note.noteId < 0 && hasAddress(note, whole)) note.held = false;
    this.receive(whole, false);
  }
}
