// The panel lays out nothing itself and knows no plugin: it shows a description, and wrappers/editor/panel.h and
// cli/host/editor/ drive it. The order is start, reserve, open, resize, then the rest as they happen.
import { description, PACKED, unpack } from "./description";
import { clampPosition } from "./numbers";
import { arrangeHeader } from "./scene";
import { createValues, showLatest, valueAt } from "./values";
import { fitWindow, page } from "./view";
import { wakeMeters } from "./widgets/meter";

export { input, wantsKeys } from "./input";
export { paint } from "./scene";
// No host calls the parts. A native plugin links only those that its layout needs, by cli/editor/optional-parts.ts. Each
// takes one 32-bit argument and gives nothing.
export {
  drawCanvasWidget as partDrawCanvas,
  expireCanvas as partExpireCanvas,
  refreshCanvas as partRefreshCanvas,
} from "./widgets/canvas";
export { drawPad as partDrawPad, drawSlider as partDrawSlider, drawToggle as partDrawToggle } from "./widgets/controls";
export { drawSection as partDrawSection } from "./widgets/fields";
export { drawMeter as partDrawMeter, moveMeters as partMoveMeters } from "./widgets/meter";

/** Where to copy the description. The build has made sure that it fits. */
export function reserve(size: i32): usize {
  return PACKED;
}

export function open(hasSettings: bool): void {
  createValues(unpack());
  arrangeHeader(hasSettings);
  page.visible = <f32>(description.height - description.headerHeight);
  page.total = <f32>(description.pageHeight - description.headerHeight);
}

/** In logical pixels. */
export function naturalWidth(): i32 {
  return description.width;
}

export function naturalHeight(): i32 {
  return description.height;
}

/** In pixels. The editor zooms to fit, in the middle. */
export function resize(width: u32, height: u32): void {
  fitWindow(width, height);
}

export function setValue(index: i32, normalised: f64): void {
  if (<u32>index >= <u32>description.firstTitle) return;
  const value = valueAt(index);
  value.latest = clampPosition(normalised);
  if (index >= description.firstMeter) {
    value.isUnread = true;
    wakeMeters();
  } else if (!value.isHeld) showLatest(value);
}
