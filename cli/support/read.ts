import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { concerning, UserError } from "./errors.js";

export const MEGABYTE = 2 ** 20;
const SMALLEST_CHUNK = 65536;

/** Reads a file that a user named, which may be far too large, or a pipe or device that never ends. */
export function readWithin(path: string, mostBytes: number, refusal: string): Buffer {
  return concerning(path, () => {
    const descriptor = openSync(path, "r");
    try {
      const { size } = fstatSync(descriptor);
      const chunks: Buffer[] = [];
      for (let total = 0; Math.max(total, size) <= mostBytes; ) {
        const chunk = Buffer.allocUnsafeSlow(Math.max(size - total, SMALLEST_CHUNK));
        const count = readSync(descriptor, chunk);
        if (count === 0) return Buffer.concat(chunks);
        chunks.push(chunk.subarray(0, count));
        total += count;
      }
      throw new UserError(refusal);
    } finally {
      closeSync(descriptor);
    }
  });
}
