import { main } from "assemblyscript/asc";
import { packagePath } from "../../support/package-root.js";

/** TRUCE_PANEL_MEMORY of wrappers/editor/panel.h, in pages. */
const PAGES = "256";

/** Compiles runtime/panel/ to a small module that has no allocator and imports only from "host". */
export async function compilePanel(): Promise<Uint8Array> {
  const options = [
    ["--baseDir", packagePath("runtime", "panel")],
    ["--outFile", "panel.wasm"],
    ["--runtime", "stub"],
    ["--optimizeLevel", "2"],
    ["--shrinkLevel", "2"],
    ["--initialMemory", PAGES],
    ["--maximumMemory", PAGES],
    ["--exportStart", "start"],
    ["--enable", "simd"],
    ["--use", "abort="],
  ];
  let wasm: Uint8Array | undefined;
  const { error, stderr } = await main(["exports.ts", "--noAssert", ...options.flat()], {
    writeFile(_name, contents) {
      if (typeof contents !== "string") wasm = contents;
    },
  });
  if (error || !wasm) throw new Error(`Internal error: the panel does not compile.\n${stderr.toString()}`);
  return wasm;
}
