import { renderTemplate } from "../../support/templates.js";
import { tarGz } from "../archive/tar.js";
import { inFolder, textFile } from "../archive/tree.js";
import { LINUX_CPUS } from "../platforms.js";
import { archiveStep } from "./common-steps.js";
import { desktopEntry, desktopEntryName } from "./desktop-entry.js";
import type { Installer, Maker, Order, ShippedBundle } from "./installer.js";
import {
  bundleFiles,
  bundleKey,
  bundleName,
  bundlePlaces,
  hasPresets,
  licenceFiles,
  type Places,
  placeText,
  presetFiles,
  presetPlaces,
} from "./payload.js";
import { shellFunctions } from "./shell-functions.js";

const make: Maker = ({ stem, date }, sources, workshop) => [
  archiveStep(workshop, async () => tarGz(inFolder(stem, await sources.files()), date)),
];

export const TARBALL: Installer = {
  id: "tar",
  os: "linux",
  label: "Linux tarball",
  extension: "tar.gz",
  sources: (order) => ({ files: () => files(order), recipe: [], presetsFolder }),
  findMaker: async () => make,
};

const DESKTOP_ENTRIES = "applications";
const presetsFolder = (bundle: ShippedBundle) => `presets/${bundleKey(bundle)}`;

function bundleData(bundle: ShippedBundle) {
  const [entry, presets] = [desktopEntryName(bundle), presetPlaces(bundle)];
  return {
    format: bundle.format.id,
    file: bundleName(bundle),
    ...bundlePlaces(bundle),
    entry: entry && `${DESKTOP_ENTRIES}/${entry}`,
    presets: presets && { source: presetsFolder(bundle), ...presets },
  };
}

/** The archive's folders, and where what is in each goes. */
function copies(bundles: ShippedBundle[]) {
  const folders = new Map<string, Places>(bundles.map((bundle) => [bundle.format.id, bundlePlaces(bundle)]));
  for (const bundle of bundles.filter(hasPresets)) {
    const places = presetPlaces(bundle);
    if (places !== undefined) folders.set(presetsFolder(bundle), places);
  }
  return [...folders].map(([from, { user, system }]) => ({ from, user: placeText(user), system: placeText(system) }));
}

async function files(order: Order) {
  const { project, product, platform, bundles } = order;
  const data = {
    ...product,
    ...(await shellFunctions()),
    vendor: { url: "", ...project.config.vendor },
    cpu: LINUX_CPUS[platform.targets[0].machines[0].arch],
    copies: copies(bundles),
    example: product.plugins[0]?.bundleId,
    hasApps: bundles.some(desktopEntryName),
    hasPresetFolders: bundles.some(presetPlaces),
    plugins: product.plugins.map((plugin) => ({
      ...plugin,
      bundles: bundles.filter((bundle) => bundle.plugin === plugin).map(bundleData),
    })),
  };
  const entries = await Promise.all(bundles.map((bundle) => desktopEntry(bundle, DESKTOP_ENTRIES, bundleName(bundle))));
  return [
    ...bundles.flatMap((bundle) => [
      ...bundleFiles(bundle, bundle.format.id),
      ...presetFiles(bundle, presetsFolder(bundle)),
    ]),
    ...entries.flat(),
    ...licenceFiles(order),
    textFile("README.txt", await renderTemplate("installers/linux/README.txt", data)),
    textFile("install.sh", await renderTemplate("installers/linux/install.sh", data), { executable: true }),
  ];
}
