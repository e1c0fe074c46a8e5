import type { Manifest } from "./manifest.js";

export type Category = "effect" | "instrument" | "midi" | "analyzer" | "tool";

export interface Asset {
  /** The name that the plugin reads it by. */
  name: string;
  /** Absolute. */
  path: string;
}

export interface CompileRequest {
  /** Absolute. Messages and fault reports name files relative to it. */
  projectRoot: string;
  /** Absolute path of the file whose default export is the plugin's class. */
  source: string;
  category: Category;
  assets: Asset[];
  /** Translate plainly, with every check and no specialisation, so that a debugger can follow the C. */
  debug: boolean;
  /** Make the audio path say which of the author's functions it is in, for `truce measure --stages`. */
  stages?: boolean;
  /** Translate nothing, for a caller that only runs the wasm: `sources` is empty. */
  wasmOnly?: boolean;
}

/** One C translation unit. It includes headers from wrappers/core/ and no libc header but freestanding ones. */
export interface CSource {
  /** A file name, unique in its plugin. */
  name: string;
  text: string;
  /**
   * - `setup`: everything that runs outside `process`. Compile for the baseline CPU, for size and a quick build.
   * - `process`: the audio path with its fast variants. Compile at -O3 for the best CPU level that the build targets.
   * - `process-fallback`: the audio path for an x86-64 CPU without AVX2. Compile at -O3 for the baseline CPU and link
   *   it only when the build picks at load time; then compile every unit with -DTRUCE_CPU_DISPATCH.
   */
  role: "setup" | "process" | "process-fallback";
}

export interface CompiledPlugin {
  wasm: Uint8Array;
  manifest: Manifest;
  sources: CSource[];
  /**
   * Every file outside the truce-ts package that the compiler looked for, by absolute path, with the SHA-256 (hex) of
   * the bytes it read, or null where there was no file. The result holds for as long as all of these do.
   */
  inputs: Record<string, string | null>;
  /** Ready to print. */
  warnings: string[];
}
