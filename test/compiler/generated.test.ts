// Seeded programs give the same bits in native code as in V8. FIRST_SEED and SEED_COUNT try others.
import { beforeAll, describe, expect, test } from "vitest";
import { pluginToml, Scratch } from "../support/index.js";
import { randomPlugin } from "./random-program.js";
import { compiledPlugins, playInV8, playNatively, type Session } from "./support.js";

const first = Number(process.env.FIRST_SEED ?? 1);
const seeds = Array.from({ length: Number(process.env.SEED_COUNT ?? 3) }, (_, index) => first + index);

const BLOCKS = [{ frames: 33 }, { frames: 1 }, { frames: 20, set: { level: 0.4 } }, { frames: 64 }, { frames: 7 }];
const SESSIONS: Session[] = [0, 1, 2, 3].flatMap((mode) =>
  [0, 1].map((layout) => ({ sampleRate: 44100 + mode, layout, params: { mode }, passes: [BLOCKS, BLOCKS] })),
);

describe.each(seeds)("seed %i", (seed) => {
  const scratch = new Scratch({
    "truce.toml": pluginToml(),
    "package.json": '{ "version": "1.0.0" }',
    "src/plugin.ts": randomPlugin(seed),
  });
  let bundle: string;
  beforeAll(async () => {
    bundle = await scratch.bundle("clap");
  });

  test("matches V8 in each layout and mode, ramping and at rest, before and after a reset", async () => {
    const compiled = (await compiledPlugins(scratch)).get("probe");
    expect(compiled.manifest.traits.usesRawMemory).toBe(false);
    for (const session of SESSIONS) {
      const expected = playInV8(compiled, session);
      expect(new Set(expected).size).toBeGreaterThan(2);
      expect(await playNatively(bundle, compiled, session), JSON.stringify(session)).toEqual(expected);
    }
  });
});
