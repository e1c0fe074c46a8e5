import { UserError } from "./errors.js";
import { MEGABYTE, readWithin } from "./read.js";

const MOST_MEGABYTES = 64;

/** The bytes of a file that should hold text. `label` is its name in messages. */
export function readTextBytes(path: string, label: string): Buffer {
  const refusal = `${label}: this is over ${MOST_MEGABYTES} MB, too large for a text file. Ship large data as an asset.`;
  return readWithin(path, MOST_MEGABYTES * MEGABYTE, refusal);
}

/** Reads a file that a person wrote. `label` is its name in messages. */
export function readText(path: string, label = path): string {
  return decodeText(readTextBytes(path, label), label);
}

/**
 * Decodes UTF-8 or UTF-16, with or without a byte-order mark, and ends every line with "\n". A legacy code page cannot
 * be told from another, so it is an error rather than a guess.
 */
export function decodeText(bytes: Uint8Array, label: string): string {
  const encoding = detectEncoding(bytes);
  const decode = (fatal: boolean) => new TextDecoder(encoding, { fatal }).decode(bytes).replace(/\r+\n|\r/g, "\n");
  const refuse = (before: string) =>
    new UserError(
      `${label}:${before.split("\n").length}: this line is not UTF-8 or UTF-16 text. Save the file with the UTF-8 encoding.`,
    );

  let text: string;
  try {
    text = decode(true);
  } catch {
    throw refuse(decode(false).split("\ufffd", 1).join(""));
  }
  if (text.includes("\0")) throw refuse(text.split("\0", 1).join(""));
  return text;
}

/** Our files start with an ASCII character, so without a mark a zero in the first two bytes gives UTF-16 away. */
export function detectEncoding([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
  return "utf-8";
}
