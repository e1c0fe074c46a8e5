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
import { artwork, artworkFiles, bundleFiles, type Installer, type Order, type ShippedBundle } from "./installer.js";

const ARCHITECTURES = { x64: "x86_64", arm64: "arm64" };
const PACKAGES = "packages";

export const PKG: Installer = {
  id: "pkg",
  os: "macos",
  label: "macOS installer",
  extension: "pkg",

  sources(order) {
    const { welcome, license } = pages(order);
    const components = order.bundles.map(component);
    const commands = [
      ["mkdir", "-p", PACKAGES],
      ...components.map((each) => ["pkgbuild", ...pkgbuildArgs(each)]),
      ["productbuild", ...productbuildArgs(order, `${order.stem}.pkg`)],
    ];
    return {
      recipe: commands.map((words) =>
        words.map((word) => (/^[\w./-]+$/.test(word) ? word : shellWord(word))).join(" "),
      ),
      files: async () => [
        ...(await Promise.all(components.map(componentFiles))).flat(),
        ...inFolder("resources", artworkFiles([welcome, license])),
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
        withPackagesFolder(stageStep(order, sources, workshop), cwd),
        ...order.bundles
          .map(component)
          .map((each) => tools.step(`Packing ${each.name}`, { program: pkgbuild, args: pkgbuildArgs(each), cwd })),
        tools.step(`Assembling ${basename(output)}`, {
          program: productbuild,
          args: [...signature, ...productbuildArgs(order, output)],
          cwd,
        }),
        ...(signing.notarize?.(output) ?? []),
      ];
    };
  },
};

function withPackagesFolder(stage: Step, folder: string): Step {
  return { ...stage, run: () => stage.run().then(() => void mkdirSync(join(folder, PACKAGES))) };
}

function pages({ project }: Order) {
  return { welcome: artwork(project, "macos", "welcome_html"), license: artwork(project, "macos", "license_html") };
}

/** A component package holds one bundle. Its id is the same in a suite, so that either upgrades the other. */
function component(bundle: ShippedBundle) {
  const { plugin, format } = bundle;
  const key = `${plugin.bundleId}-${format.id}`;
  return {
    bundle,
    key,
    name: format.bundleName(plugin, "macos"),
    label: format.label,
    identifier: `${bundleIdentifier(plugin, format.id)}.pkg`,
    version: versionNumbers(plugin.version).join("."),
    // Installer puts this under the home folder for one user.
    location: `/Library/Audio/Plug-Ins/${format.id.toUpperCase()}`,
  };
}

type Component = ReturnType<typeof component>;

async function componentFiles(each: Component) {
  const preinstall = await renderTemplate("installers/macos/preinstall", each);
  return [
    ...bundleFiles(each.bundle, `bundles/${each.key}`),
    textFile(`components/${each.key}.plist`, await renderTemplate("installers/macos/component.plist", each)),
    textFile(`scripts/${each.key}/preinstall`, preinstall, { executable: true }),
  ];
}

function distribution(order: Order, components: Component[]): Promise<string> {
  const { product, platform, scope } = order;
  return renderTemplate("installers/macos/distribution.xml", {
    ...product,
    ...pages(order),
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

function pkgbuildArgs({ key, identifier, version, location }: Component): string[] {
  return [
    ...["--root", `bundles/${key}`, "--component-plist", `components/${key}.plist`, "--scripts", `scripts/${key}`],
    // "preserve" would install the files as belonging to whoever built them.
    ...["--identifier", identifier, "--version", version, "--install-location", location, "--ownership", "recommended"],
    `${PACKAGES}/${key}.pkg`,
  ];
}

function productbuildArgs(order: Order, output: string): string[] {
  const resources = Object.values(pages(order)).some(Boolean) ? ["--resources", "resources"] : [];
  return ["--distribution", "distribution.xml", "--package-path", PACKAGES, ...resources, output];
}
