// One project in which every name, and the folder, holds whatever means something to a language that we generate.
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { FORMATS } from "../../cli/formats/index.js";
import { type Bundle, pluginProject, pluginToml } from "../support/index.js";
import { Host, idOf } from "../wrappers/host.js";
import { pluginWith } from "./support.js";

const ODD = `é 音 🎛 "a" 'b' $HOME %s & <i> {{x}} \\n ??/ ??=`;
const [NAME, VENDOR, PARAM, CHOICE, PRESET] = ["Name", "Maker", "Mode", "Choice", "Preset"].map(
  (word) => `${word} ${ODD}`,
);
/** A slash starts a subgroup. */
const GROUP = `Group ${ODD.replace("/", "(")}`;
const quoted = JSON.stringify;

const project = pluginProject("");
project.root = join(project.sandbox, `Folder ${ODD.replace("/", "(")} #1`);
project.write({
  "truce.toml": pluginToml({ name: NAME }).replace('"Example"', () => quoted(VENDOR)),
  "package.json": '{ "version": "1.2.3" }',
  "src/plugin.ts": pluginWith(
    `mode: EnumParam = enumParam({ id: "mode", name: ${quoted(PARAM)}, group: ${quoted(GROUP)}, choices: ["Plain", ${quoted(CHOICE)}] });
     cutoff: FloatParam = floatParam({ id: "cutoff", min: 20, max: 20000, unit: "Hz" });`,
  ),
  "presets/odd.preset": `name = ${quoted(PRESET)}\ncategory = ${quoted(GROUP)}\n[params]\nmode = ${quoted(CHOICE)}\ncutoff = 1500`,
});
const ALL_FORMATS = FORMATS.map(({ id }) => `--${id}`);
let bundles: Bundle[];

beforeAll(async () => {
  bundles = await project.build(...ALL_FORMATS);
});

test.each(["clap", "vst3", "lv2"])("a %s host gets them as typed", (format) =>
  Host.with(bundles.find((bundle) => bundle.format === format).path, async (host) => {
    const plugin = await host.create();
    const described = await plugin.describe();
    expect(described).toMatchObject({ name: NAME, vendor: VENDOR });
    expect(described.params.find(({ id }) => id === idOf("mode"))).toMatchObject({
      name: PARAM,
      ...(format !== "lv2" && { group: GROUP }),
    });
    expect([await plugin.format("mode", 1), await plugin.parse("mode", CHOICE)]).toEqual([CHOICE, 1]);
  }),
);

test("the plugins validate, and the app says its name", async () => {
  await project.json(["validate", "--no-build"], {
    env: { CLAP_VALIDATOR: undefined, PLUGINVAL: undefined },
  });
  const { binary } = bundles.find(({ format }) => format === "standalone");
  expect(execFileSync(binary, ["--help"], { encoding: "utf8", env: project.env })).toContain(NAME);
});

test("the web player's page holds the name as text", async () => {
  await project.json(["build", "--web"]);
  const page = project.read("target/web/probe/index.html");
  const title = /<title>([^<]*)<\/title>/.exec(page)?.[1];
  expect(title?.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))).toContain(NAME);
  expect(page).not.toContain("<i>");
});

test("--set takes any case, a unit and a decimal comma", async () => {
  const shoot = (...flags: string[]) => project.truce(["screenshot", "--out", "editor.png", ...flags]);
  await project.json(["screenshot", "--out", "editor.png", "--set", `mode=${CHOICE}`, "--set", "cutoff=1500"]);
  expect((await shoot("--check", "--set", `MODE=${CHOICE.toUpperCase()}`, "--set", "Cutoff=1,5 KHZ")).exitCode).toBe(0);
  expect((await shoot("--check", "--set", `mode=${CHOICE}`, "--set", "cutoff=1,6 kHz")).exitCode).toBe(1);
});

test.skipIf(process.platform !== "linux")("the tarball installs what truce install does", async () => {
  const listing = (home: string) =>
    readdirSync(home, { recursive: true })
      .filter((path) => /\.(clap|so|vstpreset|ttl)$/.test(path))
      .sort();
  await project.json(["install", "--no-build", "--clap", "--vst3", "--lv2"]);
  const { packages } = await project.json([
    "package",
    "--host-only",
    "--installer",
    "tar",
    "--formats",
    "clap,vst3,lv2",
  ]);
  const [unpacked, HOME] = [project.path("unpacked"), project.path("another home")];
  for (const folder of [unpacked, HOME]) mkdirSync(folder);
  execFileSync("tar", ["xzf", "-", "--strip-components=1"], { cwd: unpacked, input: readFileSync(packages[0].path) });
  execFileSync("sh", ["install.sh", "--user"], { cwd: unpacked, env: { PATH: process.env.PATH, HOME } });
  expect(listing(HOME)).toEqual(listing(project.home));
  expect(listing(HOME).filter((path) => path.endsWith(".vstpreset"))).toHaveLength(1);
});
