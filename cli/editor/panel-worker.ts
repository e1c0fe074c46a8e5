// The thread that compiles the panel, which would otherwise stall the C compilers that the main thread starts.
import { parentPort } from "node:worker_threads";
import { compilePanel } from "../compiler/panel/compile.js";
import { translatePanel } from "../compiler/panel/translate.js";

const wasm = await compilePanel();
parentPort?.postMessage({ "panel.wasm": wasm, "panel.c": translatePanel(wasm) });
