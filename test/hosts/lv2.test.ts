// LV2 bundles in LV2's own tools: lv2_validate, lilv and jalv.
import { cpSync, readFileSync, renameSync } from "node:fs";
import { dirname } from "node:path";
import { execa } from "execa";
import { describe, expect, type TestContext, test, vi } from "vitest";
import { WavReader } from "../../cli/driver/sound/wav-reader.js";
import { encodeState } from "../../cli/host/state-format.js";
import { paramId, stateTag } from "../../cli/project/ids.js";
import { packagePath } from "../../cli/support/package-root.js";
import type { Verdict } from "../../cli/validate/validate.js";
import { wavBytes } from "../dsp/wav-bytes.js";
import { AWKWARD, bundleOf, HOME_URI, project } from "../lv2/fixtures.js";
import { Scratch } from "../support/index.js";
import { expectAgreement, type Fact, headersIn, layoutFacts, structsIn, textOf } from "./abi-facts.js";
import { background, type Env, need, startSession, startXvfb } from "./lv2/session.js";

const [PATCH, TIME] = ["http://lv2plug.in/ns/ext/patch#", "http://lv2plug.in/ns/ext/time#"];
const TABLE = `${HOME_URI}/sampler#file-9c9bdf`;
const PRESET = `${HOME_URI}/sampler#preset-7d4e1d7c-3b0a-4c55-9a53-0d6f4f6a1e01`;
const PATIENTLY = { timeout: 60_000, interval: 100 };

const env = (): Env => ({ ...project.env, LV2_PATH: dirname(bundleOf("effect").path), LC_ALL: "C.UTF-8" });
const session = (context: TestContext, name: string, more: Env = {}) =>
  startSession(context, `${HOME_URI}/${name}`, { ...env(), ...more });

test("our declarations agree with LV2's headers", async (context) => {
  need(context, "/usr/include/lv2/core/lv2.h");
  const ours = headersIn(packagePath("wrappers", "lv2", "abi"));
  const parts = "atom buf-size instance-access midi options patch state time ui urid worker".split(" ");
  const theirs = parts.map((part) => `/usr/include/lv2/${part}/${part}.h`);
  const text = textOf(ours);
  const structs = [...structsIn(text)].map(([type, members]) => [type.replace(/_t$/, ""), members] as const);
  const renamed = { frames: "time.frames", unit: "body.unit", pad: "body.pad" };
  const uris = [...text.matchAll(/#define (LV2_\w+) (LV2_EXTENSION|LV2_UI)\("(.*)"\)/g)].map(([, name, kind, end]) => {
    const start = kind === "LV2_UI" ? "extensions/ui#" : "ext/";
    return `strcmp(${name}, "http://lv2plug.in/ns/${start}${end}")`;
  });
  const numbers = text.match(/LV2_[A-Z_]+(?= = )/g) ?? [];
  expect([structs.length, uris.length, numbers.length]).toEqual([20, 42, 9]);
  const facts = [
    ...structs.flatMap(([type, members]) => layoutFacts(type, type, members, renamed)),
    ...[...uris, ...numbers].map((each): Fact => [each, each]),
  ];
  await expectAgreement(facts, ours, theirs);
});

test("lv2_validate finds nothing wrong, and does find a bad port", async (context) => {
  need(context, "lv2_validate", "sord_validate");
  const { results } = await project.json<{ results: Verdict[] }>(["validate", "--lv2"]);
  expect(results.filter(({ tester, status }) => tester === "lv2_validate" && status === "passed")).toHaveLength(4);

  const copy = new Scratch();
  cpSync(project.root, copy.root, { recursive: true });
  copy.edit("target/bundles/effect.lv2/plugin.ttl", "pprops:logarithmic", "pprops:notOnGUI ; lv2:nonsense 1");
  const { exitCode, output } = await copy.truce(["validate", "--lv2", "--no-build", "-p", "effect"]);
  expect([exitCode, output]).toEqual([1, expect.stringContaining("nonsense")]);
});

test("lv2apply, which offers no feature at all, gives the right samples", async (context) => {
  need(context, "lv2apply");
  const ramp = (from: number) => Float32Array.from({ length: 500 }, (_, i) => (from + i) / 8192);
  const inputs = [ramp(0), ramp(1000), ramp(50)] as const;
  const folder = new Scratch({ "in.wav": wavBytes([...inputs]) });
  const args = ["-i", "in.wav", "-o", "out.wav", "-c", "level", "0.5", "-c", "delay", "3", `${HOME_URI}/effect`];
  await execa("lv2apply", args, { cwd: folder.root, env: env() });
  const outputs = [new Float64Array(500), new Float64Array(500)];
  const reader = new WavReader(folder.path("out.wav"));
  reader.read(outputs, 500);
  reader.close();
  const expected = (input: Float32Array) => Float64Array.from(inputs[2], (side, i) => (input[i - 3] ?? 0) / 2 + side);
  expect(outputs).toEqual([expected(inputs[0]), expected(inputs[1])]);
});

