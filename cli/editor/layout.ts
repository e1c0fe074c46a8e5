// Turns the author's grid into rectangles, in logical pixels. It uses nothing of Node.
import type { EditorInfo, SectionInfo, WidgetInfo, WidgetKind } from "../compiler/editor-info.js";

export interface Rect {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface PlacedSection extends Rect {
  info: SectionInfo;
}

export interface PlacedWidget extends Rect {
  info: WidgetInfo;
  section: SectionInfo;
}

export interface Placement {
  width: number;
  height: number;
  /** More than `height` when the page scrolls. Rectangles are as they lie before any scrolling. */
  pageHeight: number;
  sections: PlacedSection[];
  widgets: PlacedWidget[];
  /** Without settings, the presets move right to end where those would. */
  header: { bar: Rect; presets: Rect; settings: Rect; bypass: Rect };
}

const HEADER = 52;
const BUTTON = 28;
const MARGIN = 12;
const GAP = 10;
const PADDING = 6;
const TITLE = 28;
/** As in runtime/panel/focus.ts. */
const CAPTION = 20;
const USUAL_CELL = 76;
const LARGEST_CELL = 116;
/** A cell is this much taller than it is wide, for the label and the value. */
const EXTRA_HEIGHT = 16;
/** Room for the header's buttons, and for a list to open. */
const SMALLEST = { width: 380, height: 208 };
/** A taller page scrolls, in a window that fits a laptop's screen beside the host's own bars. */
const TALLEST = 800;
const SCROLLING_HEIGHT = 660;
/** Keeps a row's values apart from the labels of the next. */
const ROW_GAP = 8;
/** The margin that the panel leaves above and below a canvas. */
const CANVAS_EDGE = 4;
/** Beyond this, spreading a row of knobs makes them look lost. */
const MOST_SPREAD = 1.5;

/** These take all the room that their cells are given. The rest keep their size, so that all knobs match. */
const STRETCHY = new Set<WidgetKind>(["canvas", "xyPad", "meter", "slider", "filePicker"]);

const isBar = ({ kind }: WidgetInfo): boolean => kind === "slider" || kind === "meter";
const growsTaller = (info: WidgetInfo): boolean =>
  isBar(info) ? info.cols <= info.rows : info.kind === "canvas" || info.kind === "xyPad";

interface Grid {
  section: SectionInfo;
  cells: { info: WidgetInfo; col: number; row: number }[];
  rows: number;
}

function fillGrid(section: SectionInfo): Grid {
  const taken = new Set<number>();
  const covered = ({ cols, rows }: WidgetInfo, first: number): number[] =>
    Array.from({ length: cols * rows }, (_, n) => first + (n % cols) + Math.floor(n / cols) * section.cols);
  const take = (info: WidgetInfo, first: number): void => {
    for (const cell of covered(info, first)) taken.add(cell);
  };
  for (const info of section.widgets) if (info.at) take(info, info.at.row * section.cols + info.at.col);

  let firstFree = 0;
  const cells = section.widgets.map((info) => {
    if (info.at) return { info, ...info.at };
    while (taken.has(firstFree)) firstFree++;
    const fits = (first: number): boolean =>
      (first % section.cols) + Math.min(info.cols, section.cols) <= section.cols &&
      !covered(info, first).some((cell) => taken.has(cell));
    let first = firstFree;
    while (!fits(first)) first++;
    take(info, first);
    return { info, col: first % section.cols, row: Math.floor(first / section.cols) };
  });
  return { section, cells, rows: cells.reduce((most, { info, row }) => Math.max(most, row + info.rows), 1) };
}

/** The sections that sit side by side, line by line. */
function flow({ cols, sections }: EditorInfo): Grid[][] {
  const lines: Grid[][] = [];
  let used = Infinity;
  for (const section of sections.filter(({ widgets }) => widgets.length > 0)) {
    if (used + section.cols > cols) {
      lines.push([]);
      used = 0;
    }
    lines.at(-1)?.push(fillGrid(section));
    used += section.cols;
  }
  return lines;
}

const sum = (numbers: number[]): number => numbers.reduce((total, number) => total + number, 0);
const colsOf = (line: Grid[]): number => sum(line.map(({ section }) => section.cols));
/** Widgets with no frame reach as far out as their neighbours' frames do. */
const sideOf = ({ section }: Grid): number => (section.label ? PADDING : -PADDING);
const trimOf = (line: Grid[]): number => sum(line.map((grid) => 2 * sideOf(grid))) + GAP * (line.length - 1);

const heightOf = (rows: number, cell: number): number => rows * (cell + EXTRA_HEIGHT + ROW_GAP) - ROW_GAP;

/** A few controls grow to fill the smallest window. */
function cellFor(editor: EditorInfo, lines: Grid[][]): number {
  if (editor.cellSize !== null) return Math.round(editor.cellSize);
  const rows = sum(lines.map((line) => Math.max(...line.map((grid) => grid.rows))));
  const fitting = lines.map((line) => (SMALLEST.width - 2 * MARGIN - trimOf(line)) / colsOf(line));
  const size = Math.min(rows > 1 ? USUAL_CELL + 12 : LARGEST_CELL, ...fitting);
  return Math.max(USUAL_CELL, 2 * Math.floor(size / 2));
}

function placeCells({ section, cells, rows }: Grid, inner: Rect, cell: number): PlacedWidget[] {
  const spreads = cells.some(({ info }) => STRETCHY.has(info.kind) && info.cols > 1);
  const across = Math.min(inner.width / section.cols, spreads ? Infinity : cell * MOST_SPREAD);
  // Unless something can use more height, the rows stay level with those of the sections beside it.
  const down = ((cells.some(({ info }) => growsTaller(info)) ? inner.height : heightOf(rows, cell)) + ROW_GAP) / rows;
  const left = inner.x + (inner.width - across * section.cols) / 2;
  return cells.map(({ info, col, row }) => {
    const [x, y] = [Math.round(left + col * across), Math.round(inner.y + row * down)];
    const room = {
      width: Math.round(left + (col + info.cols) * across) - x,
      height: Math.round(inner.y + (row + info.rows) * down) - y - ROW_GAP,
    };
    const height = growsTaller(info) ? room.height : heightOf(info.rows, cell);
    // The panel tells which way a bar runs from its shape, and an even width centres it on a pixel.
    const widest =
      isBar(info) && growsTaller(info) ? height : info.kind === "knob" ? info.cols * cell * MOST_SPREAD : Infinity;
    const width = info.kind === "canvas" ? room.width : 2 * Math.floor(Math.min(room.width, widest) / 2);
    const centred = { x: x + Math.floor((room.width - width) / 2), y: y + Math.floor((room.height - height) / 2) };
    return { info, section, ...centred, width, height };
  });
}

/** Above and below the cells. With no frame, pictures line up with the frames beside them, and controls with theirs. */
function insetsOf({ section }: Grid, isBesideFrames: boolean): [number, number] {
  if (!section.label && section.widgets.every(({ kind }) => kind === "canvas")) return [-CANVAS_EDGE, -CANVAS_EDGE];
  return isBesideFrames ? [TITLE, PADDING] : [0, 0];
}

function placeHeader(width: number): Placement["header"] {
  const button = (right: number, size: number): Rect => ({
    x: right - size,
    y: (HEADER - BUTTON) / 2,
    width: size,
    height: BUTTON,
  });
  const bypass = button(width - MARGIN, BUTTON);
  const settings = button(bypass.x - PADDING, BUTTON);
  const presets = button(settings.x - PADDING, Math.min(220, Math.round(width * 0.35)));
  return { bar: { x: 0, y: 0, width, height: HEADER }, presets, settings, bypass };
}

export function placeWidgets(editor: EditorInfo): Placement {
  const lines = flow(editor);
  const cell = cellFor(editor, lines);
  const width = Math.max(SMALLEST.width, ...lines.map((line) => 2 * MARGIN + trimOf(line) + colsOf(line) * cell));
  const isFramed = (line: Grid[]): boolean => line.some(({ section }) => section.label);
  const heights = lines.map(
    (line) => heightOf(Math.max(...line.map(({ rows }) => rows)), cell) + (isFramed(line) ? TITLE + PADDING : 0),
  );
  const needed = HEADER + 2 * MARGIN + sum(heights) + GAP * (lines.length - 1);
  const pageHeight = Math.max(needed, SMALLEST.height);

  const sections: PlacedSection[] = [];
  const widgets: PlacedWidget[] = [];
  let y = HEADER + MARGIN + Math.floor((pageHeight - needed) / 2);
  for (const [index, line] of lines.entries()) {
    const height = heights[index] ?? 0;
    const pitch = (width - 2 * MARGIN - trimOf(line)) / colsOf(line);
    let edge = MARGIN;
    for (const grid of line) {
      const [x, side] = [Math.round(edge), sideOf(grid)];
      edge += 2 * side + pitch * grid.section.cols;
      const frame = { x, y, width: Math.round(edge) - x, height };
      edge += GAP;
      const [top, bottom] = insetsOf(grid, isFramed(line));
      const inner = { x: x + side, y: y + top, width: frame.width - 2 * side, height: height - top - bottom };
      if (grid.section.label) sections.push({ info: grid.section, ...frame });
      widgets.push(...placeCells(grid, inner, cell));
    }
    y += height + GAP;
  }
  const height = pageHeight > TALLEST ? SCROLLING_HEIGHT : pageHeight;
  return { width, height, pageHeight, sections, widgets, header: placeHeader(width) };
}

/** Where a click on a knob, slider or pad starts typing the value of one of its targets. */
export function valueTextRect({ info, x, y, width, height }: PlacedWidget, target = 0): Rect {
  const share = width / info.targets.length;
  return { x: x + target * share, y: y + height - CAPTION, width: share, height: CAPTION };
}
