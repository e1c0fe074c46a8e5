// Which widget the pointer is on or holds.
import { Kind, NO_WIDGET, Widget } from "./description";
import { invalidateWidget } from "./view";

/** A part is this, or the number of the target whose text it shows. */
export const BODY = -1;
/** The height of the rows for a widget's label, at its top, and for its value, at its bottom. */
export const CAPTION: f32 = 20;

export let litWidget = NO_WIDGET;
export let litPart = BODY;

export function light(widget: Widget, part: i32): void {
  if (widget === litWidget && part === litPart) return;
  invalidateWidget(litWidget);
  invalidateWidget(widget);
  litWidget = widget;
  litPart = part;
}

export function isDraggable(widget: Widget): bool {
  return widget.kind <= Kind.Pad;
}

export function isSwitch(widget: Widget): bool {
  return widget.kind === Kind.Toggle || widget.kind === Kind.Bypass;
}

export function hasMenu(widget: Widget): bool {
  return widget.kind >= Kind.FilePicker && widget.kind <= Kind.Settings;
}

export function isLevel(widget: Widget): bool {
  return widget.width > widget.height;
}
