// What songs depend on in a plugin, and how a later version can let them down.
import type { Manifest, ParamInfo } from "../compiler/manifest.js";
import { lv2Uri } from "../project/ids.js";
import type { Plugin } from "../project/plugin.js";

export type ShippedParam = Pick<ParamInfo, "kind" | "min" | "max" | "scale" | "skew" | "automatable" | "choices"> & {
  id: string;
};

/** With the names that truce.lock gives them. */
export interface ShippedPlugin {
  id: string;
  /** Only once it has shipped as LV2. */
  lv2_uri?: string | undefined;
  state_version: number;
  /** Buses. */
  inputs: number;
  outputs: number;
  note_inputs: number;
  note_outputs: number;
  file_ports: string[];
  param: ShippedParam[];
}

export function shippedFacts(plugin: Plugin, manifest: Manifest, asLv2: boolean): ShippedPlugin {
  return {
    id: plugin.id,
    lv2_uri: asLv2 ? lv2Uri(plugin.vendor.url, plugin.bundleId) : undefined,
    state_version: plugin.config.state_version ?? 1,
    inputs: manifest.layouts[0]?.inputs.length ?? 0,
    outputs: manifest.layouts[0]?.outputs.length ?? 0,
    note_inputs: plugin.noteInputPorts,
    note_outputs: plugin.noteOutputPorts,
    file_ports: manifest.filePorts.map(({ key }) => key),
    param: manifest.params.map(({ key, kind, min, max, scale, skew, automatable, choices }) => {
      return { id: key, kind, min, max, scale, skew, automatable, choices };
    }),
  };
}

const PORTS = {
  inputs: "input buses",
  outputs: "output buses",
  note_inputs: "MIDI inputs",
  note_outputs: "MIDI outputs",
};
const PORT_KEYS = Object.keys(PORTS) as (keyof typeof PORTS)[];

/** Each finishes the sentence "<plugin> shipped with ...". */
export function breakingChanges(before: ShippedPlugin, now: ShippedPlugin): string[] {
  const changes: string[] = [];
  if (before.lv2_uri !== undefined && before.lv2_uri !== now.lv2_uri) {
    changes.push(`the LV2 URI ${before.lv2_uri}, which follows the vendor's url. Songs will not find the plugin`);
  }
  if (now.state_version < before.state_version) {
    changes.push(`state_version ${before.state_version}, and it is now lower. Later migrations will miss its songs`);
  }
  for (const key of PORT_KEYS.filter((each) => now[each] < before[each])) {
    changes.push(`more ${PORTS[key]} (${before[key]}, now ${now[key]}). Songs will lose those connections`);
  }
  for (const port of before.file_ports.filter((id) => !now.file_ports.includes(id))) {
    changes.push(`the file port "${port}", which is gone. Songs will lose its file`);
  }
  const params = new Map(now.param.map((param) => [param.id, param]));
  for (const param of before.param) {
    const change = paramChange(param, params.get(param.id));
    if (change) changes.push(`the parameter "${param.id}"${change}`);
  }
  return changes;
}

const MOVES = "VST3 automation will play other values";

function paramChange(before: ShippedParam, now: ShippedParam | undefined): string | undefined {
  if (now === undefined) return ", which is gone. Songs will lose its value and automation";
  if (now.kind !== before.kind) return ` as ${before.kind}, and it is now ${now.kind}. ${MOVES}`;
  const moved = before.choices.find((label, index) => ![index, -1].includes(now.choices.indexOf(label)));
  if (moved !== undefined) return `, whose choice "${moved}" has moved. Songs store positions, and will pick another`;
  if (now.min !== before.min || now.max !== before.max) {
    const range = (param: ShippedParam) =>
      param.kind === "enum" ? `with ${param.choices.length} choices` : `from ${param.min} to ${param.max}`;
    const clamps = now.min > before.min || now.max < before.max ? ", and saved values will be clamped" : "";
    return ` ${range(before)}, and it is now ${range(now)}. ${MOVES}${clamps}`;
  }
  if (now.scale !== before.scale || now.skew !== before.skew) return ` with another scale or skew. ${MOVES}`;
  return before.automatable && !now.automatable ? ", which could be automated. Songs will lose that" : undefined;
}

/** Takes in what is new, and keeps whatever `now` would break. */
export function withAdditions(before: ShippedPlugin, now: ShippedPlugin): ShippedPlugin {
  const params = new Map(now.param.map((param) => [param.id, param]));
  for (const param of before.param) if (paramChange(param, params.get(param.id))) params.set(param.id, param);
  const merged: ShippedPlugin = {
    ...now,
    lv2_uri: before.lv2_uri ?? now.lv2_uri,
    file_ports: [...new Set([...before.file_ports, ...now.file_ports])],
    param: [...params.values()],
  };
  for (const key of [...PORT_KEYS, "state_version" as const]) merged[key] = Math.max(before[key], now[key]);
  return merged;
}
