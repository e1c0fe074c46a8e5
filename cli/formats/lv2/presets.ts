// Presets as Turtle. Each has its state, and port values too, since some hosts apply only those.
import type { Manifest } from "../../compiler/manifest.js";
import type { Preset } from "../../presets/preset.js";
import { slug } from "../../project/names.js";
import type { Plugin } from "../../project/plugin.js";
import type { Files } from "../format.js";
import { base64, float, iri, optionalText, type Properties, type Statement, text, turtle } from "./turtle.js";
import { partUri, pluginUri, STATE_KEY } from "./uris.js";

const LONGEST_SLUG = 60;

function heading(plugin: Plugin, { name }: Preset): Properties {
  return { a: "pset:Preset", "lv2:appliesTo": iri(pluginUri(plugin)), "rdfs:label": text(name) };
}

function describePreset(plugin: Plugin, { params }: Manifest, preset: Preset): Properties {
  return {
    ...heading(plugin, preset),
    "rdfs:comment": optionalText(preset.comment),
    "lv2:port": params.map(({ key, initial }, index) => ({
      "lv2:symbol": text(key),
      "pset:value": float(preset.values[index] ?? initial),
    })),
    "state:state": { [iri(STATE_KEY)]: base64(preset.state) },
  };
}

/** A file by itself, which names its preset as hosts do in the files that they save. */
export function writePreset(plugin: Plugin, manifest: Manifest, preset: Preset): string {
  return turtle([["<>", describePreset(plugin, manifest, preset)]]);
}

/** The files for a bundle, and what its manifest says of them. A category is a bank. */
export function factoryPresetFiles(plugin: Plugin, manifest: Manifest, presets: Preset[]) {
  const bankOf = (category: string) => iri(partUri(plugin, `bank-${category}`));
  const categories = new Set(presets.map(({ category }) => category).filter(Boolean));
  const listing = [...categories].map(
    (name): Statement => [bankOf(name), { a: "pset:Bank", "rdfs:label": text(name) }],
  );
  const files: Files = {};
  for (const [index, preset] of presets.entries()) {
    const path = `presets/${slug(`${index + 1} ${preset.name}`).slice(0, LONGEST_SLUG)}.ttl`;
    const uri = iri(partUri(plugin, `preset-${preset.uuid}`));
    const bank = preset.category !== "" && bankOf(preset.category);
    listing.push([uri, { ...heading(plugin, preset), "pset:bank": bank, "rdfs:seeAlso": iri(path) }]);
    files[path] = turtle([[uri, describePreset(plugin, manifest, preset)]]);
  }
  return { listing, files };
}
