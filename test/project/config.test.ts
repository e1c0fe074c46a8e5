import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { knownKeys } from "../../cli/project/config.js";
import { loadProject, selectPlugins } from "../../cli/project/project.js";
import { UserError } from "../../cli/support/errors.js";
import { packagePath } from "../../cli/support/package-root.js";
import { type Files, pluginToml, Scratch } from "../support/index.js";

async function load(toml: string | Uint8Array, files: Files = {}) {
  const scratch = new Scratch({ "truce.toml": toml, ...files });
  const warnings: string[] = [];
  const project = await loadProject(scratch.root, (message) => warnings.push(message));
  return { scratch, project, plugin: project.plugins[0], warnings };
}

/** Its [[plugin]] is on line 5, and `lines` start at line 9. */
const withLines = (lines: string) => pluginToml({ toml: lines });
const second = (name: string, id: string) =>
  withLines(`[[plugin]]\nname = "${name}"\nbundle_id = "${id}"\ncategory = "effect"`);

test("truce.toml.example loads with no warning and has every key", async () => {
  const text = readFileSync(packagePath("truce.toml.example"), "utf8");
  const { project, warnings } = await load(text);
  expect(warnings).toEqual([]);

  const has = (value: unknown, [key, ...rest]: readonly (string | number)[]): boolean => {
    if (key === undefined || value === undefined) return value !== undefined;
    return Array.isArray(value) ? value.some((item) => has(item, rest)) : has(Object(value)[key], rest);
  };
  expect(knownKeys().filter((path) => !has(project.config, path))).toEqual([]);
});

describe("defaults", () => {
  test("source, crate and version", async () => {
    const plain = await load(pluginToml(), { "package.json": '\ufeff{ "version": "2.1.0" }' });
    expect(plain.plugin).toMatchObject({ id: "com.example.probe", version: "2.1.0" });
    expect(plain.plugin.source).toBe(plain.scratch.path("src/plugin.ts"));

    const rust = await load(withLines('crate = "my-crate"\nversion = "3.0.0"'));
    expect(rust.plugin.source).toBe(rust.scratch.path("plugins/my-crate/src/plugin.ts"));
    expect(rust.plugin.version).toBe("3.0.0");
    expect(selectPlugins(rust.project, ["my-crate", "probe", "PROBE"])).toEqual([rust.plugin]);
    expect(() => selectPlugins(rust.project, ["prob"])).toThrow('Did you mean "probe"?');
  });

  test.each([
    ["effect", "", 0, 0],
    ["instrument", "", 1, 0],
    ["note_effect", "", 1, 1],
    ["effect", "midi_input_ports = 3\nmidi_output = true", 3, 1],
    ["midi", "midi_output = false", 1, 0],
  ])("note ports of %s with %j", async (category, toml, noteInputPorts, noteOutputPorts) => {
    expect((await load(pluginToml({ category, toml }))).plugin).toMatchObject({ noteInputPorts, noteOutputPorts });
  });

  test("an asset is named as listed, with forward slashes", async () => {
    const { plugin, scratch } = await load(withLines("assets = ['ir\\cab.wav']"));
    expect(plugin.assets).toEqual([{ name: "ir/cab.wav", path: scratch.path("ir", "cab.wav") }]);
  });

  test.each([
    ["Dry/Wet: 2", "Dry-Wet- 2"],
    ["..a<>b?. ", "a-b"],
    ["Aux", "Aux_"],
    ["音 🎛", "音 🎛"],
  ])("the name %j gives the file name %j", async (name, stem) => {
    expect((await load(pluginToml({ name }))).plugin).toMatchObject({ name, fileStem: stem });
  });
});

test("what older and looser Rust projects wrote loads", async () => {
  const toml = pluginToml({ toml: 'fourcc = "Longer"' })
    .replace("bundle_id", "suffix")
    .replace("[vendor]", '[vendor]\nau_manufacturer = "Example Project"');
  const { plugin, warnings } = await load(toml);
  expect(plugin.id).toBe("com.example.probe");
  expect(warnings).toEqual(["truce.toml:8: suffix is the old name of bundle_id. Rename it."]);
});