test("lilv lists the names, the latency port, the editor and the presets", async (context) => {
  need(context, "lv2info");
  const { stdout, stderr } = await execa("lv2info", [`${HOME_URI}/sampler`], { env: env() });
  expect(stderr).toBe("");
  const lines = stdout.split("\n").map((line) => line.trim().replace(/: +/, ": "));
  const presets = lines.slice(lines.indexOf("Presets:") + 1, lines.indexOf("Port 0:")).filter(Boolean);
  expect(presets).toEqual([AWKWARD]);
  const facts = [`Name: ${AWKWARD}`, "Has latency: yes, reported by port 4", `${HOME_URI}/sampler#ui`];
  expect(lines).toEqual(expect.arrayContaining(facts));
});

describe("in a host made of lilv", () => {
  test("a factory preset loads, and leaves bypass alone", async (context) => {
    const ask = await session(context, "sampler");
    await ask("set", "lv2_enabled_", 0);
    await ask("run", 8);
    await ask("load", PRESET);
    expect(await ask("run", 8)).toMatchObject({ level: expect.closeTo(0.1), lv2_out_1: Array(8).fill(1) });
    await ask("set", "lv2_enabled_", 1);
    await ask("run", 1000);
    expect((await ask("run", 8)).lv2_out_1[0]).toBeCloseTo(0.1);
  });

  test("a file is set, announced and saved, and is found when the session has moved", async (context) => {
    const folder = new Scratch({ "song/tä ble.bin": new Uint8Array([3, 4]) });
    const ask = await session(context, "sampler");
    const path = folder.path("song", "tä ble.bin");
    await ask("send", `${PATCH}Set`, `${PATCH}property`, "u", TABLE, `${PATCH}value`, "p", path);
    const { lv2_out_1, messages } = await ask("run", 8);
    expect([lv2_out_1[0], messages]).toEqual([7, [`Set ${TABLE} ${path}`, "StateChanged"]]);
    expect((await ask("run", 8)).messages).toEqual([]);
    await ask("send", `${PATCH}Get`);
    expect((await ask("run", 8)).messages).toEqual([`Set ${TABLE} ${path}`]);
    await ask("save", folder.path("song"));

    renameSync(folder.path("song"), folder.path("moved"));
    const again = await session(context, "sampler");
    await again("load", folder.path("moved", "state.ttl"));
    const after = await again("run", 8);
    expect([after.lv2_out_1[0], after.messages]).toEqual([7, [`Set ${TABLE} ${folder.path("moved", "tä ble.bin")}`]]);
  });

  test("a migrated value survives its old port, even through another save, until the port moves", async (context) => {
    const old = { version: 1, values: new Map([[paramId("level"), 3]]), custom: new Uint8Array(), paths: new Map() };
    const bytes = Buffer.from(encodeState(stateTag("com.example.sampler"), old)).toString("base64");
    const folder = new Scratch({
      "old.ttl": `@prefix lv2: <http://lv2plug.in/ns/lv2core#> .
        <> lv2:appliesTo <${HOME_URI}/sampler> ;
        lv2:port [ lv2:symbol "level" ; <http://lv2plug.in/ns/ext/presets#value> 3.0 ] ;
        <http://lv2plug.in/ns/ext/state#state> [ <urn:truce-ts:state> "${bytes}"^^<http://www.w3.org/2001/XMLSchema#base64Binary> ] .`,
    });
    for (const file of ["old.ttl", "new/state.ttl"]) {
      const ask = await session(context, "sampler");
      await ask("load", folder.path(file));
      expect(await ask("run", 8), file).toMatchObject({ level: 3, lv2_out_1: Array(8).fill(1.5) });
      await ask("save", folder.path("new"));
      await ask("set", "level", 2);
      expect((await ask("run", 8)).lv2_out_1[0]).toBe(2);
    }
  });

  test("the stored sample of a session opens, and one with no state gives the defaults", async (context) => {
    const stored = readFileSync(packagePath("test", "lv2", "state-v1.ttl"), "utf8");
    const bare = stored.replace(/;\s*state:state[\s\S]*/, ".");
    const folder = new Scratch({ "state.ttl": stored, "bare.ttl": bare, "table.bin": new Uint8Array([2]) });
    const ask = await session(context, "sampler");
    await ask("load", folder.path("state.ttl"));
    expect((await ask("run", 8)).lv2_out_1[0]).toBe(2 * 1.5);
    await ask("load", folder.path("bare.ttl"));
    expect((await ask("run", 8)).lv2_out_1[0]).toBe(3);
    await ask("set", "level", 1);
    expect((await ask("run", 8)).lv2_out_1[0]).toBe(1);
  });

  test("one position, in the types that jalv uses, keeps running into the next bar", async (context) => {
    const ask = await session(context, "clock");
    const fields = "frame l 96000 speed f 1 bar l 2 barBeat f 2.75 beatUnit i 4 beatsPerBar f 3 beatsPerMinute f 120";
    await ask("send", `${TIME}Position`, ...fields.replace(/\w+ . /g, `${TIME}$&`).split(" "));
    const seen = async (frames: number) => {
      const answer = await ask("run", frames);
      return [1, 4, 5, 6, 7, 10].map((channel) => answer[`lv2_out_bus2_${channel}`][0]);
    };
    expect(await seen(12000)).toEqual([1, 120, 8.75, 2, 6, 3]);
    expect(await seen(12000)).toEqual([1, 120, 9.25, 2.25, 9, 3]);
    await ask("send", `${TIME}Position`, `${TIME}speed`, "f", 0);
    await seen(12000);
    expect(await seen(8)).toEqual([0, 120, 9.75, 2.5, 9, 3]);

    // As Carla counts the beat, and as Ardour gives the tempo in 6/8.
    const compound = "speed f 1 bar l 2 barBeat f 2.5 beat f 2 beatUnit i 8 beatsPerBar f 6 beatsPerMinute f 120";
    await ask("send", `${TIME}Position`, ...compound.replace(/\w+ . /g, `${TIME}$&`).split(" "));
    expect((await seen(12000)).slice(1, 3)).toEqual([120, 7.25]);
    expect((await seen(8)).slice(1, 3)).toEqual([120, 7.75]);
  });

  test("the editor takes the scale and a size, and a drag is a touch with writes inside it", async (context) => {
    need(context, "Xvfb", "xdotool", "xwininfo");
    const display = { DISPLAY: await startXvfb() };
    const x = async (program: string, ...args: unknown[]) =>
      (await execa(program, args.map(String), { env: display })).stdout;
    const root = Number(/id: (\w+)/.exec(await x("xwininfo", "-root"))?.[1]);
    const ask = await session(context, "echo", display);
    const open = async (scale: number) => {
      const { uri, window } = await ask("open", root, scale);
      const [width = 0, height = 0] = (await ask("idle")).heard[0].split(" ").slice(1).map(Number);
      expect([uri, await x("xwininfo", "-id", window)]).toEqual([
        `${HOME_URI}/echo#ui`,
        expect.stringMatching(`Width: ${width}\\s+Height: ${height}\\s[^]*IsViewable`),
      ]);
      return { window, width, height };
    };
    const [large, { window, width, height }] = [await open(2), await open(1)];
    expect([large.width, large.height]).toEqual([2 * width, 2 * height]);

    const [column, row] = [Math.round(width / 2), Math.round(height * 0.6)];
    await x("xdotool", "mousemove", column, row, "mousedown", 1, "mousemove", column, 0, "mouseup", 1);
    const heard: string[] = [];
    await vi.waitFor(async () => {
      heard.push(...(await ask("idle")).heard);
      expect([...new Set(heard)]).toEqual(["grab shift", "write shift", "release shift"]);
    }, PATIENTLY);
    expect((await ask("run", 8)).shift).toBeGreaterThan(0);

    await ask("resize", width + 100, height + 100);
    await ask("idle");
    expect(await x("xwininfo", "-id", window)).toContain(`Width: ${width + 100}\n`);
  });
});

