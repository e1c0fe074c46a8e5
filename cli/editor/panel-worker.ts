// The thread that compiles the panel, which would otherwise stall the C compilers that the main thread starts.
import { parentPort } from "node:worker_threads";
import { translatePanel } from "../compiler/panel/translate.js";
import { withLazyTiering } from "../support/lazy-tiering.js";

const { compilePanel } = await withLazyTiering(() => import("../compiler/panel/compile.js"));
const wasm = await compilePanel();
parentPort?.postMessage({ "panel.wasm": wasm, "panel.c": translatePanel(wasm) });
