import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { execa } from "execa";
import { beforeAll, beforeEach, describe, expect, it } from "vitest";
import { planBundles } from "../../cli/build/build.js";
import { asShells, ShellBuild } from "../../cli/dev/shell.js";
import { CLAP } from "../../cli/formats/clap.js";
import { hostTarget } from "../../cli/native/targets.js";
import { compileWrappers } from "../../cli/native/wrappers.js";
import { loadProject } from "../../cli/project/project.js";
import { writeAtomically } from "../../cli/support/files.js";
import { packagePath } from "../../cli/support/package-root.js";
import { SILENT } from "../../cli/support/reporter.js";
import { CACHE_DIR, testToolchain } from "../support/index.js";
import { Host, idOf } from "../wrappers/host.js";
import { edited, LOGIC, REVISED, SOURCE, settled, stampProject, until, untilTold } from "./stamp.js";

const project = stampProject();
const shells = {};
const builds = {};

const publish = (bytes) => writeAtomically(project.path(LOGIC), bytes);
const untilLevel = (plugin, level) => until(`level ${level}`, async () => (await settled(plugin))[0] === level);
const namesOf = async (plugin) =>
  (await plugin.describe()).params.filter(({ flags }) => !flags.includes("hidden")).map(({ name }) => name);

beforeAll(async () => {
  const sources = {
    revised: REVISED,
    // It has latency, and refuses a state that has been loaded 100 times.
    fussy: edited(
      ["LEVEL: f32 = 1", "LEVEL: f32 = 0.5"],
      ["return true;\n  }", "return data[0] < 100;\n  }\n  latency(): i32 { return 64; }"],
    ),
    first: SOURCE,
  };
  for (const [name, source] of Object.entries(sources)) {
    project.write({ "src/plugin.ts": source });
    const formats = name === "first" ? ["--clap", "--vst3", "--lv2"] : ["--clap"];
    for (const { format, path } of await project.build("--shell", ...formats)) shells[format] = path;
    builds[name] = readFileSync(project.path(LOGIC));
    project.write({ [name]: builds[name] });
  }
});

beforeEach(() => publish(builds.first));

async function buildSoak() {
  const toolchain = await testToolchain();
  const [machine] = hostTarget().machines;
  const sources = readdirSync(packagePath("wrappers", "host")).filter((name) => name.endsWith(".c"));
  const host = await compileWrappers(toolchain, machine, "host", false);
  host.splice(sources.sort().indexOf("main.c"), 1);
  const objects = [...host, ...(await compileWrappers(toolchain, machine, "window", false))].map(({ path }) => path);
  const [source, program] = [fileURLToPath(new URL("soak.c", import.meta.url)), project.path("soak")];
  const flags = [
    "-target",
    machine.triple,
    "-O2",
    "-rdynamic",
    "-I",
    packagePath("wrappers"),
    "-lpthread",
    "-ldl",
    "-lm",
  ];
  const { ok, stderr } = await toolchain.zig(["cc", source, ...objects, ...flags, "-o", program]);
  if (!ok) throw new Error(stderr);
  return program;
}
const once = {};

