// The map of the panel's memory, which has no allocator. Pages that are never touched cost nothing.

/** Nothing is at address 0, which stands for "none". */
export const PAGE_SCROLLER: usize = 0x100;
export const LIST_SCROLLER: usize = 0x120;
export const DRAG_AXES: usize = 0x140;

export const TEXT_CAPACITY: i32 = 512;
/** For a text that is needed only until the next is fetched. */
export const SCRATCH_TEXT: usize = 0x200;
export const TYPED_TEXT: usize = 0x400;
export const PROMPT_TEXT: usize = 0x600;

export const MOST_DIRTY_AREAS: i32 = 64;
export const DIRTY_AREAS: usize = 0x800;

/** The window is rendered this many pixels at a time. */
export const TILE_PIXELS: i32 = 0x10000;
export const PIXELS: usize = 0x1000;
/** A word for each of the tile's pixels, all zero between shapes. */
export const COVERAGE: usize = PIXELS + 4 * TILE_PIXELS;

export const PATH: usize = COVERAGE + 4 * TILE_PIXELS;
export const PATH_END: usize = PATH + 12 * 0x10000;

/** The description and what is unpacked from it. cli/editor/description.ts keeps them within this room. */
export const DESCRIPTION: usize = PATH_END;

export const DRAWINGS: usize = 8 << 20;
export const DRAWINGS_SIZE: i32 = 8 << 20;

/** True if that changed anything. Where the areas overlap, `to` must be the lower. */
export function copyBytes(to: usize, from: usize, size: i32): bool {
  let differences = 0;
  for (let i = 0; i < size; i++) {
    const byte = <i32>load<u8>(from + i);
    differences |= byte ^ load<u8>(to + i);
    store<u8>(to + i, byte);
  }
  return differences !== 0;
}

export function textSize(text: usize): i32 {
  let size = 0;
  while (load<u8>(text + size)) size++;
  return size;
}

/** True if that changed the text at `to`. */
export function copyText(to: usize, from: usize): bool {
  return copyBytes(to, from, textSize(from) + 1);
}
