// A mono effect whose every property is known: a filter, a delay, a distortion and an echo, then two loads.
import { Biquad, DelayLine, FilterType } from "truce-ts/dsp";
import {
  AudioBuffer,
  BoolParam,
  BusLayout,
  boolParam,
  EventList,
  FloatParam,
  floatParam,
  IntParam,
  intParam,
  PluginLogic,
  ProcessContext,
  ProcessStatus,
} from "truce-ts/plugin";

export default class Rack extends PluginLogic {
  filters: BoolParam = boolParam({ id: "filters", name: "Filters" });
  delay: IntParam = intParam({ id: "delay", name: "Delay", min: 0, max: 4000 });
  cubic: FloatParam = floatParam({ id: "cubic", name: "Cubic", min: 0, max: 1 });
  echo: IntParam = intParam({ id: "echo", name: "Echo", min: 0, max: 400000 });
  hum: BoolParam = boolParam({ id: "hum", name: "Hum" });
  toldLatency: IntParam = intParam({ id: "latency", name: "Latency", min: 0, max: 4000 });
  toldTail: IntParam = intParam({ id: "tail", name: "Tail", min: 0, max: 400000 });
  work: IntParam = intParam({ id: "work", name: "Work", min: 0, max: 100 });
  faults: BoolParam = boolParam({ id: "faults", name: "Faults" });

  filter: Biquad = new Biquad();
  line: DelayLine = new DelayLine(4000);
  echoes: DelayLine = new DelayLine(400000);
  frame: i32 = 0;
  sum: f64 = 0;

  busLayouts(): BusLayout[] {
    return [BusLayout.mono()];
  }

  reset(sampleRate: f64, maxBlockSize: i32): void {
    this.filter.set(sampleRate, FilterType.LowPass, 1000);
  }

  latency(): i32 {
    return this.toldLatency.value;
  }

  tail(): i32 {
    return this.toldTail.value;
  }

  light(steps: i32): void {
    for (let i = 0; i < steps; i++) this.sum = Math.sqrt(this.sum + 2);
  }

  heavy(steps: i32): void {
    for (let i = 0; i < 10 * steps; i++) this.sum = Math.sqrt(this.sum + 2);
  }

  process(buffer: AudioBuffer, events: EventList, context: ProcessContext): ProcessStatus {
    if (this.faults.value) buffer.output(0)[buffer.frames] = 0;
    for (let i = 0; i < buffer.frames; i++) {
      let sample = buffer.input(0)[i];
      if (this.filters.value) sample = this.filter.process(sample);
      this.line.write(sample);
      sample = this.line.read(this.delay.value);
      sample -= f32(this.cubic.value) * sample * sample * sample;
      this.echoes.write(sample);
      if (this.echo.value > 0) sample += 0.5 * this.echoes.read(this.echo.value);
      buffer.output(0)[i] = sample + (this.hum.value ? f32(this.frame++ % 100) / 1024 : 0);
    }
    // Of blocks that last 10 ms, number 37 does twenty times the work.
    const steps = this.work.value * buffer.frames * (Math.round(context.transport.seconds * 100) === 37 ? 20 : 1);
    this.light(steps);
    this.heavy(steps);
    return ProcessStatus.Tail;
  }
}
