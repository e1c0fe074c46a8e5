// .preset files.
import { chmodSync, readFileSync, rmSync, statSync } from "node:fs";
import { beforeAll, beforeEach, describe, expect, test } from "vitest";
import { decodeState } from "../../cli/host/state-format.js";
import type { Workbench } from "../../cli/preset-tools/workbench.js";
import { readLibrary } from "../../cli/presets/factory.js";
import { factoryFolder, userFolder } from "../../cli/presets/folders.js";
import { presetUnits } from "../../cli/presets/units.js";
import { paramId } from "../../cli/project/ids.js";
import { loadProject } from "../../cli/project/project.js";
import { type Files, pluginToml, Scratch } from "../support/index.js";
import { FULL, FULL_NAME, FULL_VALUES, openBench, probeProject, TAG } from "./fixtures.js";

const scratch = probeProject();
let bench: Workbench;

beforeAll(async () => {
  bench = await openBench(scratch);
});
beforeEach(() => rmSync(scratch.path("presets"), { recursive: true, force: true }));

function read(files: Files) {
  scratch.write(Object.fromEntries(Object.entries(files).map(([path, text]) => [`presets/${path}`, text])));
  return bench.library();
}
const withParams = (lines: string) => read({ "a.preset": `name = "A"\n[params]\n${lines}` });

test("reads every key", () => {
  const [preset] = read({ "a.preset": `${FULL}[files]\ntable = "/tables/é.bin"` });
  expect(preset).toMatchObject({
    ...{ name: FULL_NAME, uuid: "9a2f6c1e-3b44-4f1d-9b7a-1de0c4a51b22", category: "Leads", author: "Zoë" },
    ...{ comment: "Two\nlines", tags: ["warm", "a, b"], isDefault: false, values: FULL_VALUES },
  });
  expect(decodeState(TAG, preset?.state ?? new Uint8Array())).toEqual({
    version: 2,
    values: new Map(bench.manifest.params.map(({ id }, index) => [id, FULL_VALUES[index]])),
    custom: Uint8Array.of(3),
    paths: new Map([[paramId("table"), "/tables/é.bin"]]),
  });
});

test.each([
  ["", [1, 1000, 1, 0, 0]],
  ['cutoff = "1.1 kHz"', [1, 1100, 1, 0, 0]],
  ['cutoff = "1,1 KHZ"\nlevel = "0,125"', [0.125, 1100, 1, 0, 0]],
  ['cutoff = "440hz"', [1, 440, 1, 0, 0]],
  ['wave = "saw"\nmono = "On"\nlevel = "0.5"', [0.5, 1000, 1, 1, 1]],
  [`wave = 2\nmono = 1\n${paramId("voices")} = 8.0`, [1, 1000, 8, 2, 1]],
])("takes the values %j", (lines, values) => {
  expect(withParams(lines)[0]?.values).toEqual(values);
});

test.each([
  ["levle = 1", 'unknown parameter "levle". Did you mean "level"?'],
  ["Cutoff = 100", 'unknown parameter "Cutoff". Did you mean "cutoff"?'],
  ["xyzzy = 1", 'unknown parameter "xyzzy". The plugin has level, cutoff, voices, wave, mono.'],
  ["bypass = true", 'unknown parameter "bypass". Bypass is no part of a preset.'],
  ['author = "Me"', 'unknown parameter "author". Move the line above [params].'],
  ["level = 2.01", "level must be a number from 0 to 2. It is 2.01."],
  ["level = nan", "level must be a number from 0 to 2. It is NaN."],
  ["level = true", "level must be a number from 0 to 2. It is true."],
  ['level = ""', 'level must be a number from 0 to 2. It is "".'],
  ["level = [1]", "level must be a number from 0 to 2. It is a list."],
  ['cutoff = "100 ms"', 'cutoff must be a number from 20 to 20000 Hz. It is "100 ms".'],
  ['cutoff = "1,000"', 'cutoff must be a number from 20 to 20000 Hz. It is "1,000".'],
  ["voices = 1.5", "voices must be a whole number from 1 to 8. It is 1.5."],
  ["mono = 2", "mono must be true or false. It is 2."],
  ['wave = "Sin"', 'wave must be one of "Sine", "Saw", "Carré", or a position from 0 to 2. It is "Sin". Did you mean'],
])("refuses %s", (line, message) => {
  expect(() => withParams(line)).toThrow(`presets/a.preset:3: ${message}`);
});

test.each([
  ["", "1: there is no name."],
  ['name = " "', "1: name must be one line of text"],
  ['name = "A"\nlevel = 1', '2: unknown key "level". Put it under a [params] line.'],
  ['name = "A"\n[param]\nlevel = 1', '2: unknown key "param". Did you mean "params"?'],
  ['name = "A"\ntags = "warm"', "2: tags must be a list of text"],
  ['name = "A"\ndefault = "yes"', "2: default must be true or false"],
  ['name = "A"\nextra = "not base64!"', "2: extra must be base64"],
  ['name = "A"\nuuid = ""', "2: uuid must be letters, digits and hyphens"],
  ['name = "A"\nstate_version = 3', "2: state_version must be a whole number up to the plugin's, 2."],
  ['name = "A"\n[files]\ntable = "t.bin"', "3: table must be an absolute path"],
  ['name = "A"\n[files]\ncab = "/t.bin"', '3: unknown file port "cab". The plugin has table.'],
  [`name = "A"\n[params]\n${paramId("mono")} = 1\nmono = 0`, "4: mono is set twice."],
  ["name = Warm Pad", "1: "],
])("refuses the file %j, and leaves it alone", (text, message) => {
  expect(() => read({ "a.preset": text })).toThrow(`presets/a.preset:${message}`);
  expect(scratch.read("presets/a.preset")).toBe(text);
});

