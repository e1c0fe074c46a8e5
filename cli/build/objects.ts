import { editorUnits, prepareToDescribe } from "../editor/index.js";
import type { Contents, Format } from "../formats/format.js";
import { planCpu } from "../native/cpu.js";
import type { Machine } from "../native/targets.js";
import type { CompiledObject, Toolchain } from "../native/toolchain.js";
import { compileWrappers, prepareRuntime } from "../native/wrappers.js";
import { factoryPresets } from "../presets/factory.js";
import type { Plugin } from "../project/plugin.js";
import type { Project } from "../project/project.js";
import type { Reporter } from "../support/reporter.js";
import { compileCached } from "./compile.js";
import { editorPartsUnit, pluginUnits } from "./units.js";

export interface BuildOptions {
  debug: boolean;
  targetCpu: string | undefined;
  reporter: Reporter;
}

type Objects = Promise<CompiledObject[]>;

/** The object files of one build. Each is made once, as soon as it is asked for, and waits only for what it needs. */
export class ObjectMaker {
  private readonly machines = new Map<string, ReturnType<ObjectMaker["workFor"]>>();

  constructor(
    private readonly project: Project,
    private readonly toolchain: Toolchain,
    private readonly options: BuildOptions & { signal?: AbortSignal },
  ) {}

  private readonly compiled = memoised((plugin: Plugin) =>
    compileCached(this.project, plugin, { ...this.options, meanwhile: prepareToDescribe }),
  );

  readonly contents = memoised(async (plugin: Plugin): Promise<Contents> => {
    const { manifest } = await this.compiled(plugin);
    return { manifest, presets: await factoryPresets(this.project, plugin, manifest) };
  });

  /** All that a bundle links. */
  async forBundle(plugin: Plugin, format: Format, machine: Machine): Objects {
    const work = this.on(machine);
    const folders = [format.id, ...(format.borrows ?? [])];
    const parts = [
      this.forLogic(plugin, machine, format.binary !== "wasm"),
      ...folders.map(work.wrappers),
      work.runtime(format.binary),
    ];
    return (await Promise.all(parts)).flat();
  }

  /** The part that is the same in every format: the plugin, the core, the presets and the editor. */
  async forLogic(plugin: Plugin, machine: Machine, hasWindows: boolean): Objects {
    const work = this.on(machine);
    const editor = this.contents(plugin).then(({ manifest }) =>
      hasWindows && manifest.editor ? work.editor(plugin) : work.wrappers("headless"),
    );
    const folders = ["core", "presets", ...(hasWindows ? ["window"] : [])];
    return (await Promise.all([work.plugin(plugin), editor, ...folders.map(work.wrappers)])).flat();
  }

  private on(machine: Machine) {
    const work = this.machines.get(machine.name) ?? this.workFor(machine);
    this.machines.set(machine.name, work);
    return work;
  }

  private workFor(machine: Machine) {
    const { project, toolchain } = this;
    const { debug, targetCpu, reporter } = this.options;
    const planned = planCpu(toolchain, machine, targetCpu, debug);
    const label = (plugin: Plugin) => `Building ${plugin.name} for ${machine.name}`;
    const wrappers = memoised((folder: string) => compileWrappers(toolchain, machine, folder, debug));
    return {
      wrappers,
      runtime: memoised((kind: Format["binary"]) => prepareRuntime(toolchain, machine, kind)),
      plugin: memoised(async (plugin: Plugin) => {
        const [compilation, { presets }, plan] = await Promise.all([
          this.compiled(plugin),
          this.contents(plugin),
          planned,
        ]);
        return toolchain.compileAll(
          machine,
          pluginUnits(project, plugin, compilation, { presets, plan, debug }),
          label(plugin),
        );
      }),
      editor: memoised(async (plugin: Plugin) => {
        const { manifest, presets } = await this.contents(plugin);
        const units = [
          ...editorUnits(project, plugin, manifest, menuText(presets), reporter, debug),
          editorPartsUnit(manifest, debug),
        ];
        const own = toolchain.compileAll(machine, units, `Building the editor of ${plugin.name} for ${machine.name}`);
        return (await Promise.all([own, wrappers("editor")])).flat();
      }),
    };
  }
}

/** What the editor's font must cover besides the layout. */
export function menuText(presets: Contents["presets"]): string {
  return presets.map(({ name, category }) => name + category).join("");
}

function memoised<Key, Value>(compute: (key: Key) => Promise<Value>): (key: Key) => Promise<Value> {
  const results = new Map<Key, Promise<Value>>();
  return (key) => {
    const result = results.get(key) ?? compute(key);
    results.set(key, result);
    return result;
  };
}
