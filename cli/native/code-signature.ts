// Apple's ad-hoc code signature: hashes with no certificate. The layouts are those of XNU's cs_blobs.h, all big-endian.
import { createHash } from "node:crypto";
import { renderTemplate } from "../support/templates.js";

/** What ties a binary's signature to the rest of its bundle. A binary that is in none has only an identifier. */
export interface Seal {
  identifier: string;
  infoPlist?: string | Uint8Array;
  codeResources?: string;
  /** An app's own program, rather than something that one loads. */
  isMain?: boolean;
}

export const INFO_PLIST = "Contents/Info.plist";
export const CODE_RESOURCES = "Contents/_CodeSignature/CodeResources";

const MAGIC = { signature: 0xfade0cc0, codeDirectory: 0xfade0c02, requirements: 0xfade0c01, cms: 0xfade0b01 };
const SLOTS = { codeDirectory: 0, requirements: 2, cms: 0x10000 };
const DIRECTORY = { version: 0x20400, adHoc: 2, mainBinary: 1, headerBytes: 88 };
const HASH = { bytes: 32, sha256: 2 };
const PAGE_LOG2 = 12;
const PAGE = 2 ** PAGE_LOG2;
const UNSEALED = [INFO_PLIST, "Contents/PkgInfo"];

const sha256 = (data: string | Uint8Array) => createHash("sha256").update(data).digest();

/** `files` are all that the bundle holds but its binary, by their paths inside it. */
export async function sealBundle(identifier: string, files: Record<string, string | Uint8Array>) {
  const sealed = Object.entries(files)
    .filter(([path]) => !UNSEALED.includes(path))
    .map(([path, content]) => ({
      path: path.replace(/^Contents\//, ""),
      sha1: createHash("sha1").update(content).digest("base64"),
      sha256: sha256(content).toString("base64"),
    }));
  const codeResources = await renderTemplate("CodeResources", { sealed });
  return { identifier, infoPlist: files[INFO_PLIST] ?? "", codeResources };
}

/** The header that says where the signature is gets hashed too, so its size is needed first. */
export function signatureSize(codeBytes: number, seal: Seal): number {
  const pages = Array.from({ length: Math.ceil(codeBytes / PAGE) }, () => Buffer.alloc(HASH.bytes));
  return signature(pages, codeBytes, 0, seal).length;
}

/** `code` is the whole file before the signature. `textBytes` is the size of its first, executable, segment. */
export function adHocSignature(code: Buffer, textBytes: number, seal: Seal): Buffer {
  const pages = Array.from({ length: Math.ceil(code.length / PAGE) }, (_, page) =>
    sha256(code.subarray(page * PAGE, (page + 1) * PAGE)),
  );
  return signature(pages, code.length, textBytes, seal);
}

function signature(pages: Buffer[], codeBytes: number, textBytes: number, seal: Seal): Buffer {
  const noRequirements = blob(MAGIC.requirements, words(0));
  // Slots -3, -2 and -1, which come just before the first page's.
  const special = [...(seal.codeResources === undefined ? [] : [seal.codeResources]), noRequirements].map(sha256);
  special.push(seal.infoPlist === undefined ? Buffer.alloc(HASH.bytes) : sha256(seal.infoPlist));
  const identifier = Buffer.from(`${seal.identifier}\0`);
  const pagesAt = DIRECTORY.headerBytes + identifier.length + special.length * HASH.bytes;
  const directory = blob(
    MAGIC.codeDirectory,
    words(DIRECTORY.version, DIRECTORY.adHoc, pagesAt, DIRECTORY.headerBytes, special.length, pages.length, codeBytes),
    Buffer.from([HASH.bytes, HASH.sha256, 0, PAGE_LOG2]),
    // Unused: the scatter table, the team, the 64-bit code limit and two spare words.
    Buffer.alloc(24),
    // The executable segment's start, size and flags, in 64 bits each.
    words(0, 0, 0, textBytes, 0, seal.isMain ? DIRECTORY.mainBinary : 0),
    identifier,
    ...special,
    Buffer.concat(pages),
  );

  const parts = new Map([
    [SLOTS.codeDirectory, directory],
    [SLOTS.requirements, noRequirements],
    [SLOTS.cms, blob(MAGIC.cms)],
  ]);
  let offset = 12 + 8 * parts.size;
  const index = [...parts].map(([slot, part]) => {
    const entry = words(slot, offset);
    offset += part.length;
    return entry;
  });
  return blob(MAGIC.signature, words(parts.size), ...index, ...parts.values());
}

function blob(magic: number, ...parts: Buffer[]): Buffer {
  const body = Buffer.concat(parts);
  return Buffer.concat([words(magic, 8 + body.length), body]);
}

function words(...values: number[]): Buffer {
  const bytes = Buffer.alloc(4 * values.length);
  for (const [index, value] of values.entries()) bytes.writeUInt32BE(value, 4 * index);
  return bytes;
}
