import { mkdirSync } from "node:fs";
import { basename, join } from "node:path";
import { bundleIdentifier } from "../../formats/macos-bundle.js";
import { OLDEST_MACOS } from "../../native/targets.js";
import { versionNumbers } from "../../project/names.js";
import { shellWord } from "../../support/literals.js";
import { firstProgram } from "../../support/programs.js";
import { renderTemplate } from "../../support/templates.js";
import { inFolder, textFile } from "../archive/tree.js";
import type { Step } from "../steps.js";
import { stageStep } from "./common-steps.js";
import { artwork, artworkFiles, type Installer, isAppleBundle, type Order, type ShippedBundle } from "./installer.js";
import {
  bundleFiles,
  bundleKey,
  bundleName,
  bundlePlaces,
  licenceFiles,
  presetFiles,
  presetPlaces,
} from "./payload.js";
import { shellFunctions } from "./shell-functions.js";

const ARCHITECTURES = { x64: "x86_64", arm64: "arm64" };
const PACKAGES = "packages";
const RESOURCES = "resources";
/** Beside the script that installs them, since a payload would overwrite what the user has changed. */
const presetsFolder = (bundle: ShippedBundle) => `scripts/${bundleKey(bundle)}/presets`;

export const PKG: Installer = {
  id: "pkg",
  os: "macos",
  label: "macOS installer",
  extension: "pkg",

  sources(order) {
    const { welcome, license } = pages(order);
    const components = order.bundles.map(component);
    const commands = [
      ["mkdir", "-p", PACKAGES, RESOURCES],
      ...components.map((each) => ["pkgbuild", ...pkgbuildArgs(each)]),
      ["productbuild", ...productbuildArgs(`${order.stem}.pkg`)],
    ];
    return {
      recipe: commands.map((words) =>
        words.map((word) => (/^[\w./-]+$/.test(word) ? word : shellWord(word))).join(" "),
      ),
      presetsFolder,
      files: async () => [
        ...(await Promise.all(components.map(componentFiles))).flat(),
        ...inFolder(RESOURCES, [...artworkFiles([welcome, license]), ...licenceFiles(order)]),
        textFile("distribution.xml", await distribution(order, components)),
      ],
    };
  },

  async findMaker(_project, tools) {
    const [pkgbuild, productbuild] = await Promise.all([firstProgram(["pkgbuild"]), firstProgram(["productbuild"])]);
    if (pkgbuild === undefined || productbuild === undefined) {
      return { missing: "It takes pkgbuild and productbuild, which only macOS has. Run truce package on a Mac." };
    }
    return (order, sources, workshop) => {
      const { folder: cwd, output, signing } = workshop;
      const identity = signing.installerIdentity;
      const signature = identity === undefined ? [] : ["--sign", identity, "--timestamp"];
      return [
        withEmptyFolders(stageStep(order, sources, workshop), cwd),
        ...order.bundles
          .map(component)
          .map((each) => tools.step(`Packing ${each.name}`, { program: pkgbuild, args: pkgbuildArgs(each), cwd })),
        tools.step(`Assembling ${basename(output)}`, {
          program: productbuild,
          args: [...signature, ...productbuildArgs(output)],
          cwd,
        }),
        ...(signing.notarize?.(output) ?? []),
      ];
    };
  },
};

function withEmptyFolders(stage: Step, folder: string): Step {
  async function run(): Promise<void> {
    await stage.run();
    for (const name of [PACKAGES, RESOURCES]) mkdirSync(join(folder, name), { recursive: true });
  }
  return { ...stage, run };
}

function pages({ project }: Order) {
  return { welcome: artwork(project, "macos", "welcome_html"), license: artwork(project, "macos", "license_html") };
}

/** A component package holds one bundle. Its id is the same in a suite, so that either upgrades the other. */
function component(bundle: ShippedBundle) {
  const { plugin, format } = bundle;
  return {
    bundle,
    key: bundleKey(bundle),
    name: bundleName(bundle),
    label: format.label,
    identifier: `${bundleIdentifier(plugin, format.id)}.pkg`,
    version: versionNumbers(plugin.version).join("."),
    // Installer puts this under the home folder for one user.
    location: `/${bundlePlaces(bundle).system.path}`,
  };
}

type Component = ReturnType<typeof component>;

async function componentFiles(each: Component) {
  const { bundle, key } = each;
  const presets = presetPlaces(bundle);
  const data = { ...each, ...(await shellFunctions()), presetLocation: `/${presets?.system.path}` };
  const script = async (name: string) =>
    textFile(`scripts/${key}/${name}`, await renderTemplate(`installers/macos/${name}`, data), { executable: true });
  const plist = textFile(`components/${key}.plist`, await renderTemplate("installers/macos/component.plist", each));
  return [
    ...bundleFiles(bundle, `bundles/${key}`),
    ...(isAppleBundle(bundle) ? [plist] : []),
    await script("preinstall"),
    ...(presets ? [await script("postinstall"), ...presetFiles(bundle, presetsFolder(bundle))] : []),
  ];
}

function distribution(order: Order, components: Component[]): Promise<string> {
  const { product, platform, scope } = order;
  return renderTemplate("installers/macos/distribution.xml", {
    ...product,
    ...pages(order),
    readme: licenceFiles(order)[0]?.path,
    components,
    plugins: product.plugins.map((plugin) => ({
      ...plugin,
      components: components.filter(({ bundle }) => bundle.plugin === plugin),
    })),
    architectures: platform.targets[0].machines.map(({ arch }) => ARCHITECTURES[arch]).join(","),
    oldestMacos: OLDEST_MACOS,
    forUser: scope !== "system",
    forSystem: scope !== "user",
  });
}

function pkgbuildArgs({ bundle, key, identifier, version, location }: Component): string[] {
  const plist = isAppleBundle(bundle) ? ["--component-plist", `components/${key}.plist`] : [];
  return [
    ...["--root", `bundles/${key}`, ...plist, "--scripts", `scripts/${key}`],
    // "preserve" would install the files as belonging to whoever built them.
    ...["--identifier", identifier, "--version", version, "--install-location", location, "--ownership", "recommended"],
    `${PACKAGES}/${key}.pkg`,
  ];
}

function productbuildArgs(output: string): string[] {
  return ["--distribution", "distribution.xml", "--package-path", PACKAGES, "--resources", RESOURCES, output];
}
