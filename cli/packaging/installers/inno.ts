import { appendFileSync, mkdirSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { fileStem, versionNumbers } from "../../project/names.js";
import { UserError } from "../../support/errors.js";
import { renderTemplate } from "../../support/templates.js";
import { textFile } from "../archive/tree.js";
import { type Call, commandLine, type Step, type Tools } from "../steps.js";
import { stageStep } from "./common-steps.js";
import { artwork, artworkFiles, bundleFiles, type Installer, type Order, oneLine } from "./installer.js";
import { findIscc } from "./iscc.js";

const SCRIPT = "installer.iss";
const UNINSTALLER = "uninstaller";
const LONGEST_APP_ID = 127;
/** An Arm machine runs x64 hosts too, so it may take an x64 installer. */
const ARCHITECTURES = { x64: "x64compatible", arm64: "arm64" };
const CPU_CHECKS = { x64: "not IsArm64", arm64: "IsArm64" };

export const INNO_SETUP: Installer = {
  id: "exe",
  os: "windows",
  label: "Windows installer",
  extension: "exe",

  sources(order) {
    const art = (key: string) => artwork(order.project, "windows", key);
    const [icon, picture, license] = [art("installer_icon"), art("welcome_bmp"), art("license_rtf")];
    const data = { ...setupData(order), ...contentsData(order), icon, picture, license };
    return {
      recipe: [`ISCC ${SCRIPT}`],
      async files() {
        const script = await renderTemplate(`installers/windows/${SCRIPT}`, data);
        return [
          ...order.bundles.flatMap((bundle) => bundleFiles(bundle, `bundles/${bundle.target.name}`)),
          ...artworkFiles([icon, picture, license]),
          // Without the mark, older versions read the script in the machine's code page.
          textFile(SCRIPT, `\ufeff${script.replace(/\r?\n/g, "\r\n")}`),
        ];
      },
    };
  },

  async findMaker(project, tools, options) {
    const iscc = await findIscc(project, tools, options);
    if ("missing" in iscc) return iscc;
    return (order, sources, workshop) => {
      // Relative paths mean the same under wine.
      const compile: Call = { ...iscc, args: [...iscc.args, "/Q", "/O..", SCRIPT], cwd: workshop.folder };
      const { signInstaller } = workshop.signing;
      const sign = (path: string): Step[] => signInstaller?.(path, order.product.name) ?? [];
      return [
        stageStep(order, sources, workshop),
        ...(signInstaller ? [uninstallerStep(tools, compile, workshop.folder, sign)] : []),
        tools.step(`Compiling ${basename(workshop.output)}`, compile),
        ...sign(workshop.output),
      ];
    };
  },
};

/**
 * An installer unpacks and runs a program that is also its uninstaller, and Windows may block that if it is unsigned.
 * Told to embed a signed one, ISCC first writes it out and stops. This way no secret passes through ISCC.
 */
function uninstallerStep(tools: Tools, compile: Call, folder: string, sign: (path: string) => Step[]): Step {
  async function run(): Promise<void> {
    appendFileSync(
      join(folder, SCRIPT),
      `\r\n[Setup]\r\nSignedUninstaller=yes\r\nSignedUninstallerDir=${UNINSTALLER}\r\n`,
    );
    mkdirSync(join(folder, UNINSTALLER));
    const result = await tools.attempt(compile);
    const written = readdirSync(join(folder, UNINSTALLER));
    if (!result.ok && written.length === 0)
      throw tools.failure(`ISCC ${result.ending} and wrote no uninstaller.`, result);
    for (const step of written.flatMap((name) => sign(join(folder, UNINSTALLER, name)))) await step.run();
  }
  return { label: "Making and signing the uninstaller", command: commandLine(compile), run };
}

/** For a value in which Inno Setup expands {constants}. */
const unexpanded = (text: string) => oneLine(text).replaceAll("{", "{{");
/** A parameter of an entry. A [Setup] directive differs: it loses its outer quotes and keeps the inner ones. */
const parameter = (text: string) => `"${text.replaceAll('"', '""')}"`;
/** A component's name takes only letters, digits and "_". It must last, since an upgrade recalls choices by it. */
const componentName = (id: string) => `c_${id.replace(/[^a-z0-9]/g, (char) => `_${char.charCodeAt(0)}`)}`;

function setupData(order: Order) {
  const { project, product, platform, scope, stem } = order;
  const { vendor, windows } = project.config;
  const publisher = windows?.packaging?.publisher ?? vendor.name;
  const folders = [fileStem(vendor.name) || vendor.id, fileStem(product.name) || product.bundleId];
  const numbers = versionNumbers(product.version).slice(0, 4);
  return {
    stem,
    appId: unexpanded(appId(order)),
    name: unexpanded(product.name),
    plainName: oneLine(product.name),
    version: unexpanded(product.version),
    plainVersion: product.version,
    numericVersion: numbers.map((number) => Math.min(number, 0xffff)).join("."),
    publisher: unexpanded(publisher),
    plainPublisher: oneLine(publisher),
    url: unexpanded(windows?.packaging?.publisher_url ?? vendor.url ?? ""),
    ownFolder: `{code:ProgramsFolder}\\${unexpanded(folders.join("\\"))}`,
    privileges: scope === "user" ? "lowest" : "admin",
    asksScope: scope === "ask",
    architectures: platform.targets.map(({ machines: [{ arch }] }) => ARCHITECTURES[arch]).join(" or "),
  };
}

/** Windows takes installers with one id for versions of one product, so only a lone plugin gets app_id as it is. */
function appId({ project, product }: Order): string {
  const given = project.config.windows?.packaging?.app_id;
  const isAlone = project.plugins.every(({ bundleId }) => bundleId === product.bundleId);
  const id = given && isAlone ? given : `${given || project.config.vendor.id}.${product.bundleId}`;
  if (id.length <= LONGEST_APP_ID) return id;
  throw new UserError(
    `${project.where(["windows", "packaging", "app_id"])}: the installer's id "${id}" is over ${LONGEST_APP_ID} ` +
      "characters. Set a shorter app_id in [windows.packaging].",
  );
}

function contentsData({ product, platform, bundles }: Order) {
  const placed = bundles.map(({ plugin, format, target, path, binary }) => {
    const name = format.bundleName(plugin, "windows");
    const folder = `{code:CommonFolder}\\${format.id.toUpperCase()}`;
    const installed = `${folder}\\${name.replaceAll("{", "{{")}`;
    const isFolder = binary !== path;
    const source = `bundles\\${target.name}\\${name}`;
    return {
      plugin,
      target,
      label: format.label,
      component: `${componentName(plugin.bundleId)}\\${format.id}`,
      installed: parameter(installed),
      source: parameter(isFolder ? `${source}\\*` : source),
      destination: parameter(isFolder ? installed : folder),
      isFolder,
      // A folder has room for every CPU's binary. A single file is that of the machine.
      check: isFolder || platform.targets.length === 1 ? "" : CPU_CHECKS[target.machines[0].arch],
    };
  });
  const plugins = product.plugins.map((plugin) => ({
    component: componentName(plugin.bundleId),
    description: parameter(unexpanded(plugin.name)),
    formats: placed.filter((each) => each.plugin === plugin && each.target === platform.targets[0]),
  }));
  return { plugins, placed };
}
