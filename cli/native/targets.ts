import { UserError } from "../support/errors.js";
import { didYouMean } from "../support/suggest.js";

export type Os = "linux" | "windows" | "macos";
export type Arch = "x64" | "arm64";

/** What one run of the C compiler targets. */
export interface Machine {
  name: string;
  os: Os | "wasi";
  arch: Arch | "wasm32";
  /** zig's name for it, with the oldest OS or libc that the binary needs. */
  triple: string;
}

export interface NativeMachine extends Machine {
  os: Os;
  arch: Arch;
}

/** What a `wasm` format is compiled for, whatever the target. */
export const WASM_MACHINE: Machine = { name: "wasm32", os: "wasi", arch: "wasm32", triple: "wasm32-wasi" };

/** What one bundle runs on. Only macos-universal has two machines. */
export interface Target {
  name: string;
  os: Os;
  machines: [NativeMachine, ...NativeMachine[]];
}

export const OLDEST_GLIBC = "2.17";
export const OLDEST_MACOS = "11.0";

const ZIG_SYSTEMS = { linux: `linux-gnu.${OLDEST_GLIBC}`, windows: "windows-gnu", macos: `macos.${OLDEST_MACOS}` };
const RUST_SYSTEMS = {
  linux: ["unknown-linux-gnu"],
  windows: ["pc-windows-msvc", "pc-windows-gnu", "pc-windows-gnullvm"],
  macos: ["apple-darwin"],
};
const TRIPLE_ARCHS = { x64: "x86_64", arm64: "aarch64" };

function machine(os: Os, arch: Arch): NativeMachine {
  return { name: `${os}-${arch}`, os, arch, triple: `${TRIPLE_ARCHS[arch]}-${ZIG_SYSTEMS[os]}` };
}

const TARGETS: Target[] = [
  ...(["linux", "windows", "macos"] as const).flatMap((os) =>
    (["x64", "arm64"] as const).map((arch): Target => ({ name: `${os}-${arch}`, os, machines: [machine(os, arch)] })),
  ),
  { name: "macos-universal", os: "macos", machines: [machine("macos", "x64"), machine("macos", "arm64")] },
];

export const TARGET_NAMES = TARGETS.map(({ name }) => name);

function rustTriples({ os, machines }: Target): string[] {
  if (machines.length > 1) return ["universal-apple-darwin", "universal2-apple-darwin"];
  return RUST_SYSTEMS[os].map((system) => `${TRIPLE_ARCHS[machines[0].arch]}-${system}`);
}

export function hostTarget(): Target {
  const systems: Record<string, Os> = { linux: "linux", win32: "windows", darwin: "macos" };
  const target = TARGETS.find(({ name }) => name === `${systems[process.platform]}-${process.arch}`);
  if (target !== undefined) return target;
  throw new UserError(
    `Plugins cannot be built for this machine (${process.platform}-${process.arch}). Choose another with --target.`,
  );
}

/** Takes our names, Rust triples and "all". No names means this machine. */
export function resolveTargets(names: string[]): Target[] {
  if (names.length === 0) return [hostTarget()];
  return [...new Set(names.flatMap((name) => (name === "all" ? TARGETS : [findTarget(name)])))];
}

function findTarget(typed: string): Target {
  const name = typed.toLowerCase();
  const target = TARGETS.find((known) => known.name === name || rustTriples(known).includes(name));
  if (target !== undefined) return target;
  throw new UserError(
    `Unknown target "${typed}".${didYouMean(typed, TARGET_NAMES)} The targets are ${TARGET_NAMES.join(", ")} and all.`,
  );
}
