// One plugin, as every preset command needs it.
import type { Manifest } from "../compiler/manifest.js";
import { Guard } from "../driver/guard.js";
import { Journal } from "../driver/journal.js";
import { loadProgram } from "../driver/load.js";
import { prepareHost } from "../driver/prepare.js";
import { clampParam } from "../host/params.js";
import type { PluginProgram } from "../host/program.js";
import { decodeState, encodeState, type SavedState } from "../host/state-format.js";
import type { StoredPreset } from "../presets/container.js";
import { type FactoryPreset, readLibrary } from "../presets/factory.js";
import type { Preset } from "../presets/preset.js";
import type { Plugin } from "../project/plugin.js";
import type { Project } from "../project/project.js";
import type { Reporter } from "../support/reporter.js";
import { readPresetFile } from "./files.js";

export class Workbench {
  private constructor(
    readonly project: Project,
    readonly plugin: Plugin,
    private readonly program: PluginProgram,
    readonly reporter: Reporter,
  ) {}

  static async open(project: Project, plugin: Plugin, reporter: Reporter): Promise<Workbench> {
    return new Workbench(project, plugin, await loadProgram(project, plugin, { reporter }), reporter);
  }

  get manifest(): Manifest {
    return this.program.manifest;
  }

  library(): FactoryPreset[] {
    return readLibrary(this.project, this.plugin, this.manifest);
  }

  async read(path: string): Promise<Preset> {
    return this.complete(await readPresetFile(this.plugin, this.manifest, path), path);
  }

  /** With the values that today's plugin would have after loading it, and no bypass. `path` is for messages. */
  complete(stored: StoredPreset, path: string): Preset {
    const { stateTag, stateVersion } = this.program;
    const found = decodeState(stateTag, stored.state);
    const saved = found.version === stateVersion ? found : this.load(stored.state, path);
    const values = new Map(
      this.manifest.params.map((param) => [param.id, clampParam(param, saved.values.get(param.id) ?? Number.NaN)]),
    );
    const state = encodeState(stateTag, { ...saved, values });
    return { isDefault: false, ...stored, values: [...values.values()], state };
  }

  /** What the plugin saves after loading the state. Throws a UserError when it refuses. */
  load(bytes: Uint8Array, path: string): SavedState {
    const guard = new Guard(this.program);
    const preparation = { state: { bytes, label: `${path}: this preset` }, paths: new Map(), values: new Map() };
    const host = prepareHost(this.program, new Journal(undefined), guard, preparation);
    return guard.run("while saving its state", () => host.saveState());
  }
}