test("jalv runs it under JACK, with its editor in a GTK window", async (context) => {
  need(context, "jackd", "jalv.gtk3", "jack_lsp", "Xvfb", "xwininfo");
  const name = `truce-lv2-${process.pid}`;
  const jack = { JACK_DEFAULT_SERVER: name, JACK_NO_START_SERVER: "1", JACK_NO_AUDIO_RESERVATION: "1" };
  const options = { env: { ...env(), ...jack, DISPLAY: await startXvfb(), NO_AT_BRIDGE: "1" } };
  background("jackd", ["-n", name, "--no-realtime", "-d", "dummy", "-r", "48000", "-p", "1024"], options.env);
  await vi.waitFor(() => execa("jack_lsp", options), PATIENTLY);
  const jalv = background("jalv.gtk3", ["-n", "ours", `${HOME_URI}/effect`], options.env);
  await vi.waitFor(async () => {
    const ports = (await execa("jack_lsp", options)).stdout.match(/(?<=^ours:).*/gm);
    expect(ports).toEqual(["lv2_in_1", "lv2_in_2", "lv2_in_bus2_1", "lv2_out_1", "lv2_out_2"]);
    // The window, suil's socket and plug, and ours.
    expect((await execa("xwininfo", ["-root", "-tree"], options)).stdout).toMatch(/^ {14}0x\w+ .* \d{3,}x\d{3,}/m);
  }, PATIENTLY);
  expect(jalv.exitCode).toBeNull();
});
