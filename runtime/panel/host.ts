// What the panel imports. wrappers/editor/ and cli/host/editor/ each provide all of it.
//
// An index is a param index of wrappers/core/plugin.h: the author's parameters, bypass, then the meters. Text is UTF-8.
// The host ends what it writes with a null, cutting it at a character to fit. No import calls back into the panel.

export declare function beginEdit(index: i32): void;
/** Gives the normalised value that the parameter took, which differs for a stepped one. */
export declare function edit(index: i32, normalised: f64): f64;
export declare function endEdit(index: i32): void;

/** The text of the value last given by `setValue` or `edit`. Gives its size. */
export declare function valueText(index: i32, text: usize, capacity: i32): i32;
/** A whole gesture, unless the text is no value. The result arrives by `setValue` before the next `paint`. */
export declare function typeValue(index: i32, text: usize, size: i32): bool;
/** A whole gesture to exactly the initial value, which arrives likewise. */
export declare function resetValue(index: i32): void;

/** Runs the author's `draw` at this logical size. Gives the size of the drawing, or -1 if it faults or does not fit. */
export declare function drawCanvas(canvas: i32, width: f32, height: f32, bytes: usize, capacity: i32): i32;

/** File port n has the menu `FirstFile + n`. wrappers/editor/menu.h explains the calls. */
export enum MenuId {
  Presets = 0,
  Settings = 1,
  FirstFile = 2,
}

export enum RowKind {
  Item = 0,
  Checked = 1,
  Heading = 2,
  Folder = 3,
}

export enum MenuStep {
  Close = 0,
  Refresh = 1,
  AskText = 2,
}

/** True when the title is a problem. */
export declare function menuTitle(menu: i32, text: usize, capacity: i32): bool;
export declare function menuOpen(menu: i32): i32;
export declare function menuRow(menu: i32, row: i32, text: usize, capacity: i32): RowKind;
export declare function menuChoose(menu: i32, row: i32): MenuStep;
export declare function menuEnter(menu: i32, text: usize, size: i32): MenuStep;

/** Hands over finished pixels, 0x00RRGGBB in rows of `width`, which the host copies at once. */
export declare function present(x: i32, y: i32, width: i32, height: i32, pixels: usize): void;
