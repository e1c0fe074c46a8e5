// Presets in hosts that others wrote.
import { fileURLToPath } from "node:url";
import { execa } from "execa";
import { beforeAll, expect, type TestContext, test } from "vitest";
import { writeTree } from "../../cli/support/files.js";
import { firstProgram } from "../../cli/support/programs.js";
import {
  customOf,
  FULL,
  FULL_NAME,
  FULL_VALUES,
  openBench,
  probeProject,
  sample,
  userDir,
} from "../presets/fixtures.js";
import { missingPackage, skipWithout } from "./availability.js";

const python = process.env.TRUCE_TEST_PYTHON ?? "python3";
// Python still finds the packages that the user installed for themselves.
const userBase = (await execa(python, ["-m", "site", "--user-base"], { reject: false })).stdout;
const scratch = probeProject({ "presets/full.preset": FULL, "presets/init.preset": 'name = "Init"' });
const options = { cwd: scratch.root, env: { ...scratch.env, PYTHONUSERBASE: userBase } };
let clap = "";
let vst3 = "";

beforeAll(async () => {
  [clap = "", vst3 = ""] = (await scratch.build("--clap", "--vst3")).map(({ path }) => path);
});

async function clapValidator(context: TestContext, ...args: string[]) {
  const program = process.env.CLAP_VALIDATOR ?? (await firstProgram(["clap-validator"]));
  if (!program) return skipWithout(context, "clap-validator", "Put it on PATH, or set CLAP_VALIDATOR.");
  return (await execa(program, [...args, "--json", clap], { ...options, reject: false, timeout: 60_000 })).stdout;
}

test("clap-validator's preset tests pass, before and after the user has presets", async (context) => {
  const statuses = async () => {
    const { results } = JSON.parse(await clapValidator(context, "validate", "--include", "preset"));
    return results.map(({ status }: { status: object }) => status);
  };
  const passed = Array(3).fill({ code: "success", details: null });
  expect(await statuses()).toEqual(passed);
  writeTree(userDir(scratch), { "mine.trucepreset": sample("v1.trucepreset"), "damaged.trucepreset": "TRTS" });
  expect(await statuses()).toEqual(passed);
});

test("clap-validator finds the factory's presets and the user's, with all that they say", async (context) => {
  writeTree(userDir(scratch), { "mine.trucepreset": sample("v1.trucepreset") });
  const found: Record<string, unknown>[] = [];
  const listing = await clapValidator(context, "list", "presets");
  JSON.parse(listing, (_, value) => (value?.creators ? found.push(value) : value));
  const full = { creators: ["Zoë"], description: "Two\nlines", features: ["Leads", "warm", "a, b"] };
  found.sort((a, b) => JSON.stringify(b.flags).localeCompare(JSON.stringify(a.flags)));
  expect(found.map(({ flags }) => flags)).toMatchObject(
    [true, true, false].map((is) => ({ "is-factory-content": is })),
  );
  expect(found).toMatchObject([{ creators: [], features: [] }, full, full]);
  for (const text of [FULL_NAME, "com.example.probe"]) {
    expect(listing).toContain(JSON.stringify(text));
  }
});

test("pedalboard plays our .vstpreset, and we read the one that it writes", async (context) => {
  if ((await execa(python, ["-c", "import pedalboard"], { ...options, reject: false })).failed) {
    missingPackage(context, "pedalboard", `Run: ${python} -m pip install pedalboard`);
  }
  await scratch.json(["preset", "convert", "presets/full.preset", "ours.vstpreset"]);
  const script = fileURLToPath(new URL("presets_pedalboard.py", import.meta.url));
  const { stdout } = await execa(python, [script, vst3, "ours.vstpreset", "theirs.vstpreset"], options);
  expect(Number(stdout)).toBe(3.25);
  const { values, state } = await (await openBench(scratch)).read(scratch.path("theirs.vstpreset"));
  for (const [index, value] of FULL_VALUES.entries()) expect(values[index]).toBeCloseTo(value, 2);
  expect(customOf(state)).toEqual([3]);
});
