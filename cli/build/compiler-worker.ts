// The thread that holds asc, which would otherwise stall the C compilers that the main thread starts.
import { parentPort } from "node:worker_threads";
import type { CompiledPlugin, CompileRequest } from "../compiler/request.js";
import { plainMessage } from "../support/errors.js";
import { withLazyTiering } from "../support/lazy-tiering.js";

const { compilePlugin } = await withLazyTiering(() => import("../compiler/compile.js"));

/** An error loses its class between threads, so the user's faults cross as text. */
export type WorkerReply = { compiled: CompiledPlugin } | { refusal: string } | { bug: unknown };

async function answer(request: CompileRequest): Promise<WorkerReply> {
  try {
    return { compiled: await compilePlugin(request) };
  } catch (error) {
    const refusal = plainMessage(error);
    return refusal === undefined ? { bug: error } : { refusal };
  }
}

parentPort?.on("message", async (request: CompileRequest) => parentPort?.postMessage(await answer(request)));
