import { once } from "node:events";
import { readFileSync } from "node:fs";
import { Worker } from "node:worker_threads";
import { digest } from "../support/digest.js";
import { writeAtomically } from "../support/files.js";
import { packagePath } from "../support/package-root.js";

/** A plugin's wasm, optimised: the same bits several times as fast, from a module whose traps name no lines. */
export class Optimiser {
  /** The cache file starts with this. */
  private readonly key: Buffer;

  constructor(
    private readonly wasm: Uint8Array,
    private readonly cachePath: string,
  ) {
    this.key = Buffer.from(digest(wasm));
  }

  async cached(): Promise<WebAssembly.Module | undefined> {
    const stored = this.stored();
    return stored && WebAssembly.compile(stored);
  }

  /** Takes a few seconds. */
  async optimise(signal: AbortSignal): Promise<WebAssembly.Module> {
    return WebAssembly.compile(await this.bytes(signal));
  }

  /** From the cache, or else in a few seconds. */
  async bytes(signal: AbortSignal): Promise<Uint8Array<ArrayBuffer>> {
    const stored = this.stored();
    if (stored) return stored;
    const worker = new Worker(packagePath("dist", "render", "optimiser-worker.js"), {
      workerData: this.wasm,
      execArgv: [],
    });
    try {
      const [optimised] = (await once(worker, "message", { signal })) as [Uint8Array<ArrayBuffer>];
      writeAtomically(this.cachePath, Buffer.concat([this.key, optimised]));
      return optimised;
    } finally {
      await worker.terminate();
    }
  }

  private stored(): Uint8Array<ArrayBuffer> | undefined {
    try {
      const file = readFileSync(this.cachePath);
      const optimised = new Uint8Array(file.subarray(this.key.length));
      const isCurrent = file.subarray(0, this.key.length).equals(this.key);
      return isCurrent && WebAssembly.validate(optimised) ? optimised : undefined;
    } catch {
      return undefined; // absent
    }
  }
}
