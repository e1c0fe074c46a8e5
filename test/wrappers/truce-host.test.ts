import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { execa } from "execa";
import { beforeAll, describe, expect, test } from "vitest";
import { packagePath } from "../../cli/support/package-root.js";
import { Scratch, testToolchain, truceHost } from "../support/index.js";

interface Line {
  start?: string;
  check?: string;
  ok?: boolean;
  detail?: string;
}

const scratch = new Scratch();
const broken = scratch.path("Broken.clap");

beforeAll(async () => {
  const binary = process.platform === "darwin" ? `${broken}/Contents/MacOS/Broken` : broken;
  mkdirSync(dirname(binary), { recursive: true });
  const source = packagePath("test", "wrappers", "plugins", "broken.c");
  const flags = ["-shared", "-O2", "-s", "-I", packagePath("wrappers")];
  const { ok, stderr } = await (await testToolchain()).zig(["cc", ...flags, source, "-o", binary]);
  expect(ok, stderr).toBe(true);
});

async function truceHostWith(defect: string, args: string[]) {
  const { stdout, exitCode } = await execa(await truceHost(), args, { env: { DEFECT: defect }, reject: false });
  const lines = stdout.split(/\r?\n/).map((line): Line => JSON.parse(line));
  return { exitCode, lines, failures: lines.filter(({ ok }) => ok === false) };
}

describe("truce-host check", () => {
  test("passes a sound plugin, and names each check before it runs", async () => {
    const { exitCode, lines } = await truceHostWith("none", ["check", broken]);
    const names = lines.flatMap(({ start }) => start ?? []);
    expect(names).toEqual(expect.arrayContaining(["lifecycle", "state-round-trip", "over-size-blocks"]));
    expect(lines).toMatchObject(names.flatMap((name) => [{ start: name }, { check: name, ok: true }]));
    expect(exitCode).toBe(0);
  });

  test.each([
    ["will-not-start", "load", "refused to start"],
    ["takes-any-id", "factory", "an id with a suffix"],
    ["wrong-default", "parameter-defaults", "Gain starts at 1, but its default is 0.5"],
    ["misreads-text", "parameter-text", 'shows "Loud" as "Quiet"'],
    ["ignores-flush", "parameter-flush", "is 1 after a flush"],
    ["nan-at-zero", "finite-output", "frame 0 of output channel 0 is not finite"],
    ["subnormal-at-high-rates", "sample-rates", "is subnormal"],
    ["clears-first", "in-place", "one buffer"],
    ["stops-at-maximum", "over-size-blocks", "frame 256 of output channel 0 was left unwritten"],
    ["fails-when-empty", "zero-blocks", "a block of 0 frames"],
    ["forgets-state", "state-round-trip", "came back as 1"],
    ["accepts-anything", "damaged-state", "accepted an empty state"],
    ["half-loads", "damaged-state", "refused still changed it"],
    ["keeps-growing", "editor", "would not keep it"],
    ["ignores-scale", "editor", "100 by 100 at a scale of 2"],
  ])("a plugin that is %s fails %s and nothing else", async (defect, check, detail) => {
    const { exitCode, failures } = await truceHostWith(defect, ["check", broken]);
    expect(failures).toEqual([{ check, ok: false, detail: expect.stringContaining(detail) }]);
    expect(exitCode).toBe(1);
  });

  test.each([
    ["overruns", "written past the end"],
    ["scribbles", "input channel 0 was overwritten"],
    ["claims-constant", "belies the constant flag"],
    ["changes-latency", "outside activation"],
  ])("a plugin that %s fails at its first block", async (defect, detail) => {
    const { failures } = await truceHostWith(defect, ["check", broken]);
    expect(failures[0]).toEqual({ check: "lifecycle", ok: false, detail: expect.stringContaining(detail) });
  });

  test("a crash leaves the name of its check as the last line", async () => {
    const { exitCode, lines } = await truceHostWith("crashes-on-damage", ["check", broken]);
    expect([exitCode, lines.at(-1)]).toEqual([99, { start: "damaged-state" }]);
  });

  test.each(["Missing.vst3", "Text.clap", "Text.txt"])("%s fails to load", async (name) => {
    scratch.write({ "Text.clap": "not a library", "Text.txt": "" });
    const { exitCode, failures } = await truceHostWith("none", ["check", scratch.path(name)]);
    expect(failures).toEqual([{ check: "load", ok: false, detail: expect.stringMatching(/\w/) }]);
    expect(exitCode).toBe(1);
  });
});

describe("truce-host run", () => {
  test("answers each command of a script file, and stops at a mistake", async () => {
    scratch.write({
      script: "# halve it\ncreate\n\nevent kind=param id=0 value=0.5\nflush\nget id=0\nfly\nget id=0\n",
    });
    const { exitCode, lines } = await truceHostWith("none", ["run", broken, scratch.path("script")]);
    expect(lines).toEqual([{ instance: 0 }, { events: [] }, { value: 0.5 }, { error: "there is no command fly" }]);
    expect(exitCode).toBe(1);
  });
});
