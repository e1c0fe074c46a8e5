// Packs whole numbers by binary arithmetic coding, for runtime/panel/unpack.ts. Glyphs are most of a description, and
// this takes a third off them for a decoder far smaller than any library's.
//
// A number is its length in bits (as that many ones, then a zero), its bits after the first, and its sign. Each bit has a
// context, which learns how it leans: quickly at first, then by a thirty-second of each surprise.

const SIGN_CONTEXT = 0;
const LENGTH_CONTEXTS = 1;
const DEEPEST_NODE = 255;

/** They must fit 32 bits with a sign. */
export function packNumbers(numbers: number[]): Uint8Array {
  const bytes: number[] = [];
  const model = new Map<number, { lean: number; seen: number }>();
  let [low, high] = [0, 0xffffffff];

  function writeBit(context: number, bit: boolean): void {
    const state = model.get(context) ?? { lean: 0, seen: 0 };
    model.set(context, state);
    const middle = low + ((high - low) >>> 12) * (((state.lean >> 4) + 2048) | 1);
    if (bit) high = middle;
    else low = middle + 1;
    state.lean += ((bit ? 32767 : -32768) - state.lean) >> Math.min(32 - Math.clz32(++state.seen), 5);
    while ((low ^ high) >>> 24 === 0) {
      bytes.push(low >>> 24);
      low = (low << 8) >>> 0;
      high = ((high << 8) | 0xff) >>> 0;
    }
  }

  for (const number of numbers) {
    const size = Math.abs(number | 0);
    const length = 32 - Math.clz32(size);
    for (let place = 0; place <= Math.min(length, 31); place++) writeBit(LENGTH_CONTEXTS + place, place < length);
    for (let shift = length - 2; shift >= 0; shift--) {
      writeBit(256 * length + Math.min(size >>> (shift + 1), DEEPEST_NODE), ((size >>> shift) & 1) === 1);
    }
    if (size > 0) writeBit(SIGN_CONTEXT, (number | 0) < 0);
  }
  return Uint8Array.from([...bytes, low >>> 24, low >>> 16, low >>> 8, low]);
}