describe.each(["clap", "vst3"])("a %s shell", (format) => {
  const playing = (use) =>
    Host.with(shells[format], async (host) => use(await (await host.create()).activate({ sampleRate: 48000 }), host));

  it.runIf(process.platform === "linux")(
    "plays through 50 reloads with its state, and no click, lock or leak",
    async () => {
      once.soak ??= buildSoak();
      const files = [LOGIC, "fussy", "first"].map((name) => project.path(name));
      const { stdout } = await execa(await once.soak, [shells[format], `${idOf("gain")}`, "50", ...files]);
      const seen = JSON.parse(stdout);
      expect(seen).toMatchObject({ loads: 50, audioOffences: 0, seesThePlugin: true, leftMapped: 0 });
      // A take or a library that is on its way out holds a few. One lost in each reload would make 40.
      expect(seen.gainedAllocations).toBeLessThan(10);
      // A quarter of full scale, spread over 30 ms.
      expect(seen.largestStep).toBeCloseTo(0.25 / 1440, 6);
      expect(readdirSync(project.path(`${LOGIC}-copies`))).toEqual([]);
    },
  );

  it("has the host read changed parameters, and keeps the values of those that stay", () =>
    playing(async (plugin) => {
      expect(await namesOf(plugin)).toEqual(["Spare", "Gain", "Bypass", "Level"]);
      await plugin.set("gain", 0.5);
      publish(builds.revised);
      if (format === "clap") {
        await untilTold(plugin, "restarts");
        expect(await namesOf(plugin)).toContain("Spare");
        await plugin.deactivate();
        await plugin.activate({ sampleRate: 48000 });
      }
      await untilTold(plugin, "infoRescans");

      expect(await namesOf(plugin)).toEqual(["Volume", "Tone", "Bypass", "Level"]);
      const [volume, tone] = (await plugin.describe()).params;
      expect([volume, tone]).toMatchObject([{ max: 2 }, { id: idOf("tone"), group: "More", min: 1, max: 9 }]);
      expect(await settled(plugin)).toEqual([0.25, 1 / 1024]);
      await plugin.set("gain", 2);
      await plugin.set("tone", 5);
      expect((await settled(plugin))[0]).toBe(1);
      expect(await plugin.format("tone", await plugin.get("tone"))).toMatch(/^5/);
    }));

  it("ends the notes that the old code sent, plays the new code those still held, and reports its latency", () =>
    playing(async (plugin) => {
      const note = (kind, key) => ({ kind, port: 0, channel: 2, note: key, value: 0.5 });
      await plugin.process({ frames: 64, events: [note("noteOn", 60), note("noteOn", 64), note("noteOff", 64)] });
      publish(builds.fussy);
      await untilTold(plugin, format === "clap" ? "restarts" : "latencyChanges");
      const { events } = await plugin.process({ frames: 64 });
      expect(events.filter(({ kind }) => kind.startsWith("note"))).toMatchObject([
        { kind: "noteOff", channel: 2, note: 60 },
        note("noteOn", 60),
      ]);
    }));

  it("plays on through a half-written, damaged, unfit or missing build", () =>
    playing(async (plugin, host) => {
      const changed = (at) => builds.fussy.map((byte, index) => (index === at ? byte ^ 1 : byte));
      const steps = [
        [() => writeFileSync(project.path(LOGIC), builds.fussy.subarray(0, 5000)), "incomplete or damaged"],
        [() => publish(changed(0)), "must be reloaded"],
        [() => publish(changed(5000)), "incomplete or damaged"],
        [() => rmSync(project.path(LOGIC)), `There is no build at ${project.path(LOGIC)}`],
      ];
      for (const [act, message] of steps) {
        host.stderr = "";
        act();
        await until(message, () => host.stderr.includes(message));
        expect(await settled(plugin)).toEqual([1, 0]);
      }
      publish(builds.fussy);
      await untilLevel(plugin, 0.5);
    }));

  it("keeps a song's state, byte for byte, while there is no build, and plays it when one comes", async () => {
    const song = await playing(async (plugin) => {
      await plugin.set("gain", 0.25);
      return plugin.save();
    });
    rmSync(project.path(LOGIC));
    await playing(async (plugin, host) => {
      expect(await plugin.load(song)).toBe(true);
      expect(await settled(plugin)).toEqual([0, 0]);
      expect(await plugin.get("gain")).toBe(0.25);
      expect(await plugin.save()).toEqual(song);
      expect(host.stderr).toMatch(/truce: Probe: There is no build at .*This shell is silent, and keeps its state/);
      publish(builds.first);
      await untilLevel(plugin, 0.25);
      expect((await settled(plugin))[1]).toBe(1 / 1024);
    });
  });

  it("leaves an instance on the old code if the new code refuses its state, and reloads the others", () =>
    playing(async (worn, host) => {
      const fresh = await (await host.create()).activate({ sampleRate: 48000 });
      for (let load = 0; load < 100; load++) await worn.load(await worn.save());
      publish(builds.fussy);
      await untilLevel(fresh, 0.5);
      await until("the report", () => host.stderr.includes("refused this instance's state"));
      expect(await settled(worn)).toEqual([1, 100 / 1024]);
    }));
});

it("an LV2 shell reloads its code, and says that new parameters need the plugin reloaded", () =>
  Host.with(shells.lv2, async (host) => {
    const plugin = await (await host.create()).activate({ sampleRate: 48000 });
    await plugin.set("gain", 0.5);
    await untilLevel(plugin, 0.5);
    publish(builds.revised);
    await untilLevel(plugin, 0.25);
    await until("the report", () => host.stderr.includes("must be reloaded"));
  }));

it("shells are kept where `package` does not look", async () => {
  expect(shells.clap).toBe(project.path("target/shell/Probe.clap"));
  const { exitCode, stderr } = await project.truce(["package", "--no-build"]);
  expect(stderr).toContain("has not been built");
  expect(exitCode).toBe(1);
});

// That linker wants every symbol, even those of dead code, so it is the first to miss a part of the core.
it("a shell links for Windows", async () => {
  project.write({ ".env": `TRUCE_CACHE_DIR=${CACHE_DIR}\n` });
  const loaded = await loadProject(project.root, () => {});
  const [shell] = asShells(loaded, planBundles(loaded, { formats: [CLAP], targets: ["windows-x64"] }));
  const build = await ShellBuild.open(loaded, { debug: false, targetCpu: "baseline", reporter: SILENT });
  const { binary } = await build.writeShell({ ...shell, path: project.path("windows.clap") });
  expect(readFileSync(binary, "latin1")).toMatch(/^MZ.*truce_logic/s);
});
