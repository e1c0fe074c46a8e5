// Finds what changed since the last frame, and renders it.
import { description, firstWidget, Kind, NO_WIDGET, nextWidget, Shade, shade, Widget } from "./description";
import { drawEntry } from "./entry";
import { hasMenu, isDraggable, litWidget } from "./focus";
import { present } from "./host";
import { PIXELS, TILE_PIXELS } from "./memory";
import { invalidatePopup, owner } from "./popup";
import { FULL, loadInk, paintRun, setInk } from "./raster/ink";
import { setTile } from "./raster/tile";
import { forgetChanges, hasChanged, hasChanges, markChanged, readMenuTitle, targetOf, textOf, valueAt } from "./values";
import {
  Area,
  dirtyArea,
  dirtyCount,
  enterWidget,
  invalidateAll,
  invalidateWidget,
  leaveTile,
  markClean,
  page,
} from "./view";
import { drawCanvasWidget, expireCanvas, refreshCanvas } from "./widgets/canvas";
import { drawKnob, drawPad, drawSlider, drawToggle } from "./widgets/controls";
import { drawBypass, drawField, drawHeader, drawSection, drawSettings } from "./widgets/fields";
import { drawPopup } from "./widgets/list";
import { areMetersAwake, drawMeter, moveMeters } from "./widgets/meter";
import { drawLabel, drawValues, isBypassed, setBypassed } from "./widgets/parts";

let presets = NO_WIDGET;
let showsSettings: bool = false;

export function arrangeHeader(hasSettings: bool): void {
  showsSettings = hasSettings;
  for (let widget = firstWidget(); widget !== NO_WIDGET; widget = nextWidget(widget)) {
    if (widget.kind === Kind.Presets) presets = widget;
    // The presets come first, and move up into the place of settings that are absent.
    if (widget.kind === Kind.Settings && !hasSettings) presets.x = widget.x + widget.width - presets.width;
  }
}

export function isShown(widget: Widget): bool {
  if (widget.kind === Kind.Presets) return load<u8>(textOf(targetOf(widget, 0))) !== 0;
  return widget.kind !== Kind.Settings || showsSettings;
}

function drawWidget(widget: Widget): void {
  const kind = widget.kind;
  if (!widget.isFixed && kind !== Kind.Section) drawLabel(widget);
  if (kind === Kind.Knob) drawKnob(widget);
  else if (kind === Kind.Slider) drawSlider(widget);
  else if (kind === Kind.Pad) drawPad(widget);
  else if (kind === Kind.Toggle) drawToggle(widget);
  else if (kind === Kind.Bypass) drawBypass(widget);
  else if (kind === Kind.Settings) drawSettings(widget);
  else if (kind === Kind.Scrollbar) page.draw(0, 0, widget === litWidget);
  else if (kind === Kind.Meter) drawMeter(widget);
  else if (kind === Kind.Canvas) drawCanvasWidget(widget);
  else if (kind === Kind.Section) drawSection(widget);
  else if (kind === Kind.Header) drawHeader(widget, <f32>(presets.x + (isShown(presets) ? 0 : presets.width)));
  else drawField(widget);
  if (isDraggable(widget) || kind === Kind.Toggle) drawValues(widget);
}

function render(area: Area): void {
  const width = area.right - area.left;
  const rows = <i32>(<f32>TILE_PIXELS / <f32>width - 0.5);
  for (let top = area.top; top < area.bottom; top += rows) {
    const height = min(rows, area.bottom - top);
    setTile(area.left, top, area.right, top + height);
    setInk(shade(Shade.Background));
    loadInk(0);
    paintRun(PIXELS, PIXELS + 4 * width * height, FULL);
    for (let widget = firstWidget(); widget !== NO_WIDGET; widget = nextWidget(widget)) {
      if (enterWidget(widget) && isShown(widget)) drawWidget(widget);
    }
    drawPopup();
    drawEntry();
    present(area.left, top, width, height, PIXELS);
  }
}

function pollWidget(widget: Widget, canvasesAreStale: bool): void {
  if (widget.kind === Kind.Canvas) {
    if (canvasesAreStale) expireCanvas(widget);
    refreshCanvas(widget);
  }
  if (!hasMenu(widget) || (widget.kind === Kind.Settings && !showsSettings)) return;
  const title = targetOf(widget, 0);
  if (readMenuTitle(widget.detail, title)) markChanged(title);
}

function invalidateChanges(): void {
  const bypassed = valueAt(description.firstMeter - 1).shown >= 0.5;
  if (bypassed !== isBypassed) invalidateAll();
  setBypassed(bypassed);
  for (let widget = firstWidget(); widget !== NO_WIDGET; widget = nextWidget(widget)) {
    for (let target = 0; target < widget.targetCount; target++) {
      if (!hasChanged(targetOf(widget, target))) continue;
      invalidateWidget(widget);
      if (widget === owner) invalidatePopup();
    }
  }
  forgetChanges();
}

export function paint(now: u32, canvasesAreStale: bool): void {
  if (areMetersAwake) moveMeters(now);
  for (let widget = firstWidget(); widget !== NO_WIDGET; widget = nextWidget(widget)) {
    pollWidget(widget, canvasesAreStale);
  }
  if (hasChanges) invalidateChanges();
  for (let index = 0; index < dirtyCount; index++) render(dirtyArea(index));
  markClean();
  leaveTile();
}
