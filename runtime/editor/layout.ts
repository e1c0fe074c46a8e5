import { Color } from "./canvas";
import { handlesOf, Part, PartKind, Setting } from "./part";
import { Widget } from "./widgets";

/** Colours are 0xRRGGBB. The editor mixes its other shades from these. */
export class Theme {
  /** The window. */
  background: f64 = NaN;
  /** Sections and menus. */
  surface: f64 = NaN;
  text: f64 = NaN;
  /** Values, and whatever is switched on. */
  accent: f64 = NaN;
  /** Problems, and the top of a meter. */
  warning: f64 = NaN;
}

export class Section extends Part {
  /** Its width in cells. The default is one row of its widgets, as far as the grid has room. */
  cols(cols: i32): Section {
    this.set(Setting.Cols, cols);
    return this;
  }

  /** Takes the place of the theme's accent. */
  accent(color: Color): Section {
    this.set(Setting.Accent, color);
    return this;
  }
}

/** What a plugin's `layout()` returns. That runs once, at build time. */
export class Layout extends Part {
  /** The default is the plugin's name. */
  title(text: string): Layout {
    this.set(Setting.Title, 0, text);
    return this;
  }

  /** The default is the vendor's name. */
  subtitle(text: string): Layout {
    this.set(Setting.Subtitle, 0, text);
    return this;
  }

  /** The width in cells. The default gives the window pleasing proportions. */
  cols(cols: i32): Layout {
    this.set(Setting.Cols, cols);
    return this;
  }

  /** The width of a cell in logical pixels. */
  cellSize(pixels: i32): Layout {
    this.set(Setting.CellSize, pixels);
    return this;
  }

  /** Whether the musician can zoom the window by dragging its edge, as they can by default. */
  resizable(resizable: bool = true): Layout {
    this.set(Setting.Resizable, resizable ? 1 : 0);
    return this;
  }

  theme(colors: Partial<Theme>): Layout {
    const all = colors as Theme;
    this.set(Setting.Background, all.background);
    this.set(Setting.Surface, all.surface);
    this.set(Setting.Text, all.text);
    this.set(Setting.Accent, all.accent);
    this.set(Setting.Warning, all.warning);
    return this;
  }
}

/** Widgets in a titled frame. They fill it from left to right, then down. */
export function section(label: string, members: Widget[]): Section {
  return new Section(PartKind.Section, label, handlesOf(members));
}

/** A section with no title and no frame. */
export function widgets(members: Widget[]): Section {
  return section("", members);
}

/** Sections go from left to right, then down, so narrow ones sit side by side. */
export function grid(sections: Section[]): Layout {
  return new Layout(PartKind.Grid, null, handlesOf(sections));
}

/** What a plugin with no `layout()` gets, to give a theme or a title. */
export function autoLayout(): Layout {
  return new Layout(PartKind.Auto, null, []);
}

/** No editor: hosts show controls of their own. */
export function headless(): Layout {
  return new Layout(PartKind.Headless, null, []);
}
