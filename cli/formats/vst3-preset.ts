// .vstpreset: a header, the chunks' bytes, then a list of the chunks. Numbers are little-endian.
import { StateError } from "../host/state-format.js";
import { readStoredFile } from "../presets/stored-file.js";
import { vst3ClassId } from "../project/ids.js";
import type { Plugin } from "../project/plugin.js";
import { xmlText } from "../support/literals.js";
import type { PresetFile } from "./format.js";

const MAGIC = "VST3";
const FORMAT_VERSION = 1;
const CLASS_ID_AT = 8;
const LIST_OFFSET_AT = 40;
const HEADER_SIZE = 48;
/** "List" and a count, then for each chunk its id, offset and size. */
const LIST_HEAD_SIZE = 8;
const ENTRY_SIZE = 20;
const STATE_CHUNK = "Comp";

/** `subcategories` gives what hosts file the plugin under. */
export function vstPresetFile(subcategories: (plugin: Plugin) => string): PresetFile {
  return {
    extension: "vstpreset",
    write(plugin, _manifest, { name, state }) {
      const info = metaInfo({
        MediaType: "VstPreset",
        PlugInName: plugin.config.vst3_name ?? plugin.name,
        PlugInVendor: plugin.vendor.name,
        PlugInCategory: subcategories(plugin),
        Name: name,
      });
      return assemble(plugin, { [STATE_CHUNK]: state, Info: info });
    },
    read: async (plugin, _manifest, path) => readStoredFile(plugin, path, (bytes) => ({ state: findState(bytes) })),
  };
}

function metaInfo(attributes: Record<string, string>): Buffer {
  const lines = Object.entries(attributes).map(
    ([id, value]) => `\t<Attribute id="${id}" value="${xmlText(value)}" type="string"/>\n`,
  );
  return Buffer.from(`<?xml version="1.0" encoding="utf-8"?>\n<MetaInfo>\n${lines.join("")}</MetaInfo>\n`);
}

function assemble(plugin: Plugin, chunks: Record<string, Uint8Array>): Buffer {
  const entries = Object.entries(chunks);
  const list = Buffer.alloc(LIST_HEAD_SIZE + ENTRY_SIZE * entries.length);
  list.write("List");
  list.writeUInt32LE(entries.length, 4);
  let offset = HEADER_SIZE;
  for (const [index, [id, { length }]] of entries.entries()) {
    const at = LIST_HEAD_SIZE + ENTRY_SIZE * index;
    list.write(id, at);
    list.writeBigUInt64LE(BigInt(offset), at + 4);
    list.writeBigUInt64LE(BigInt(length), at + 12);
    offset += length;
  }
  const header = Buffer.alloc(HEADER_SIZE);
  header.write(MAGIC);
  header.writeUInt32LE(FORMAT_VERSION, 4);
  // The binary orders its id's bytes for each system so that this text is the same on all.
  header.write(vst3ClassId(plugin.id), CLASS_ID_AT);
  header.writeBigUInt64LE(BigInt(offset), LIST_OFFSET_AT);
  return Buffer.concat([header, ...Object.values(chunks), list]);
}

/** The class id is not compared: hosts differ on its byte order, and the state's own tag says whose it is. */
function findState(bytes: Buffer): Uint8Array {
  if (bytes.length === 0) throw new StateError("is empty");
  if (bytes.toString("latin1", 0, 4) !== MAGIC) throw new StateError("is not a .vstpreset file");
  const slice = (start: number, size: number): Buffer => {
    if (start + size > bytes.length) throw new StateError("is cut short");
    return bytes.subarray(start, start + size);
  };
  const listAt = Number(slice(LIST_OFFSET_AT, 8).readBigUInt64LE());
  const head = slice(listAt, LIST_HEAD_SIZE);
  if (head.toString("latin1", 0, 4) !== "List") throw new StateError("is damaged");
  for (let index = 0; index < head.readUInt32LE(4); index++) {
    const entry = slice(listAt + LIST_HEAD_SIZE + ENTRY_SIZE * index, ENTRY_SIZE);
    if (entry.toString("latin1", 0, 4) !== STATE_CHUNK) continue;
    return new Uint8Array(slice(Number(entry.readBigUInt64LE(4)), Number(entry.readBigUInt64LE(12))));
  }
  throw new StateError("holds no state");
}
