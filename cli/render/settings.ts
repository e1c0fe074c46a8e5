// What --state, --preset, --set and --file make of a plugin before it plays.
import { resolve } from "node:path";
import { Controls } from "../driver/controls.js";
import { Guard } from "../driver/guard.js";
import { type Preparation, prepareHost, readStateFile } from "../driver/prepare.js";
import type { PluginProgram, Surroundings } from "../host/program.js";
import { encodeState } from "../host/state-format.js";
import { findPreset } from "../preset-tools/find.js";
import type { Plugin } from "../project/plugin.js";
import type { Project } from "../project/project.js";

/** As typed. At most one of `state` and `preset` is given. */
export interface StartSettings {
  state?: string | undefined;
  preset?: string | undefined;
  values: [id: string, text: string][];
  files: [id: string, path: string][];
}

/** The id that `typed` means, in whatever letter case, or else `typed`. */
function idAmong(items: readonly { key: string }[], typed: string): string {
  const [only, other] = items.filter(({ key }) => key.toLowerCase() === typed.toLowerCase());
  return only && !other ? only.key : typed;
}

export async function readSettings(
  project: Project,
  plugin: Plugin,
  program: PluginProgram,
  { state, preset, values, files }: StartSettings,
): Promise<Preparation> {
  const controls = new Controls(program, new Guard(program));
  const saved = state === undefined ? undefined : readStateFile(state);
  const portId = (id: string) => controls.filePortId(idAmong(program.manifest.filePorts, id));
  const indexOf = (id: string) => controls.indexOf(idAmong(controls.params, id));
  return {
    state: preset === undefined ? saved : await findPreset(project, plugin, program.manifest, preset),
    paths: new Map(files.map(([id, path]) => [portId(id), resolve(path)])),
    values: new Map(values.map(([id, text]) => [indexOf(id), controls.plain(indexOf(id), text)])),
  };
}

/** What the plugin would save, once prepared. */
export function preparedState(
  program: PluginProgram,
  surroundings: Surroundings,
  preparation: Preparation,
): Uint8Array {
  const guard = new Guard(program);
  const host = prepareHost(program, surroundings, guard, preparation);
  return encodeState(
    program.stateTag,
    guard.run("while saving its state", () => host.saveState()),
  );
}
