// truce-ts/editor. docs/editor.md is the manual.
/// <reference path="../globals.d.ts" />

export { Align, Canvas, Color, withAlpha } from "./canvas";
export { Feed, feed } from "./feed";
export { autoLayout, grid, headless, Layout, Section, section, Theme, widgets } from "./layout";
export { Spectrum } from "./spectrum";
export { canvas, dropdown, filePicker, knob, meterBars, slider, toggle, Widget, xyPad } from "./widgets";
