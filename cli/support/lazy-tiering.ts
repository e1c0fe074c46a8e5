import { setFlagsFromString } from "node:v8";

const V8_TIERING_BUDGET = 1_800_000;

/**
 * For loading Binaryen, which is itself wasm: V8 would spend longer optimising it than a build spends running it. A
 * module keeps the budget that it was loaded with, so plugins, which load later, are optimised as usual.
 */
export async function withLazyTiering<Loaded>(load: () => Promise<Loaded>): Promise<Loaded> {
  setFlagsFromString(`--wasm-tiering-budget=${100 * V8_TIERING_BUDGET}`);
  try {
    return await load();
  } finally {
    setFlagsFromString(`--wasm-tiering-budget=${V8_TIERING_BUDGET}`);
  }
}
