// Events in the layout of wrappers/core/event.h.

export const EventType = {
  noteOn: 0,
  noteOff: 1,
  noteChoke: 2,
  noteEnd: 3,
  noteExpression: 4,
  cc: 5,
  pitchBend: 6,
  channelPressure: 7,
  polyPressure: 8,
  programChange: 9,
  sysex: 10,
  paramValue: 11,
  paramModulation: 12,
} as const;

export const EXPRESSIONS = ["volume", "pan", "tuning", "vibrato", "expression", "brightness"] as const;

export const EVENT_SIZE = 40;

/** On input, -1 as the port, channel, note or note id matches any note. */
export interface WireEvent {
  /** Frames from the start of the block. */
  offset: number;
  type: number;
  port: number;
  channel: number;
  note: number;
  noteId: number;
  /** A controller, program, expression or parameter. */
  index: number;
  value: number;
  /** Of SysEx, from F0 to F7. */
  bytes?: Uint8Array;
}

export function wireEvent(type: number, fields: Partial<WireEvent> = {}): WireEvent {
  return { offset: 0, type, port: 0, channel: 0, note: 0, noteId: -1, index: 0, value: 0, ...fields };
}

export function namesANote(type: number): boolean {
  return (type >= EventType.noteOn && type <= EventType.noteExpression) || type === EventType.polyPressure;
}

export function endsANote(type: number): boolean {
  return type >= EventType.noteOff && type <= EventType.noteEnd;
}

export function valueRange({ type, index }: WireEvent): [low: number, high: number] {
  const expression = type === EventType.noteExpression ? EXPRESSIONS[index] : undefined;
  if (expression === "volume") return [0, 4];
  if (expression === "tuning") return [-120, 120];
  return [type === EventType.pitchBend ? -1 : 0, 1];
}

const isBelow = (value: number, limit: number): boolean => value >= 0 && value < limit;

function indexLimit(type: number): number | undefined {
  if (type === EventType.noteExpression) return EXPRESSIONS.length;
  return type === EventType.cc || type === EventType.programChange ? 128 : undefined;
}

/** A copy with its value clamped and its unused fields cleared. Undefined when the event makes no sense. */
export function tidy(given: WireEvent, ports: number): WireEvent | undefined {
  const event = { ...given };
  const { type } = event;
  if (!isBelow(type, EventType.sysex + 1) || !isBelow(event.port, ports)) return undefined;
  if (!namesANote(type)) event.note = 0;
  if (!namesANote(type) || event.noteId < 0) event.noteId = -1;
  if (type === EventType.sysex) return event.bytes?.length ? { ...event, channel: 0, value: 0 } : undefined;
  if (!isBelow(event.channel, 16) || !isBelow(event.note, 128)) return undefined;

  if (Number.isNaN(event.value)) {
    // A note must end even when its release velocity is nonsense.
    if (!endsANote(type)) return undefined;
    event.value = 0;
  }
  const limit = indexLimit(type);
  if (limit === undefined) event.index = 0;
  else if (!isBelow(event.index, limit)) return undefined;
  const [low, high] = valueRange(event);
  if (event.value < low) event.value = low;
  if (event.value > high) event.value = high;
  return event;
}

/** The index of SysEx is the address of its bytes. */
export function writeEvent(memory: DataView, address: number, event: WireEvent): void {
  const { offset, type, port, channel, note, noteId, index, bytes } = event;
  [offset, type, port, channel, note, noteId, index, bytes?.length ?? 0].forEach((field, position) => {
    memory.setInt32(address + 4 * position, field, true);
  });
  memory.setFloat64(address + 32, event.value, true);
}

export function readEvent(memory: DataView, address: number): WireEvent {
  const field = (position: number): number => memory.getInt32(address + 4 * position, true);
  const event: WireEvent = {
    offset: field(0),
    type: field(1),
    port: field(2),
    channel: field(3),
    note: field(4),
    noteId: field(5),
    index: field(6),
    value: memory.getFloat64(address + 32, true),
  };
  if (event.type !== EventType.sysex) return event;
  return { ...event, index: 0, bytes: new Uint8Array(memory.buffer, event.index, field(7)).slice() };
}
