import { type PresetInfo, presetKey } from "../shared/protocol.js";
import { messageOf } from "./dom.js";
import type { PagePlugin, PluginSurroundings } from "./plugin.js";
import { stateFromText, valueIn } from "./plugin-state.js";

export interface ListedPreset extends PresetInfo {
  /** Empty for a factory preset with no category. */
  heading: string;
  /** Tells it from every other. */
  key: string;
}

/** The factory's presets and the user's. It dispatches "change" when the list or the choice changes. */
export class Presets extends EventTarget {
  all: ListedPreset[] = [];
  chosen: ListedPreset | undefined;
  private users: PresetInfo[] = [];
  private chosenValues: number[] = [];

  constructor(
    private readonly plugin: PagePlugin,
    private readonly world: PluginSurroundings,
  ) {
    super();
    const ask = () => world.backend.send({ type: "listPresets" });
    plugin.addEventListener("build", () => {
      this.relist();
      ask();
    });
    // The user may have saved one in a DAW meanwhile.
    window.addEventListener("focus", ask);
    world.preferences.onChange(() => this.relist(), ["preset"]);
  }

  get isEdited(): boolean {
    const params = this.plugin.current?.program.manifest.params ?? [];
    return this.chosenValues.some((value, index) => params[index] && this.plugin.value(params[index]) !== value);
  }

  setUsers(presets: PresetInfo[]): void {
    this.users = presets;
    this.relist();
  }

  choose({ key, name, state }: ListedPreset): void {
    if (!this.plugin.current) return;
    try {
      this.plugin.loadState(stateFromText(this.plugin.current.program, state));
      this.world.preferences.set({ preset: key });
    } catch (error) {
      this.world.status.notice(`The preset "${name}" ${messageOf(error)}.`);
    }
  }

  isTaken(name: string): boolean {
    return this.users.some((preset) => preset.category === "" && preset.name === name);
  }

  /** Replaces the user's preset of that name. */
  async save(name: string): Promise<void> {
    await this.plugin.refreshState();
    this.world.backend.send({ type: "savePreset", name, state: this.plugin.saveState() });
    this.world.preferences.set({ preset: presetKey("user", { name, category: "" }) });
  }

  private relist(): void {
    const { current } = this.plugin;
    const factory = current?.build.factoryPresets ?? [];
    this.all = [
      ...factory.map((preset) => ({ ...preset, heading: preset.category, key: presetKey("factory", preset) })),
      ...this.users.map((preset) => ({
        ...preset,
        heading: preset.category || "User",
        key: presetKey("user", preset),
      })),
    ];
    this.chosen = this.all.find(({ key }) => key === this.world.preferences.values.preset);
    const state = current && this.chosen && stateFromText(current.program, this.chosen.state);
    this.chosenValues = state ? current.program.manifest.params.map((param) => valueIn(state, param)) : [];
    this.dispatchEvent(new Event("change"));
  }
}
