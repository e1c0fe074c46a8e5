import { Canvas, canvas, dropdown, grid, knob, Layout, section, toggle, widgets } from "truce-ts/editor";
import {
  AudioBuffer,
  BoolParam,
  boolParam,
  EnumParam,
  Event,
  EventList,
  EventOutput,
  EventType,
  enumParam,
  FloatParam,
  floatParam,
  IntParam,
  intParam,
  PluginLogic,
  ProcessContext,
  ProcessStatus,
} from "truce-ts/plugin";
import { Chord } from "./chord";
import { Roll } from "./roll";

enum Pattern {
  Up = 0,
  Down = 1,
  UpDown = 2,
  AsPlayed = 3,
}

const RATE_NAMES: string[] = ["1/4", "1/8", "1/8 triplet", "1/16", "1/16 triplet", "1/32"];
const STEPS_A_BEAT: f64[] = [1, 2, 3, 4, 6, 8];
/** A chord that comes up to this share of a step late still gets that step. */
const GRACE: f64 = 0.25;
/** Keeps rounding from putting a step that falls on a frame into the next frame. */
const NUDGE: f64 = 1e-7;
const NONE = -1;

const SUSTAIN_PEDAL = 64;
const ALL_SOUND_OFF = 120;
const ALL_NOTES_OFF = 123;

export default class Arpeggiator extends PluginLogic {
  pattern: EnumParam = enumParam({
    id: "pattern",
    name: "Pattern",
    choices: ["Up", "Down", "Up and Down", "As Played"],
  });
  rate: EnumParam = enumParam({ id: "rate", name: "Rate", choices: RATE_NAMES, initial: 3 });
  octaves: IntParam = intParam({ id: "octaves", name: "Octaves", min: 1, max: 4 });
  gate: FloatParam = floatParam({ id: "gate", name: "Gate", min: 5, max: 100, initial: 50, unit: "%", decimals: 0 });
  latch: BoolParam = boolParam({ id: "latch", name: "Latch" });

  chord: Chord = new Chord();
  roll: Roll = new Roll();
  pedalDown: bool = false;
  /** Of the next frame, in steps: the song's while it plays, and otherwise counted from the first key. */
  position: f64 = 0;
  playedStep: f64 = NaN;
  notesPlayed: i32 = 0;
  soundingNote: i32 = NONE;
  soundingChannel: i32 = 0;
  framesLeft: i32 = 0;

  reset(sampleRate: f64, maxBlockSize: i32): void {
    this.silence();
    this.pedalDown = false;
  }

  process(buffer: AudioBuffer, events: EventList, context: ProcessContext): ProcessStatus {
    const transport = context.transport;
    const stepsABeat = STEPS_A_BEAT[this.rate.value];
    const framesAStep = (context.sampleRate * 60) / (transport.tempo * stepsABeat);
    const isSynced = transport.playing && transport.hasPosition;
    if (isSynced) this.locate(transport.beats * stepsABeat);
    if (this.latch.changed) this.dropLiftedKeys();

    for (let i = 0, e = 0; i < buffer.frames; i++) {
      for (; e < events.length && events[e].offset === i; e++) this.handle(events[e], context.output, isSynced);
      if (this.soundingNote !== NONE && --this.framesLeft <= 0) this.endNote(i, context.output);

      const step = floor(this.position + NUDGE);
      if (this.chord.size > 0 && step !== this.playedStep && this.position - step < GRACE) {
        this.playedStep = step;
        this.endNote(i, context.output);
        this.startNote(i, context.output);
        this.framesLeft = i32(Math.round((framesAStep * this.gate.value) / 100));
      }
      this.position += 1 / framesAStep;
    }
    return this.chord.size > 0 || this.soundingNote !== NONE ? ProcessStatus.KeepAlive : ProcessStatus.Normal;
  }

  layout(): Layout {
    return grid([
      widgets([canvas()]),
      section("Notes", [dropdown(this.pattern), knob(this.octaves), toggle(this.latch)]),
      section("Rhythm", [dropdown(this.rate), knob(this.gate)]),
    ])
      .cols(7)
      .theme({ background: 0xe9e6df, surface: 0xf8f6f1, text: 0x26242b, accent: 0xe2503c, warning: 0xb3261e });
  }

  draw(canvas: Canvas): void {
    this.roll.draw(canvas, this.gate.value / 100);
  }

  private locate(position: f64): void {
    // After a loop or a jump back, the same step may be due again.
    if (position < this.position - GRACE) this.playedStep = NaN;
    this.position = position;
  }

  /** Keys and the pedal make the chord. What concerns a whole channel goes on to the instrument. */
  private handle(event: Event, output: EventOutput, isSynced: bool): void {
    const controller = event.type === EventType.ControlChange ? event.controller : NONE;
    if (event.type === EventType.NoteOn) this.press(event, isSynced);
    else if (event.type === EventType.NoteOff || event.type === EventType.NoteChoke) this.chord.lift(event.note);
    else if (controller === SUSTAIN_PEDAL) this.pedalDown = event.value >= 0.5;
    else if (event.type !== EventType.NoteExpression && event.type !== EventType.PolyPressure) output.send(event);

    if (controller === ALL_NOTES_OFF || controller === ALL_SOUND_OFF) this.silence();
    this.dropLiftedKeys();
  }

  private press(event: Event, isSynced: bool): void {
    // A latched chord lasts until the hands come down on the next.
    if (!this.chord.hasKeyDown && !this.pedalDown) this.chord.clear();
    if (this.chord.size === 0) {
      this.notesPlayed = 0;
      this.playedStep = NaN;
      if (!isSynced) this.position = 0;
    }
    this.chord.press(event.note, event.channel, event.velocity);
  }

  private dropLiftedKeys(): void {
    if (!this.latch.value && !this.pedalDown) this.chord.dropLifted();
  }

  /** A note that is sounding gets its note-off on the next frame. */
  private silence(): void {
    this.chord.clear();
    this.framesLeft = 0;
  }

  private startNote(frame: i32, output: EventOutput): void {
    const chord = this.chord;
    const rung = this.nextRung(chord.size * this.octaves.value);
    const index = rung % chord.size;
    const key = this.pattern.value === Pattern.AsPlayed ? chord.inOrderPlayed(index) : chord.inOrderOfPitch(index);
    let note = key + 12 * (rung / chord.size);
    while (note > 127) note -= 12;
    this.soundingNote = note;
    this.soundingChannel = chord.channels[key];
    output.noteOn(frame, this.soundingChannel, note, chord.velocities[key]);
    this.roll.add(note);
  }

  /** Where the pattern is on the ladder of all the chord's notes in all its octaves. */
  private nextRung(rungs: i32): i32 {
    const count = this.notesPlayed++;
    if (this.pattern.value === Pattern.Down) return rungs - 1 - (count % rungs);
    if (this.pattern.value !== Pattern.UpDown || rungs === 1) return count % rungs;
    const top = rungs - 1;
    return top - abs(top - (count % (2 * top)));
  }

  private endNote(frame: i32, output: EventOutput): void {
    if (this.soundingNote !== NONE) output.noteOff(frame, this.soundingChannel, this.soundingNote);
    this.soundingNote = NONE;
  }
}
