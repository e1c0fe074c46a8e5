import { appendFileSync, mkdirSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { vendorFolder } from "../../formats/folders.js";
import { fileStem, versionNumbers } from "../../project/names.js";
import { UserError } from "../../support/errors.js";
import { renderTemplate } from "../../support/templates.js";
import { textFile } from "../archive/tree.js";
import { type Call, commandLine, type Step, type Tools } from "../steps.js";
import { stageStep } from "./common-steps.js";
import { bundlesFolder, contentsData, forFirstTarget, presetsFolder, unexpanded } from "./inno-contents.js";
import { artwork, artworkFiles, type Installer, type Order, oneLine } from "./installer.js";
import { findIscc } from "./iscc.js";
import { bundleFiles, licenceFiles, presetFiles } from "./payload.js";

const SCRIPT = "installer.iss";
const UNINSTALLER = "uninstaller";
const LONGEST_APP_ID = 127;
/** An Arm machine runs x64 hosts too, so it may take an x64 installer. */
const ARCHITECTURES = { x64: "x64compatible", arm64: "arm64" };

export const INNO_SETUP: Installer = {
  id: "exe",
  os: "windows",
  label: "Windows installer",
  extension: "exe",

  sources(order) {
    const art = (key: string) => artwork(order.project, "windows", key);
    const [icon, picture, license] = [art("installer_icon"), art("welcome_bmp"), art("license_rtf")];
    const setup = { ...setupData(order), icon, picture, license };
    return {
      recipe: [`ISCC ${SCRIPT}`],
      presetsFolder,
      async files() {
        const notices = licenceFiles(order);
        const data = { ...setup, ...contentsData(order), notices };
        const script = await renderTemplate(`installers/windows/${SCRIPT}`, data);
        return [
          ...order.bundles.flatMap((bundle) => bundleFiles(bundle, bundlesFolder(bundle))),
          ...forFirstTarget(order).flatMap((bundle) => presetFiles(bundle, presetsFolder(bundle))),
          ...notices,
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

function setupData(order: Order) {
  const { project, product, platform, scope, stem } = order;
  const { vendor, windows } = project.config;
  const publisher = windows?.packaging?.publisher ?? vendor.name;
  const folders = [vendorFolder(vendor), fileStem(product.name) || product.bundleId];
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
