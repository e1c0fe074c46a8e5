// wrappers/presets/, through the interface that the editor uses.
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { beforeAll, beforeEach, expect, test } from "vitest";
import { compileCached } from "../../cli/build/compile.js";
import { pluginUnits } from "../../cli/build/units.js";
import { planCpu } from "../../cli/native/cpu.js";
import { hostTarget } from "../../cli/native/targets.js";
import { compileWrappers } from "../../cli/native/wrappers.js";
import type { Workbench } from "../../cli/preset-tools/workbench.js";
import { saveUserPreset, userPresets } from "../../cli/presets/user-store.js";
import { writeTree } from "../../cli/support/files.js";
import { testToolchain } from "../support/index.js";
import { customOf, FULL, FULL_NAME, openBench, probeProject, sample, userDir } from "./fixtures.js";

const scratch = probeProject({
  "presets/full.preset": FULL,
  "presets/init.preset": 'name = "Init"\ndefault = true',
  "presets/Bass/sub.preset": 'name = "Sub"\n[params]\nvoices = 2',
  "presets/Bass/old.preset": 'name = "Old"\nstate_version = 1\n[params]\nlevel = 1',
  "presets/Bass/refused.preset": 'name = "Refused"\nextra = "AAAA"\n[params]\nvoices = 8',
});
const folder = userDir(scratch);
let bench: Workbench;

async function linkDriver(name: string): Promise<void> {
  const { project, plugin } = bench;
  const toolchain = await testToolchain();
  const [machine] = hostTarget().machines;
  const plan = await planCpu(toolchain, machine, "baseline", false);
  const options = { presets: bench.library(), plan, debug: false };
  const units = pluginUnits(project, plugin, await compileCached(project, plugin), options);
  const source = { packaged: "test/presets/menu-driver.c" };
  const objects = await Promise.all([
    toolchain.compileAll(machine, [...units, { name: "driver.c", flags: ["-O2"], includes: ["wrappers"], source }], ""),
    ...["core", "presets"].map((part) => compileWrappers(toolchain, machine, part, false)),
  ]);
  const request = { machine, kind: "executable" as const, fileName: name, objects: objects.flat(), debug: false };
  writeFileSync(scratch.path(name), await toolchain.link(request), { mode: 0o755 });
}

beforeAll(async () => {
  bench = await openBench(scratch);
  await linkDriver("driver");
});

beforeEach(() => rmSync(join(scratch.home, ".local"), { recursive: true, force: true }));

async function work(...commands: string[]): Promise<string[]> {
  return (await execa(scratch.path("driver"), commands, { env: scratch.env, lines: true })).stdout;
}

test("lists the factory's presets by category, then the user's by folder, without files that it cannot load", async () => {
  const stored = sample("v1.trucepreset");
  writeTree(folder, {
    "mine.TRUCEPRESET": stored,
    "packs/Winter/a.trucepreset": stored,
    "cut.trucepreset": stored.subarray(0, -1),
    "empty.trucepreset": "",
    "notes.txt": stored,
  });
  expect(await work("title", "open", "rows")).toEqual([
    ...["Presets", "- Save as…", "- Init", "# Bass", "- Old", "- Refused", "- Sub", "# Leads", `- ${FULL_NAME}`],
    ...["# User", `- ${FULL_NAME}`, "# Winter", `- ${FULL_NAME}`],
  ]);
});

test("loads a preset but for bypass, checks it, and marks an edit", async () => {
  const shown = await work("set", "5", "1", "open", "choose", FULL_NAME, "values", "title", "set", "0", "2", "title");
  expect(shown).toEqual(["loaded", "0.25 2500 3 2 1 1", FULL_NAME, `${FULL_NAME} *`]);
  const next = await work("open", "choose", FULL_NAME, "choose", "Sub", "values", "open", "rows");
  expect(next[2]).toBe("1 1000 2 0 0 0");
  expect(next.filter((row) => row.startsWith("*"))).toEqual(["* Sub"]);
});

