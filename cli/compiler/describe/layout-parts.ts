// Collects the widgets, sections and layouts that a plugin makes: the other end of runtime/editor/part.ts.
import { UserError } from "../../support/errors.js";
import { nth } from "../wasm/ir.js";

const KINDS = [
  ...(["knob", "slider", "toggle", "dropdown", "meter", "xyPad", "filePicker", "canvas"] as const),
  ...(["section", "grid", "auto", "headless"] as const),
];
const SETTINGS = [
  ...(["cols", "rows", "col", "row", "cellSize", "resizable", "title", "subtitle"] as const),
  ...(["background", "surface", "text", "accent", "warning"] as const),
];
const MOST_PARTS = 4096;

export type SettingName = (typeof SETTINGS)[number];

/** A `file:line` that is worked out only when it is shown, since that is slow and a layout has many. */
export interface Place {
  toString(): string;
}

export interface Part {
  kind: (typeof KINDS)[number];
  label: string | null;
  /** Indices of parameters, meters or file ports; a canvas's id; or positions among the parts. */
  members: number[];
  settings: Partial<Record<SettingName, { value: number; text: string; place: Place }>>;
  place: Place;
}

export class LayoutParts {
  readonly all: Part[] = [];
  /** What `layout()` returned. */
  root: Part | undefined;

  constructor(
    private readonly readString: (address: number) => string,
    private readonly currentPlace: () => Place,
  ) {}

  receive(call: string, args: number[]): void {
    const number = (index: number): number => nth(args, index);
    if (call === "declarePart") {
      const place = this.currentPlace();
      if (this.all.length === MOST_PARTS) {
        throw new UserError(`${place}: error: this makes over ${MOST_PARTS} widgets. Look here for an endless loop.`);
      }
      const label = number(1) === 0 ? null : this.readString(number(1));
      this.all.push({ kind: nth(KINDS, number(0)), label, members: [], settings: {}, place });
    } else if (call === "declareMember") this.all.at(-1)?.members.push(number(0));
    else if (call === "declareSetting" && !Number.isNaN(number(2))) {
      const setting = { value: number(2), text: this.readString(number(3)), place: this.currentPlace() };
      nth(this.all, number(0)).settings[nth(SETTINGS, number(1))] = setting;
    } else if (call === "declareEditor") this.root = this.all[number(0)];
  }

  membersOf(part: Part): Part[] {
    return part.members.map((member) => nth(this.all, member));
  }
}
