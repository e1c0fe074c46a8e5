// Reads a preset that a host saved, to the state that the plugin would have after loading it.
import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Quad, Term } from "n3";
import type { Manifest } from "../../compiler/manifest.js";
import { decodeState, encodeState, isStorablePath, type SavedState, StateError } from "../../host/state-format.js";
import { stateTag } from "../../project/ids.js";
import type { Plugin } from "../../project/plugin.js";
import { UserError } from "../../support/errors.js";
import { readText } from "../../support/text.js";
import { PREFIXES } from "./turtle.js";
import { fileUri, pluginUri, STALE_PORTS_KEY, STATE_KEY } from "./uris.js";

const { lv2, pset, rdfs, state: stateExtension } = PREFIXES;

class Graph {
  private readonly bySubject = new Map<string, Quad[]>();

  constructor(readonly quads: Quad[]) {
    for (const quad of quads) {
      const known = this.bySubject.get(quad.subject.id) ?? [];
      this.bySubject.set(quad.subject.id, known);
      known.push(quad);
    }
  }

  static async read(path: string): Promise<Graph> {
    const { Parser } = await import("n3");
    const source = readText(path);
    try {
      return new Graph(new Parser({ format: "text/turtle", baseIRI: pathToFileURL(resolve(path)).href }).parse(source));
    } catch (error) {
      const line = /on line (\d+)/.exec(String(error))?.[1] ?? 1;
      throw new UserError(`${path}:${line}: this is not Turtle, so it is no LV2 preset. Save it from the host again.`);
    }
  }

  all(subject: Term | undefined, predicate: string): Term[] {
    const quads = (subject && this.bySubject.get(subject.id)) ?? [];
    return quads.filter((quad) => quad.predicate.value === predicate).map(({ object }) => object);
  }

  text(subject: Term | undefined, predicate: string): string | undefined {
    return this.all(subject, predicate)[0]?.value;
  }
}

function findPreset(graph: Graph, plugin: Plugin, path: string): Term {
  const presets = graph.quads.filter(({ predicate }) => predicate.value === `${lv2}appliesTo`);
  const ours = presets.filter(({ object }) => object.value === pluginUri(plugin)).map(({ subject }) => subject);
  if (ours.length === 0 && presets[0]) {
    throw new UserError(
      `${path} is a preset for ${presets[0].object.value}, and ${plugin.name} is ${pluginUri(plugin)}.`,
    );
  }
  const hasValues = (preset: Term) => [`${lv2}port`, `${stateExtension}state`].some((key) => graph.text(preset, key));
  const [preset, another] = ours.filter(hasValues);
  if (another) throw new UserError(`${path} holds several presets. Save each in a file of its own.`);
  if (preset) return preset;
  throw new UserError(`${path} holds no preset's values. In a preset's folder, name the file beside manifest.ttl.`);
}

/** By parameter id: what each port holds for as long as nobody has moved it. */
function unmovedPorts({ values }: SavedState, stalePorts: Buffer): Map<number, number> {
  const ports = new Map([...values].map(([id, value]) => [id, Math.fround(value)]));
  for (let at = 0; at + 8 <= stalePorts.length; at += 8)
    ports.set(stalePorts.readUInt32LE(at), stalePorts.readFloatLE(at + 4));
  return ports;
}

/** The shortest decimal that a port would hold as the same 32 bits, so that 0.1 comes back as 0.1. */
function shortest(value: number): number {
  const candidates = [1, 2, 3, 4, 5, 6, 7, 8].map((digits) => Number(value.toPrecision(digits)));
  return candidates.find((candidate) => Math.fround(candidate) === Math.fround(value)) ?? value;
}

function decode(plugin: Plugin, path: string, text: string | undefined): SavedState {
  const version = plugin.config.state_version ?? 1;
  if (text === undefined) return { version, values: new Map(), custom: new Uint8Array(), paths: new Map() };
  try {
    return decodeState(stateTag(plugin.id), Buffer.from(text, "base64"));
  } catch (error) {
    if (!(error instanceof StateError)) throw error;
    throw new UserError(`${path}: the state in it ${error.message}. Save it from the host again.`);
  }
}

/** Undefined when its escapes are not UTF-8, or hide a slash or a null. */
function pathIn(url: string): string | undefined {
  try {
    const path = fileURLToPath(url);
    return isStorablePath(new TextEncoder().encode(path)) ? path : undefined;
  } catch {
    return undefined;
  }
}

export async function readPreset(plugin: Plugin, manifest: Manifest, path: string) {
  const graph = await Graph.read(path);
  const preset = findPreset(graph, plugin, path);
  const [stored] = graph.all(preset, `${stateExtension}state`);
  const state = decode(plugin, path, graph.text(stored, STATE_KEY));

  const unmoved = unmovedPorts(state, Buffer.from(graph.text(stored, STALE_PORTS_KEY) ?? "", "base64"));
  const params = new Map(manifest.params.map((param) => [param.key, param]));
  for (const port of graph.all(preset, `${lv2}port`)) {
    const param = params.get(graph.text(port, `${lv2}symbol`) ?? "");
    if (param === undefined) continue;
    const value = Number.parseFloat(graph.text(port, `${pset}value`) ?? "");
    if (!Number.isFinite(value)) throw new UserError(`${path}: the port "${param.key}" needs a number as pset:value.`);
    if (Math.fround(value) === unmoved.get(param.id)) continue;
    const plain =
      param.kind === "float" ? shortest(value) : param.kind === "bool" ? Number(value > 0) : Math.round(value);
    state.values.set(param.id, Math.max(param.min, Math.min(plain, param.max)));
  }
  for (const port of manifest.filePorts) {
    const url = graph.text(stored, fileUri(plugin, port));
    if (!url?.startsWith("file:///")) continue;
    const file = pathIn(url);
    if (file === undefined) {
      throw new UserError(`${path}: "${port.key}" does not hold a file's path. Save it from the host again.`);
    }
    state.paths.set(port.id, file);
  }
  return { name: graph.text(preset, `${rdfs}label`), state: encodeState(stateTag(plugin.id), state) };
}