test("migrates a preset of an older state version", async () => {
  expect(await work("open", "choose", "Old", "values", "title")).toEqual(["loaded", "0.5 1000 1 0 0 0", "Old"]);
});

test("says when a preset is refused or has gone, and changes nothing", async () => {
  writeTree(folder, { "mine.trucepreset": sample("v1.trucepreset") });
  const unchanged = ["! Could not load", "1 1000 1 0 0 0"];
  expect(await work("open", "choose", "Refused", "title", "values", "open", "title")).toEqual([
    ...unchanged,
    "Presets",
  ]);
  const { path } = saveUserPreset(bench.plugin, "Gone", bench.library()[0]?.state ?? new Uint8Array()) ?? { path: "" };
  expect(await work("open", "remove", path, "choose", "Gone", "title", "values")).toEqual(unchanged);
});

test("knows a preset that a host has loaded, and forgets it for other state", async () => {
  const full = bench.library().find(({ name }) => name === FULL_NAME);
  scratch.write({ "other.preset": FULL.replace("Aw==", "BA==") });
  scratch.write({
    "full.state": full?.state ?? "",
    "other.state": (await bench.read(scratch.path("other.preset"))).state,
  });
  const restore = (name: string) => ["restore", scratch.path(name), "title"];
  expect(await work(...restore("full.state"), ...restore("other.state"))).toEqual([FULL_NAME, "Presets"]);
});

test("saves under any name, in a file of its own that Node reads too", async () => {
  const names = ["a/b", "a:b", "../up", ".hidden", "CON", "音 😀 %s", "é".repeat(120)];
  const shown = await work("open", "choose", FULL_NAME, ...names.flatMap((name) => ["enter", ` ${name} `, "title"]));
  expect(shown).toEqual(["loaded", ...names]);
  const stems = ["a-b", "a-b 2", "---up", "-hidden", "CON_", "音 😀 %s", "é".repeat(99)];
  expect(readdirSync(folder).sort()).toEqual(stems.map((stem) => `${stem}.trucepreset`).sort());
  const saved = userPresets(bench.plugin);
  expect(saved.map(({ name }) => name).sort()).toEqual([...names].sort());
  expect(saved.map(({ state }) => customOf(state))).toEqual(names.map(() => [3]));
});

test("asks before it replaces a preset, and never replaces a file that it cannot read", async () => {
  writeTree(folder, { "Mine.trucepreset": "from a later release" });
  const again = ["set", "2", "5", "enter", "Mine"];
  const load = ["open", "choose", "Mine", "values"];
  expect(
    await work("open", "choose", "Save as…", "enter", "Mine", ...again, "rows", "choose", "Cancel", ...load),
  ).toEqual([
    ...["asks", "# That name is taken", "- Use another name…", "- Replace the preset", "- Cancel"],
    ...["loaded", "1 1000 1 0 0 0"],
  ]);
  expect(await work(...again, "choose", "Replace the preset", "set", "2", "1", ...load)).toContain("1 1000 5 0 0 0");
  expect(readdirSync(folder).sort()).toEqual(["Mine 2.trucepreset", "Mine.trucepreset"]);
  expect(readFileSync(join(folder, "Mine.trucepreset"), "utf8")).toBe("from a later release");
});

test("saves nothing for an empty name, and says when it cannot save", async () => {
  writeTree(scratch.home, { ".local": "a file in the way" });
  expect(await work("enter", "  ", "title", "enter", "Mine", "title")).toEqual(["Presets", "! Could not save"]);
});

test("keeps the user's presets in user_dir, as Node does", async () => {
  scratch.edit("truce.toml", "state_version = 2", 'state_version = 2\n[plugin.presets]\nuser_dir = "Äcme\\\\Pro: be"');
  bench = await openBench(scratch);
  await linkDriver("driver");
  await work("enter", "Mine");
  const path = join(scratch.home, ".local/share/truce/Äcme/Pro- be/Mine.trucepreset");
  expect(userPresets(bench.plugin)).toMatchObject([{ name: "Mine", path }]);
});
