import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { Format, Scope, Validator } from "../formats/format.js";
import { FORMATS } from "../formats/index.js";
import { elevated, isWritable, SCOPES } from "../install/places.js";
import { userCacheRoot } from "../native/cache.js";
import { hostTarget } from "../native/targets.js";
import { findZig } from "../native/zig.js";
import { INSTALLERS } from "../packaging/installers/index.js";
import type { Installer, ToolSearch } from "../packaging/installers/installer.js";
import { Tools } from "../packaging/steps.js";
import { findProjectRoot, loadProject } from "../project/project.js";
import { plainMessage, UserError } from "../support/errors.js";
import { packagePath } from "../support/package-root.js";
import type { Reporter } from "../support/reporter.js";
import { run } from "../support/run.js";
import { loadSettings, type Settings } from "../support/settings.js";
import { findValidator, HOW_TO_GET_A_DISPLAY, howToGet } from "../validate/validators.js";

/** The oldest zig whose clang has #embed. */
const OLDEST_ZIG = [0, 14];

interface State {
  /** Only "error" stops a build or an install. */
  status: "ok" | "warning" | "error";
  detail: string;
  fix?: string;
}

export interface Finding extends State {
  section: string;
  name: string;
}

/** Looks at the toolchain, the validators, the install folders, the installers' tools and the project that `cwd` is in. Writes nothing. */
export async function diagnose(cwd: string, reporter: Reporter): Promise<Finding[]> {
  const root = findProjectRoot(cwd);
  // A broken .env shows up under Project.
  const settings = await loadSettings(root).catch(() => loadSettings());
  return Promise.all([
    examine("Toolchain", "Node", nodeState),
    examine("Toolchain", "AssemblyScript", assemblyScriptState),
    examine("Toolchain", "zig", () => zigState(settings)),
    examine("Toolchain", "Cache", () => cacheState(settings)),
    ...FORMATS.flatMap(({ validator }) =>
      validator ? examine("Validators", validator.name, () => validatorState(validator, settings)) : [],
    ),
    ...FORMATS.flatMap((format) =>
      SCOPES.map((scope) => examine("Install folders", `${format.label}, ${scope}`, () => folderState(format, scope))),
    ),
    ...INSTALLERS.map((installer) =>
      examine("Installers", `.${installer.extension}`, () =>
        installerState(installer, { root: root ?? cwd, settings }, reporter),
      ),
    ),
    ...(root === undefined ? [] : [examine("Project", "truce.toml", () => projectState(root, reporter))]),
  ]);
}

async function examine(section: string, name: string, look: () => State | Promise<State>): Promise<Finding> {
  try {
    return { section, name, ...(await look()) };
  } catch (error) {
    const detail = plainMessage(error);
    if (detail === undefined) throw error;
    return { section, name, status: "error", detail };
  }
}

function isAtLeast(version: string, oldest: number[]): boolean {
  return version.localeCompare(oldest.join("."), "en", { numeric: true }) >= 0;
}

function nodeState(): State {
  const { engines } = JSON.parse(readFileSync(packagePath("package.json"), "utf8")) as { engines: { node: string } };
  const oldest = (engines.node.match(/\d+/g) ?? []).map(Number);
  const detail = `${process.versions.node} on ${hostTarget().name}`;
  if (isAtLeast(process.versions.node, oldest)) return { status: "ok", detail };
  return { status: "error", detail, fix: `Install Node ${oldest.join(".")} or later.` };
}

function assemblyScriptState(): State {
  try {
    const { version } = createRequire(import.meta.url)("assemblyscript/package.json") as { version: string };
    return { status: "ok", detail: version };
  } catch {
    return { status: "error", detail: "not installed", fix: "Reinstall truce-ts with npm." };
  }
}

async function zigState(settings: Settings): Promise<State> {
  const { program } = await findZig(settings);
  const { ok, stdout, ending } = await run(program, ["version"], { timeoutMs: 30_000 });
  const fix = "Reinstall truce-ts with npm, or set TRUCE_ZIG to a zig 0.16.";
  if (!ok) return { status: "error", detail: `${program} ${ending}`, fix };
  const detail = `${stdout} (${program})`;
  return /^\d/.test(stdout) && isAtLeast(stdout, OLDEST_ZIG)
    ? { status: "ok", detail }
    : { status: "error", detail, fix };
}

function cacheState(settings: Settings): State {
  const root = userCacheRoot(settings);
  if (isWritable(root)) return { status: "ok", detail: root };
  return { status: "error", detail: `${root} (not writable)`, fix: "Set TRUCE_CACHE_DIR to a folder of your own." };
}

async function validatorState(validator: Validator, settings: Settings): Promise<State> {
  const found = await findValidator(validator, settings);
  if (found === undefined) return { status: "warning", detail: "not installed", fix: howToGet(validator) };
  if (found.lacksDisplay) return { status: "warning", detail: `${found.path} (no display)`, fix: HOW_TO_GET_A_DISPLAY };
  return { status: "ok", detail: found.path };
}

function folderState(format: Format, scope: Scope): State {
  const folder = format.installDir(hostTarget().os, scope);
  if (isWritable(folder))
    return { status: "ok", detail: `${folder} (${existsSync(folder) ? "writable" : "will be created"})` };
  const detail = `${folder} (not writable)`;
  if (scope === "user") return { status: "error", detail, fix: "Make it a folder that you own." };
  // That is how a system folder should be.
  return { status: "ok", detail, fix: `To install there, run ${elevated("truce install --system --no-build")}.` };
}

async function installerState(installer: Installer, search: ToolSearch, reporter: Reporter): Promise<State> {
  try {
    const found = await installer.findMaker(search, new Tools(search.settings, reporter), { probe: false });
    if (!("missing" in found)) return { status: "ok", detail: "can be made here" };
    // Another system's tools are not expected.
    return { status: installer.os === hostTarget().os ? "warning" : "ok", detail: "a zip instead", fix: found.missing };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return { status: "warning", detail: error.message };
  }
}

async function projectState(root: string, reporter: Reporter): Promise<State> {
  const { plugins } = await loadProject(root, (message) => reporter.warn(message));
  const lost = plugins.find(({ source }) => !existsSync(source));
  if (lost === undefined) return { status: "ok", detail: `${plugins.map(({ name }) => name).join(", ")} (${root})` };
  return { status: "error", detail: `there is no file ${lost.source}`, fix: `Set source at ${lost.where("source")}.` };
}
