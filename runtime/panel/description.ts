// What cli/editor/description.ts wrote: a count, that many packed numbers, then texts that each end with a null. The
// numbers unpack into the structures here, whose fields are in the same order there.
import { DESCRIPTION } from "./memory";
import { cursor, startUnpacking, unpackNumber } from "./unpack";

export enum Kind {
  Knob = 0,
  Slider = 1,
  Pad = 2,
  Toggle = 3,
  Bypass = 4,
  Dropdown = 5,
  FilePicker = 6,
  Presets = 7,
  Settings = 8,
  Scrollbar = 9,
  Header = 10,
  Meter = 11,
  Canvas = 12,
  Section = 13,
}

/** The first seven are also those of runtime/editor/canvas-wire.ts. */
export enum Shade {
  Background = 0,
  Surface = 1,
  Text = 2,
  Accent = 3,
  Warning = 4,
  DimText = 5,
  Grid = 6,
  Header = 7,
  Outline = 8,
  Well = 9,
  Track = 10,
  CapTop = 11,
  CapBottom = 12,
  Shadow = 13,
  Popup = 14,
  Field = 15,
}

@unmanaged
export class Widget {
  kind!: Kind;
  x!: i32;
  y!: i32;
  width!: i32;
  height!: i32;
  label!: i32;
  accent!: u32;
  /** The colour behind it. */
  backdrop!: u32;
  /** Whether it stays put when the page scrolls. */
  isFixed!: i32;
  /** The list of its values' indices. */
  targets!: i32;
  targetCount!: i32;
  /** A dropdown's list of texts, a canvas's list of its id and its number, a menu's id, or the header's subtitle. */
  detail!: i32;
}

/** The shades follow it. */
@unmanaged
export class Description {
  width!: i32;
  height!: i32;
  pageHeight!: i32;
  headerHeight!: i32;
  widgets!: i32;
  widgetsEnd!: i32;
  /** Three numbers for each value: the parameters, bypass, the meters, then the titles of the menus. */
  facts!: i32;
  firstMeter!: i32;
  firstTitle!: i32;
  valueCount!: i32;
  canvasCount!: i32;
  glyphs!: i32;
  glyphsEnd!: i32;
  faultNotice!: i32;
  emptyNotice!: i32;
  promptHint!: i32;
}

export const description = changetype<Description>(DESCRIPTION);
/** The packed form goes well above what it unpacks to. */
export const PACKED: usize = DESCRIPTION + (5632 << 10);

/** Gives the first free address after the numbers. */
export function unpack(): usize {
  startUnpacking(PACKED);
  const end = addressOf(unpackNumber());
  for (let at = DESCRIPTION; at < end; at += 4) store<i32>(at, unpackNumber());
  return end;
}

export function addressOf(position: i32): usize {
  return DESCRIPTION + 4 * position;
}

export function numberAt(position: i32): i32 {
  return load<i32>(addressOf(position));
}

export function textAt(position: i32): usize {
  return cursor + position;
}

export function shade(which: Shade): u32 {
  return load<u32>(DESCRIPTION + offsetof<Description>() + 4 * which);
}

export const NO_WIDGET = changetype<Widget>(0);

/** They are in the order of drawing. */
export function firstWidget(): Widget {
  return changetype<Widget>(addressOf(description.widgets));
}

export function nextWidget(widget: Widget): Widget {
  const next = changetype<usize>(widget) + offsetof<Widget>();
  return changetype<Widget>(next < addressOf(description.widgetsEnd) ? next : 0);
}
