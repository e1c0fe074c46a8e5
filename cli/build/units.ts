import type { Manifest } from "../compiler/manifest.js";
import type { CSource } from "../compiler/request.js";
import type { CpuPlan } from "../native/cpu.js";
import { generatedFlags, wrapperFlags } from "../native/flags.js";
import { includedNames } from "../native/includes.js";
import type { GeneratedSource, Unit } from "../native/toolchain.js";
import type { Preset } from "../presets/preset.js";
import { presetUnits } from "../presets/units.js";
import type { Plugin } from "../project/plugin.js";
import type { Project } from "../project/project.js";
import { digest, digestTree, keyOf } from "../support/digest.js";
import { packagePath } from "../support/package-root.js";
import { renderTemplate, templateText } from "../support/templates.js";
import { type Asset, readAsset } from "./assets.js";
import type { Compilation } from "./compile.js";
import { assetSymbol, tablesData } from "./tables.js";

/** The C that belongs to one plugin, the same for every format. The longest units come first, to finish with the rest. */
export function pluginUnits(
  project: Project,
  plugin: Plugin,
  { sources, manifest, assets }: Pick<Compilation, "sources" | "manifest" | "assets">,
  { presets, plan, debug }: { presets: Preset[]; plan: CpuPlan; debug: boolean },
): Unit[] {
  function unit(name: string, role: CSource["role"], source: GeneratedSource): Unit {
    const cpu = role === "process" ? plan.cpu : "baseline";
    const flags = generatedFlags({ hot: role !== "setup", cpu, dispatch: plan.dispatch, debug });
    return { name, flags, includes: ["wrappers/core"], source: { ...source, key: keyOf(source.key, plan.model) } };
  }

  const translated = sources
    .filter(({ role }) => plan.dispatch || role !== "process-fallback")
    .sort((a, b) => b.text.length - a.text.length)
    .map(({ name, role, text }) => unit(name, role, verbatim(name, text)));
  const distinctAssets = new Map(assets.map((asset) => [asset.digest, asset]));
  return [
    ...translated,
    ...[...distinctAssets.values()].map((asset) => unit("asset.c", "setup", assetSource(asset))),
    unit("tables.c", "setup", templated("tables.c", tablesData(project, plugin, manifest, assets))),
    ...presetUnits(plugin, manifest, presets, generatedFlags({ hot: false, cpu: "baseline", dispatch: false, debug })),
  ];
}

/** Says which optional parts of wrappers/editor/ the plugin needs. */
export function editorPartsUnit({ editor, filePorts }: Manifest, debug: boolean): Unit {
  const hasCanvas = editor?.sections.some(({ widgets }) => widgets.some(({ kind }) => kind === "canvas"));
  const source = templated("editor-parts.c", { hasCanvas, hasFiles: filePorts.length > 0 });
  return { name: "editor-parts.c", flags: wrapperFlags(debug), includes: ["wrappers"], source };
}

function verbatim(name: string, text: string): GeneratedSource {
  return { key: digest(text), headers: includedNames(text), files: async () => ({ [name]: text }) };
}

let helpersDigest: string | null | undefined;

/** Keyed by what goes into the template, so that a build with nothing to do never loads Handlebars. */
function templated(name: string, data: object): GeneratedSource {
  const template = templateText(name);
  helpersDigest ??= digestTree(packagePath("dist", "support"));
  return {
    key: keyOf(template, helpersDigest, data),
    headers: includedNames(template),
    files: async () => ({ [name]: await renderTemplate(name, data) }),
  };
}

/** Each asset is an object of its own, so that an edit elsewhere does not embed it again. */
function assetSource(asset: Asset): GeneratedSource {
  const source = templated("asset.c", { symbol: assetSymbol(asset) });
  return { ...source, files: async () => ({ ...(await source.files()), "asset.bin": readAsset(asset) }) };
}
