// From what `layout()` returned to the manifest's editor, refusing what cannot be shown.
import type { EditorInfo, Theme, WidgetKind } from "../editor-info.js";
import type { ParamInfo } from "../manifest.js";
import { nth } from "../wasm/ir.js";
import { arrange, MOST_COLS, reachOf, type SectionDraft, type WidgetDraft } from "./arrange.js";
import { autoSections, type Controls, MOST_AUTO_PARAMS, usualWidget } from "./auto-layout.js";
import { refuse } from "./check.js";
import type { LayoutParts, Part, Place, SettingName } from "./layout-parts.js";

const THEME_KEYS = ["background", "surface", "text", "accent", "warning"] as const;
const MOST_ROWS = 64;
const MOST_BARS = 16;
const CANVAS_IDS = 64;
const CELL_SIZES = [48, 200] as const;

const AUTO: Part = { kind: "auto", label: null, members: [], settings: {}, place: "" };

function hasTwoValues({ kind, min, max }: ParamInfo): boolean {
  return kind !== "float" && max - min === 1;
}

function overlap(a: WidgetDraft, b: WidgetDraft): boolean {
  if (!a.at || !b.at) return false;
  const right = ({ at, cols = MOST_COLS }: WidgetDraft): number => (at?.col ?? 0) + cols;
  return a.at.col < right(b) && b.at.col < right(a) && a.at.row < b.at.row + b.rows && b.at.row < a.at.row + a.rows;
}

class LayoutReader {
  readonly problems: string[] = [];
  /** Places by id. */
  readonly canvases = new Map<number, Place>();

  constructor(
    private readonly parts: LayoutParts,
    private readonly controls: Controls,
  ) {}

  problem(place: Place, text: string): void {
    this.problems.push(`${place}: error: ${text}`);
  }

  whole(part: Part, name: SettingName, low: number, high: number): number | undefined {
    const setting = part.settings[name];
    if (!setting || (setting.value >= low && setting.value <= high)) return setting?.value;
    this.problem(setting.place, `\`${name}\` is ${setting.value}. Give a number from ${low} to ${high}`);
    return undefined;
  }

  colour(part: Part, name: SettingName): number | undefined {
    const setting = part.settings[name];
    if (!setting || setting.value === (setting.value & 0xffffff)) return setting?.value;
    this.problem(setting.place, `\`${name}\` is no colour. Write it as 0xRRGGBB, such as 0xff8800`);
    return undefined;
  }

  section(part: Part, gridCols: number | undefined): SectionDraft {
    const label = part.label ?? "";
    const cols = this.whole(part, "cols", 1, MOST_COLS);
    if (cols && gridCols && cols > gridCols) {
      const fix = `Give the grid .cols(${cols}), or this section fewer`;
      this.problem(
        part.settings.cols?.place ?? part.place,
        `this section has ${cols} columns, and the grid ${gridCols}. ${fix}`,
      );
    }
    const members = this.parts.membersOf(part);
    const widgets = members.map((member) => this.widget(member, label));
    const room = cols ?? gridCols ?? MOST_COLS;
    for (const [index, widget] of widgets.entries()) {
      const { place } = nth(members, index);
      const other = widgets.slice(0, index).findIndex((earlier) => overlap(earlier, widget));
      if (other >= 0)
        this.problem(place, `this overlaps the widget at ${nth(members, other).place}. Move one with .at()`);
      if (reachOf(widget) > room) {
        const fix = `Move it, give it fewer .cols(), or widen the ${cols ? "section" : "grid"}`;
        this.problem(place, `this needs ${reachOf(widget)} columns, and there are ${room}. ${fix}`);
      }
    }
    return { label, cols, accent: this.colour(part, "accent") ?? null, widgets };
  }

  private widget(part: Part, section: string): WidgetDraft {
    const kind = part.kind as WidgetKind;
    const mismatch = this.mismatch(part);
    if (mismatch) this.problem(part.place, mismatch);
    const usual = usualWidget(kind, part.members, section, this.controls);
    const [col, row] = [this.whole(part, "col", 0, MOST_COLS - 1), this.whole(part, "row", 0, MOST_ROWS - 1)];
    const rows = this.whole(part, "rows", 1, MOST_ROWS) ?? usual.rows;
    return {
      ...usual,
      label: part.label ?? usual.label,
      cols: this.whole(part, "cols", 1, MOST_COLS) ?? (kind === "slider" && rows > 1 ? 1 : usual.cols),
      rows,
      at: col === undefined || row === undefined ? null : { col, row },
    };
  }

