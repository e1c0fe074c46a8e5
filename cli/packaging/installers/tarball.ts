import { renderTemplate } from "../../support/templates.js";
import { tarGz } from "../archive/tar.js";
import { inFolder, textFile } from "../archive/tree.js";
import { LINUX_CPUS } from "../platforms.js";
import { archiveStep } from "./common-steps.js";
import { bundleFiles, type Installer, type Maker, type Order } from "./installer.js";

const make: Maker = ({ stem, date }, sources, workshop) => [
  archiveStep(workshop, async () => tarGz(inFolder(stem, await sources.files()), date)),
];

export const TARBALL: Installer = {
  id: "tar",
  os: "linux",
  label: "Linux tarball",
  extension: "tar.gz",
  sources: (order) => ({ files: () => files(order), recipe: [] }),
  findMaker: async () => make,
};

async function files({ project, product, platform, bundles }: Order) {
  const data = {
    ...product,
    vendor: { url: "", ...project.config.vendor },
    cpu: LINUX_CPUS[platform.targets[0].machines[0].arch],
    formats: [...new Set(bundles.map(({ format }) => format))],
    example: product.plugins[0]?.bundleId,
    plugins: product.plugins.map((plugin) => ({
      ...plugin,
      bundles: bundles
        .filter((bundle) => bundle.plugin === plugin)
        .map(({ format }) => ({ format: format.id, file: format.bundleName(plugin, "linux") })),
    })),
  };
  return [
    ...bundles.flatMap((bundle) => bundleFiles(bundle, bundle.format.id)),
    textFile("README.txt", await renderTemplate("installers/linux/README.txt", data)),
    textFile("install.sh", await renderTemplate("installers/linux/install.sh", data), { executable: true }),
  ];
}
