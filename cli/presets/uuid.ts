// Gives a .preset file its identity.
import { chmodSync, readFileSync, realpathSync, statSync, writeFileSync } from "node:fs";
import { digest } from "../support/digest.js";
import { replaceWith } from "../support/files.js";
import { detectEncoding } from "../support/text.js";

/**
 * Not random, so that builds agree until the file with its uuid is committed: two at once, or one in CI whose changes
 * are thrown away. `taken` is in lower case.
 */
export function deriveUuid(seed: string, taken: ReadonlySet<string>): string {
  const uuid = digest(seed).replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, "$1-$2-8$3-a$4-$5");
  return taken.has(uuid) ? deriveUuid(uuid, taken) : uuid;
}

/** Adds one line above the first key, in the file's own encoding and line ending. Every other byte stays. */
export function writeUuid(path: string, uuid: string): void {
  const target = realpathSync(path);
  const bytes = readFileSync(target);
  const encoding = detectEncoding(bytes);
  const text = new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes);
  const [comments = ""] = /^\ufeff?(?:[ \t]*(?:#[^\r\n]*)?[\r\n])*/.exec(text) ?? [];
  const [ending = "\n"] = /\r*\n|\r/.exec(text) ?? [];
  const stamped = `${comments}uuid = "${uuid}"${ending}${text.slice(comments.length)}`;
  const encoded = Buffer.from(stamped, encoding === "utf-8" ? "utf8" : "utf16le");
  replaceWith(target, (staged) => {
    writeFileSync(staged, encoding === "utf-16be" ? encoded.swap16() : encoded);
    chmodSync(staged, statSync(target).mode);
  });
}
