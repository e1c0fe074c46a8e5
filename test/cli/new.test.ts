import { mkdirSync, readdirSync, realpathSync } from "node:fs";
import { parse } from "@iarna/toml";
import { execa } from "execa";
import { expect, test } from "vitest";
import { packagePath } from "../../cli/support/package-root.js";
import { Scratch, templateProject } from "../support/index.js";

test("a project has its files, and depends on this truce-ts by path", async () => {
  const project = await templateProject("my-gain");
  expect(readdirSync(project.root).sort().join(" ")).toBe(
    ".gitignore README.md node_modules package.json src test truce.toml tsconfig.json vitest.config.js",
  );
  expect(project.read("src/plugin.ts")).toContain("export default class MyGain extends PluginLogic");
  expect(project.read(".gitignore").split("\n")).toEqual(expect.arrayContaining(["target/", ".env"]));
  expect(parse(project.read("truce.toml"))).toMatchObject({
    vendor: { name: "My Company", id: "com.mycompany" },
    plugin: [{ name: "MyGain", bundle_id: "my-gain", category: "effect" }],
  });
  const [protocol, path] = JSON.parse(project.read("package.json")).devDependencies["truce-ts"].split(/:(.*)/);
  expect([protocol, realpathSync(path)]).toEqual(["file", realpathSync(packagePath())]);
});

test("a project builds CLAP, VST3 and an app, unless told otherwise", async () => {
  const scratch = new Scratch();
  await scratch.json(["new", "usual"]);
  const { installed } = await scratch.json(["install", "--dry-run"], { cwd: scratch.path("usual") });
  expect(installed.map(({ format }) => format).sort()).toEqual(["clap", "standalone", "vst3"]);
  expect(parse((await templateProject("plain")).read("truce.toml")).build).toEqual({ formats: ["clap", "vst3"] });
});

test("tsc finds no error in the three templates, and does find a real one", async () => {
  const types = ["--type:keys=instrument", "--type:shift=midi"];
  const project = await templateProject("studio", "--workspace", "gain", "keys", "shift", ...types);
  expect(parse(project.read("truce.toml")).plugin).toMatchObject([
    { bundle_id: "gain", category: "effect", source: "plugins/gain/src/plugin.ts" },
    { bundle_id: "keys", category: "instrument", source: "plugins/keys/src/plugin.ts" },
    { bundle_id: "shift", category: "midi", source: "plugins/shift/src/plugin.ts" },
  ]);

  project.edit("plugins/gain/src/plugin.ts", "buffer.frames", "buffer.frame");
  const tsc = packagePath("node_modules", "typescript", "bin", "tsc");
  const { stdout } = await execa(process.execPath, [tsc, "-p", "."], { cwd: project.root, reject: false });
  expect(stdout.split("\n")).toEqual([expect.stringMatching(/^plugins\/gain\/src\/plugin\.ts.*Did you mean 'frames'/)]);
});

test.each([
  ["Écho d'Or $1 & {x}", "echo-d-or-1-x", "EchoDOr1X"],
  ["Array", "array", "ArrayPlugin "],
  ["808", "808", "Plugin808"],
  ["音", expect.stringMatching(/^plugin-[0-9a-f]{6}$/), "Plugin"],
  ["Float Param", "float-param", "FloatParamPlugin "],
])("the name %j stays as typed", async (name, id, className) => {
  const vendor = '"Müller" \\ & <Söhne> {{x}} ??/';
  const project = await templateProject(name, "--vendor", vendor, "--vendor-id", "de.mueller");
  expect(parse(project.read("truce.toml"))).toMatchObject({
    vendor: { name: vendor, id: "de.mueller" },
    plugin: [{ name, bundle_id: id }],
  });
  expect(JSON.parse(project.read("package.json")).name).toEqual(id);
  expect(project.read("src/plugin.ts")).toContain(`class ${className}`);
});

test("it fills an empty folder, and never overwrites", async () => {
  const scratch = new Scratch({ "taken/notes.txt": "mine" });
  const refused = await scratch.truce(["new", "taken"]);
  expect([refused.exitCode, refused.stderr]).toEqual([1, expect.stringContaining("already exists")]);
  expect(readdirSync(scratch.path("taken"))).toEqual(["notes.txt"]);

  mkdirSync(scratch.path("empty"));
  await scratch.json(["new", "."], { cwd: scratch.path("empty") });
  expect(scratch.read("empty/truce.toml")).toContain('bundle_id = "empty"');
});

test.each([
  [["a", "--vendor-id", "My Company"], /--vendor-id must be a reversed domain name/],
  [["a", "--instrument", "--midi"], /cannot also be provided/],
  [["My", "Gain"], /"Gain" needs --workspace/],
  [["a", "--workspace"], /--workspace needs the plugins' names/],
  [["a", "--workspace", "b", "B"], /Two plugins would be "b"/],
  [["a", "--workspace", "a-b", "ab"], /same file name/],
  [["a", "--workspace", "keys", "--type:key=midi"], /Did you mean "keys"/],
  [["a", "--workspace", "keys", "--type:keys=drum"], /must be effect, instrument or midi/],
])("truce new %j is refused and leaves nothing", async (args, message) => {
  const scratch = new Scratch();
  const { exitCode, stderr } = await scratch.truce(["new", ...args]);
  expect(stderr).toMatch(message);
  expect(exitCode).not.toBe(0);
  expect(readdirSync(scratch.root)).toEqual([]);
});