  private mismatch({ kind, members, place }: Part): string | undefined {
    const [first = 0, second] = members;
    if (kind === "canvas") {
      const earlier = this.canvases.get(first);
      this.canvases.set(first, place);
      if (first < 0 || first >= CANVAS_IDS) return `a canvas's id is ${first}. Give one from 0 to ${CANVAS_IDS - 1}`;
      return earlier && `the canvas at ${earlier} has the id ${first} too. Give each its own, as in canvas(1)`;
    }
    if (kind === "meter") {
      const fits = members.length > 0 && members.length <= MOST_BARS;
      return fits ? undefined : `meterBars() has ${members.length} meters. Give it from 1 to ${MOST_BARS}`;
    }
    if (kind === "filePicker") return undefined;
    const param = nth(this.controls.params, first);
    if (kind === "xyPad" && first === second) return `both axes are "${param.key}". Give xyPad() two parameters`;
    if (kind === "toggle" && !hasTwoValues(param)) {
      return `"${param.key}" has more than two values. Use ${param.kind === "enum" ? "dropdown()" : "knob() or slider()"}`;
    }
    if (kind !== "dropdown" || param.kind === "enum") return undefined;
    return `"${param.key}" has no choices. Use ${param.kind === "bool" ? "toggle()" : "knob() or slider()"}, or make it an enumParam`;
  }
}

export interface EditorSource {
  parts: LayoutParts;
  controls: Controls;
  /** The `file:line` of the plugin's `draw`. */
  draw: string | undefined;
  characters: string;
  /** The plugin's source file. */
  file: string;
}

/** Null for a headless plugin. */
export function readEditor(
  { parts, controls, draw, characters, file }: EditorSource,
  warn: (message: string) => void,
): EditorInfo | null {
  const root = parts.root ?? AUTO;
  if (root.kind === "headless") return null;
  const reader = new LayoutReader(parts, controls);
  const cols = reader.whole(root, "cols", 1, MOST_COLS);
  const auto = root.kind === "auto" ? autoSections(controls) : undefined;
  const drafts = auto
    ? auto.sections.map((draft) => narrowed(draft, cols ?? MOST_COLS))
    : parts.membersOf(root).map((part) => reader.section(part, cols));
  const theme: Partial<Theme> = {};
  for (const key of THEME_KEYS) {
    const colour = reader.colour(root, key);
    if (colour !== undefined) theme[key] = colour;
  }
  const cellSize = reader.whole(root, "cellSize", ...CELL_SIZES) ?? null;

  const [canvas] = reader.canvases.values();
  if (canvas && !draw) reader.problem(canvas, "nothing draws on this. Add the method `draw(canvas: Canvas): void`");
  if (draw && !canvas) warn(`${draw}: warning: draw() never runs. Put canvas() in the plugin's layout().`);
  refuse(reader.problems);

  const visible = controls.params.filter(({ hidden }) => !hidden).length;
  const isCut = root.kind === "auto" && visible > MOST_AUTO_PARAMS;
  const warnOfGap = (gap: string) => warn(`${file}: ${gap}. Write layout() to choose what it shows.`);
  if (isCut && root === AUTO) warnOfGap(`the editor shows only the first ${MOST_AUTO_PARAMS} of ${visible} parameters`);
  const [unlisted, ...others] = auto?.unlisted ?? [];
  if (unlisted) {
    const more = others.length > 0 ? ` and ${others.length} more` : "";
    warnOfGap(`the editor has no room to list the choices of "${unlisted.key}"${more}, and shows a knob`);
  }
  return {
    title: root.settings.title?.text ?? null,
    subtitle: root.settings.subtitle?.text ?? (isCut ? `${MOST_AUTO_PARAMS} of ${visible} parameters` : null),
    cellSize,
    resizable: root.settings.resizable?.value !== 0,
    theme,
    characters,
    ...arrange(
      drafts.filter(({ widgets }) => widgets.length > 0),
      cols,
    ),
  };
}

function narrowed(draft: SectionDraft, most: number): SectionDraft {
  return { ...draft, widgets: draft.widgets.map((widget) => ({ ...widget, cols: Math.min(widget.cols ?? 1, most) })) };
}
