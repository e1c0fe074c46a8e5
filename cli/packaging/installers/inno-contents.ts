// What an Inno Setup script says of the files that it installs.
import type { Place } from "../../formats/format.js";
import { PRESET_LIST } from "../../formats/outside-presets.js";
import { type Order, oneLine, type ShippedBundle } from "./installer.js";
import { bundleKey, bundleName, bundlePlaces, hasPresets, type Places, presetPlaces } from "./payload.js";

const CPU_CHECKS = { x64: "not IsArm64", arm64: "IsArm64" };
const CONSTANTS: Record<Place["base"], string> = {
  root: "{sd}",
  home: "{%USERPROFILE}",
  appData: "{userappdata}",
  localAppData: "{localappdata}",
  documents: "{userdocs}",
  programFiles: "{commonpf}",
  commonFiles: "{commoncf}",
  programData: "{commonappdata}",
};

/** For a value in which Inno Setup expands {constants}. */
export const unexpanded = (text: string) => oneLine(text).replaceAll("{", "{{");
/** A parameter of an entry. A [Setup] directive differs: it loses its outer quotes and keeps the inner ones. */
const parameter = (text: string) => `"${text.replaceAll('"', '""')}"`;
const pascalPath = (path: string) => `'\\${path.replaceAll("/", "\\").replaceAll("'", "''")}'`;
/** A component's name takes only letters, digits and "_". It must last, since an upgrade recalls choices by it. */
const componentName = (id: string) => `c_${id.replace(/[^a-z0-9]/g, (char) => `_${char.charCodeAt(0)}`)}`;

export const bundlesFolder = ({ target }: ShippedBundle) => `bundles/${target.name}`;
export const presetsFolder = (bundle: ShippedBundle) => `presets/${bundleKey(bundle)}`;

/** Presets are the same for every CPU. */
export function forFirstTarget({ bundles, platform }: Order): ShippedBundle[] {
  return bundles.filter(({ target }) => target === platform.targets[0]);
}

/** Each pair of places becomes a function, which answers for the scope that the user picks. */
class Folders {
  readonly functions: { name: string; user: string; system: string }[] = [];

  nameOf(places: Places): string {
    const code = ({ base, path }: Place) => `ExpandConstant('${CONSTANTS[base]}') + ${pascalPath(path)}`;
    const [user, system] = [code(places.user), code(places.system)];
    const known = this.functions.find((each) => each.user === user && each.system === system);
    if (known !== undefined) return known.name;
    const name = `Folder${this.functions.length + 1}`;
    this.functions.push({ name, user, system });
    return name;
  }
}

/** A VST3 has room for every CPU's binary. Where two would have one path, the machine's own is installed. */
function cpuCheck({ plugin, format, target }: ShippedBundle, { bundles }: Order): string {
  const paths = bundles
    .filter((other) => other.plugin === plugin && other.format === format)
    .map((other) => format.binaryPath(plugin, other.target));
  return new Set(paths).size < paths.length ? CPU_CHECKS[target.machines[0].arch] : "";
}

/** Call it only once the bundles are built. */
export function contentsData(order: Order) {
  const folders = new Folders();
  const componentOf = ({ plugin, format }: ShippedBundle) => `${componentName(plugin.bundleId)}\\${format.id}`;

  function place(bundle: ShippedBundle) {
    const { plugin, format, path, binary } = bundle;
    const folder = `{code:${folders.nameOf(bundlePlaces(bundle))}}`;
    const installed = `${folder}\\${bundleName(bundle).replaceAll("{", "{{")}`;
    const isFolder = binary !== path;
    const source = `${bundlesFolder(bundle)}/${bundleName(bundle)}`.replaceAll("/", "\\");
    return {
      label: format.label,
      component: componentOf(bundle),
      installed: parameter(installed),
      source: parameter(isFolder ? `${source}\\*` : source),
      destination: parameter(isFolder ? installed : folder),
      isFolder,
      check: cpuCheck(bundle, order),
      shortcut: format.binary === "app" && parameter(`{autoprograms}\\${unexpanded(plugin.fileStem)}`),
    };
  }

  const presets = forFirstTarget(order).flatMap((bundle) => {
    const { plugin, format, target } = bundle;
    const places = presetPlaces(bundle);
    if (places === undefined) return [];
    const binary = [bundleName(bundle), format.binaryPath(plugin, target)].filter(Boolean).join("/");
    return {
      component: componentOf(bundle),
      source: presetsFolder(bundle).replaceAll("/", "\\"),
      exist: hasPresets(bundle),
      folder: folders.nameOf(places),
      binary: `${folders.nameOf(bundlePlaces(bundle))}('') + ${pascalPath(binary)}`,
    };
  });
  const plugins = order.product.plugins.map((plugin) => ({
    component: componentName(plugin.bundleId),
    description: parameter(unexpanded(plugin.name)),
    formats: forFirstTarget(order)
      .filter((bundle) => bundle.plugin === plugin)
      .map(place),
  }));
  return { plugins, placed: order.bundles.map(place), presets, presetList: PRESET_LIST, folders: folders.functions };
}
