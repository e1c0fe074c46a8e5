import { EventType, endsANote, type WireEvent } from "../../host/event.js";
import { QUANTUM, type Stereo } from "../shared/deck.js";

/** The held notes and the controllers' positions, from which a new copy of the plugin can join in. */
export class HeldEvents {
  private readonly controllers = new Map<string, WireEvent>();
  private readonly notes = new Map<string, WireEvent>();

  get events(): WireEvent[] {
    return [...this.controllers.values(), ...this.notes.values()];
  }

  get noteNumbers(): number[] {
    return [...this.notes.values()].map(({ note }) => note);
  }

  track(event: WireEvent): void {
    const { type, channel, note, index } = event;
    // Controllers from 120 up are commands, such as all notes off.
    const isPosition = (type === EventType.cc && index < 120) || type === EventType.pitchBend;
    if (type === EventType.noteOn) this.notes.set(`${channel} ${note}`, event);
    else if (endsANote(type)) this.notes.delete(`${channel} ${note}`);
    else if (isPosition) this.controllers.set(`${channel} ${type} ${index}`, event);
    else if (type === EventType.cc && (index === 120 || index === 123)) this.notes.clear();
  }

  clear(): void {
    this.notes.clear();
  }
}

const TONE_LEVEL = 0.15;
const GLIDE_SECONDS = 0.004;

/** Plain tones for the notes that a MIDI plugin sends, which would otherwise make no sound. */
export class NoteTones {
  private readonly voices = new Map<number, { phase: number; level: number }>();

  constructor(private readonly sampleRate: number) {}

  add(held: readonly number[], [left, right]: Stereo): void {
    for (const note of held) if (!this.voices.has(note)) this.voices.set(note, { phase: 0, level: 0 });
    const glide = 1 / (GLIDE_SECONDS * this.sampleRate);
    for (const [note, voice] of this.voices) {
      const target = held.includes(note) ? TONE_LEVEL : 0;
      const step = (2 * Math.PI * 440 * 2 ** ((note - 69) / 12)) / this.sampleRate;
      for (let i = 0; i < QUANTUM; i++) {
        voice.level += (target - voice.level) * glide;
        voice.phase += step;
        const sample = voice.level * Math.sin(voice.phase);
        left[i] = (left[i] ?? 0) + sample;
        right[i] = (right[i] ?? 0) + sample;
      }
      if (target === 0 && voice.level < 1e-5) this.voices.delete(note);
    }
  }
}
