import { accessSync, constants, existsSync, mkdirSync, readdirSync, renameSync, statSync, symlinkSync } from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import { digest } from "../support/digest.js";
import { UserError } from "../support/errors.js";
import { discard, stagePath, writeTree } from "../support/files.js";
import { packagePath } from "../support/package-root.js";
import { didYouMean } from "../support/suggest.js";
import { renderTemplate, templateText } from "../support/templates.js";
import { type Example, loadExample } from "./examples.js";
import { fileStem, pascalCase, slug } from "./names.js";
import { loadProject } from "./project.js";
import { VENDOR_ID, VENDOR_ID_RULE } from "./schema.js";

const KINDS = {
  effect: { template: "plugins/gain.ts", test: "tests/gain.ts", vst3Subcategory: "Tools" },
  instrument: { template: "plugins/synth.ts", test: "tests/synth.ts", vst3Subcategory: "Synth" },
  midi: { template: "plugins/transposer.ts", test: "tests/transposer.ts", vst3Subcategory: "" },
};

export type PluginKind = keyof typeof KINDS;

export interface ScaffoldRequest {
  /** The new folder. Its last part names the project. */
  folder: string;
  kind: PluginKind;
  vendor: string;
  vendorId: string;
  /** Build an app as well as plugins. */
  standalone: boolean;
  /** The name of an example to start from, in place of the kind's template. */
  example?: string;
  /** The plugins of a workspace, each in plugins/<name>/. Without it there is one, named after the folder. */
  workspace?: { plugins: string[]; kinds: Map<string, string> };
  additions?: Additions;
}

/** More files for a new project, among them the truce-ts that its package.json is to name. */
export interface Additions {
  files: Record<string, string | Uint8Array>;
  dependency: string;
}

export interface NewPlugin {
  name: string;
  bundleId: string;
  kind: PluginKind;
  /** From the project's folder. */
  source: string;
}

/** Writes a project into a folder that is absent or empty. */
export async function scaffold(request: ScaffoldRequest): Promise<{ path: string; plugins: NewPlugin[] }> {
  const path = resolve(request.folder);
  checkRequest(request, path);
  const example = request.example === undefined ? undefined : await loadExample(request.example);
  const plugins = planPlugins({ ...request, kind: example?.kind ?? request.kind }, basename(path));

  const isInPlace = existsSync(path);
  const staged = stagePath(isInPlace ? path : dirname(path));
  try {
    writeTree(staged, await projectFiles(request, basename(path), plugins, example));
    writeTree(staged, request.additions?.files ?? {});
    // Whatever the loader would refuse is refused before the project exists.
    await loadProject(staged, () => {});
    // npm would keep the link in place of the project's own copy.
    if (request.additions === undefined) linkPackage(staged);
    // An existing folder stays, since a shell may be in it.
    if (isInPlace) for (const name of readdirSync(staged)) renameSync(join(staged, name), join(path, name));
    else renameSync(staged, path);
  } finally {
    discard(staged);
  }
  return { path, plugins };
}

function checkRequest({ folder, vendor, vendorId }: ScaffoldRequest, path: string): void {
  if (folder.trim() === "") throw new UserError("Give the project a name, as in: truce new my-gain");
  if (existsSync(path) && !(statSync(path).isDirectory() && readdirSync(path).length === 0)) {
    throw new UserError(`${path} already exists. Choose another name, or move it away.`);
  }
  if (vendor.trim() === "" || /\p{Cc}/u.test(vendor)) throw new UserError("--vendor must be one line of text.");
  if (!VENDOR_ID.test(vendorId)) throw new UserError(`--vendor-id must be ${VENDOR_ID_RULE}. It is "${vendorId}".`);
}

