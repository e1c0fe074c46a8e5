import type { EditorInfo } from "../compiler/editor-info.js";

/** What needs each of the parts that runtime/panel/exports.ts lists. */
const NEEDED_BY = {
  draw_slider: "slider",
  draw_pad: "xyPad",
  draw_toggle: "toggle",
  draw_meter: "meter",
  move_meters: "meter",
  draw_canvas: "canvas",
  expire_canvas: "canvas",
  refresh_canvas: "canvas",
  draw_section: "frame",
};

/** The panel calls these through the plugin's description.c, so that the linker drops those that it leaves out. */
export function optionalParts({ sections }: EditorInfo): { name: string; isUsed: boolean }[] {
  const used = new Set<string>(sections.flatMap(({ widgets }) => widgets.map(({ kind }) => kind)));
  if (sections.some(({ label }) => label)) used.add("frame");
  return Object.entries(NEEDED_BY).map(([name, user]) => ({ name, isUsed: used.has(user) }));
}
