// Answers a note 100 frames late, and its end 9600 frames late: with a note, and with a 440 Hz sine at half scale.
import { AudioBuffer, EventList, EventType, PluginLogic, ProcessContext, ProcessStatus } from "truce-ts/plugin";

export default class Late extends PluginLogic {
  frame: i32 = 0;
  start: i32 = i32.MAX_VALUE;
  end: i32 = i32.MAX_VALUE;

  process(buffer: AudioBuffer, events: EventList, context: ProcessContext): ProcessStatus {
    for (let e = 0; e < events.length; e++) {
      if (events[e].type === EventType.NoteOn) this.start = this.frame + events[e].offset + 100;
      if (events[e].type === EventType.NoteOff) this.end = this.frame + events[e].offset + 9600;
    }
    for (let i = 0; i < buffer.frames; i++, this.frame++) {
      if (this.frame === this.start) context.output.noteOn(i, 0, 60, 1);
      if (this.frame === this.end) context.output.noteOff(i, 0, 60);
      if (this.frame < this.start || this.frame >= this.end) continue;
      const phase = (2 * Math.PI * 440 * f64(this.frame - this.start)) / context.sampleRate;
      for (let ch = 0; ch < buffer.channels; ch++) buffer.output(ch)[i] = f32(0.5 * Math.cos(phase));
    }
    return ProcessStatus.Normal;
  }
}
