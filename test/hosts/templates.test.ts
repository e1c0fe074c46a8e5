// What `truce new` writes, in hosts and validators that others wrote.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { execa } from "execa";
import { beforeAll, beforeEach, describe, expect, test } from "vitest";
import { firstProgram } from "../../cli/support/programs.js";
import { type Bundle, pluginProject, Scratch, templateProject } from "../support/index.js";
import { missingPackage, skipWithout } from "./availability.js";

const TEMPLATES = ["gain", "synth", "transposer"];
const built = new Map<string, Bundle[]>();
// The validators keep settings and logs under the home folder.
const { env, root: cwd } = new Scratch();

beforeAll(async () => {
  const fixture = (name: string) => readFileSync(new URL(`../wrappers/plugins/${name}.ts`, import.meta.url), "utf8");
  const projects = {
    gain: await templateProject("gain"),
    synth: await templateProject("synth", "--instrument"),
    transposer: await templateProject("transposer", "--midi"),
    // Between them: no parameters, 64 bits, meters, a sidechain, several layouts, and latency that changes.
    clock: pluginProject(fixture("clock")),
    effect: pluginProject(fixture("effect").replace("this.fault.value", "false")),
  };
  await Promise.all(Object.entries(projects).map(async ([name, project]) => built.set(name, await project.build())));
});

function bundle(plugin: string, format: string): string {
  return built.get(plugin)?.find((candidate) => candidate.format === format)?.path ?? "";
}

describe.each([...TEMPLATES, "clock", "effect"])("%s", (plugin) => {
  // Two of its tests warn by the clock, which a busy machine upsets.
  test("passes clap-validator with no failure or warning", { retry: 4 }, async (context) => {
    const program = process.env.CLAP_VALIDATOR ?? (await firstProgram(["clap-validator"]));
    if (!program) return skipWithout(context, "clap-validator", "Put it on PATH, or set CLAP_VALIDATOR.");
    const args = ["validate", "--json", "--jobs", "1", bundle(plugin, "clap")];
    const { stdout, stderr, exitCode } = await execa(program, args, { env, cwd, reject: false });
    const { results } = JSON.parse(stdout) as { results: { status: { code: string } }[] };
    expect(results.filter(({ status }) => !["success", "skipped"].includes(status.code))).toEqual([]);
    expect(results.filter(({ status }) => status.code === "success").length).toBeGreaterThan(30);
    expect(stderr).not.toMatch(/^truce: /m);
    expect(exitCode).toBe(0);
  });

  test("passes pluginval at strictness 10", async (context) => {
    const program = process.env.PLUGINVAL ?? (await firstProgram(["pluginval"]));
    if (!program) return skipWithout(context, "pluginval", "Put it on PATH, or set PLUGINVAL.");
    const needsDisplay = process.platform === "linux" && !process.env.DISPLAY;
    if (needsDisplay && !(await firstProgram(["xvfb-run"])))
      missingPackage(context, "xvfb-run", "Run: apt-get install xvfb");
    const [command = "", ...args] = [
      ...(needsDisplay ? ["xvfb-run", "--auto-servernum"] : []),
      ...[program, "--strictness-level", "10", "--verbose", "--validate", bundle(plugin, "vst3")],
    ];
    const { all, exitCode } = await execa(command, args, { env, cwd, all: true, reject: false });
    expect(all.split("\n").filter((line) => /fail|warning|^truce: /i.test(line))).toEqual([]);
    for (const name of ["Fuzz parameters", "Time taken to open editor (cold)"]) expect(all).toContain(name);
    expect(exitCode).toBe(0);
  });
});

test.for([
  ["gain", "Gain|2:2|0:0"],
  ["synth", "Synth|0:2|1:0"],
  ["transposer", "Transposer|0:0|1:1"],
] as const)("qtractor's scanner lists the %s CLAP with its ports", async ([plugin, listing], context) => {
  const libraries = existsSync("/usr/lib") ? readdirSync("/usr/lib").map((name) => `/usr/lib/${name}`) : [];
  const installed = ["/usr/lib", ...libraries].map((folder) => `${folder}/qtractor/qtractor_plugin_scan`);
  const scanner = await firstProgram(["qtractor_plugin_scan", ...installed]);
  if (!scanner) return missingPackage(context, "qtractor", "Run: apt-get install qtractor");
  const { stdout } = await execa(scanner, { env, cwd, input: `CLAP:${bundle(plugin, "clap")}\n` });
  expect(stdout).toContain(`CLAP|${listing}|`);
});

describe("pedalboard", () => {
  interface Restored {
    shown: number;
    samples: number[];
  }
  interface Session {
    noise: number[][];
    quieter: number[][];
    automated: number[];
    restored: Restored;
    restoredUnplayed: Restored;
    isInstrument: boolean;
    synth: number[][];
  }

  const python = process.env.TRUCE_TEST_PYTHON ?? "python3";
  const gainOf = (decibels: number) => 10 ** (decibels / 20);
  let session: Session;

  beforeEach(async (context) => {
    if (session) return;
    // Python still finds the packages that the user installed for themselves.
    const userBase = await execa(python, ["-m", "site", "--user-base"], { reject: false });
    const options = { cwd, env: { ...env, PYTHONUSERBASE: userBase.stdout } };
    if ((await execa(python, ["-c", "import pedalboard"], { ...options, reject: false })).failed) {
      missingPackage(context, "pedalboard", `Run: ${python} -m pip install pedalboard`);
    }
    const script = fileURLToPath(new URL("pedalboard_session.py", import.meta.url));
    session = JSON.parse(
      (await execa(python, [script, bundle("gain", "vst3"), bundle("synth", "vst3")], options)).stdout,
    );
  });

  function worstError(samples: number[] = [], expected: (frame: number) => number): number {
    expect(samples.length).toBeGreaterThan(0);
    return samples.reduce((worst, sample, frame) => Math.max(worst, Math.abs(sample - expected(frame))), 0);
  }

  test("renders the gain at -6 dB", () => {
    for (const [channel, noise] of session.noise.entries()) {
      expect(session.quieter[channel]).toHaveLength(noise.length);
      expect(worstError(session.quieter[channel], (frame) => (noise[frame] ?? 0) * gainOf(-6))).toBeLessThan(1e-6);
    }
  });

  test("automates the gain, which glides to its new value in 5 ms", () => {
    const decibels = (frame: number) => -6 - 14 * Math.min(1, Math.max(0, (frame - 1023) / 240));
    expect(worstError(session.automated, (frame) => gainOf(decibels(frame)))).toBeLessThan(1e-6);
  });

  test("restores state into a new instance, even a value that never played", () => {
    for (const [{ shown, samples }, decibels] of [
      [session.restored, -6],
      [session.restoredUnplayed, -12],
    ] as const) {
      expect(shown).toBeCloseTo(decibels, 4);
      expect(worstError(samples, () => gainOf(decibels))).toBeLessThan(1e-6);
    }
  });

  test("plays the synth from MIDI: A4 from frame 3000 to 12000, with its attack and release", () => {
    const expected = (frame: number) => {
      const played = frame - 2999;
      const level = Math.max(0, Math.min(1, played / 240, 1 - (frame - 11999) / 9600));
      return gainOf(-18) * level * Math.sin((2 * Math.PI * 440 * played) / 48000);
    };
    expect(session.isInstrument).toBe(true);
    expect(session.synth.map((channel) => channel.length)).toEqual([24000, 24000]);
    // The synth adds up its phase in f32. A note one frame early or late would be out by 0.007.
    for (const channel of session.synth) expect(worstError(channel, expected)).toBeLessThan(5e-4);
  });
});
