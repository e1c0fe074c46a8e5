// The .trucepreset bytes that docs/presets.md describes. wrappers/presets/record.c has the same layout.
import { StateError } from "../host/state-format.js";
import type { PresetInfo } from "./preset.js";

export const CONTAINER_EXTENSION = "trucepreset";

const MAGIC = "TRTS";
const RUST_MAGIC = "TRPS";
const FORMAT_VERSION = 1;
const HEADER_SIZE = 8;

export interface StoredPreset extends PresetInfo {
  state: Uint8Array;
}

export function encodeContainer({ name, uuid, category, author, comment, tags, state }: StoredPreset): Uint8Array {
  const header = Buffer.alloc(HEADER_SIZE);
  header.write(MAGIC);
  header.writeUInt32LE(FORMAT_VERSION, MAGIC.length);
  const texts = [name, uuid, category, author, comment, tags.join("\n")];
  return Buffer.concat([header, Buffer.from(texts.map((text) => `${text}\0`).join("")), state]);
}

/** Throws a StateError. The state inside is not checked. */
export function decodeContainer(content: Uint8Array): StoredPreset {
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.length);
  const magic = bytes.toString("latin1", 0, MAGIC.length);
  if (magic === RUST_MAGIC) throw new StateError("was saved by Rust truce, whose state truce-ts cannot read");
  if (magic !== MAGIC) throw new StateError(bytes.length === 0 ? "is empty" : "is not a .trucepreset file");
  if (bytes.length < HEADER_SIZE) throw new StateError("is cut short");
  if (bytes.readUInt32LE(MAGIC.length) !== FORMAT_VERSION) {
    throw new StateError("is in a format that this release cannot read");
  }
  let position = HEADER_SIZE;
  const take = (): string => {
    const end = bytes.indexOf(0, position);
    if (end < 0) throw new StateError("is cut short");
    const text = bytes.toString("utf8", position, end);
    position = end + 1;
    return text;
  };
  const [name, uuid, category, author, comment, tags] = [take(), take(), take(), take(), take(), take()];
  if (name === "") throw new StateError("is damaged");
  const state = new Uint8Array(bytes.subarray(position));
  return { name, uuid, category, author, comment, tags: tags.split("\n").filter(Boolean), state };
}
