// libFuzzer on each parser that a plugin or an app holds. FUZZ_SECONDS says for how long.
import { execa } from "execa";
import { describe, expect, test } from "vitest";
import { WAVS } from "../abuse/samples.js";
import {
  ADDRESS_FLAGS,
  compile,
  link,
  needClang,
  once,
  own,
  project,
  translatedObjects,
  wrapperSources,
} from "../hosts/abuse/builds.js";
import { SEEDS } from "../hosts/abuse/fuzz-seeds.js";

const seconds = Number(process.env.FUZZ_SECONDS ?? 10);

const fuzzer = once(async () => {
  const sources = [...wrapperSources("core", "presets", "editor", "window", "lv2", "standalone"), own("fuzz.c")];
  const objects = await Promise.all([
    compile(sources, ["-O1", "-fsanitize=fuzzer-no-link", ...ADDRESS_FLAGS]),
    translatedObjects([
      "-fsanitize-coverage-type=3",
      "-fsanitize-coverage-inline-8bit-counters",
      "-fsanitize-coverage-pc-table",
      "-fsanitize-coverage-trace-cmp",
    ]),
  ]);
  const wraps = "-Wl,--wrap=truce_os_open_file,--wrap=truce_panel_import_draw_canvas";
  return link(objects.flat(), ["-fsanitize=fuzzer", ...ADDRESS_FLAGS, wraps]);
});

describe("libFuzzer finds nothing", () => {
  test.for(Object.keys(SEEDS))("in %s", { timeout: 600_000 + 1000 * seconds }, async (target, context) => {
    needClang(context);
    const seeds = (await SEEDS[target]()).map((seed, index) => [`${target}/corpus/${index}`, seed]);
    project.write({ ...Object.fromEntries(seeds), [`${target}/tone.wav`]: WAVS[0] });
    const cwd = project.path(target);
    const env = { FUZZ_TARGET: target, HOME: cwd, XDG_DATA_HOME: cwd, DISPLAY: undefined };
    const flags = [`-max_total_time=${seconds}`, "-max_len=2048", "-timeout=10", "-close_fd_mask=2"];
    const { stderr, failed } = await execa("setarch", ["-R", await fuzzer(), ...flags, "corpus"], {
      cwd,
      env,
      reject: false,
    });
    expect(failed, stderr.replace(/^#\d+\t.*\n/gm, "")).toBe(false);
    console.log(target, stderr.match(/^#\d+\t(INITED|DONE).*/gm));
  });
});
