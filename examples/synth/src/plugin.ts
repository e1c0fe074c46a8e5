import { VoiceAllocator } from "truce-ts/dsp";
import { Canvas, canvas, dropdown, Feed, feed, grid, knob, Layout, section, toggle, xyPad } from "truce-ts/editor";
import {
  AudioBuffer,
  BoolParam,
  BusLayout,
  boolParam,
  dbToGain,
  EventList,
  FloatParam,
  floatParam,
  IntParam,
  intParam,
  PluginLogic,
  ProcessContext,
  ProcessStatus,
} from "truce-ts/plugin";
import { drawEnvelope, drawScope } from "./display";
import { Patch } from "./patch";
import { SynthVoice } from "./voice";

enum Display {
  Scope = 0,
  Envelope = 1,
}

export default class Synth extends PluginLogic {
  patch: Patch = new Patch();
  /** On, the first MIDI channel still plays as an ordinary keyboard does. */
  mpe: BoolParam = boolParam({ id: "mpe", name: "MPE", initial: true });
  mpeRange: IntParam = intParam({ id: "mpe_range", name: "MPE Bend Range", min: 1, max: 96, initial: 48, unit: "st" });
  volume: FloatParam = floatParam({
    id: "volume",
    name: "Volume",
    min: -60,
    max: 0,
    initial: -15,
    unit: "dB",
    decimals: 1,
    smoothMs: 10,
  });

  pool: VoiceAllocator<SynthVoice> = new VoiceAllocator<SynthVoice>(16);
  scope: Feed = feed(2048);

  busLayouts(): BusLayout[] {
    return [new BusLayout().output("Output", 2)];
  }

  reset(sampleRate: f64, maxBlockSize: i32): void {
    this.pool.clear();
  }

  process(buffer: AudioBuffer, events: EventList, context: ProcessContext): ProcessStatus {
    this.followKnobs(context.sampleRate);
    // Play up to each event, so that it takes effect on its own frame.
    let frame = 0;
    for (let e = 0; e <= events.length; e++) {
      const until = e < events.length ? events[e].offset : buffer.frames;
      for (let v = 0; v < this.pool.voices.length; v++) {
        this.pool.voices[v].render(this.patch, buffer, frame, until, context.sampleRate);
      }
      if (e < events.length) this.pool.handle(events[e]);
      frame = until;
    }

    for (let i = 0; i < buffer.frames; i++) {
      this.scope.push(buffer.output(0)[i] + buffer.output(1)[i]);
      const gain = dbToGain(this.volume.next());
      for (let ch = 0; ch < buffer.channels; ch++) buffer.output(ch)[i] *= gain;
    }
    return this.pool.isSounding ? ProcessStatus.KeepAlive : ProcessStatus.Normal;
  }

  layout(): Layout {
    const patch = this.patch;
    return grid([
      section("Oscillators", [canvas(Display.Scope), dropdown(patch.wave), knob(patch.detune)]).cols(3),
      section("Filter", [
        xyPad(patch.cutoff, patch.resonance, "").cols(4),
        knob(patch.cutoff),
        knob(patch.resonance),
        knob(patch.sweep),
        knob(patch.sweepTime),
      ])
        .cols(4)
        .accent(0xff7ac6),
      section("Envelope", [
        canvas(Display.Envelope),
        knob(patch.attack),
        knob(patch.decay),
        knob(patch.sustain),
        knob(patch.release),
      ])
        .cols(4)
        .accent(0xb394ff),
      section("Play", [toggle(this.mpe), knob(this.mpeRange, "Bend"), knob(this.volume)]).cols(1),
    ])
      .cols(12)
      .theme({ background: 0x14111f, surface: 0x201b30, text: 0xece8fa, accent: 0x5ce1e6 });
  }

  draw(canvas: Canvas): void {
    if (canvas.id === Display.Scope) drawScope(canvas, this.scope);
    else drawEnvelope(canvas, this.patch);
  }

  private followKnobs(sampleRate: f64): void {
    this.pool.mpe = this.mpe.value;
    this.pool.mpeBendRange = f32(this.mpeRange.value);
    const patch = this.patch;
    const envelopeChanged =
      patch.attack.changed || patch.decay.changed || patch.sustain.changed || patch.release.changed;
    if (!(envelopeChanged || patch.sweepTime.changed || patch.wave.changed)) return;
    for (let v = 0; v < this.pool.voices.length; v++) this.pool.voices[v].configure(patch, sampleRate);
  }
}
