// Its output is the number of keys that are down. It sends each note on every channel, and buries note-offs in controllers.
import { AudioBuffer, EventList, EventType, PluginLogic, ProcessContext, ProcessStatus } from "truce-ts/plugin";

export default class Flood extends PluginLogic {
  held: i32 = 0;

  process(buffer: AudioBuffer, events: EventList, context: ProcessContext): ProcessStatus {
    const output = context.output;
    for (let e = 0; e < events.length; e++) {
      const event = events[e];
      if (event.type === EventType.NoteOn) {
        this.held++;
        for (let channel = 0; channel < 16; channel++) output.noteOn(event.offset, channel, event.note, 1);
      } else if (event.type === EventType.NoteOff) {
        this.held--;
        for (let i = 0; i < 100; i++) output.controlChange(event.offset, 0, 1, 0.5);
        for (let channel = 0; channel < 16; channel++) output.noteOff(event.offset, channel, event.note);
      }
    }
    for (let i = 0; i < buffer.frames; i++) buffer.output(0)[i] = <f32>this.held;
    return ProcessStatus.Normal;
  }
}
