// Every id that ends up in a user's song. None of these rules may ever change.

/** Ids of an author's parameters are below 2^24; wrappers/core/plugin.h names the same ranges above it. */
const FIRST_METER_ID = 0x01000000;
export const BYPASS_ID = 0x02000000;

const FNV = {
  32: { basis: 0x811c9dc5n, prime: 0x01000193n },
  64: { basis: 0xcbf29ce484222325n, prime: 0x100000001b3n },
  128: { basis: 0x6c62272e07bb014262b821756295c58dn, prime: 0x1000000000000000000013bn },
} as const;

function fnv1a(bits: keyof typeof FNV, text: string): bigint {
  const { basis, prime } = FNV[bits];
  let hash: bigint = basis;
  for (const byte of new TextEncoder().encode(text)) hash = BigInt.asUintN(bits, (hash ^ BigInt(byte)) * prime);
  return hash;
}

/** Also the CLAP id. */
export function pluginId(vendorId: string, bundleId: string): string {
  return `${vendorId}.${bundleId}`;
}

/** The text form, the same on every OS: the hash's bytes, least significant first, in upper-case hex. */
export function vst3ClassId(plugin: string): string {
  const bytes = Buffer.from(fnv1a(128, plugin).toString(16).padStart(32, "0"), "hex");
  return bytes.reverse().toString("hex").toUpperCase();
}

/** Its editor's is this with "#ui" after it. */
export function lv2Uri(vendorUrl: string | undefined, bundleId: string): string {
  const home = vendorUrl?.trim().replace(/\/+$/, "");
  // Turtle allows no space, quote or bracket in a URI.
  const safe = home?.replace(/[^!-~]|["<>\\^`{|}]/gu, encodeURIComponent);
  return safe ? `${safe}/lv2/${bundleId}` : `urn:truce:${bundleId}`;
}

/** Marks saved state as this plugin's. */
export function stateTag(plugin: string): bigint {
  return fnv1a(64, plugin);
}

/** For parameters and file ports. */
export function paramId(key: string): number {
  return Number(fnv1a(32, key)) & 0xffffff;
}

export function meterId(index: number): number {
  return FIRST_METER_ID + index;
}

/** The VST3 unit id of a parameter group. Never 0, which is the root. */
export function groupId(path: string): number {
  return Number(fnv1a(32, path)) & 0x7fffffff || 1;
}
