// Uses all that a wrapper can serve. Its output is never silent while it runs, and two notes make it fail.
import {
  Canvas,
  canvas,
  dropdown,
  Feed,
  feed,
  filePicker,
  grid,
  knob,
  Layout,
  meterBars,
  section,
  slider,
  toggle,
  xyPad,
} from "truce-ts/editor";
import {
  AudioBuffer,
  BoolParam,
  BusLayout,
  boolParam,
  EnumParam,
  EventList,
  EventType,
  enumParam,
  FloatParam,
  floatParam,
  IntParam,
  intParam,
  Meter,
  meter,
  PluginLogic,
  ProcessContext,
  ProcessStatus,
  Scale,
  SoundFile,
  soundFile,
} from "truce-ts/plugin";

const FAULT_NOTE = 127;
const NAN_NOTE = 126;

export default class Victim extends PluginLogic {
  gain: FloatParam = floatParam({ id: "gain", name: "Gain", min: -60, max: 6, initial: 0, unit: "dB", smoothMs: 5 });
  tone: FloatParam = floatParam({ id: "tone", min: 20, max: 20000, initial: 1000, unit: "Hz", scale: Scale.Log });
  delay: IntParam = intParam({ id: "delay", name: "Delay", max: 300 });
  mode: EnumParam = enumParam({ id: "mode", name: "Mode", choices: ["Dry", "Wet", "Größer"] });
  flip: BoolParam = boolParam({ id: "flip", name: "Flip" });
  sample: SoundFile = soundFile({ id: "sample", name: "Sample" });
  level: Meter = meter({ id: "level", name: "Level" });
  scope: Feed = feed(64);

  memo: Uint8Array = new Uint8Array(16);
  history: Float32Array = new Float32Array(1);
  position: i32 = 0;
  hasSeenFeed: bool = false;

  busLayouts(): BusLayout[] {
    return [BusLayout.stereo().input("Sidechain", 1), BusLayout.mono().input("Sidechain", 1)];
  }

  reset(sampleRate: f64, maxBlockSize: i32): void {
    this.history = new Float32Array(512);
  }

  latency(): i32 {
    return this.delay.value;
  }

  tail(): i32 {
    return this.mode.value * 4800;
  }

  saveState(): Uint8Array {
    return this.memo;
  }

  loadState(data: Uint8Array): bool {
    if (data.length > 0) this.memo = data;
    return data.length !== 1;
  }

  process(buffer: AudioBuffer, events: EventList, context: ProcessContext): ProcessStatus {
    let hum: f32 = context.transport.playing ? 0.25 : 0.125;
    for (let e = 0; e < events.length; e++) {
      const event = events[e];
      if (event.type === EventType.NoteOn && event.note === FAULT_NOTE) this.history[this.history.length] = 1;
      if (event.type === EventType.NoteOn && event.note === NAN_NOTE) hum = f32.NaN;
      this.memo[e % this.memo.length]++;
      context.output.send(event);
    }
    const sample = this.sample;
    for (let i = 0; i < buffer.frames; i++) {
      const at = ++this.position & 511;
      this.history[at] = buffer.input(0)[i] + buffer.sidechain(0)[i];
      let value = (this.history[(at - this.delay.value) & 511] * this.gain.next()) / 600;
      if (sample.loaded) value += sample.channel(0)[at % sample.frames] / 100;
      for (let ch = 0; ch < buffer.channels; ch++) buffer.output(ch)[i] = hum + (this.flip.value ? -value : value);
      this.scope.push(hum + value);
      this.level.set(abs(value));
    }
    return ProcessStatus.Tail;
  }

  layout(): Layout {
    return grid([
      section("All", [
        knob(this.gain),
        slider(this.delay),
        toggle(this.flip),
        xyPad(this.gain, this.tone),
        dropdown(this.mode),
        meterBars([this.level]),
        canvas().cols(2).rows(1),
        filePicker(this.sample).cols(4),
      ]).cols(4),
    ]).cellSize(60);
  }

  draw(canvas: Canvas): void {
    if (this.scope.get(0) !== 0 && !this.hasSeenFeed) {
      this.hasSeenFeed = true;
      console.log("The feed has reached the canvas.");
    }
    if (this.delay.value === 13) throw new Error("No picture");
    for (let i = 0; i < this.scope.size; i++) canvas.lineTo(2 * i, canvas.height * this.scope.get(i));
    canvas.stroke(canvas.accent);
    canvas.text(this.delay.value.toString(), 4, 8, canvas.textColor);
  }
}
