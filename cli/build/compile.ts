import { existsSync, readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { join, relative } from "node:path";
import type { Manifest } from "../compiler/manifest.js";
import type { CompiledPlugin, CompileRequest } from "../compiler/request.js";
import type { Plugin } from "../project/plugin.js";
import type { Project } from "../project/project.js";
import { digestFile, digestTree, keyOf } from "../support/digest.js";
import { UserError } from "../support/errors.js";
import { writeAtomically } from "../support/files.js";
import { packagePath } from "../support/package-root.js";
import { type Reporter, SILENT } from "../support/reporter.js";
import { prepareToRun } from "../support/run.js";
import { type Asset, inspectAssets } from "./assets.js";
import { compileOnThread } from "./compiler-pool.js";

export interface CompileOptions extends Pick<CompileRequest, "stages" | "wasmOnly"> {
  debug?: boolean;
  reporter?: Reporter;
  signal?: AbortSignal;
  /** Work for this thread while the compiler has its own. Not called when the result is cached. */
  meanwhile?(): Promise<void>;
}

export interface Compilation extends CompiledPlugin {
  assets: Asset[];
}

interface Stored extends Omit<CompiledPlugin, "wasm"> {
  key: string;
  /** In base 64. */
  wasm: string;
}

/**
 * A plugin's wasm, manifest and generated C, from target/cache/ for as long as all that went into them is unchanged.
 * Needs no C compiler.
 */
export async function compileCached(
  project: Project,
  plugin: Plugin,
  { debug = false, stages = false, wasmOnly = false, reporter = SILENT, signal, meanwhile }: CompileOptions = {},
): Promise<Compilation> {
  checkSource(project, plugin);
  const { assets, request, key, path } = planCompilation(project, plugin, { debug, stages, wasmOnly });

  let compiled = readStored(path, key);
  if (compiled === undefined) {
    const work = () => Promise.all([compileOnThread(request, signal), prepareToRun(), meanwhile?.()]);
    [compiled] = await reporter.step(`Compiling ${plugin.name}`, work);
    if (assets.every((asset) => digestFile(asset.path) === asset.digest)) {
      const stored: Stored = { ...compiled, key, wasm: Buffer.from(compiled.wasm).toString("base64") };
      writeAtomically(path, JSON.stringify(stored));
    }
  }
  for (const warning of compiled.warnings) reporter.warn(warning);
  return { ...compiled, assets };
}

/** The manifest of the last release build. Undefined when there was none, or the sources have changed since. */
export function builtManifest(project: Project, plugin: Plugin): Manifest | undefined {
  if (!plugin.assets.every(({ path }) => existsSync(path))) return undefined;
  const { key, path } = planCompilation(project, plugin, { debug: false, stages: false, wasmOnly: false });
  return readStored(path, key)?.manifest;
}

function planCompilation(
  project: Project,
  plugin: Plugin,
  modes: Pick<CompileRequest, "debug" | "stages" | "wasmOnly">,
) {
  const assets = inspectAssets(plugin);
  const { source, category } = plugin;
  const request: CompileRequest = { projectRoot: project.root, source, category, assets: plugin.assets, ...modes };
  const mode =
    Object.entries(modes)
      .flatMap(([name, isOn]) => (isOn ? name : []))
      .join("-") || "release";
  const key = keyOf(request, assets, compilerIdentity());
  const path = join(project.targetDir, "cache", `${plugin.bundleId}.${mode}.json`);
  return { assets, request, key, path };
}

function checkSource({ root }: Project, plugin: Plugin): void {
  if (statSync(plugin.source, { throwIfNoEntry: false })?.isFile()) return;
  throw new UserError(
    `${plugin.where(plugin.config.source === undefined ? "crate" : "source")}: there is no file ` +
      `${relative(root, plugin.source)}. Create it, or set source to the file that exports the plugin's class.`,
  );
}

function readStored(path: string, key: string): CompiledPlugin | undefined {
  try {
    const { key: storedKey, wasm, ...rest } = JSON.parse(readFileSync(path, "utf8")) as Stored;
    const holds = storedKey === key && Object.entries(rest.inputs).every(([file, seen]) => digestFile(file) === seen);
    return holds ? { ...rest, wasm: Buffer.from(wasm, "base64") } : undefined;
  } catch {
    return undefined; // absent or damaged: compile again
  }
}

let identity: string | undefined;

/** Our own part in the result. Read once, like the code that it stands for. */
function compilerIdentity(): string {
  const ours = ["runtime", "dist/compiler", "dist/support", "dist/project/ids.js"];
  // asc's package.json has its version, and pins that of binaryen.
  const asc = createRequire(import.meta.url).resolve("assemblyscript/package.json");
  identity ??= keyOf([...ours.map((path) => packagePath(path)), asc].map(digestTree));
  return identity;
}
