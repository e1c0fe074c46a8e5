// Cross-built plugins, run: Windows x64 under wine and Linux arm64 under qemu, against Linux x64.
import { readFileSync } from "node:fs";
import { execa } from "execa";
import { afterAll, expect, type TestContext, test } from "vitest";
import { packagePath } from "../../cli/support/package-root.js";
import { pluginProject, truceHost } from "../support/index.js";
import { Host, type HostOptions, param } from "../wrappers/host.js";
import { needPath, needPrograms, Wine } from "./shipping-tools.js";

// Feedback makes one wrong bit spread, and the roundings are those that C leaves to each system's library.
const project = pluginProject(`
import { AudioBuffer, EventList, FloatParam, PluginLogic, ProcessContext, ProcessStatus, floatParam } from "truce-ts/plugin";

export default class Probe extends PluginLogic {
  drive: FloatParam = floatParam({ id: "drive", name: "Drive", min: 0, max: 8, initial: 1, smoothMs: 5 });
  memory: Float64Array = new Float64Array(2);

  process(buffer: AudioBuffer, events: EventList, context: ProcessContext): ProcessStatus {
    for (let i = 0; i < buffer.frames; i++) {
      const drive = this.drive.next();
      for (let ch = 0; ch < buffer.channels; ch++) {
        const x = <f32>(buffer.input(ch)[i] * drive * 9);
        const wide = <f64>x * 1.7;
        const steps = <f64>(floor(x) + ceil(x) + trunc(x) + nearest(x)) + floor(wide) + ceil(wide) + trunc(wide) + nearest(wide);
        this.memory[ch] = Math.sin(3 * this.memory[ch] + steps * 0.01) * Math.sqrt(abs(wide));
        buffer.output(ch)[i] = <f32>Math.tanh(this.memory[ch] * 0.2);
      }
    }
    return ProcessStatus.Normal;
  }
}`);
const FORMATS = ["clap", "vst3"] as const;
/** FNV-1a-128 of com.example.probe. */
const CLASS_ID = "821C7BDD2C62CF3D68CA5CA86AA68D5A";
const inputs = [3, 5].map((step) => Float32Array.from({ length: 4096 }, (_, i) => Math.sin((i * step) / 100)));

const wine = new Wine();
afterAll(() => wine.stop());

async function hostFor(context: TestContext, target: string): Promise<Required<HostOptions>> {
  if (target === "windows-x64") {
    await wine.start(context);
    return { command: [wine.program, await truceHost(target)], env: wine.env };
  }
  needPrograms(context, "qemu-aarch64", "/usr/aarch64-linux-gnu/lib/ld-linux-aarch64.so.1");
  return { command: ["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu", await truceHost(target)], env: {} };
}

/** Plays with automation, from `state` if there is one. */
function play(bundle: string, options?: HostOptions, state?: Buffer) {
  async function session(host: Host) {
    const plugin = await host.create();
    if (state) expect(await plugin.load(state)).toBe(true);
    const { id } = await plugin.describe();
    const initial = await plugin.get("drive");
    await plugin.activate();
    const { outputs } = await plugin.process({ inputs, blocks: [64, 500, 7], events: [param("drive", 2.5, 1000)] });
    return { id, initial, outputs, text: await plugin.format("drive", 2.5), state: await plugin.save() };
  }
  return Host.with(bundle, session, options);
}

for (const target of ["windows-x64", "linux-arm64"]) {
  test.for(FORMATS)(`the ${target} %s gives the samples of Linux x64, and loads its state`, async (format, context) => {
    const options = await hostFor(context, target);
    const [ours, theirs] = [await project.bundle(format), await project.bundle(format, "--target", target)];
    const expected = await play(ours);
    expect(new Set(expected.outputs[0]).size).toBeGreaterThan(1000);
    expect(await play(theirs, options)).toEqual(expected);

    const restored = await play(theirs, options, expected.state);
    expect(restored.initial).toBe(2.5);
    expect(restored).toEqual(await play(ours, undefined, expected.state));

    const [program = "", ...before] = options.command;
    await execa(program, [...before, "check", theirs], { env: options.env, stdin: "ignore" });
  });
}

test("pedalboard for Windows plays the VST3, and reads the class id as Linux hosts do", async (context) => {
  const python = needPath(context, "TRUCE_TEST_WINDOWS_PYTHON");
  await wine.start(context);
  const bundle = await project.bundle("vst3", "--target", "windows-x64");
  project.write({ "input.raw": Buffer.concat(inputs.map(({ buffer }) => Buffer.from(buffer))) });
  const script = packagePath("test", "hosts", "pedalboard_windows.py");
  const binary = `Z:${bundle}/Contents/x86_64-win/Probe.vst3`.replaceAll("/", "\\");
  const { stdout } = await execa(wine.program, [python, script, binary], {
    cwd: project.root,
    env: wine.env,
    input: "",
  });
  expect(JSON.parse(stdout)).toEqual({ name: "Probe", classId: CLASS_ID });

  const expected = await Host.with(await project.bundle("vst3"), async (host) => {
    const plugin = await (await host.create()).activate();
    return { id: (await plugin.describe()).id, outputs: (await plugin.process({ inputs })).outputs };
  });
  expect(expected.id).toBe(CLASS_ID);
  const samples = new Float32Array(new Uint8Array(readFileSync(project.path("output.raw"))).buffer);
  expect([samples.slice(0, 4096), samples.slice(4096)]).toEqual(expected.outputs);
});

test.for([
  ["windows-x64", "IMAGE_FILE_MACHINE_AMD64"],
  ["windows-arm64", "IMAGE_FILE_MACHINE_ARM64"],
])(
  "LLVM finds %s binaries with their entry points, a version and only Windows' libraries",
  async ([target, cpu], context) => {
    needPrograms(context, "llvm-readobj");
    const exported = { clap: ["clap_entry"], vst3: ["ExitDll", "GetPluginFactory", "InitDll"] };
    for (const format of FORMATS) {
      const [{ binary }] = await project.build(`--${format}`, "--target", target);
      const names = async (flag: string) => {
        const { stdout } = await execa("llvm-readobj", [flag, binary]);
        return [...stdout.matchAll(/^ {2}(?:Name|Machine|Type): (\S+)/gm)].map(([, name]) => name);
      };
      expect([await names("--file-headers"), await names("--coff-resources")]).toEqual([[cpu], ["VERSIONINFO"]]);
      expect(await names("--coff-exports")).toEqual(exported[format]);
      for (const name of await names("--coff-imports"))
        expect(name).toMatch(/^(GDI32|KERNEL32|USER32|api-ms-win-crt-.*)\.dll$/);
    }
  },
);
