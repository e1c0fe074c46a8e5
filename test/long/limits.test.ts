// The limits of docs/safety.md. Time is capped as CPU time, which a busy machine does not stretch.
import { rmSync } from "node:fs";
import { describe, expect, onTestFinished, test } from "vitest";
import { compilePlugin } from "../../cli/compiler/compile.js";
import { encodeState } from "../../cli/host/state-format.js";
import { paramId, stateTag } from "../../cli/project/ids.js";
import { pluginProject, pluginToml, type Scratch } from "../support/index.js";
import { MEGABYTE, pluginWith, truceUnder, writeHuge } from "../trust/support.js";
import { Host } from "../wrappers/host.js";

const CAPS = "ulimit -t 20 && ulimit -d 1048576"; // seconds, and KB
const RENDER = ["render", "--duration", "0.01", "-o", "out.wav"];
const PORTS = ["a", "b", "c", "d", "e"];

async function expectRefusal(project: Scratch, args: string[], message: RegExp) {
  const { all, exitCode } = await truceUnder(CAPS, project, args);
  expect(all).toMatch(message);
  expect(all).not.toMatch(/This is a bug|node:internal/);
  expect(exitCode).toBe(1);
}

const inConstructor = (statement: string) => `constructor() { super(); for (let i = 0; i >= 0; i++) ${statement}; }`;
const layouts = (count: number, step: string) =>
  `busLayouts(): BusLayout[] { const all = new BusLayout(); for (let i = 0; i < ${count}; i++) all.${step}; return [all]; }`;

describe.skipIf(process.platform !== "linux")("past a limit", () => {
  test("a loop that declares parameters without end is stopped at the first too many", async () => {
    const project = pluginProject(pluginWith(inConstructor('floatParam({ id: "p" + i.toString() })')));
    await expectRefusal(project, RENDER, /^src\/plugin\.ts:4: error: a plugin may have 16384 parameters at most/m);
  });

  // These share one compiler, which is far quicker than starting one each.
  test.each([
    [inConstructor('meter({ id: "m" + i.toString() })'), "256 meters at most"],
    [inConstructor('rawFile({ id: "f" + i.toString() })'), "64 file ports at most"],
    [inConstructor("feed(16384)"), "16 feeds at most"],
    [layouts(17, 'output("Out", 1)'), "16 buses each way at most"],
    [layouts(1, 'output("Out", 65)'), "64 channels each way at most"],
    [layouts(9, 'flexibleInput("In", [1, 2])'), "256 arrangements at most"],
    [inConstructor("new Uint8Array(100 << 20)"), "Out of memory"],
    [
      'p: FloatParam = floatParam({ id: "p" }); layout(): Layout { for (let i = 0; i >= 0; i++) knob(this.p); return grid([]); }',
      "over 4096 widgets",
    ],
  ])("declaration %# is refused", async (members, message) => {
    const project = pluginProject(pluginWith(members));
    const request = {
      projectRoot: project.root,
      source: project.path("src/plugin.ts"),
      category: "effect",
      assets: [],
    };
    await expect(compilePlugin({ ...request, wasmOnly: true })).rejects.toThrow(
      new RegExp(`^src/plugin.ts:(4:)? .*${message}`),
    );
  });

  const project = pluginProject(
    pluginWith(
      PORTS.map((id) => `${id}: RawFile = rawFile({ id: "${id}" });`).join(" "),
      "buffer.output(0)[0] = <f32>(i32(this.c.loaded) + 2 * i32(this.d.loaded)) / 4;",
    ),
  );

  test.each([
    ["truce.toml", RENDER, /^truce\.toml: this is over 64 MB/m],
    ["src/plugin.ts", RENDER, /^src\/plugin\.ts: this is over 64 MB/m],
    ["a.preset", [...RENDER, "--preset", "a.preset"], /a\.preset: this is over 64 MB/],
    ["a.vstpreset", [...RENDER, "--preset", "a.vstpreset"], /a\.vstpreset: this preset is larger than 256 MB/],
    ["a.zip", ["preset", "import", "a.zip"], /a\.zip: this is over 1 GB/],
    ["a.mid", [...RENDER, "--midi", "a.mid"], /a\.mid: this is over 64 MB/],
    ["a.state", [...RENDER, "--state", "a.state"], /a\.state: this state is larger than 256 MB/],
  ])("%s of 5 GB is not read", async (path, args, message) => {
    const before = project.exists(path) ? project.read(path) : undefined;
    onTestFinished(() => (before ? project.write({ [path]: before }) : rmSync(project.path(path))));
    writeHuge(project, path, 5000 * MEGABYTE);
    await expectRefusal(project, args, message);
  });

  test("nor is a device that never ends", () =>
    expectRefusal(project, [...RENDER, "--state", "/dev/zero"], /larger than 256 MB/));

  test("assets count together", async () => {
    const heavy = pluginProject(pluginWith(""), { toml: 'assets = ["a", "b"]' });
    for (const name of ["a", "b"]) writeHuge(heavy, name, 257 * MEGABYTE);
    await expectRefusal(heavy, RENDER, /^truce\.toml:9: the assets come to more than 512 MB/m);
  });

  test("of five files of 253 MB three load, and the song still opens; five that fit all load", async () => {
    writeHuge(project, "large.bin", 253 * MEGABYTE);
    const refusal = "the plugin's files come to more than 768 MB";

    const paths = new Map(PORTS.map((id) => [paramId(id), project.path("large.bin")]));
    const state = encodeState(stateTag("com.example.probe"), {
      version: 1,
      values: new Map(),
      custom: new Uint8Array(),
      paths,
    });
    const host = await Host.start(await project.bundle("clap"));
    const plugin = await host.create();
    expect(await plugin.load(state)).toBe(true);
    const { outputs } = await (await plugin.activate()).process({ frames: 1 });
    writeHuge(project, "large.bin", 160 * MEGABYTE);
    expect(await plugin.load(state)).toBe(true);
    const withAllFive = await plugin.process({ frames: 1 });
    await host.close();
    expect([outputs[0][0], withAllFive.outputs[0][0]]).toEqual([0.25, 0.75]);
    expect(host.stderr).toContain(refusal);
  });

  test("a wrong line far down a long list is found at once", async () => {
    const assets = Array.from({ length: 5000 }, (_, i) => `  "samples/${i}.wav",\n`).join("");
    const long = pluginProject("", { files: { "truce.toml": pluginToml({ toml: `assets = [\n${assets}  1,\n]` }) } });
    await expectRefusal(long, RENDER, /^truce\.toml:5010: each item of assets must be text/m);
  });
});

test("with no layout(), the most parameters and megabytes of choices build, with a smaller editor", async () => {
  const project = pluginProject(
    pluginWith(`constructor() {
      super();
      const choices: string[] = [];
      for (let i = 0; i < 3000; i++) choices.push(i.toString().repeat(200));
      enumParam({ id: "many", choices });
      for (let i = 1; i < 16384; i++) floatParam({ id: "p" + i.toString(), name: i < 1000 ? i.toString().repeat(500) : "" });
    }`),
  );
  const { warnings } = await project.json(["screenshot", "--out", "editor.png"]);
  expect(warnings).toEqual([
    expect.stringContaining("shows only the first 1000 of 16384 parameters"),
    expect.stringContaining('no room to list the choices of "many"'),
  ]);
  expect(project.exists("editor.png")).toBe(true);
});
