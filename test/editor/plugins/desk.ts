// One of each widget. Its canvas is a strip of flat colours, one for each thing that `draw` can see.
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
  Spectrum,
  section,
  slider,
  toggle,
  widgets,
  xyPad,
} from "truce-ts/editor";
import {
  AudioBuffer,
  BoolParam,
  boolParam,
  EnumParam,
  EventList,
  enumParam,
  FloatParam,
  floatParam,
  Meter,
  meter,
  PluginLogic,
  ProcessContext,
  ProcessStatus,
  RawFile,
  rawFile,
} from "truce-ts/plugin";

enum Mode {
  Plain = 0,
  Throws = 1,
  Hangs = 2,
  Floods = 3,
  Drifts = 4,
}

export default class Desk extends PluginLogic {
  gain: FloatParam = floatParam({ id: "gain", name: "Gain", initial: 0.5 });
  pan: FloatParam = floatParam({ id: "pan", name: "Pan", min: -1, max: 1 });
  mute: BoolParam = boolParam({ id: "mute", name: "Mute" });
  mode: EnumParam = enumParam({ id: "mode", name: "Mode", choices: ["Plain", "Throws", "Hangs", "Floods", "Drifts"] });
  far: FloatParam = floatParam({ id: "far", name: "Far" });
  file: RawFile = rawFile({ id: "file" });
  level: Meter = meter({ id: "level", name: "Level" });
  ring: Feed = feed(3);
  spectrum: Spectrum = new Spectrum(2048);
  frames: i32 = 0;
  drawings: i32 = 0;

  process(buffer: AudioBuffer, events: EventList, context: ProcessContext): ProcessStatus {
    const gain: f32 = this.mute.value ? 0 : this.gain.value;
    for (let i = 0; i < buffer.frames; i++) {
      for (let ch = 0; ch < buffer.channels; ch++) buffer.output(ch)[i] = buffer.input(ch)[i] * gain;
      this.ring.push(f32(min(++this.frames, 200)));
      this.spectrum.push(buffer.input(0)[i]);
    }
    this.level.set(abs(buffer.output(0)[buffer.frames - 1]));
    return ProcessStatus.Normal;
  }

  layout(): Layout {
    return grid([
      widgets([canvas(5).rows(1)]),
      section("Main", [knob(this.gain), slider(this.pan), toggle(this.mute), dropdown(this.mode)]),
      section("More", [xyPad(this.pan, this.gain), filePicker(this.file), meterBars([this.level]).cols(3)]),
      section("Below the fold", [knob(this.far).at(0, 5)]),
    ]).cols(5);
  }

  draw(canvas: Canvas): void {
    if (this.mode.value === Mode.Throws) throw new Error("No picture");
    while (this.mode.value === Mode.Hangs) this.drawings++;
    for (let i = 0; this.mode.value === Mode.Floods && i < 30000; i++) canvas.lineTo(i, i);
    if (this.mode.value === Mode.Drifts) this.drawings++;
    this.spectrum.analyse(canvas.sampleRate);
    const seen: f64[] = [
      canvas.id + this.drawings,
      canvas.sampleRate / 1000,
      100 * this.gain.value,
      100 * this.level.value,
      this.ring.get(0),
      this.ring.get(2),
      -this.spectrum.levelAt(8000),
      -this.spectrum.levelAt(500),
    ];
    const width = canvas.width / seen.length;
    for (let i = 0; i < seen.length; i++) canvas.fillRect(width * i, 0, width, canvas.height, u32(Math.round(seen[i])));
  }
}
