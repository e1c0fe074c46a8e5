// Chooses the widths that a layout leaves open.
import type { SectionInfo, WidgetInfo } from "../editor-info.js";

export const MOST_COLS = 64;

/** A canvas with no `cols` is as wide as its section. */
export type WidgetDraft = Omit<WidgetInfo, "cols"> & { cols: number | undefined };
export type SectionDraft = Omit<SectionInfo, "cols" | "widgets"> & { cols: number | undefined; widgets: WidgetDraft[] };

/** Fits a laptop's screen. A page that is then too tall scrolls. */
const MOST_CHOSEN_COLS = 14;
/** A canvas fills any width, but is worth no more than this. */
const CANVAS_COLS = 4;
/** Rough measures of the window, in widths of a cell. */
const [ROW_HEIGHT, FRAME_HEIGHT, HEADER_HEIGHT] = [1.2, 0.5, 0.9];
const BEST_ASPECT = 1.9;
/** How much worse an empty share of the window is than being out of proportion by as much. */
const WASTE_WEIGHT = 2.5;

const sum = (numbers: number[]): number => numbers.reduce((total, each) => total + each, 0);

/** The fewest columns in which a widget has its place. */
export function reachOf({ at, cols }: WidgetDraft): number {
  return (at?.col ?? 0) + (cols ?? 1);
}

function fewestCols({ cols, widgets }: SectionDraft): number {
  return cols ?? Math.max(1, ...widgets.map(reachOf));
}

/** Wraps into rows of even length. */
function sectionCols(draft: SectionDraft, gridCols: number): number {
  if (draft.cols !== undefined) return draft.cols;
  if (draft.widgets.some(({ cols }) => cols === undefined)) return gridCols;
  const inOneRow = sum(draft.widgets.filter(({ at }) => !at?.row).map(({ cols = 1 }) => cols));
  return Math.max(fewestCols(draft), Math.ceil(inOneRow / Math.max(1, Math.ceil(inOneRow / gridCols))));
}

function fit(draft: SectionDraft, gridCols: number): SectionInfo {
  const cols = sectionCols(draft, gridCols);
  const widgets = draft.widgets.map((widget) => ({ ...widget, cols: widget.cols ?? cols - (widget.at?.col ?? 0) }));
  return { ...draft, cols, widgets };
}

function cellsOf({ widgets }: SectionDraft): number {
  return sum(widgets.map(({ cols = CANVAS_COLS, rows }) => cols * rows));
}

function ugliness(drafts: SectionDraft[], gridCols: number): number {
  const sections = drafts.map((draft) => fit(draft, gridCols));
  const usefulCells = sum(drafts.map(cellsOf));
  const shelves: { cols: number; rows: number }[] = [];
  for (const section of sections) {
    const tallest = Math.max(...section.widgets.map(({ at, rows }) => (at?.row ?? 0) + rows));
    const rows = Math.max(tallest, Math.ceil(cellsOf(section) / section.cols));
    const last = shelves.at(-1);
    if (!last || last.cols + section.cols > gridCols) shelves.push({ cols: section.cols, rows });
    else Object.assign(last, { cols: last.cols + section.cols, rows: Math.max(last.rows, rows) });
  }
  const rows = sum(shelves.map((shelf) => shelf.rows));
  const height = HEADER_HEIGHT + rows * ROW_HEIGHT + shelves.length * FRAME_HEIGHT;
  const waste = 1 - usefulCells / (rows * gridCols);
  return Math.abs(Math.log(gridCols / height / BEST_ASPECT)) + WASTE_WEIGHT * waste;
}

function bestCols(drafts: SectionDraft[]): number {
  const hasCanvas = drafts.some(({ widgets }) => widgets.some(({ cols }) => cols === undefined));
  const fewest = Math.max(hasCanvas ? CANVAS_COLS : 1, ...drafts.map(fewestCols));
  let best = { cols: fewest, ugliness: Number.POSITIVE_INFINITY };
  for (let cols = fewest; cols <= MOST_CHOSEN_COLS && drafts.length > 0; cols++) {
    const candidate = { cols, ugliness: ugliness(drafts, cols) };
    if (candidate.ugliness < best.ugliness) best = candidate;
  }
  return best.cols;
}

/** No section is empty, or needs more than `cols`. */
export function arrange(drafts: SectionDraft[], cols = bestCols(drafts)): { cols: number; sections: SectionInfo[] } {
  return { cols, sections: drafts.map((draft) => fit(draft, cols)) };
}
