import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { WclapModule } from "../../cli/formats/wclap/module.js";
import { WclapPlugin } from "../../cli/formats/wclap/plugin.js";
import { encodeState } from "../../cli/host/state-format.js";
import { paramId, stateTag } from "../../cli/project/ids.js";
import { packagePath } from "../../cli/support/package-root.js";
import type { Verdict } from "../../cli/validate/validate.js";
import { built, project } from "./fixture.js";

function load() {
  const reports: string[] = [];
  const module = new WclapModule(readFileSync(built.binary), (text) => reports.push(text));
  return { module, report: () => reports.join(""), start: () => new WclapPlugin(module).activate(48000, 64) };
}

const set = (key: string, value: number, at = 0) => ({ at, id: paramId(key), value });
const ones = (frames: number) => ({ frames, inputs: [new Float32Array(frames).fill(1)] });

test("the bundle is a folder with module.wasm, which needs nothing but WASI", () => {
  expect([basename(built.path), readdirSync(built.path)]).toEqual(["Prøbe 高.wclap", ["module.wasm"]]);
  const module = new WebAssembly.Module(readFileSync(built.binary));
  expect(
    WebAssembly.Module.exports(module)
      .map(({ name, kind }) => `${kind} ${name}`)
      .sort(),
  ).toEqual([
    "function _initialize",
    "function malloc",
    "global clap_entry",
    "memory memory",
    "table __indirect_function_table",
  ]);
  expect(new Set(WebAssembly.Module.imports(module).map((each) => each.module))).toEqual(
    new Set(["wasi_snapshot_preview1"]),
  );
});

test("it is the same for every target and CPU", async () => {
  const bundles = await project.build(
    "--wclap",
    "--target",
    "macos-universal",
    "--target",
    "windows-x64",
    "--target-cpu",
    "v4",
  );
  const ours = readFileSync(built.binary);
  expect(bundles.map(({ binary }) => readFileSync(binary).equals(ours))).toEqual([true, true]);
});

test("it installs where WCLAP hosts look, and uninstalls", async () => {
  const folder = join(project.home, ".wclap");
  await project.json(["install", "--wclap", "--user"]);
  expect(readdirSync(folder, { recursive: true })).toEqual(["Prøbe 高.wclap", "Prøbe 高.wclap/module.wasm"]);
  await project.json(["uninstall", "--wclap", "--user", "--yes"]);
  expect(readdirSync(folder)).toEqual([]);
});

test("validate passes it, and fails a module that breaks the conventions", async () => {
  const { results } = await project.json<{ results: Verdict[] }>(["validate", "--wclap"]);
  expect(results).toMatchObject([{ format: "wclap", status: "passed" }]);
  const whole = readFileSync(built.binary);
  writeFileSync(built.binary, Buffer.from(whole.toString("latin1").replace("\x06malloc", "\x06malice"), "latin1"));
  const { exitCode, output } = await project.truce(["validate", "--wclap", "--no-build"]);
  writeFileSync(built.binary, whole);
  expect([exitCode, output]).toEqual([1, expect.stringContaining("load: it does not export malloc")]);
});

test.for([
  ["index", 100000, /plugin\.ts:\d+: Index out of range/],
  ["depth", 10000000, /Too much recursion/],
] as const)("a fault through %s gives silence and a report, and then it recovers", ([key, value, message]) => {
  const { start, report } = load();
  const { outputs } = start().play({ ...ones(9600), events: [set(key, value, 64), set(key, 0, 128)] });
  expect([63, 64, 9599].map((frame) => outputs[0]?.[frame])).toEqual([1, 0, 1]);
  expect(report()).toMatch(message);
});

test("a file port reads what the host shares", async () => {
  const paths = new Map([[paramId("offset"), "/plugin/öffset.bin"]]);
  const state = encodeState(stateTag("com.example.probe"), {
    version: 1,
    values: new Map(),
    custom: new Uint8Array(),
    paths,
  });
  project.write({ "shared/öffset.bin": Uint8Array.of(3), state });
  // Node 20's WASI can crash when V8 calls it by the fast path.
  const args = [
    "--no-turbo-fast-api-calls",
    packagePath("test", "wclap", "with-files.mjs"),
    built.binary,
    "shared",
    "state",
  ];
  expect((await execa(process.execPath, args, { cwd: project.root })).stdout).toBe("3");
});

test("subnormals do not reach the host", () => {
  const inputs = [Float32Array.of(2e-38, 1e-30)];
  const { outputs } = load()
    .start()
    .play({ frames: 2, inputs, events: [set("level", 0.25)] });
  expect(outputs[0]).toEqual(Float32Array.of(0, 1e-30 / 4));
});

test("memory is used again, and comes back clean", () => {
  const { module, start } = load();
  const sizes = Array.from({ length: 40 }, () => {
    const plugin = start();
    expect(plugin.play(ones(1)).outputs[0]?.[0]).toBe(1);
    plugin.destroy();
    return module.bytes.length;
  });
  expect(Math.max(...sizes)).toBeLessThan(1.1 * Math.min(...sizes));
});

test("running out of memory is a fault like any other, and a full module refuses another instance", () => {
  const { start, report } = load();
  const plugin = start();
  expect(plugin.activate(12345, 64).play(ones(1)).outputs[0]?.[0]).toBe(0);
  expect(report()).toContain("Out of memory");

  const others: WclapPlugin[] = [];
  expect(() => {
    while (others.length < 1000) others.push(start());
  }).toThrow(/could not be created|malloc failed/);
  expect(others[12]?.play(ones(1)).outputs[0]?.[0]).toBe(1);
});
