/** What `layout()` asked for, or what a plugin without one gets. runtime/panel/ turns it into rectangles. */
export interface EditorInfo {
  /** Null for the plugin's name. */
  title: string | null;
  /** Null for the vendor's name. */
  subtitle: string | null;
  /** The width of the grid, in cells. No section or widget is wider. */
  cols: number;
  /** The width of a cell in logical pixels, or null for the usual one. */
  cellSize: number | null;
  resizable: boolean;
  theme: Partial<Theme>;
  /** They flow from left to right, then down, so narrow ones sit side by side. */
  sections: SectionInfo[];
  /** The characters beyond ASCII in the author's strings, any of which `format` or `draw` might show. */
  characters: string;
}

/** Colours are 0xRRGGBB. */
export interface Theme {
  background: number;
  surface: number;
  text: number;
  accent: number;
  warning: number;
}

export interface SectionInfo {
  /** Empty for widgets with no frame around them. */
  label: string;
  /** Its width in cells. */
  cols: number;
  /** Null for the theme's. */
  accent: number | null;
  /** Those with no `at` fill the free cells from left to right, then down. */
  widgets: WidgetInfo[];
}

export type WidgetKind = "knob" | "slider" | "toggle" | "dropdown" | "meter" | "xyPad" | "filePicker" | "canvas";

export interface WidgetInfo {
  kind: WidgetKind;
  label: string;
  /**
   * Param indices (the author's parameters, bypass, then the meters): one for a control, x then y for a pad, one a bar
   * for a meter. For a file picker, its port. For a canvas, its id.
   */
  targets: number[];
  /** In cells. A slider or meter that is wider than it is tall lies on its side. */
  cols: number;
  rows: number;
  /** In cells from its section's top left. */
  at: { col: number; row: number } | null;
}
