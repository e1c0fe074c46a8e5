// Stored presets, --preset and truce preset.
import { readdirSync, readFileSync, rmSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { unzipSync, zipSync } from "fflate";
import { beforeAll, beforeEach, describe, expect, test, vi } from "vitest";
import { readWav } from "../../cli/driver/index.js";
import { decodeState, encodeState } from "../../cli/host/state-format.js";
import { convertPreset } from "../../cli/preset-tools/convert.js";
import { kindOfFile, PRESET_FILES } from "../../cli/preset-tools/files.js";
import { findPreset } from "../../cli/preset-tools/find.js";
import { addToLibrary, initLibrary, listPresets } from "../../cli/preset-tools/library.js";
import { exportPack, importPack } from "../../cli/preset-tools/pack.js";
import { Puller } from "../../cli/preset-tools/pull.js";
import type { Workbench } from "../../cli/preset-tools/workbench.js";
import { encodeContainer } from "../../cli/presets/container.js";
import { NO_INFO } from "../../cli/presets/preset.js";
import { saveUserPreset, userPresets } from "../../cli/presets/user-store.js";
import { BYPASS_ID, paramId } from "../../cli/project/ids.js";
import { UserError } from "../../cli/support/errors.js";
import { writeTree } from "../../cli/support/files.js";
import { floatWav } from "../driver/wav-files.js";
import { startCli } from "../support/index.js";
import { customOf, FULL, FULL_NAME, FULL_VALUES, openBench, probeProject, sample, TAG, userDir } from "./fixtures.js";

const scratch = probeProject({ "full.preset": FULL });
const hostDir = join(scratch.home, ".vst3/presets/Example/Probe");
const warnings: string[] = [];
let bench: Workbench;

beforeAll(async () => {
  bench = await openBench(scratch, warnings);
});
beforeEach(() => {
  warnings.length = 0;
  for (const path of [scratch.path("presets"), userDir(scratch), hostDir])
    rmSync(path, { recursive: true, force: true });
});

/** As a host would save it. */
function stateWith(level: number, { version = 2, tag = TAG } = {}) {
  const values = new Map([[paramId("level"), level]]).set(BYPASS_ID, 1);
  return encodeState(tag, { version, values, custom: new Uint8Array(), paths: new Map() });
}

function readAs(name: string, bytes: Uint8Array | string) {
  scratch.write({ [name]: bytes });
  return bench.read(scratch.path(name));
}

describe("stored samples", () => {
  test.each(["v1.trucepreset", "v1.vstpreset"])("%s is what is written", async (name) => {
    const preset = await bench.read(scratch.path("full.preset"));
    expect(Buffer.from(kindOfFile(name).write(bench.plugin, bench.manifest, preset))).toEqual(sample(name));
  });

  test.each([
    ["v1.trucepreset", FULL_NAME],
    ["v1.vstpreset", "v1"],
    ["pedalboard.vstpreset", "pedalboard"],
  ])("%s is read, and refused when any byte of its end is lost", async (file, name) => {
    const preset = await readAs(file, sample(file));
    expect({ ...preset, custom: customOf(preset.state) }).toMatchObject({ name, values: FULL_VALUES, custom: [3] });
    // A .vstpreset ends with the entry of a chunk that is not needed.
    const needed = sample(file).length - (file.endsWith("vstpreset") ? 20 : 0);
    for (let size = 0; size < needed; size += 3) {
      await expect(readAs(file, sample(file).subarray(0, size))).rejects.toThrow(UserError);
    }
  });

  const changed = (name: string, at: number, byte: number) => sample(name).fill(byte, at, at + 1);
  const foreign = encodeContainer({ ...NO_INFO, name: "X", state: stateWith(1, { tag: 1n }) });

  test.each([
    ["a.trucepreset", foreign, "belongs to a plugin with another id"],
    ["a.trucepreset", changed("v1.trucepreset", 4, 2), "is in a format that this release cannot read"],
    ["a.trucepreset", Buffer.from("TRPS\x01\0\0\0"), "was saved by Rust truce"],
    ["a.trucepreset", sample("v1.vstpreset"), "is not a .trucepreset file"],
    ["a.vstpreset", sample("v1.trucepreset"), "is not a .vstpreset file"],
    ["a.vstpreset", changed("v1.vstpreset", 48, 0), "was not saved by a truce-ts plugin"],
    ["a.vstpreset", changed("v1.vstpreset", 90, 0x55), "is damaged"],
    ["a.vstpreset", changed("v1.vstpreset", 47, 0xff), "is cut short"],
  ])("%s #%# is refused", async (name, bytes, problem) => {
    await expect(readAs(name, bytes)).rejects.toThrow(`${name}: this preset ${problem}`);
  });
});

describe("convert", () => {
  const convert = (from: string, to: string) => convertPreset(bench, scratch.path(from), scratch.path(to));

  test.each(PRESET_FILES.map(({ extension }) => extension))("keeps the state through .%s", async (extension) => {
    await convert("full.preset", `there.${extension}`);
    await convert(`there.${extension}`, "back.preset");
    expect(scratch.read("back.preset").split("state_version")[1]).toBe(FULL.split("state_version")[1]);
    if (extension === "trucepreset") expect(scratch.read("back.preset")).toBe(FULL);
  });

  test("migrates an older state version, and drops bypass", async () => {
    const state = stateWith(3, { version: 1 });
    const preset = await readAs("old.trucepreset", encodeContainer({ ...NO_INFO, name: "Old", state }));
    expect(preset.values).toEqual([1.5, 1000, 1, 0, 0]);
    expect(decodeState(TAG, preset.state).version).toBe(2);
    expect(decodeState(TAG, preset.state).values.has(BYPASS_ID)).toBe(false);
  });

  test("refuses other kinds of file, and its own input", async () => {
    await expect(convert("full.preset", "a.fxp")).rejects.toThrow("A preset file ends in one of .preset, .trucepreset");
    await expect(convert("full.preset", "a.aupreset")).rejects.toThrow("AU presets are not supported yet");
    await expect(convert("full.preset", "full.preset")).rejects.toThrow("would replace the file that it is made from");
  });
});

test("the user's store keeps names apart, and replaces one only when told to", () => {
  const save = (name: string, level: number, replace = false) =>
    saveUserPreset(bench.plugin, name, stateWith(level), { replace })?.name;
  expect([save("a/b", 0), save(" A:b ", 1), save("a/b", 2), save("a/b", 0.5, true)]).toEqual([
    "a/b",
    "A:b",
    undefined,
    "a/b",
  ]);
  const levels = userPresets(bench.plugin).map(({ name, state }) => [
    name,
    bench.complete({ ...NO_INFO, state }, "").values[0],
  ]);
  expect(Object.fromEntries(levels)).toEqual({ "a/b": 0.5, "A:b": 1 });
});

test("--preset finds a name, a category and name, a uuid or a file, with bypass off", async () => {
  const find = (typed: string) => findPreset(bench.project, bench.plugin, bench.manifest, typed);
  const valuesOf = async (typed: string) => decodeState(TAG, (await find(typed)).bytes).values;
  await expect(find("Warm")).rejects.toThrow('Probe has no preset "Warm". It has none: add .preset files to presets.');
  scratch.write({
    "presets/A/x.preset": 'name = "Warm"\nuuid = "abc"\nparams = { level = 0.1 }',
    "presets/B/x.preset": 'name = "Warm"\nparams = { level = 0.2 }',
  });
  saveUserPreset(bench.plugin, "Mine", stateWith(0.3));
  saveUserPreset(bench.plugin, "Warm", stateWith(0.4));
  const typed = ["ABC", "b/warm", "mine", "User/Warm", scratch.path("full.preset")];
  const levels = (await Promise.all(typed.map(valuesOf))).map((values) => values.get(paramId("level")));
  expect(levels).toEqual([0.1, 0.2, 0.3, 0.4, 0.25]);
  expect((await valuesOf("Mine")).has(BYPASS_ID)).toBe(false);
  await expect(find("Warm")).rejects.toThrow('Choose one of "A/Warm", "B/Warm".');
  await expect(find("Mien")).rejects.toThrow('Did you mean "Mine"?');
});

test("init writes a first preset, and later gives uuids", () => {
  expect(initLibrary(bench)).toMatchObject([{ action: "added", path: scratch.path("presets/init.preset") }]);
  expect(scratch.read("presets/init.preset")).toContain('level = 1\ncutoff = 1000\nvoices = 1\nwave = "Sine"');
  scratch.write({ "presets/new.preset": 'name = "New"' });
  expect(initLibrary(bench).map(({ action }) => action)).toEqual(["unchanged", "stamped"]);
});

test("list warns of a user's file that it cannot read, and fails for a factory preset that the plugin refuses", () => {
  writeTree(userDir(scratch), { "bad.trucepreset": "" });
  expect(listPresets(bench)).toEqual([]);
  expect(warnings).toEqual([`${userDir(scratch)}/bad.trucepreset: this preset is empty.`]);
  scratch.write({ "presets/a.preset": 'name = "A"\nextra = "AAAA"' });
  expect(() => listPresets(bench)).toThrow("a.preset: this preset was refused by loadState().");
});

test("import updates a namesake and keeps its comments in a copy, or with --new adds another", () => {
  const original = 'name = "Warm" # mine\nuuid = "abc"\nauthor = "Me"\n';
  scratch.write({ "presets/Pads/x.preset": original });
  const add = (level: number, options = {}) =>
    addToLibrary(
      bench,
      bench.complete({ ...NO_INFO, name: "warm", uuid: "abc", state: stateWith(level) }, ""),
      options,
    );
  const changes = [add(0.1), add(0.2), add(0.2), add(0.3, { alwaysNew: true }), add(0.3, { alwaysNew: true })];
  expect(changes.map(({ action }) => action)).toEqual(["updated", "updated", "unchanged", "added", "unchanged"]);
  expect(add(0.4, { category: "../Bass" }).path).toBe(scratch.path("presets/Bass/warm.preset"));
  expect(scratch.read("presets/Pads/x.preset.bak")).toBe(original);
  expect(bench.library().map(({ category, name, author, values }) => [category, name, author, values[0]])).toEqual([
    ["../Bass", "warm", "", 0.4],
    ["Pads", "Warm", "Me", 0.2],
    ["Pads", "warm 2", "", 0.3],
  ]);
});

test("a pack holds every kind of file, and imports into the user's folder once", () => {
  scratch.write({ "presets/full.preset": FULL });
  const pack = scratch.path("Winter.zip");
  expect(exportPack(bench, pack)).toBe(1);
  const files = Object.keys(unzipSync(readFileSync(pack))).filter((path) => !path.endsWith("/"));
  expect(files.sort()).toEqual(PRESET_FILES.map(({ extension: e }) => `${e}/Leads/Ünï -😀- -&- $% 音-色.${e}`).sort());
  expect([...importPack(bench, pack), ...importPack(bench, pack)].map(({ action }) => action)).toEqual([
    "added",
    "unchanged",
  ]);
  expect(userPresets(bench.plugin)).toMatchObject([{ name: FULL_NAME, folder: "packs/Winter/Leads" }]);
});

test("a pack with a bad file imports nothing", () => {
  const mixed = zipSync({ "a.trucepreset": sample("v1.trucepreset"), "b.trucepreset": new Uint8Array() });
  scratch.write({ "mixed.zip": mixed, "cut.zip": mixed.subarray(0, 50) });
  expect(() => importPack(bench, scratch.path("mixed.zip"))).toThrow("mixed.zip: b.trucepreset is empty.");
  expect(() => importPack(bench, scratch.path("cut.zip"))).toThrow("cut.zip: this is not a zip, or it is damaged.");
  expect(userPresets(bench.plugin)).toEqual([]);
});

test("pull takes what hosts saved, but neither installed presets nor saves older than the project's", async () => {
  scratch.write({ "presets/edited.preset": 'name = "Edited"\nuuid = "abc"' });
  const saved = sample("pedalboard.vstpreset");
  writeTree(hostDir, {
    "Live/New.vstpreset": saved,
    "Edited.vstpreset": saved,
    "Installed.vstpreset": sample("v1.vstpreset"),
  });
  utimesSync(join(hostDir, "Edited.vstpreset"), 1000, 1000);
  saveUserPreset(bench.plugin, "Mine", stateWith(0.3));
  const puller = new Puller(bench, {});
  await puller.pull();
  const levels = () => Object.fromEntries(bench.library().map(({ name, values }) => [name, values[0]]));
  expect(levels()).toEqual({ Edited: 1, Mine: 0.3, New: 0.25 });
  expect(await puller.pull()).toEqual([]);
  utimesSync(scratch.path("presets/edited.preset"), 1, 1);
  utimesSync(join(hostDir, "Edited.vstpreset"), 2000, 2000);
  expect(await puller.pull()).toMatchObject([{ action: "updated", name: "Edited" }]);
  expect(levels().Edited).toBe(0.25);
});

describe("the command line", () => {
  test("imports, lists and renders", async () => {
    scratch.write({ "in.wav": floatWav([[1, 1]]) });
    expect((await scratch.truce(["preset", "import", "full.preset", "--category", "Keys"])).stdout).toMatch(
      /^Added presets\/Keys\//,
    );
    expect(await scratch.json(["preset", "list"])).toMatchObject({
      presets: [{ plugin: "probe", scope: "factory", name: FULL_NAME, category: "Keys" }],
    });
    await scratch.json([
      "render",
      "-i",
      "in.wav",
      "-o",
      "out.wav",
      "--tail",
      "0",
      "--preset",
      FULL_NAME,
      "--set",
      "level=2",
    ]);
    expect([...(readWav(scratch.path("out.wav")).channels[0] ?? [])]).toEqual([5, 5]);
  });

  test("says how an action is written", async () => {
    const { exitCode, stderr } = await scratch.truce(["preset", "convert", "full.preset"]);
    expect([exitCode, stderr.split("\n")[0]]).toEqual([2, "Write it as: truce preset convert <in> <out>"]);
  });

  test("pull --watch takes a preset that is saved later", async () => {
    const child = startCli(["preset", "pull", "--watch"], { cwd: scratch.root, env: scratch.env });
    try {
      for await (const line of child.iterable({ from: "stdout" })) {
        if (line.startsWith("Watching")) saveUserPreset(bench.plugin, "Later", stateWith(0.3));
        if (line.startsWith("Added")) child.kill();
      }
    } finally {
      child.kill();
    }
    await vi.waitFor(() => expect(readdirSync(scratch.path("presets"))).toEqual(["later.preset"]));
  });
});
