// Fills the tables of wrappers/core/plugin.h.
import type { Layout, Manifest, MeterInfo, ParamInfo } from "../compiler/manifest.js";
import { clapFeatures } from "../formats/clap.js";
import { vst3Subcategories } from "../formats/vst3.js";
import { BYPASS_ID, groupId, lv2Uri, stateTag, vst3ClassId } from "../project/ids.js";
import { fileStem } from "../project/names.js";
import type { Plugin } from "../project/plugin.js";
import type { Project } from "../project/project.js";
import { UserError } from "../support/errors.js";
import type { Asset } from "./assets.js";

const CATEGORY_CONSTANTS = {
  effect: "TRUCE_EFFECT",
  instrument: "TRUCE_INSTRUMENT",
  midi: "TRUCE_NOTE_EFFECT",
  analyzer: "TRUCE_ANALYZER",
  tool: "TRUCE_TOOL",
};

type Row = Omit<ParamInfo, "kind" | "choices"> & { kind: ParamInfo["kind"] | "bypass" | "meter" };

const PLAIN = { group: "", scale: "linear", skew: 1, hidden: false } as const;
const BYPASS: Row = {
  ...PLAIN,
  id: BYPASS_ID,
  key: "bypass",
  name: "Bypass",
  unit: "",
  kind: "bypass",
  min: 0,
  max: 1,
  initial: 0,
  automatable: true,
};

function meterRow(meter: MeterInfo): Row {
  return { ...PLAIN, ...meter, kind: "meter", automatable: false };
}

/** Files with the same content share one array. */
export function assetSymbol(asset: Asset): string {
  return `truce_asset_${asset.digest.slice(0, 32)}`;
}

/** The data for templates/tables.c.hbs, as plain JSON. */
export function tablesData(project: Project, plugin: Plugin, manifest: Manifest, assets: Asset[]): object {
  const { config, vendor } = plugin;
  const rows = [...manifest.params, BYPASS, ...manifest.meters.map(meterRow)];
  const { groups, indexOf } = groupTable(plugin, manifest.params);

  return {
    id: plugin.id,
    name: plugin.name,
    vendor: vendor.name,
    version: plugin.version,
    description: config.description ?? "",
    url: config.url ?? vendor.url ?? "",
    manualUrl: config.manual_url ?? "",
    supportUrl: config.support_url ?? "",
    email: vendor.email ?? "",
    category: CATEGORY_CONSTANTS[plugin.category],

    clapName: config.clap_name ?? plugin.name,
    clapFeatures: clapFeatures(plugin, manifest.layouts.flatMap(mainWidth)),
    vst3Name: config.vst3_name ?? plugin.name,
    vst3Subcategories: vst3Subcategories(plugin),
    vst3ClassId: vst3ClassId(plugin.id).match(/../g),
    lv2Uri: lv2Uri(vendor.url, plugin.bundleId),
    fileStem: plugin.fileStem,
    vendorStem: fileStem(vendor.name) || vendor.id,
    stateTag: stateTag(plugin.id).toString(16),
    stateVersion: config.state_version ?? 1,

    params: rows.map((row) => ({
      ...row,
      group: indexOf.get(row.group),
      kind: row.kind.toUpperCase(),
      scale: row.scale.toUpperCase(),
    })),
    bypassIndex: manifest.params.length,
    paramsById: [...rows.entries()].sort(([, a], [, b]) => a.id - b.id).map(([index]) => index),
    groups,

    layouts: manifest.layouts,
    noteInputPorts: plugin.noteInputPorts,
    noteOutputPorts: plugin.noteOutputPorts,
    assets: assets.map((asset) => ({ name: asset.name, size: asset.size, symbol: assetSymbol(asset) })),
    filePorts: manifest.filePorts.map((port) => ({ ...port, isSound: port.kind === "sound" })),

    mutesPreview: plugin.config.mute_preview_output ?? false,
    hasEditor: manifest.editor !== null,
    editorResizes: manifest.editor?.resizable ?? false,
    feeds: manifest.feeds,

    initialLatency: manifest.initialLatency,
    initialTail: manifest.initialTail,
    minSubblock: Math.max(1, project.config.automation?.min_subblock_samples ?? 1),
    traits: manifest.traits,
  };
}

function mainWidth({ outputs }: Layout): number[] {
  return outputs.slice(0, 1).map(({ channels }) => channels);
}

/** The root, then each group in order of first use, after its parent. */
function groupTable(plugin: Plugin, params: ParamInfo[]) {
  const groups = [{ id: 0, parent: 0, name: "", path: "" }];
  const indexOf = new Map([["", 0]]);
  const pathOf = new Map<number, string>();

  function add(path: string): number {
    const known = indexOf.get(path);
    if (known !== undefined) return known;
    const slash = path.lastIndexOf("/");
    const parent = add(path.slice(0, Math.max(slash, 0)));
    const id = groupId(path);
    if (pathOf.has(id)) {
      throw new UserError(`${plugin.source}: the groups "${pathOf.get(id)}" and "${path}" hash to one id. Rename one.`);
    }
    pathOf.set(id, path);
    indexOf.set(path, groups.length);
    return groups.push({ id, parent, name: path.slice(slash + 1), path }) - 1;
  }

  for (const { group } of params) add(group);
  return { groups, indexOf };
}
