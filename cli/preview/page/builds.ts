import type { PanelProgram } from "../../host/editor/panel.js";
import type { PluginProgram } from "../../host/program.js";
import { stateTag } from "../../project/ids.js";
import type { Build, DataPath } from "../shared/protocol.js";
import { fetchBytes } from "./bytes.js";

/** A build with all its data at hand. */
export interface LoadedBuild {
  build: Build;
  program: PluginProgram;
  panel: PanelProgram | null;
}

/** Fetches and compiles only what differs from the build before. */
export class BuildLoader {
  private kept = new Map<DataPath, Promise<unknown>>();

  async load(build: Build): Promise<LoadedBuild> {
    const earlier = this.kept;
    this.kept = new Map();
    const once = <Value>(path: DataPath, get: () => Promise<Value>): Promise<Value> => {
      const value = (earlier.get(path) as Promise<Value> | undefined) ?? get();
      this.kept.set(path, value);
      value.catch(() => this.kept.delete(path));
      return value;
    };
    const bytes = (path: DataPath) => once(path, () => fetchBytes(path));
    // Not streamed, which needs a content type that some static servers do not give.
    const code = (path: DataPath) => once(path, async () => WebAssembly.compile(await fetchBytes(path)));

    const [module, assets, panel, description] = await Promise.all([
      code(build.wasm),
      Promise.all(build.assets.map(async ([name, path]) => [name, await bytes(path)] as const)),
      build.editor && code(build.editor.panel),
      build.editor && bytes(build.editor.description),
    ]);
    return {
      build,
      program: { ...build.program, module, assets: new Map(assets), stateTag: stateTag(build.pluginId) },
      panel: panel && description && { module: panel, description },
    };
  }
}