function planPlugins({ kind, workspace }: ScaffoldRequest, projectName: string): NewPlugin[] {
  if (workspace === undefined) return [{ ...namesFor(projectName), kind, source: "src/plugin.ts" }];

  if (workspace.plugins.length === 0) {
    throw new UserError("--workspace needs the plugins' names, as in: truce new studio --workspace gain synth");
  }
  for (const [name, chosen] of workspace.kinds) {
    if (!workspace.plugins.includes(name)) {
      throw new UserError(`--type:${name} names no plugin of the workspace.${didYouMean(name, workspace.plugins)}`);
    }
    if (!Object.hasOwn(KINDS, chosen)) {
      throw new UserError(`--type:${name} must be effect, instrument or midi, as in --type:${name}=instrument.`);
    }
  }
  const ids = new Set<string>();
  return workspace.plugins.map((typed) => {
    const names = namesFor(typed);
    if (ids.has(names.bundleId)) throw new UserError(`Two plugins would be "${names.bundleId}". Rename one of them.`);
    ids.add(names.bundleId);
    const chosen = workspace.kinds.get(typed) as PluginKind | undefined;
    return { ...names, kind: chosen ?? kind, source: `plugins/${names.bundleId}/src/plugin.ts` };
  });
}

/** A name written like a folder ("my-gain") is shown as "MyGain". Any other reaches hosts as typed. */
function namesFor(typed: string): { name: string; bundleId: string } {
  const name = /^[a-z0-9_-]+$/.test(typed) ? pascalCase(typed) : typed.trim();
  if (fileStem(name) === "" || /\p{Cc}/u.test(name)) {
    throw new UserError(`${JSON.stringify(typed)} cannot name a plugin. Use one line with a letter or digit in it.`);
  }
  return { name, bundleId: idFor(typed) };
}

/** A hash stands in for letters that an id cannot hold, so that different names get different ids. */
function idFor(name: string): string {
  const plain = slug(name);
  const isWhole = plain !== "" && !/(?!\p{Script=Latin})\p{L}/u.test(name);
  return isWhole ? plain : `${plain || "plugin"}-${digest(name).slice(0, 6)}`;
}

async function projectFiles(request: ScaffoldRequest, name: string, plugins: NewPlugin[], example?: Example) {
  const data = {
    ...request,
    name,
    packageName: idFor(name),
    dependency: request.additions?.dependency ?? `file:${resolve(packagePath()).replaceAll(sep, "/")}`,
    isWorkspace: request.workspace !== undefined,
    plugins: plugins.map((plugin) => ({ ...plugin, ...KINDS[plugin.kind], exampleKeys: "", ...example?.settings })),
  };
  const files: Record<string, string> = { ".gitignore": await renderTemplate("project/gitignore", data) };
  if (request.additions === undefined && !npmCanLink()) files[".npmrc"] = templateText("project/npmrc");
  for (const file of [
    "truce.toml",
    "package.json",
    "tsconfig.json",
    "README.md",
    "vitest.config.js",
    "test/tsconfig.json",
  ]) {
    files[file] = await renderTemplate(`project/${file}`, data);
  }
  if (example) return { ...files, ...example.files };
  for (const { source, template, test, bundleId } of data.plugins) {
    files[source] = await renderTemplate(template, { className: classNameFor(bundleId, template) });
    files[`test/${data.isWorkspace ? bundleId : "plugin"}.test.ts`] = await renderTemplate(test, { ...data, bundleId });
  }
  return files;
}

/** An identifier that the template's code does not use for something else, as `[]` and `""` do with Array and String. */
function classNameFor(bundleId: string, template: string): string {
  const name = pascalCase(bundleId).replace(/^\d/, "Plugin$&");
  const code = templateText(template).replace(/"[^"\n]*"|\/\/.*|\/\*[\s\S]*?\*\//g, "");
  return new RegExp(`\\b${name}\\b`).test(`${code} Array String`) ? `${name}Plugin` : name;
}

/** npm sets the mode of a linked package's command, which only its owner may do. */
function npmCanLink(): boolean {
  const command = packagePath("bin", "truce.js");
  try {
    accessSync(command, constants.W_OK);
    return [undefined, 0, statSync(command).uid].includes(process.getuid?.());
  } catch {
    return false;
  }
}

/** The link that `npm install` would make, so that editors know the API at once. Building does not need it. */
function linkPackage(root: string): void {
  mkdirSync(join(root, "node_modules"));
  try {
    symlinkSync(resolve(packagePath()), join(root, "node_modules", "truce-ts"), "junction");
  } catch {
    // Some disks have no links.
  }
}