describe("encodings", () => {
  const text = pluginToml({ name: "Écho 音", toml: 'description = """a\nb"""' });
  test.each([
    ["a byte-order mark", Buffer.from(`\ufeff${text}`)],
    ["CRLF", Buffer.from(text.replaceAll("\n", "\r\n"))],
    ["CR", Buffer.from(text.replaceAll("\n", "\r"))],
    ["UTF-16 LE", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["UTF-16 BE", Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
    ["UTF-16 with no mark", Buffer.from(text, "utf16le")],
  ])("%s", async (_form, bytes) => {
    expect((await load(bytes)).plugin.config).toMatchObject({ name: "Écho 音", description: "a\nb" });
  });

  test("a legacy code page is refused by line", async () => {
    const bytes = Buffer.from(pluginToml({ name: "Écho" }), "latin1");
    await expect(load(bytes)).rejects.toThrow(/^truce\.toml:6: .*Save the file with the UTF-8 encoding/);
  });

  test(".env is read likewise, and stays out of the environment", async () => {
    const env = Buffer.from('\ufeff# local\r\nexport MY_TOOL="tools/é"\r\n', "utf16le");
    const { project, scratch } = await load(pluginToml(), { ".env": env });
    expect(project.settings.path("MY_TOOL")).toBe(scratch.path("tools", "é"));
    expect(process.env.MY_TOOL).toBeUndefined();
  });
});

test("unknown keys and categories warn, by line", async () => {
  const toml = 'assets = [\n  "a",\n]\ndescripton = "x"\npresets.factory = "y"\nemail = "z"\n[automaton]';
  expect((await load(pluginToml({ category: "reverb", toml }))).warnings).toEqual([
    'truce.toml:12: unknown key "descripton" in [[plugin]] is ignored. Did you mean "description"?',
    'truce.toml:13: unknown key "factory" in [plugin.presets] is ignored. Did you mean "factory_dir"?',
    'truce.toml:14: unknown key "email" in [[plugin]] is ignored. It belongs in [vendor].',
    'truce.toml:15: unknown key "automaton" is ignored. Did you mean "automation"?',
    expect.stringMatching(/^truce\.toml:8: unknown category "reverb" is taken as "effect"/),
  ]);
});

test.each([
  [withLines('midi_input = "yes"'), /^truce\.toml:9: midi_input must be true or false.* It is "yes"/],
  [withLines("state_version = -1"), /^truce\.toml:9: state_version must be a whole number from 0 to 4294967295/],
  [withLines("state_version = 99999999999999999"), /^truce\.toml:9: state_version must be a whole number/],
  [withLines('assets = [\n"a",\n2]'), /^truce\.toml:11: each item of assets must be text/],
  [withLines('assets = ["/a.wav"]'), /^truce\.toml:9: .*is absolute/],
  [withLines('assets = ["a", "a"]'), /^truce\.toml:9: .*listed twice/],
  [withLines("midi_input = false\nmidi_input_ports = 2"), /^truce\.toml:9: .*contradicts midi_input_ports = 2/],
  [withLines("midi2_output = true"), /^truce\.toml:9: .*no MIDI output/],
  [withLines('[packaging]\npreferred_scope = "all"'), /^truce\.toml:10: .*"user", "system" or "ask"/],
  [withLines('[[suite]]\nname = "S"\nbundle_id = "s"\nplugins = ["prob"]'), /^truce\.toml:12: .*Did you mean "probe"/],
  [withLines("description = loud"), /^truce\.toml:9: .*Put text in quotes/],
  [withLines("description = “loud”"), /^truce\.toml:9: .*straight quotes/],
  [withLines('description = "loud\nurl = "x"'), /^truce\.toml:9: Unterminated string/],
  [withLines('source = "src\\plugin.ts"'), /^truce\.toml:9: .*forward slashes/],
  [withLines("midi_input = True"), /^truce\.toml:9: .*lower case/],
  [withLines('name = "Again"\nurl = "x"'), /^truce\.toml:9: .*Keep one of the two/],
  [pluginToml({ bundleId: "My Gain" }), /^truce\.toml:7: bundle_id must be lower-case/],
  [pluginToml({ category: "instrumnet" }), /^truce\.toml:8: .*Did you mean "instrument"/],
  [pluginToml({ name: "???" }), /^truce\.toml:6: .*cannot name a file/],
  [pluginToml().replace('bundle_id = "probe"', ""), /^truce\.toml:5: \[\[plugin\]\] has no bundle_id\. Add a line/],
  [pluginToml().replace("[[plugin]]", "[plugin]"), /^truce\.toml:5: .*double brackets/],
  [pluginToml().replace("[vendor]", "[[vendor]]"), /^truce\.toml:1: vendor must be a table, written \[vendor\]/],
  [second("Other", "probe"), /^truce\.toml:11: bundle_id "probe" is also used at truce\.toml:7/],
  [second("PROBE?", "other"), /^truce\.toml:10: .*same file name as "Probe" at truce\.toml:6/],
  ["", /no \[vendor\] table[\s\S]*no \[\[plugin\]\] table/],
])("wrong file %# names its line and the fix", async (toml, message) => {
  const error = await load(toml).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(UserError);
  expect(error.message).toMatch(message);
});

test("a wrong package.json names its line", async () => {
  await expect(load(pluginToml(), { "package.json": '{\n"version": 1\n}' })).rejects.toThrow(/^package\.json:2: /);
  await expect(load(pluginToml(), { "package.json": '{\n"a": 1,\n}' })).rejects.toThrow(/^package\.json:3: .*JSON/);
});
