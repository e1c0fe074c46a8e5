// CLAP's events as bytes, in the layout that they have with 32-bit pointers.

/** `at` counts frames. */
export type WclapEvent = { at: number } & ({ id: number; value: number } | { bytes: number[] });

export const TRANSPORT_SIZE = 104;
/** Enough for either kind of event. */
export const EVENT_SIZE = 48;

const TYPES = { noteOn: 0, noteOff: 1, paramValue: 5, transport: 9, midi: 10 };
/** Playing, with a tempo, both timelines and a time signature. */
const RUNNING = 0x1f;
const TIME_UNITS = 2 ** 31;

function newEvent(size: number, at: number, type: number): Buffer {
  const bytes = Buffer.alloc(size);
  bytes.writeUInt32LE(size, 0);
  bytes.writeUInt32LE(at, 4);
  bytes.writeUInt16LE(type, 10);
  return bytes;
}

export function encodeEvent(event: WclapEvent): Buffer {
  if ("bytes" in event) {
    const midi = newEvent(24, event.at, TYPES.midi);
    midi.set(event.bytes, 18);
    return midi;
  }
  // It is for every note, port, channel and key.
  const change = newEvent(EVENT_SIZE, event.at, TYPES.paramValue).fill(0xff, 24, 34);
  change.writeUInt32LE(event.id, 16);
  change.writeDoubleLE(event.value, 40);
  return change;
}

/** Notes and MIDI as MIDI. Undefined for the rest. */
export function decodeEvent(bytes: Buffer): WclapEvent | undefined {
  const [at, type] = [bytes.readUInt32LE(4), bytes.readUInt16LE(10)];
  if (type === TYPES.midi) return { at, bytes: [...bytes.subarray(18, 21)] };
  if (type !== TYPES.noteOn && type !== TYPES.noteOff) return undefined;
  const status = (type === TYPES.noteOn ? 0x90 : 0x80) | bytes.readUInt16LE(22);
  return { at, bytes: [status, bytes.readUInt16LE(24), Math.round(127 * bytes.readDoubleLE(32))] };
}

/** A song in 4/4 that has been playing for `seconds`. */
export function encodeTransport(tempo: number, seconds: number): Buffer {
  const bytes = newEvent(TRANSPORT_SIZE, 0, TYPES.transport);
  const putTime = (time: number, at: number) => bytes.writeBigInt64LE(BigInt(Math.round(time * TIME_UNITS)), at);
  const beats = (seconds * tempo) / 60;
  bytes.writeUInt32LE(RUNNING, 16);
  putTime(beats, 24);
  putTime(seconds, 32);
  bytes.writeDoubleLE(tempo, 40);
  putTime(4 * Math.floor(beats / 4), 88);
  bytes.writeUInt16LE(4, 100);
  bytes.writeUInt16LE(4, 102);
  return bytes;
}