test.each([
  ['name = "A"\nuuid = "x"', 'name = "B"\nuuid = "X"', "b.preset:2: this uuid is also at presets/a.preset:2."],
  ['name = "A/b"', 'name = "a:B"', 'b.preset:1: "a:B" gives the same file name as the preset at presets/a.preset:1.'],
  ['name = "A"\ndefault = true', 'name = "B"\ndefault = true', "b.preset:2: there is already a default preset"],
])("refuses %j beside %j", (a, b, message) => {
  expect(() => read({ "a.preset": a, "b.preset": b })).toThrow(message);
});

test("orders by category and name, with the default's first", () => {
  const presets = read({
    "Bass/1.preset": 'name = "Pad 10"',
    "Bass/2.PRESET": 'name = "pad 2"',
    "Pads/1.preset": 'name = "Pad 10"',
    "Pads/2.preset": 'name = "Zed"\ndefault = true',
    "Pads/3.preset": 'name = "Loose"\ncategory = ""',
    "Pads/._1.preset": "\0\u0005",
  });
  const order = ["/Loose", "Pads/Zed", "Pads/Pad 10", "Bass/pad 2", "Bass/Pad 10"];
  expect(presets.map(({ category, name }) => `${category}/${name}`)).toEqual(order);
});

describe("a missing uuid", () => {
  const UUID = "086505c9-cde6-88e1-abeb-fac3e54e816f";
  const utf16 = (text: string) => Buffer.from(text, "utf16le");

  test.each([
    ["UTF-8", "\n", (text: string) => Buffer.from(text)],
    ["UTF-8 with a mark", "\r\n", (text: string) => Buffer.from(`\ufeff${text}`)],
    ["UTF-16", "\r\n", (text: string) => utf16(`\ufeff${text}`)],
    ["big-endian UTF-16 with no mark", "\r", (text: string) => utf16(text).swap16()],
  ])("is added to %s, which keeps every other byte", (_, ending, encode) => {
    const file = (...lines: string[]) => encode(["# Né 😀", "", ...lines, 'name = "Né" # mine'].join(ending));
    scratch.write({ "presets/a.preset": file() });
    chmodSync(scratch.path("presets/a.preset"), 0o640);
    expect(bench.library()).toMatchObject([{ name: "Né", uuid: UUID, stamped: true }]);
    expect(readFileSync(scratch.path("presets/a.preset"))).toEqual(file(`uuid = "${UUID}"`));
    expect(statSync(scratch.path("presets/a.preset")).mode & 0o777).toBe(0o640);
    expect(bench.library()).toMatchObject([{ uuid: UUID, stamped: false }]);
  });

  test("is never one that a renamed file has", () => {
    const [fresh] = read({ "a.preset": 'name = "A"', "b.preset": `name = "B"\nuuid = "${UUID}"` });
    expect(fresh?.uuid).toMatch(/^[0-9a-f-]{36}$/);
    expect(fresh?.uuid).not.toBe(UUID);
  });
});

test("a preset in the binary costs its name, 54 bytes, and 12 for each value that is not the initial one", async () => {
  const [unit] = presetUnits(bench.plugin, bench.manifest, withParams("level = 0\nvoices = 1"), []);
  const files = unit && "files" in unit.source ? await unit.source.files() : {};
  expect(Object.values(files).join("")).toContain(`offsets[] = {0,${"A".length + 54 + 12}}`);
});

describe("folders", () => {
  const other = (keys = "") => `\n[[plugin]]\nname = "Other"\nbundle_id = "other"\ncategory = "effect"\n${keys}`;
  const open = (toml: string, files: Files = {}) =>
    loadProject(new Scratch({ "truce.toml": pluginToml({ toml }), ...files }).root, () => {});

  test.each([
    ["", ["presets"]],
    [other('source = "src/other.ts"'), ["presets/probe", "presets/other"]],
    [`crate = "a"${other('source = "plugins/b/src/plugin.ts"')}`, ["plugins/a/presets", "plugins/b/presets"]],
    ['[plugin.presets]\nfactory_dir = "sounds\\\\factory"', ["sounds/factory"]],
    ['crate = "a"\n[plugin.presets]\nfactory_dir = "sounds"', ["plugins/a/sounds"]],
  ])("%j", async (toml, folders) => {
    const project = await open(toml);
    expect(project.plugins.map((plugin) => factoryFolder(project, plugin))).toEqual(
      folders.map((folder) => `${project.root}/${folder}`),
    );
  });

  test.each([
    [other(), "presets/a.preset: this preset belongs to no plugin. Move it to its plugin's folder: presets/probe/,"],
    ['[plugin.presets]\nfactory_dir = "sonuds"', "truce.toml:9: there is no folder sonuds."],
  ])("presets are not left behind in silence: %j", async (toml, message) => {
    const project = await open(toml, { "presets/a.preset": 'name = "A"' });
    const warnings: string[] = [];
    project.warn = (warning) => warnings.push(warning);
    expect(readLibrary(project, project.plugins[0], bench.manifest)).toEqual([]);
    expect(warnings).toEqual([expect.stringContaining(message)]);
  });

  test("user_dir cannot lead out of the user's folder", async () => {
    const { plugins } = await open('[plugin.presets]\nuser_dir = "../x"');
    expect(() => plugins.map(userFolder)).toThrow("truce.toml:9: user_dir must be");
  });
});
