// Events as a test writes and reads them.
import { EventType, EXPRESSIONS, type WireEvent, wireEvent } from "../host/event.js";

export type Expression = (typeof EXPRESSIONS)[number];

type Note = { note: number; noteId: number };

type Body =
  | ({ type: "noteOn" | "noteOff"; velocity: number } & Note)
  | ({ type: "noteChoke" | "noteEnd" } & Note)
  | ({ type: "noteExpression"; expression: Expression; value: number } & Note)
  | ({ type: "polyPressure"; value: number } & Note)
  | { type: "cc"; controller: number; value: number }
  | { type: "pitchBend" | "channelPressure"; value: number }
  | { type: "programChange"; program: number }
  | { type: "sysex"; bytes: Uint8Array };

/** `frame` counts from the start of playback. */
export type PluginEvent = Body & { frame: number; port: number; channel: number };

function bodyOf({ type, note, noteId, index, value, bytes = new Uint8Array(0) }: WireEvent): Body {
  switch (type) {
    case EventType.noteOn:
    case EventType.noteOff:
      return { type: type === EventType.noteOn ? "noteOn" : "noteOff", note, noteId, velocity: value };
    case EventType.noteChoke:
    case EventType.noteEnd:
      return { type: type === EventType.noteChoke ? "noteChoke" : "noteEnd", note, noteId };
    case EventType.noteExpression:
      return { type: "noteExpression", note, noteId, expression: EXPRESSIONS[index] as Expression, value };
    case EventType.polyPressure:
      return { type: "polyPressure", note, noteId, value };
    case EventType.cc:
      return { type: "cc", controller: index, value };
    case EventType.pitchBend:
    case EventType.channelPressure:
      return { type: type === EventType.pitchBend ? "pitchBend" : "channelPressure", value };
    case EventType.programChange:
      return { type: "programChange", program: index };
    default:
      return { type: "sysex", bytes };
  }
}

export function fromWire(event: WireEvent, blockStart: number): PluginEvent {
  return { frame: blockStart + event.offset, ...bodyOf(event), port: event.port, channel: event.channel };
}

export function toWire(event: PluginEvent): WireEvent {
  const wire = wireEvent(EventType[event.type], { port: event.port, channel: event.channel });
  if ("note" in event) Object.assign(wire, { note: event.note, noteId: event.noteId });
  if ("velocity" in event) wire.value = event.velocity;
  if ("value" in event) wire.value = event.value;
  if (event.type === "noteExpression") wire.index = EXPRESSIONS.indexOf(event.expression);
  if (event.type === "cc") wire.index = event.controller;
  if (event.type === "programChange") wire.index = event.program;
  if (event.type === "sysex") wire.bytes = event.bytes;
  return wire;
}
