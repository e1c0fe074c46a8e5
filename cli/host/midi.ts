import { EventType, type WireEvent, wireEvent } from "./event.js";

const BEND_CENTRE = 8192;

/** One MIDI 1.0 message, read as wrappers/core/midi.c reads it. Undefined for system messages other than SysEx. */
export function decodeMidi(message: ArrayLike<number>): WireEvent | undefined {
  const status = message[0] ?? 0;
  if (status === 0xf0) return wireEvent(EventType.sysex, { bytes: Uint8Array.from(message) });
  const [first, second] = [(message[1] ?? 0) & 0x7f, (message[2] ?? 0) & 0x7f];
  const event = (type: number, fields: Partial<WireEvent>) => wireEvent(type, { channel: status & 0x0f, ...fields });
  const value = second / 127;
  switch (status & 0xf0) {
    case 0x80:
      return event(EventType.noteOff, { note: first, value });
    case 0x90:
      return event(second > 0 ? EventType.noteOn : EventType.noteOff, { note: first, value });
    case 0xa0:
      return event(EventType.polyPressure, { note: first, value });
    case 0xb0:
      return event(EventType.cc, { index: first, value });
    case 0xc0:
      return event(EventType.programChange, { index: first });
    case 0xd0:
      return event(EventType.channelPressure, { value: first / 127 });
    case 0xe0: {
      // There is one step fewer above the centre than below it, and both ends are a full bend.
      const bend = ((second << 7) | first) - BEND_CENTRE;
      return event(EventType.pitchBend, { value: bend / (bend > 0 ? BEND_CENTRE - 1 : BEND_CENTRE) });
    }
    default:
      return undefined;
  }
}
