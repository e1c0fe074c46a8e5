// What needs no device. test/hosts/standalone.test.ts has the rest.
import { readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { appIcon } from "../../cli/formats/app-icon.js";
import { loadProject } from "../../cli/project/project.js";
import { pluginProject } from "../support/index.js";
import { channelOf, Desk, ICO, OUTPUTS, probeProject, rawFloats } from "./support.js";

const project = probeProject();
let app: string;
beforeAll(async () => {
  [{ binary: app }] = await project.build("--standalone");
});

async function render(desk: Desk, flags: string, env = {}) {
  const { exitCode, all } = await desk.run(app, ["--raw-output", "out.raw", ...flags.split(" ")], env);
  expect([exitCode, all]).toEqual([0, ""]);
  return (channel: number) => channelOf(desk.path("out.raw"), channel, OUTPUTS);
}

test("it renders samples and MIDI, each at its frame", async () => {
  const desk = new Desk();
  const ramp = Array.from({ length: 40 }, (_, frame) => frame / 64);
  desk.write({
    "in.raw": rawFloats(ramp.flatMap((value) => [value, 1])),
    "in.txt": "3 90 40 7f\r\n\n20 f0 7d 01 f7\n21 c2 05\n35 80 40 00\n",
  });
  const channel = await render(
    desk,
    "--raw-input in.raw --buffer 16 --raw-midi-input in.txt --raw-midi-output out.txt",
  );
  expect(channel(0)).toEqual(ramp.map((value) => value / 2));
  expect(channel(1)).toEqual(ramp.map((_, frame) => (frame >= 3 && frame < 35 ? 0.5 : 0)));
  expect(desk.read("out.txt")).toBe("3 90 4c 7f\n20 f0 7d 01 f7\n21 c2 05\n35 80 4c 00\n");
});

test.each([
  ["", {}, [1, 120, 2]],
  ["", { TRUCE_STANDALONE_BPM: "90" }, [1, 90, 1.5]],
  [" --bpm=60", { TRUCE_STANDALONE_BPM: "90" }, [1, 60, 1]],
  [" --transport off", {}, [0, 120, 0]],
])("a second in, with%s and %j, the transport is %j", async (flags, env, expected) => {
  const channel = await render(new Desk(), `--sample-rate 8000 --buffer 1000 --frames 8001${flags}`, env);
  expect([2, 3, 4].map((each) => channel(each).at(-1))).toEqual(expected);
});

test("a preset's sound comes back from saved state, which is refused once damaged", async () => {
  const desk = new Desk();
  desk.write({ "in.raw": rawFloats([1, 1]) });
  expect((await desk.run(app, ["--list-presets"])).stdout).toBe("Soft/Quiet");
  expect((await render(desk, "--raw-input in.raw --preset quiet --save-state é.state"))(0)).toEqual([0.25]);
  expect((await render(desk, "--raw-input in.raw --state é.state"))(0)).toEqual([0.25]);
  desk.write({ "é.state": readFileSync(desk.path("é.state")).subarray(0, -1) });
  expect(await desk.run(app, ["--state", "é.state"])).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining("é.state is damaged"),
  });
});

test.each([
  ["--fast", 2, "There is no option --fast."],
  ["--buffer 7", 2, '--buffer must be a whole number from 16 to 8192, not "7".'],
  ["--bpm nan", 2, "--bpm must be a number from 20 to 999"],
  ["--bus-layout 1", 2, "--bus-layout must be a whole number from 0 to 0"],
  ["--input-enabled maybe", 2, "--input-enabled must be on or off"],
  ["--driver asio", 2, "--driver must be "],
  ["--output --no-window", 2, "--output needs a value"],
  ["--frames 1", 2, "--frames works only with --raw-output."],
  ["--preset loud", 1, 'There is no preset "loud"'],
  ["--raw-output out.raw", 1, "needs a length"],
  ["--raw-output out.raw --raw-input lost.raw", 1, "lost.raw cannot be read."],
  ["--raw-output out.raw --raw-input bad.txt", 1, "must hold whole frames of 2"],
  ["--raw-output out.raw --frames 9 --raw-midi-input bad.txt", 1, "bad.txt:2 must be a frame"],
])("%s exits with %i and writes nothing", async (flags, code, message) => {
  const desk = new Desk();
  desk.write({ "bad.txt": "5 90 40 7f\n4 80 40 00\n" });
  const { exitCode, stderr } = await desk.run(app, flags.split(" "));
  expect([exitCode, stderr, desk.exists("out.raw")]).toEqual([code, expect.stringContaining(message), false]);
});

test("the manual has every flag that --help has", async () => {
  const flags = (await new Desk().run(app, ["--help"])).stdout.match(/(?<=^ {2})--[a-z-]+/gm) ?? [];
  const manual = readFileSync(new URL("../../docs/standalone.md", import.meta.url), "utf8");
  expect(flags).toContain("--list-devices");
  expect(flags.filter((flag) => !new RegExp(`\`${flag}[ \`]`).test(manual))).toEqual([]);
});

test("validate passes it, and fails a plugin that faults at one end of a parameter", async () => {
  expect((await project.truce(["validate", "--standalone"])).exitCode).toBe(0);
  const faulty = pluginProject(`
import { AudioBuffer, EventList, IntParam, intParam, PluginLogic, ProcessContext, ProcessStatus } from "truce-ts/plugin";
export default class Faulty extends PluginLogic {
  tap: IntParam = intParam({ id: "tap", min: 0, max: 4 });
  taps: StaticArray<f32> = new StaticArray<f32>(4);
  process(buffer: AudioBuffer, events: EventList, context: ProcessContext): ProcessStatus {
    buffer.output(0).fill(this.taps[this.tap.value]);
    return ProcessStatus.Normal;
  }
}`);
  const { exitCode, output } = await faulty.truce(["validate", "--standalone"]);
  expect([exitCode, output]).toEqual([1, expect.stringMatching(/parameter-ends.*src\/plugin\.ts:7/s)]);
});

test.each([
  ["windows_icon", "lost.ico", 'there is no file "lost.ico"'],
  ["windows_icon", "cut.ico", '"cut.ico" is not a whole .ico file'],
  ["macos_icon", "package.json", '"package.json" is not a whole .icns file'],
] as const)("a %s of %s is refused at its line", async (key, file, message) => {
  const wrong = probeProject(`${key} = "${file}"`);
  wrong.write({ "cut.ico": ICO.subarray(0, -1) });
  const [plugin] = (await loadProject(wrong.root, () => {})).plugins;
  expect(() => appIcon(plugin, key)).toThrow(`truce.toml:11: ${message}`);
});
