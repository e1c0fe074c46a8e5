import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { Parser } from "n3";
import { describe, expect, onTestFinished, test } from "vitest";
import { compileCached } from "../../cli/build/compile.js";
import { readPreset } from "../../cli/formats/lv2/read-preset.js";
import { LV2 } from "../../cli/formats/lv2.js";
import { decodeState } from "../../cli/host/state-format.js";
import { factoryPresets } from "../../cli/presets/factory.js";
import { lv2Uri, paramId, stateTag } from "../../cli/project/ids.js";
import { loadProject } from "../../cli/project/project.js";
import { checkInHost } from "../../cli/validate/host-check.js";
import { Scratch, truceHost } from "../support/index.js";
import { Host, param } from "../wrappers/host.js";
import { AWKWARD, bundleOf, HOME_URI, project } from "./fixtures.js";

type Fixture = Parameters<typeof bundleOf>[0];

async function start(fixture: Fixture) {
  const host = await Host.start(bundleOf(fixture).path);
  onTestFinished(() => host.close());
  return (await host.create()).activate({ maxFrames: 64 });
}

const constant = (value: number, frames: number) => new Float32Array(frames).fill(value);
const read = (fixture: Fixture, name: string) => readFileSync(join(bundleOf(fixture).path, name), "utf8");

/** The objects of every statement whose predicate ends like this, as a parser that we did not write reads them. */
function objects(turtle: string, predicate: string): string[] {
  const quads = new Parser({ format: "text/turtle" }).parse(turtle);
  return quads.filter((quad) => quad.predicate.value.endsWith(predicate)).map(({ object }) => object.value);
}

describe("names that end up in songs", () => {
  test("the URI", () => {
    expect(lv2Uri("https://example.com/", "gain")).toBe("https://example.com/lv2/gain");
    expect(lv2Uri(undefined, "gain")).toBe("urn:truce:gain");
    expect(lv2Uri('https://example.com/ä "b"', "gain")).toBe("https://example.com/%C3%A4%20%22b%22/lv2/gain");
  });

  test("ports, in order", () => {
    const fixed = "lv2_events_in lv2_events_out lv2_enabled lv2_freewheeling lv2_latency";
    const symbols = (fixture: Fixture) => {
      const turtle = read(fixture, "plugin.ttl");
      return objects(turtle, "lv2core#symbol").slice(0, objects(turtle, "#index").length).join(" ");
    };
    expect(symbols("effect")).toBe(
      `${fixed} lv2_in_1 lv2_in_2 lv2_in_bus2_1 lv2_out_1 lv2_out_2 level cutoff tilt delay ring long_name fault peak`,
    );
    expect(symbols("echo")).toBe(`${fixed} lv2_midi_in_2 lv2_midi_out_2 shift`);
    expect(symbols("sampler")).toMatch(/ lv2_enabled_ .* lv2_in_1_ .* level lv2_enabled lv2_in_1$/);
  });

  test("files and presets", () => {
    expect(objects(read("sampler", "plugin.ttl"), "#writable")).toEqual([`${HOME_URI}/sampler#file-9c9bdf`]);
    expect(read("sampler", "manifest.ttl")).toContain(
      `<${HOME_URI}/sampler#preset-7d4e1d7c-3b0a-4c55-9a53-0d6f4f6a1e01>`,
    );
  });
});

