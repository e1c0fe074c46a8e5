// Undoes the arithmetic coding of cli/editor/number-coder.ts, which explains it.
import { PIXELS } from "./memory";

/** The model borrows the tile's pixels, which are all zero until the first paint. */
const MODEL = PIXELS;
const SIGN_CONTEXT = 0;
const LENGTH_CONTEXTS = 1;
const DEEPEST_NODE: u32 = 255;

/** The first byte that has not been read. */
export let cursor: usize = 0;
let low: u32 = 0;
let high: u32 = 0;
let window: u32 = 0;

/** Starts with an empty range, which makes `refill` read the first four bytes. */
export function startUnpacking(address: usize): void {
  cursor = address;
  refill();
}

function refill(): void {
  while ((low ^ high) >>> 24 === 0) {
    low <<= 8;
    high = (high << 8) | 0xff;
    window = (window << 8) | load<u8>(cursor++);
  }
}

function readBit(context: u32): u32 {
  const at = MODEL + 8 * context;
  const lean = load<i32>(at);
  const seen = load<i32>(at, 4) + 1;
  const middle = low + ((high - low) >>> 12) * <u32>(((lean >> 4) + 2048) | 1);
  const bit = window <= middle;
  if (bit) high = middle;
  else low = middle + 1;
  store<i32>(at, lean + (((bit ? 32767 : -32768) - lean) >> min(32 - clz(seen), 5)));
  store<i32>(at, seen, 4);
  refill();
  return u32(bit);
}

export function unpackNumber(): i32 {
  let length: u32 = 0;
  while (length < 32 && readBit(LENGTH_CONTEXTS + length)) length++;
  if (length === 0) return 0;
  let size: u32 = 1;
  for (let bit: u32 = 1; bit < length; bit++) size = 2 * size + readBit(256 * length + min(size, DEEPEST_NODE));
  return readBit(SIGN_CONTEXT) ? -size : size;
}
