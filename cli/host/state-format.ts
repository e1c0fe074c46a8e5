// The bytes that docs/state.md describes.
import crc32 from "crc-32";

const MAGIC = 0x5453414f; // "OAST"
const FORMAT_VERSION = 1;
/** Magic, format version, tag, size, state version, three counts and the checksum. */
const EMPTY_SIZE = 40;
const LONGEST_PATH = 32768;
export const LARGEST_STATE = 256 * 2 ** 20;

export interface SavedState {
  /** The `state_version` that wrote it. */
  version: number;
  /** Plain values by parameter id. */
  values: Map<number, number>;
  custom: Uint8Array;
  /** By file port id. */
  paths: Map<number, string>;
}

/** A state that cannot be loaded or saved. The message completes "The state ...". */
export class StateError extends Error {}

const checksum = (bytes: Uint8Array): number => crc32.buf(bytes) >>> 0;

export const isStorablePath = (utf8: Uint8Array): boolean => utf8.length <= LONGEST_PATH && !utf8.includes(0);

export function encodeState(tag: bigint, { version, values, custom, paths }: SavedState): Uint8Array {
  const files = [...paths].map(([id, path]) => ({ id, path: new TextEncoder().encode(path) }));
  const size = files.reduce((sum, { path }) => sum + 8 + path.length, EMPTY_SIZE + 12 * values.size + custom.length);
  if (size > LARGEST_STATE) throw new StateError("is larger than 256 MB");

  const bytes = new Uint8Array(size);
  const view = new DataView(bytes.buffer);
  let position = 0;
  const claim = (length: number): number => {
    position += length;
    return position - length;
  };
  const putNumber = (value: number): void => view.setUint32(claim(4), value, true);
  const putBytes = (field: Uint8Array): void => {
    putNumber(field.length);
    bytes.set(field, claim(field.length));
  };

  putNumber(MAGIC);
  putNumber(FORMAT_VERSION);
  view.setBigUint64(claim(8), tag, true);
  for (const field of [size, version, values.size]) putNumber(field);
  for (const [id, value] of [...values].sort(([a], [b]) => a - b)) {
    putNumber(id);
    view.setFloat64(claim(8), value, true);
  }
  putBytes(custom);
  putNumber(files.length);
  for (const { id, path } of files) {
    putNumber(id);
    putBytes(path);
  }
  putNumber(checksum(bytes.subarray(0, position)));
  return bytes;
}

/** Checks all that comes before the state version, and the checksum. Returns what lies between them. */
function unwrap(tag: bigint, bytes: Uint8Array): Uint8Array {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (bytes.length === 0) throw new StateError("is empty");
  if (bytes.length < 4 || view.getUint32(0, true) !== MAGIC) throw new StateError("was not saved by a truce-ts plugin");
  if (bytes.length < EMPTY_SIZE) throw new StateError("is cut short");
  if (view.getUint32(4, true) !== FORMAT_VERSION) throw new StateError("is in a format that this release cannot read");
  if (view.getBigUint64(8, true) !== tag) throw new StateError("belongs to a plugin with another id");
  const size = view.getUint32(16, true);
  if (size < EMPTY_SIZE || size > LARGEST_STATE) throw new StateError("is damaged");
  if (size > bytes.length) throw new StateError("is cut short");
  if (view.getUint32(size - 4, true) !== checksum(bytes.subarray(0, size - 4))) throw new StateError("is damaged");
  return bytes.subarray(20, size - 4);
}

export function decodeState(tag: bigint, bytes: Uint8Array): SavedState {
  let rest = unwrap(tag, bytes);
  const take = (size: number): Uint8Array => {
    if (size > rest.length) throw new StateError("is damaged");
    const field = new Uint8Array(rest.subarray(0, size));
    rest = rest.subarray(size);
    return field;
  };
  const takeNumber = (): number => new DataView(take(4).buffer).getUint32(0, true);

  const version = takeNumber();
  const values = new Map<number, number>();
  for (let left = takeNumber(); left > 0; left--) {
    const [id, value] = [takeNumber(), new DataView(take(8).buffer).getFloat64(0, true)];
    if (!Number.isFinite(value)) throw new StateError("is damaged");
    values.set(id, value);
  }
  const custom = take(takeNumber());
  const paths = new Map<number, string>();
  for (let left = takeNumber(); left > 0; left--) {
    const [id, path] = [takeNumber(), take(takeNumber())];
    if (!isStorablePath(path)) throw new StateError("is damaged");
    if (!paths.has(id)) paths.set(id, new TextDecoder("utf-8", { ignoreBOM: true }).decode(path));
  }
  return { version, values, custom, paths };
}