describe("the bundle", () => {
  test("keeps awkward text as text, and has a plain name", () => {
    const turtle = read("sampler", "plugin.ttl");
    expect(objects(turtle, "doap#name")).toEqual([AWKWARD]);
    expect(objects(turtle, "0.1/name")).toEqual([`Exämple ${AWKWARD}`]);
    expect(objects(turtle, "#comment")).toEqual(["Two\nlines"]);
    expect(objects(turtle, "#render")).toEqual(['%f %%"x']);
    expect(objects(read("sampler", "manifest.ttl"), "#label")).toEqual(["Läute / Bells", AWKWARD]);
    expect(basename(bundleOf("sampler").path)).toBe("sampler.lv2");
  });

  test("describes buses, units, lists and flags", async () => {
    const plugin = await start("effect");
    const { inputs, params } = await plugin.describe();
    expect(inputs.map(({ name, channels }) => `${name} ${channels}`)).toEqual(["Input 2", "Sidechain 1"]);
    expect(params.map(({ name, group, flags }) => [name.slice(0, 9), group, flags.join(" ")])).toEqual([
      ["Enabled", "", "stepped automatable bypass"],
      ["Level", "", "automatable"],
      ["Cutoff", "Tone", "automatable"],
      ["Höhe 高 🎛", "Filter", "automatable"],
      ["Delay", "", "stepped"],
      ["Ring", "", "stepped list automatable"],
      ["🎛".repeat(5).slice(0, 9), "", "stepped automatable"],
      ["Fault", "", "stepped automatable hidden"],
      ["Peak", "", "readOnly"],
    ]);
    expect(await plugin.format("ring", 1)).toBe("Kurz ≈ 🔔");
    const units = objects(read("effect", "plugin.ttl"), "units#unit").map((uri) => uri.replace(/.*#/, ""));
    expect(units).toEqual(["frame", "hz", "db"]);
    expect(read("sampler", "plugin.ttl")).not.toContain("units:pc");
  });

  test.for(["effect", "clock", "echo", "sampler"] as const)("%s passes our checks", async (fixture) => {
    const { details, checks } = await checkInHost([await truceHost(), "check", bundleOf(fixture).path], {});
    expect(details).toEqual([]);
    expect(checks.length).toBeGreaterThan(15);
  });

  test.for([
    ["manifest.ttl", "/effect>", "/other>", "manifest.ttl and the library give different URIs"],
    ["plugin.ttl", '"Level"', '"Level', "the plugin's Turtle is missing or damaged"],
    ["plugin.ttl", "lv2:default 1000.0", "lv2:default 900.0", "Cutoff starts at 1000, but its default is 900"],
  ] as const)("our checks find a %s with %s changed", async ([file, from, to, problem]) => {
    const { path, binary } = bundleOf("effect");
    const copy = new Scratch(
      Object.fromEntries(readdirSync(path).map((n) => [`x.lv2/${n}`, readFileSync(join(path, n))])),
    );
    copy.edit(`x.lv2/${file}`, from, to);
    expect(copy.exists(`x.lv2/${basename(binary)}`)).toBe(true);
    const { details } = await checkInHost([await truceHost(), "check", copy.path("x.lv2")], {});
    expect(details.join("\n")).toContain(problem);
  });
});

describe("playing", () => {
  test("mixes the sidechain, reads silence from a loose one, and reports its meter", async () => {
    const plugin = await start("effect");
    const inputs = [constant(0.25, 100), constant(0.5, 100), constant(1, 100)];
    const { outputs } = await plugin.process({ inputs, events: [param("level", 2, 70)] });
    expect([outputs[0]?.[69], outputs[0]?.[70], outputs[1]?.[70]]).toEqual([1.25, 1.5, 2]);
    expect(await plugin.get(0x01000000)).toBe(2);
    expect((await plugin.process({ inputs, missingInputs: [1] })).outputs[0]).toEqual(constant(0.5, 100));
  });

  test("a run of no frames updates the latency, and a step is rounded", async () => {
    const plugin = await start("effect");
    await plugin.set("delay", 99.9999);
    expect(await plugin.latency()).toBe(100);
  });

  test("bypass fades, without a click", async () => {
    const plugin = await start("effect");
    const inputs = [constant(1, 1000), constant(1, 1000), constant(0, 1000)];
    const [left = []] = (await plugin.process({ inputs, events: [param("level", 0), param("bypass", 1, 100)] }))
      .outputs;
    expect([left[99], left[999]]).toEqual([0, 1]);
    expect(Math.max(...Array.from(left, (sample, i) => Math.abs(sample - (left[i - 1] ?? 0))))).toBeLessThan(0.003);
  });

  test("when freewheeling, a fault is over by the next block", async () => {
    const plugin = await (await start("effect")).activate({ maxFrames: 64, offline: true });
    const inputs = [constant(1, 192), constant(1, 192), constant(0, 192)];
    const [left = []] = (await plugin.process({ inputs, events: [param("fault", 1), param("fault", 0, 64)] })).outputs;
    expect([left[0], left[191]]).toEqual([0, 1]);
  });

  test("MIDI and SysEx keep their port and frame, whatever room the host gives", async () => {
    const plugin = await start("echo");
    const sent = [
      { kind: "midi", at: 3, port: 1, bytes: [0x92, 60, 100] },
      { kind: "sysex", at: 4, port: 0, bytes: [0xf0, 1, 2, 3, 0xf7] },
      { kind: "midi", at: 5, port: 1, bytes: [0xc1, 7] },
      { kind: "midi", at: 80, port: 0, bytes: [0xe0, 5, 99] },
    ] as const;
    const events = sent.map((event) => ({ ...event, bytes: [...event.bytes] }));
    expect((await plugin.process({ frames: 128, events })).events).toMatchObject(sent);
    for (const quirk of [{ fullOutputLists: true }, { noOutputLists: true }])
      expect((await plugin.process({ frames: 128, events, ...quirk })).events).toEqual([]);
  });

  test("beats reach the plugin as quarter notes", async () => {
    const transport = { playing: true, tempo: 90, beats: 7.5, seconds: 5, barStart: 6, numerator: 6, denominator: 8 };
    const { outputs } = await (await start("clock")).process({ frames: 8, transport });
    expect(outputs.slice(1).map((channel) => channel[0])).toEqual([1, 0, 0, 90, 7.5, 5, 6, 0, 0, 6, 8, 48000]);
  });

  test("opens the stored sample of the other formats' state, and saves the same bytes", async () => {
    const hex = readFileSync(new URL("../wrappers/state-v1.hex", import.meta.url), "utf8");
    const state = Buffer.from(hex.replace(/#.*|\s/g, ""), "hex");
    const plugin = await start("effect");
    expect(await plugin.load(state)).toBe(true);
    await plugin.process({ frames: 64 });
    expect(await plugin.save()).toEqual(state);
  });

  test("takes state as base 64 text, as REAPER gives it, and refuses other text", async () => {
    const [original, copy] = [await start("sampler"), await start("sampler")];
    await original.set("level", 3);
    const text = (await original.save()).toString("base64");
    expect(await copy.load(Buffer.from(`${text.slice(4)}\0`))).toBe(false);
    expect(await copy.load(Buffer.from(`${text.replace(/.{20}/g, "$&\n")}\0\0`))).toBe(true);
    expect((await copy.save()).toString("base64")).toBe(text);
  });
});

describe("preset files", () => {
  async function sampler() {
    const loaded = await loadProject(project.root, () => {});
    const plugin = loaded.plugins.find(({ bundleId }) => bundleId === "sampler");
    if (plugin === undefined) throw new Error("The project has no sampler.");
    const { manifest } = await compileCached(loaded, plugin);
    const readFrom = async (text: string | Uint8Array) => {
      const { name, state } = await readPreset(plugin, manifest, new Scratch({ "p.ttl": text }).path("p.ttl"));
      return { name, ...decodeState(stateTag(plugin.id), state) };
    };
    const [preset] = await factoryPresets(loaded, plugin, manifest);
    return { readFrom, written: String(preset && LV2.presetFile?.write(plugin, manifest, preset)) };
  }

  test("come back as they were written, and a port that was edited wins", async () => {
    const { readFrom, written } = await sampler();
    const { name, values } = await readFrom(written);
    expect([name, values.get(paramId("level"))]).toEqual([AWKWARD, 0.1]);
    const edited = await readFrom(written.replace("pset:value 0.1", "pset:value 0.30000001"));
    expect(edited.values.get(paramId("level"))).toBe(0.3);
  });

  test("a stored one, as lilv saved it", async () => {
    const { name, values, paths } = await (await sampler()).readFrom(
      readFileSync(new URL("state-v1.ttl", import.meta.url)),
    );
    expect([name, values.get(paramId("level")), [...paths.values()]]).toEqual([
      "Saved 高",
      1.5,
      [expect.stringMatching(/project.table\.bin$/)],
    ]);
  });

  test.for([
    ["pset:Preset", "pset:Preset ] {", /p\.ttl:\d+: this is not Turtle/],
    ["/sampler>", "/other>", /is a preset for .*other, and Sampler 高 is /],
    ['"T0FTVAEAAA', '"T0FTVAkAAA', /the state in it is in a format that this release cannot read/],
    ["pset:value 0.1", 'pset:value "loud"', /the port "level" needs a number/],
    ["lv2:appliesTo", "lv2:name", /holds no preset's values/],
  ] as const)("with %s changed are refused", async ([from, to, message]) => {
    const { readFrom, written } = await sampler();
    await expect(readFrom(written.replace(from, to))).rejects.toThrow(message);
  });
});
