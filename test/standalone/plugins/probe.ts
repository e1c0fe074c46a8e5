// Left is the input times `level`, and right is the held note over 128. Notes go out again an octave up.
import { grid, knob, Layout, widgets } from "truce-ts/editor";
import {
  AudioBuffer,
  BusLayout,
  EventList,
  EventType,
  FloatParam,
  floatParam,
  PluginLogic,
  ProcessContext,
  ProcessStatus,
} from "truce-ts/plugin";

export default class Probe extends PluginLogic {
  level: FloatParam = floatParam({ id: "level", name: "Level", min: 0, max: 1, initial: 0.5 });
  held: i32 = 0;

  busLayouts(): BusLayout[] {
    return [BusLayout.stereo().output("Transport", 3)];
  }

  layout(): Layout {
    return grid([widgets([knob(this.level).cols(4).rows(4)])]);
  }

  process(buffer: AudioBuffer, events: EventList, context: ProcessContext): ProcessStatus {
    let next = 0;
    for (let i = 0; i < buffer.frames; i++) {
      for (; next < events.length && events[next].offset <= i; next++) {
        const event = events[next];
        if (event.type === EventType.NoteOn) this.held = event.note;
        if (event.type === EventType.NoteOff) this.held = 0;
        if (event.type === EventType.NoteOn || event.type === EventType.NoteOff) {
          context.output.sendAs(event, event.note + 12);
        } else context.output.send(event);
      }
      buffer.output(0)[i] = buffer.input(0)[i] * this.level.value;
      buffer.output(1)[i] = <f32>this.held / 128;
    }
    buffer.output(0, 1).fill(context.transport.playing ? 1 : 0);
    buffer.output(1, 1).fill(<f32>context.transport.tempo);
    buffer.output(2, 1).fill(<f32>context.transport.beats);
    return ProcessStatus.KeepAlive;
  }
}
