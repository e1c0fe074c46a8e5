import { staticImage } from "../wasm/decode.js";
import type { Module } from "../wasm/ir.js";

const STRING_CLASS = 2;
const HEADER_SIZE = 20;

/** The characters beyond ASCII in the module's string literals, in order. */
export function unusualCharacters(module: Module): string {
  const image = staticImage(module);
  const view = new DataView(image.buffer, image.byteOffset, image.length);
  const word = (address: number): number => view.getUint32(address, true);
  const decoder = new TextDecoder("utf-16le");
  const found = new Set<string>();
  for (let address = 32; address < image.length; address += 16) {
    const size = word(address - 4);
    // Other data can look like a string's class, but hardly like the size of its block too.
    const blockSize = ((size + HEADER_SIZE + 15) & ~15) - 4;
    if (word(address - 8) !== STRING_CLASS || word(address - HEADER_SIZE) !== blockSize) continue;
    for (const character of decoder.decode(image.subarray(address, address + size))) {
      if (character > "\x7f") found.add(character);
    }
  }
  return [...found].sort().join("");
}
