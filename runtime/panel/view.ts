// Where things are in the window, and which parts of it need painting again.
import { description, Widget } from "./description";
import { DIRTY_AREAS, MOST_DIRTY_AREAS, PAGE_SCROLLER } from "./memory";
import { lesser, snap } from "./numbers";
import {
  clip,
  clipBottom,
  clipLeft,
  clipRight,
  clipTop,
  pixelX,
  pixelY,
  resetEffort,
  setOrigin,
  setTile,
  setZoom,
  unclip,
  zoom,
} from "./raster/tile";
import { Scroller } from "./scroller";

/** In pixels. */
@unmanaged
export class Area {
  left!: i32;
  top!: i32;
  right!: i32;
  bottom!: i32;
}

const LARGEST_WINDOW: u32 = 16384;

export const page = changetype<Scroller>(PAGE_SCROLLER);

let windowWidth = 0;
let windowHeight = 0;
/** The pixel of the editor's top left corner. */
let marginX: f32 = 0;
let marginY: f32 = 0;

export let dirtyCount = 0;

export function dirtyArea(index: i32): Area {
  return changetype<Area>(DIRTY_AREAS + index * offsetof<Area>());
}

export function markClean(): void {
  dirtyCount = 0;
}

export function fitWindow(width: u32, height: u32): void {
  windowWidth = min(width, LARGEST_WINDOW);
  windowHeight = min(height, LARGEST_WINDOW);
  const across = <f32>max(windowWidth, 1);
  const down = <f32>max(windowHeight, 1);
  setZoom(lesser(across / <f32>description.width, down / <f32>description.height));
  marginX = snap((across - <f32>description.width * zoom) * 0.5);
  marginY = snap((down - <f32>description.height * zoom) * 0.5);
  invalidateAll();
}

export function logicalX(x: f32): f32 {
  return (x - marginX) / zoom;
}

export function logicalY(y: f32): f32 {
  return (y - marginY) / zoom;
}

export function topOf(widget: Widget): f32 {
  return <f32>widget.y - (widget.isFixed ? 0 : page.offset);
}

/** The logical size of what was last entered. */
export let width: f32 = 0;
export let height: f32 = 0;

/** Puts the origin at this part of the editor and clips to it. False if none of it is in the tile. */
export function enter(x: f32, y: f32, across: f32, down: f32): bool {
  width = across;
  height = down;
  resetEffort();
  unclip();
  setOrigin(marginX, marginY);
  clip(0, 0, <f32>description.width, <f32>description.height);
  if (y > <f32>description.height || y + down < 0) return false;
  setOrigin(snap(pixelX(x)), snap(pixelY(y)));
  return clip(0, 0, across, down);
}

export function enterWidget(widget: Widget): bool {
  return enter(<f32>widget.x, topOf(widget), <f32>widget.width, <f32>widget.height);
}

/** Joins the clip to a dirty area that it overlaps, or else adds it to the list. */
function markClipDirty(): void {
  let area = dirtyArea(0);
  for (let index = 0; index < dirtyCount; index++) {
    area = dirtyArea(index);
    const overlaps = clipLeft < area.right && clipRight > area.left && clipTop < area.bottom && clipBottom > area.top;
    if (!overlaps && index < MOST_DIRTY_AREAS - 1) continue;
    area.left = min(area.left, clipLeft);
    area.top = min(area.top, clipTop);
    area.right = max(area.right, clipRight);
    area.bottom = max(area.bottom, clipBottom);
    return;
  }
  area = dirtyArea(dirtyCount++);
  area.left = clipLeft;
  area.top = clipTop;
  area.right = clipRight;
  area.bottom = clipBottom;
}

/** Between renders, the tile is the whole window. */
export function leaveTile(): void {
  setTile(0, 0, windowWidth, windowHeight);
}

export function invalidateAll(): void {
  markClean();
  leaveTile();
  if (windowWidth > 0 && windowHeight > 0) markClipDirty();
}

export function invalidate(x: f32, y: f32, across: f32, down: f32): void {
  if (enter(x, y, across, down)) markClipDirty();
}

export function invalidateWidget(widget: Widget): void {
  if (changetype<usize>(widget) && enterWidget(widget)) markClipDirty();
}
