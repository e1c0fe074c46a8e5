// A plugin's life cycle, values and state: wrappers/core/core.c, state.c and replace.c.
import type { ParamInfo } from "../compiler/manifest.js";
import { nth } from "../compiler/wasm/ir.js";
import { Instance } from "./instance.js";
import { clampParam, settableParams } from "./params.js";
import { Player } from "./player.js";
import type { PluginProgram, Setup, Surroundings } from "./program.js";
import type { SavedState } from "./state-format.js";

/**
 * Unlike native code it hides nothing and does not recover: NaN reaches the output, and a trap throws. After a trap in
 * a block, make another.
 */
export class PluginHost {
  /** The author's parameters, then bypass. Every index is a position in this. */
  readonly params: readonly ParamInfo[];
  private readonly values: Float64Array;
  private instance: Instance;
  private custom: Uint8Array = new Uint8Array(0);
  private paths = new Map<number, string>();
  private active: { setup: Setup; player: Player } | undefined;

  constructor(
    readonly program: PluginProgram,
    private readonly surroundings: Surroundings,
  ) {
    this.params = settableParams(program.manifest);
    this.values = Float64Array.from(this.params, ({ initial }) => initial);
    this.instance = new Instance(program, surroundings);
  }

  get latency(): number {
    return this.instance.latency;
  }

  /** May be Infinity. */
  get tail(): number {
    return this.instance.tail;
  }

  activate(setup: Setup): Player {
    for (const index of this.program.manifest.params.keys())
      this.instance.exports.setParam(index, this.getParam(index));
    this.instance.activate(setup);
    this.active = { setup, player: new Player(this.program, setup, this.instance, this.values) };
    return this.active.player;
  }

  getParam(index: number): number {
    return this.values[index] ?? 0;
  }

  /** Between blocks. */
  setParam(index: number, value: number): void {
    if (!Number.isFinite(value)) return;
    this.values[index] = clampParam(nth(this.params, index), value);
    this.active?.player.sendValue(index);
  }

  /** As hosts show it. The index is among the meters. */
  meterLevel(index: number): number {
    const { min, max } = nth(this.program.manifest.meters, index);
    return Math.min(Math.max(this.instance.exports.meterLevel(index), min), max);
  }

  /** By an editor's index, in which the meters follow bypass. */
  shownValue(index: number): number {
    return index < this.params.length ? this.getParam(index) : this.meterLevel(index - this.params.length);
  }

  /** Between blocks: a copy of the feed, if the plugin has written to it since the last call. */
  takeFeed(feed: number): Float32Array | undefined {
    const { exports } = this.instance;
    const address = exports.takeFeed(feed);
    const size = nth(this.program.manifest.feeds, feed);
    return address === 0 ? undefined : new Float32Array(exports.memory.buffer, address, size).slice();
  }

  /** Empty for none. A port is a position in the manifest's. */
  filePath(port: number): string {
    return this.paths.get(nth(this.program.manifest.filePorts, port).id) ?? "";
  }

  fileIsLoaded(port: number): boolean {
    return this.instance.exports.fileIsLoaded(port) !== 0;
  }

  /** Between blocks. An empty path empties the port. */
  setFile(port: number, path: string): void {
    const state = this.saveState();
    state.paths.set(nth(this.program.manifest.filePorts, port).id, path);
    this.loadState(state);
  }

  /** As `loadState`, but bypass stays as it is. */
  loadPreset(state: SavedState): void {
    const bypass = this.params.length - 1;
    const values = new Map(state.values).set(nth(this.params, bypass).id, this.getParam(bypass));
    this.loadState({ ...state, values });
  }

  saveState(): SavedState {
    if (this.program.manifest.traits.savesState) this.custom = this.instance.saveCustom();
    return {
      version: this.program.stateVersion,
      values: new Map(this.params.map(({ id }, index) => [id, this.getParam(index)])),
      custom: this.custom,
      paths: new Map(this.paths),
    };
  }

  /** Between blocks. When the plugin refuses the state, with a `StateError`, or traps, nothing has changed. */
  loadState(state: SavedState): void {
    const { traits, filePorts } = this.program.manifest;
    const values = Float64Array.from(this.params, (param) =>
      clampParam(param, state.values.get(param.id) ?? Number.NaN),
    );
    // A plugin whose state is only parameters plays on through a load, as it would through automation.
    const fresh = traits.loadsState || filePorts.length > 0 ? this.restored(state, values) : undefined;
    if (this.active) fresh?.activate(this.active.setup);

    this.values.set(values);
    if (fresh) {
      this.instance = fresh;
      this.active?.player.swap(fresh);
    }
    for (const index of values.keys()) this.active?.player.sendValue(index);
    this.custom = state.custom;
    const paths = filePorts.map(({ id }): [number, string] => [id, state.paths.get(id) ?? ""]);
    this.paths = new Map(paths.filter(([, path]) => path !== ""));
  }

  private restored(state: SavedState, values: Float64Array, rationsFiles = false): Instance {
    const instance = new Instance(this.program, this.surroundings);
    instance.rationsFiles = rationsFiles;
    try {
      instance.restore(state, values);
      return instance;
    } catch (error) {
      // Files load last, so the state has been migrated.
      if (instance.isOverRation) return this.restored({ ...state, version: this.program.stateVersion }, values, true);
      throw error;
    }
  }
}
