// A layout holds nothing itself. It tells the build what it is made of, so that each mistake has its line.
import { declareMember, declarePart, declareSetting } from "../engine/manifest";

/** cli/compiler/describe/layout-parts.ts has the same order. */
export enum PartKind {
  Knob = 0,
  Slider = 1,
  Toggle = 2,
  Dropdown = 3,
  Meter = 4,
  XyPad = 5,
  FilePicker = 6,
  Canvas = 7,
  Section = 8,
  Grid = 9,
  Auto = 10,
  Headless = 11,
}

/** Likewise. */
export enum Setting {
  Cols = 0,
  Rows = 1,
  Col = 2,
  Row = 3,
  CellSize = 4,
  Resizable = 5,
  Title = 6,
  Subtitle = 7,
  Background = 8,
  Surface = 9,
  Text = 10,
  Accent = 11,
  Warning = 12,
}

let count = 0;

export abstract class Part {
  /** For the engine. */
  readonly handle: i32 = count++;

  constructor(kind: PartKind, label: string | null, members: i32[]) {
    declarePart(kind, label);
    for (let i = 0; i < members.length; i++) declareMember(members[i]);
  }

  protected set(setting: Setting, value: f64, text: string | null = null): void {
    declareSetting(this.handle, setting, value, text);
  }
}

export function handlesOf<Member extends Part>(parts: Member[]): i32[] {
  const handles = new Array<i32>(parts.length);
  for (let i = 0; i < parts.length; i++) handles[i] = parts[i].handle;
  return handles;
}
