// The Turtle of a bundle. Hosts read manifest.ttl of every bundle at start, and the rest only when they need it.
import type { EditorInfo } from "../../compiler/editor-info.js";
import type { Manifest } from "../../compiler/manifest.js";
import type { Os } from "../../native/targets.js";
import { versionNumbers } from "../../project/names.js";
import type { Plugin } from "../../project/plugin.js";
import type { Contents, Files } from "../format.js";
import { PortList } from "./ports.js";
import { factoryPresetFiles } from "./presets.js";
import { integer, iri, optionalText, type Properties, type Statement, type Term, text, turtle } from "./turtle.js";
import { fileUri, partUri, pluginUri, STATE_KEY } from "./uris.js";

const UI_CLASSES = { linux: "ui:X11UI", windows: "ui:WindowsUI", macos: "ui:CocoaUI" } as const;
const CATEGORY_CLASSES: Partial<Record<Plugin["category"], Term>> = {
  instrument: "lv2:InstrumentPlugin",
  midi: "lv2:MIDIPlugin",
  analyzer: "lv2:AnalyserPlugin",
  tool: "lv2:UtilityPlugin",
};
/** By a word of `clap_features` or `vst3_subcategory`. */
const EFFECT_CLASSES = new Map<string, Term>([
  ["chorus", "lv2:ChorusPlugin"],
  ["compressor", "lv2:CompressorPlugin"],
  ["delay", "lv2:DelayPlugin"],
  ["distortion", "lv2:DistortionPlugin"],
  ["dynamics", "lv2:DynamicsPlugin"],
  ["eq", "lv2:EQPlugin"],
  ["equalizer", "lv2:EQPlugin"],
  ["expander", "lv2:ExpanderPlugin"],
  ["filter", "lv2:FilterPlugin"],
  ["flanger", "lv2:FlangerPlugin"],
  ["gate", "lv2:GatePlugin"],
  ["limiter", "lv2:LimiterPlugin"],
  ["modulation", "lv2:ModulatorPlugin"],
  ["phaser", "lv2:PhaserPlugin"],
  ["pitch-shifter", "lv2:PitchPlugin"],
  ["reverb", "lv2:ReverbPlugin"],
  ["spatial", "lv2:SpatialPlugin"],
  ["tools", "lv2:UtilityPlugin"],
  ["utility", "lv2:UtilityPlugin"],
]);

function classOf({ category, config }: Plugin): Term | undefined {
  const words = [...(config.clap_features ?? []), ...(config.vst3_subcategory?.split("|") ?? [])];
  return CATEGORY_CLASSES[category] ?? words.map((word) => EFFECT_CLASSES.get(word.trim().toLowerCase())).find(Boolean);
}

/** LV2 has no major version, and takes odd numbers for work in progress. Of two copies, hosts load the newer. */
function versionOf({ version }: Plugin): Properties {
  const [major = 0, minor = 0, patch = 0] = versionNumbers(version);
  return { "lv2:minorVersion": integer(2 * (1000 * major + minor)), "lv2:microVersion": integer(2 * patch) };
}

/** Anything else would be read as a file in the bundle. */
const link = (url: string | undefined) => url !== undefined && /^[a-z]+:/i.test(url) && iri(url);

function describePlugin(plugin: Plugin, manifest: Manifest): Statement[] {
  const { config, vendor } = plugin;
  const { ports, groups, mainGroups } = new PortList(plugin, manifest);
  const files = manifest.filePorts.map(
    (port): Statement => [
      iri(fileUri(plugin, port)),
      { a: "lv2:Parameter", "rdfs:label": text(port.name), "rdfs:range": "atom:Path" },
    ],
  );
  const hasFiles = files.length > 0;
  const properties: Properties = {
    a: ["lv2:Plugin", classOf(plugin), "doap:Project"],
    "doap:name": text(config.lv2_name ?? plugin.name),
    "rdfs:comment": optionalText(config.description),
    "doap:homepage": link(config.url ?? vendor.url),
    "doap:maintainer": {
      a: "foaf:Person",
      "foaf:name": text(vendor.name),
      "foaf:homepage": link(vendor.url),
      "foaf:mbox": link(vendor.email ? `mailto:${vendor.email}` : undefined),
    },
    "lv2:optionalFeature": [
      "lv2:hardRTCapable",
      "urid:map",
      "opts:options",
      ...(hasFiles ? (["work:schedule", "state:mapPath", "state:freePath"] as const) : []),
    ],
    "lv2:extensionData": ["state:interface", hasFiles && "work:interface"],
    "opts:supportedOption": "bufsz:maxBlockLength",
    "patch:writable": files.map(([uri]) => uri),
    "pg:mainInput": mainGroups.in,
    "pg:mainOutput": mainGroups.out,
    "lv2:port": ports,
  };
  const stateKey: Statement = [iri(STATE_KEY), { a: "rdf:Property", "rdfs:label": text("State") }];
  return [[iri(pluginUri(plugin)), properties], ...groups, ...files, stateKey];
}

/** Hosts look for these in manifest.ttl. */
function describeEditor({ resizable }: EditorInfo, os: Os, binary: Term): Properties {
  return {
    a: UI_CLASSES[os],
    "lv2:binary": binary,
    "ui:binary": binary,
    "lv2:requiredFeature": ["<http://lv2plug.in/ns/ext/instance-access>", "ui:idleInterface"],
    "lv2:optionalFeature": ["ui:parent", "ui:resize", "ui:touch", "opts:options", !resizable && "ui:noUserResize"],
    "lv2:extensionData": ["ui:idleInterface", "ui:showInterface", "opts:interface", resizable && "ui:resize"],
    "opts:supportedOption": "ui:scaleFactor",
  };
}

export function bundleFiles(plugin: Plugin, os: Os, binaryPath: string, { manifest, presets }: Contents): Files {
  const [binary, ui] = [iri(binaryPath), iri(partUri(plugin, "ui"))];
  const { editor } = manifest;
  const { listing, files } = factoryPresetFiles(plugin, manifest, presets);
  const entry: Properties = {
    a: "lv2:Plugin",
    "lv2:binary": binary,
    ...versionOf(plugin),
    "ui:ui": editor !== null && ui,
    "rdfs:seeAlso": "<plugin.ttl>",
  };
  const editors: Statement[] = editor ? [[ui, describeEditor(editor, os, binary)]] : [];
  return {
    "manifest.ttl": turtle([[iri(pluginUri(plugin)), entry], ...editors, ...listing]),
    "plugin.ttl": turtle(describePlugin(plugin, manifest)),
    ...files,
  };
}
