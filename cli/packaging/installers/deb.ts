import { createHash } from "node:crypto";
import { PRESET_LIST } from "../../formats/outside-presets.js";
import { OLDEST_GLIBC } from "../../native/targets.js";
import { slug } from "../../project/names.js";
import { ar } from "../archive/ar.js";
import { tarGz } from "../archive/tar.js";
import { inFolder, type Tree, textFile } from "../archive/tree.js";
import { archiveStep } from "./common-steps.js";
import { desktopEntry } from "./desktop-entry.js";
import { type Installer, type Maker, type Order, oneLine, type ShippedBundle } from "./installer.js";
import { bundleFiles, bundleName, bundlePlaces, licenceFiles, presetFiles, presetPlaces } from "./payload.js";

const ARCHITECTURES = { x64: "amd64", arm64: "arm64" };

const make: Maker = (order, sources, workshop) => [
  archiveStep(workshop, async () => deb(order, await sources.files())),
];

export const DEB: Installer = {
  id: "deb",
  os: "linux",
  label: "Debian package",
  extension: "deb",
  sources: (order) => ({
    files: async () => [
      ...(await Promise.all(order.bundles.map(installedFiles))).flat(),
      ...inFolder(`usr/share/doc/${packageName(order, order.product.bundleId)}`, licenceFiles(order)),
    ],
    recipe: [],
    presetsFolder,
  }),
  findMaker: async () => make,
};

const presetsFolder = (bundle: ShippedBundle) => presetPlaces(bundle)?.system.path ?? "";

async function installedFiles(bundle: ShippedBundle): Promise<Tree> {
  const folder = bundlePlaces(bundle).system.path;
  return [
    ...bundleFiles(bundle, folder),
    // dpkg keeps a list of its own, and touches no other file.
    ...presetFiles(bundle, presetsFolder(bundle)).filter(({ path }) => !path.endsWith(`/${PRESET_LIST}`)),
    ...(await desktopEntry(bundle, "usr/share/applications", `/${folder}/${bundleName(bundle)}`)),
  ];
}

/** The vendor's id keeps a plugin named "calf" or "eq10q" from passing for the distribution's package. */
function packageName({ project }: Order, bundleId: string): string {
  return slug(`${project.config.vendor.id} ${bundleId}`);
}

function deb(order: Order, data: Tree): Uint8Array {
  const sums = data.map(({ path, bytes }) => `${createHash("md5").update(bytes).digest("hex")}  ${path}\n`);
  const control = [textFile("control", controlFile(order, data)), textFile("md5sums", sums.sort().join(""))];
  const members = {
    "debian-binary": Buffer.from("2.0\n"),
    "control.tar.gz": tarGz(inFolder(".", control), order.date),
    "data.tar.gz": tarGz(inFolder(".", data), order.date),
  };
  return ar(members, order.date);
}

function controlFile(order: Order, data: Tree): string {
  const { project, product, platform, bundles } = order;
  const { vendor } = project.config;
  // A suite holds its plugins' files, so it takes their packages' place, and none can be installed beside it.
  const members = product.plugins
    .filter(({ bundleId }) => bundleId !== product.bundleId)
    .map(({ bundleId }) => packageName(order, bundleId))
    .join(", ");
  const formats = [...new Set(bundles.map(({ format }) => format.label))].join(", ");

  const fields = {
    Package: packageName(order, product.bundleId),
    Version: debianVersion(product.version),
    Architecture: ARCHITECTURES[platform.targets[0].machines[0].arch],
    Maintainer: vendor.email ? `${vendor.name} <${vendor.email}>` : vendor.name,
    "Installed-Size": String(data.reduce((total, { bytes }) => total + Math.ceil(bytes.length / 1024), 0)),
    Depends: `libc6 (>= ${OLDEST_GLIBC})`,
    // An app loads it at run time.
    Recommends: bundles.some(({ format }) => format.binary === "app") ? "libasound2t64 | libasound2" : "",
    Conflicts: members,
    Replaces: members,
    Provides: members,
    Section: "sound",
    Priority: "optional",
    Homepage: vendor.url ?? "",
    Description: product.name,
  };
  const lines = Object.entries(fields).flatMap(([name, value]) => (oneLine(value) ? `${name}: ${oneLine(value)}` : []));
  const contents = `${formats}: ${product.plugins.map(({ name }) => name).join(", ")}`;
  return `${lines.join("\n")}\n ${oneLine(`${product.description} ${contents}`)}\n`;
}

/** dpkg sorts "~" before the end of a version, as semver does a pre-release. */
function debianVersion(version: string): string {
  return version.replace(/^([^+-]*)-/, "$1~").replace(/[^A-Za-z0-9.+~]/g, ".");
}
