import { join } from "node:path";
import { compileOnThread } from "../build/compiler-pool.js";
import { menuText } from "../build/objects.js";
import { Guard } from "../driver/guard.js";
import { type LoadedProgram, loadProgram } from "../driver/load.js";
import { editorParts } from "../editor/index.js";
import { factoryPresets } from "../presets/factory.js";
import type { Preset } from "../presets/preset.js";
import type { Plugin } from "../project/plugin.js";
import type { Project } from "../project/project.js";
import { Optimiser } from "../render/optimiser.js";
import { digest, keyOf } from "../support/digest.js";
import type { Reporter } from "../support/reporter.js";
import type { Files } from "./page-files.js";
import type { Build, DataPath, PresetInfo } from "./shared/protocol.js";
import { rehearseAfresh } from "./shared/rehearsal.js";

const TRIAL_SAMPLE_RATE = 48000;
const TRIAL_TIMEOUT_SECONDS = 5;

/** One build of a plugin, as the page takes it. */
export interface PreparedBuild {
  project: Project;
  plugin: Plugin;
  program: LoadedProgram;
  build: Build;
  /** All that `build` gives the address of. */
  data: Files;
}

export function addData(data: Files, bytes: Uint8Array, extension: string): DataPath {
  const path = `data/${digest(bytes).slice(0, 24)}.${extension}`;
  data.set(path, bytes);
  return path;
}

export function presetInfo({ name, category, state }: Pick<Preset, "name" | "category" | "state">): PresetInfo {
  return { name, category, state: Buffer.from(state).toString("base64") };
}

/** Throws a UserError for a plugin that does not compile, or that traps or hangs as soon as it plays. */
export async function prepareBuild(project: Project, plugin: Plugin, reporter: Reporter): Promise<PreparedBuild> {
  const program = await loadProgram(project, plugin, { reporter, wasmOnly: true });
  tryOut(program);
  const { module, assets, stateTag, wasm, inputs, ...plain } = program;
  const presets = await factoryPresets(project, plugin, program.manifest);
  const editor =
    program.manifest.editor && (await editorParts(project, plugin, program.manifest, menuText(presets), reporter));

  const data: Files = new Map();
  const build: Omit<Build, "id"> = {
    program: plain,
    pluginId: plugin.id,
    vendor: plugin.vendor.name,
    version: plugin.version,
    wasm: addData(data, wasm, "wasm"),
    isOptimised: false,
    assets: [...assets].map(([name, bytes]) => [name, addData(data, bytes, "bin")]),
    editor: editor && {
      panel: addData(data, editor.panel, "wasm"),
      description: addData(data, editor.description, "bin"),
    },
    factoryPresets: presets.map(presetInfo),
    startsMuted: plugin.config.mute_preview_output ?? false,
  };
  return { project, plugin, program, data, build: { ...build, id: keyOf(build) } };
}

/** Nothing can stop an endless loop on a browser's audio thread, so the first blocks play here, with a deadline. */
function tryOut(program: LoadedProgram): void {
  new Guard(program, TRIAL_TIMEOUT_SECONDS).run("as it began to play", () =>
    rehearseAfresh(program, TRIAL_SAMPLE_RATE, 0),
  );
}

/** A first build from the cache leaves the compiler unloaded, and the first save would wait seconds for it. */
export function warmCompiler({ project, plugin: { source, category, assets } }: PreparedBuild): void {
  const request = { projectRoot: project.root, source, category, assets, debug: false, wasmOnly: true };
  // It can fail only after a save, whose own build reports that.
  compileOnThread(request).catch(() => {});
}

/** Takes a few seconds, unless it is in the cache. */
export function optimisedWasm({ project, plugin, program }: PreparedBuild, signal: AbortSignal): Promise<Uint8Array> {
  return new Optimiser(program.wasm, join(project.targetDir, "cache", `${plugin.bundleId}.optimised`)).bytes(signal);
}
