import { Canvas, canvas, dropdown, grid, knob, Layout, section, widgets } from "truce-ts/editor";
import {
  AudioBuffer,
  EnumParam,
  EventList,
  enumParam,
  FloatParam,
  floatParam,
  PluginLogic,
  ProcessContext,
  ProcessStatus,
  Scale,
} from "truce-ts/plugin";
import { drawEchoes } from "./display";
import { Echo } from "./echo";

const NOTE_NAMES: string[] = [
  "1/16",
  "1/8 triplet",
  "1/8",
  "1/4 triplet",
  "1/8 dotted",
  "1/4",
  "1/4 dotted",
  "1/2",
  "1/1",
];
const NOTE_BEATS: f64[] = [0.25, 1.0 / 3, 0.5, 2.0 / 3, 0.75, 1, 1.5, 2, 4];
/** A whole note at 40 beats a minute. */
const LONGEST_SECONDS: f64 = 6;
/** -80 dB. */
const INAUDIBLE: f64 = 1e-4;

export default class Delay extends PluginLogic {
  note: EnumParam = enumParam({ id: "time", name: "Time", choices: NOTE_NAMES, initial: 4 });
  feedback: FloatParam = floatParam({
    id: "feedback",
    name: "Feedback",
    max: 95,
    initial: 40,
    unit: "%",
    decimals: 0,
    smoothMs: 20,
  });
  tone: FloatParam = floatParam({
    id: "tone",
    name: "Tone",
    min: 500,
    max: 20000,
    initial: 6000,
    unit: "Hz",
    scale: Scale.Log,
    smoothMs: 20,
  });
  pingPong: FloatParam = floatParam({
    id: "ping_pong",
    name: "Ping-Pong",
    max: 100,
    unit: "%",
    decimals: 0,
    smoothMs: 20,
  });
  mix: FloatParam = floatParam({ id: "mix", name: "Mix", max: 100, initial: 25, unit: "%", decimals: 0, smoothMs: 20 });

  left: Echo = new Echo();
  right: Echo = new Echo();
  /** The delay, in frames. */
  time: i32 = 0;

  /** The lines' length depends on the sample rate, so they are made here, where allocating is allowed. */
  reset(sampleRate: f64, maxBlockSize: i32): void {
    this.left.resize(sampleRate, LONGEST_SECONDS);
    this.right.resize(sampleRate, LONGEST_SECONDS);
    // A host may ask for the tail before it gives a tempo.
    this.time = this.framesAt(120, sampleRate);
    this.resetRealtime();
  }

  resetRealtime(): void {
    this.left.clear();
    this.right.clear();
  }

  tail(): i32 {
    const repeats = 1 + Math.ceil(Math.log(INAUDIBLE) / Math.log(this.feedback.value64 / 100));
    return i32(repeats * this.time);
  }

  process(buffer: AudioBuffer, events: EventList, context: ProcessContext): ProcessStatus {
    this.time = this.framesAt(context.transport.tempo, context.sampleRate);
    const retune = this.tone.changed || this.tone.isSmoothing;
    // In mono, both sides are channel 0.
    const last = buffer.channels - 1;

    for (let i = 0; i < buffer.frames; i++) {
      if (retune) {
        this.left.tone.set(context.sampleRate, this.tone.at(i));
        this.right.tone.set(context.sampleRate, this.tone.at(i));
      }
      const dryLeft = buffer.input(0)[i];
      const dryRight = buffer.input(last)[i];
      const wetLeft = this.left.read(this.time);
      const wetRight = this.right.read(this.time);

      // Ping-pong sends the input to the left alone, and each side's repeats to the other.
      const cross: f32 = last > 0 ? this.pingPong.next() / 100 : 0;
      const feedback = this.feedback.next() / 100;
      this.left.write(blend(dryLeft, (dryLeft + dryRight) / 2, cross) + feedback * blend(wetLeft, wetRight, cross));
      this.right.write(blend(dryRight, 0, cross) + feedback * blend(wetRight, wetLeft, cross));

      const mix = this.mix.next() / 100;
      buffer.output(0)[i] = blend(dryLeft, wetLeft, mix);
      buffer.output(last)[i] = blend(dryRight, wetRight, mix);
    }
    // The gaps between echoes are silent, so the host must go by tail() and not by what it hears.
    return ProcessStatus.Tail;
  }

  layout(): Layout {
    return grid([
      widgets([canvas()]),
      section("Time", [dropdown(this.note, "Note")]),
      section("Repeats", [knob(this.feedback), knob(this.tone), knob(this.pingPong)]),
      section("Output", [knob(this.mix)]),
    ])
      .cols(6)
      .theme({ background: 0x0e1a1c, surface: 0x16282b, text: 0xe2f3f1, accent: 0x3ddbc0 });
  }

  draw(canvas: Canvas): void {
    const beats = NOTE_BEATS[this.note.value];
    drawEchoes(canvas, beats, this.feedback.value / 100, this.pingPong.value / 100, this.mix.value / 100);
  }

  private framesAt(tempo: f64, sampleRate: f64): i32 {
    const seconds = min((NOTE_BEATS[this.note.value] * 60) / tempo, LONGEST_SECONDS);
    return max(i32(Math.round(seconds * sampleRate)), 1);
  }
}

function blend(from: f32, to: f32, share: f32): f32 {
  return from * (1 - share) + to * share;
}
