// One plugin, built as it ships and again with instruments in it. zig brings no sanitizer but its own, so the wrappers
// and the links are clang's. Translated code is too new for that clang, and stays zig's.
import { cpSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { basename, join, relative } from "node:path";
import { execa } from "execa";
import type { TestContext } from "vitest";
import which from "which";
import { compileCached } from "../../../cli/build/compile.js";
import { menuText, ObjectMaker } from "../../../cli/build/objects.js";
import { editorPartsUnit, pluginUnits } from "../../../cli/build/units.js";
import { editorUnits } from "../../../cli/editor/index.js";
import { CLAP } from "../../../cli/formats/clap.js";
import type { Format } from "../../../cli/formats/format.js";
import { STANDALONE } from "../../../cli/formats/standalone.js";
import { encodeState } from "../../../cli/host/state-format.js";
import { planCpu } from "../../../cli/native/cpu.js";
import { resolveTargets } from "../../../cli/native/targets.js";
import { factoryPresets } from "../../../cli/presets/factory.js";
import { stateTag } from "../../../cli/project/ids.js";
import { loadProject } from "../../../cli/project/project.js";
import { packagePath } from "../../../cli/support/package-root.js";
import { SILENT } from "../../../cli/support/reporter.js";
import { wavBytes } from "../../dsp/wav-bytes.js";
import { CACHE_DIR } from "../../support/cli.js";
import { testToolchain } from "../../support/host.js";
import { type Bundle, pluginProject } from "../../support/index.js";
import { missingPackage } from "../availability.js";

const CLANG = "clang-14";
const PLANT_FLAGS = ["-Wl,--wrap=truce_end_block,--wrap=truce_save_state"];
const HOST_CALLS = ["calloc", "realloc", "nanosleep"];

export const ADDRESS_FLAGS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"];
export const FORMATS = ["clap", "vst3", "lv2"];
/** So deep that no clicks in the file picker lead out of the project. */
export const HOME = "d/".repeat(60);

export const own = (name: string) => packagePath("test/hosts/abuse", name);

export function wrapperSources(...folders: string[]): string[] {
  return folders.flatMap((folder) =>
    readdirSync(packagePath("wrappers", folder))
      .filter((name) => name.endsWith(".c") && name !== "main.c")
      .map((name) => packagePath("wrappers", folder, name)),
  );
}

export const project = pluginProject(readFileSync(own("plugins/victim.ts"), "utf8"), {
  toml: "midi_input_ports = 1\nmidi_output_ports = 1",
  files: {
    "presets/quiet.preset": 'name = "Quiet"\nuuid = "quiet"\n\n[params]\ngain = -20\n',
    [`${HOME}tone.wav`]: wavBytes([Array.from({ length: 200 }, (_, i) => Math.sin(i))], { bits: 16 }),
    [`${HOME}damaged.wav`]: "RIFF",
  },
});

export function needClang(context: TestContext): void {
  if (!which.sync(CLANG, { nothrow: true }))
    missingPackage(context, CLANG, "Run: apt-get install clang-14 libclang-rt-14-dev");
}

export function once<Value>(make: () => Promise<Value>): () => Promise<Value> {
  let made: Promise<Value> | undefined;
  return () => (made ??= make());
}

export const shipped = once(() => project.build(...FORMATS.map((format) => `--${format}`)));

export const parts = once(async () => {
  await shipped();
  process.env.TRUCE_CACHE_DIR = CACHE_DIR;
  const loaded = await loadProject(project.root, SILENT.warn);
  const [plugin] = loaded.plugins;
  const compilation = await compileCached(loaded, plugin);
  const presets = await factoryPresets(loaded, plugin, compilation.manifest);
  const [machine] = resolveTargets([])[0].machines;
  return { loaded, plugin, compilation, presets, machine, toolchain: await testToolchain() };
});

/** A state for each of these files in the port. */
export async function statesWith(paths: string[]): Promise<Uint8Array[]> {
  const { plugin, compilation } = await parts();
  const { params, filePorts } = compilation.manifest;
  return paths.map((path, index) =>
    encodeState(stateTag(plugin.id), {
      version: 1,
      values: new Map(params.map(({ id, min, max }) => [id, index % 2 ? min : max])),
      custom: new Uint8Array(2 + 100 * index).fill(index),
      paths: new Map([[filePorts[0].id, path]]),
    }),
  );
}

/** The plugin's and the panel's own objects, with these flags for zig's clang. With none, they are those that ship. */
export async function translatedObjects(flags: string[]): Promise<string[]> {
  const { loaded, plugin, compilation, presets, machine, toolchain } = await parts();
  const plan = await planCpu(toolchain, machine, undefined, false);
  const units = [
    ...pluginUnits(loaded, plugin, compilation, { presets, plan, debug: false }),
    ...editorUnits(loaded, plugin, compilation.manifest, menuText(presets), SILENT, false),
    editorPartsUnit(compilation.manifest, false),
  ].map((unit) => ({ ...unit, flags: [...unit.flags, ...flags.flatMap((flag) => ["-Xclang", flag])] }));
  return (await toolchain.compileAll(machine, units, "")).map(({ path }) => path);
}

let folders = 0;

function newFolder(): string {
  const folder = project.path("built", String(folders++));
  mkdirSync(folder, { recursive: true });
  return folder;
}

/** A compiler runs for each folder of sources, since names repeat between them. */
export async function compile(sources: string[], flags: string[]): Promise<string[]> {
  const common = ["-c", "-std=gnu11", "-fPIC", "-gline-tables-only", "-I", packagePath("wrappers")];
  const groups = [...new Set(sources.map((source) => join(source, "..")))].map(async (parent) => {
    const [cwd, group] = [newFolder(), sources.filter((source) => join(source, "..") === parent)];
    await execa(CLANG, [...common, ...flags, ...group], { cwd });
    return group.map((source) => join(cwd, basename(source).replace(/c$/, "o")));
  });
  return (await Promise.all(groups)).flat();
}

export async function link(objects: string[], flags: string[], path = join(newFolder(), "program")): Promise<string> {
  await execa(CLANG, [...flags, ...objects, "-o", path, "-lm", "-ldl", "-lpthread"]);
  return path;
}

/** A copy of the bundle with another binary, in which a bug can be planted. */
async function relink({ path, binary }: Bundle, objects: string[], flags: string[]): Promise<string> {
  const copy = join(newFolder(), basename(path));
  cpSync(path, copy, { recursive: true });
  await link(objects, ["-shared", ...flags, ...PLANT_FLAGS], join(copy, relative(path, binary)));
  return copy;
}

export interface Rig {
  daw: string;
  /** The standalone's engine and the plugin, in one program. */
  app: string;
  /** By format. */
  bundles: Record<string, string>;
  /** A CLAP that heeds ABUSE_PLANT. */
  planted: string;
}

const DAW_SOURCES = [
  ...wrapperSources("host").filter((path) => !/^(check|script|render|json)/.test(basename(path))),
  ...["common.c", "daw.c", "blocks.c", "hands.c", "lv2_extras.c"].map(own),
];

const APP_SOURCES = ["common.c", "app.c"].map(own);
const APP_FLAGS = ["-Wl,--wrap=main"];

export async function sanitizedRig(flags: string[], translatedFlags: string[]): Promise<Rig> {
  const hidden = [...flags, "-fvisibility=hidden"];
  const [host, window, common, translated, built, ...wrappers] = await Promise.all([
    compile(DAW_SOURCES, flags),
    compile(wrapperSources("window"), hidden),
    compile([...wrapperSources("core", "presets", "editor"), own("plant.c")], hidden),
    translatedObjects(translatedFlags),
    shipped(),
    ...FORMATS.map((format) => compile(wrapperSources(format), hidden)),
  ]);
  const bridge = translatedFlags.length > 0 ? await compile([own("tsan_names.c")], hidden) : [];
  const relinked = built.map(async (bundle) => {
    const objects = [...wrappers[FORMATS.indexOf(bundle.format)], ...window, ...common, ...translated, ...bridge];
    return [bundle.format, await relink(bundle, objects, flags)];
  });
  const bundles = Object.fromEntries(await Promise.all(relinked));
  const engine = wrapperSources("standalone").filter((path) => /^(engine|midi_queue|ring)\./.test(basename(path)));
  const app = [...(await compile([...APP_SOURCES, ...engine], flags)), ...window, ...common, ...translated, ...bridge];
  return {
    daw: await link([...host, ...window], flags),
    app: await link(app, [...flags, ...APP_FLAGS, ...PLANT_FLAGS]),
    bundles,
    planted: bundles.clap,
  };
}

/** Its bundles are those that ship. */
export async function realtimeRig(): Promise<Rig> {
  const { loaded, plugin, machine, toolchain } = await parts();
  const maker = new ObjectMaker(loaded, toolchain, { debug: false, targetCpu: undefined, reporter: SILENT });
  const renames = HOST_CALLS.map((name) => `-D${name}=unwatched_${name}`);
  const objectsOf = async (format: Format) => (await maker.forBundle(plugin, format, machine)).map(({ path }) => path);
  const [host, watcher, plant, app, clap, standalone, built] = await Promise.all([
    compile([...DAW_SOURCES, ...wrapperSources("window")], ["-DWATCHES_REALTIME", ...renames]),
    compile([own("realtime.c")], ["-DWATCHES_REALTIME"]),
    compile([own("plant.c")], []),
    compile(APP_SOURCES, ["-DWATCHES_REALTIME"]),
    objectsOf(CLAP),
    objectsOf(STANDALONE),
    shipped(),
  ]);
  return {
    daw: await link([...host, ...watcher], ["-rdynamic"]),
    app: await link([...app, ...standalone, ...watcher], ["-rdynamic", ...APP_FLAGS]),
    bundles: Object.fromEntries(built.map(({ format, path }) => [format, path])),
    planted: await relink(built[0], [...clap, ...plant], []),
  };
}
