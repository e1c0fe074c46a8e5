import type { ParamInfo } from "../../compiler/manifest.js";
import { clampParam } from "../../host/params.js";
import { type SavedState, StateError } from "../../host/state-format.js";
import { BYPASS_ID } from "../../project/ids.js";
import { describeFault, initialState } from "../shared/deck.js";
import { type Build, type DataPath, type DeckOrder, LARGEST_FILE, type Readings } from "../shared/protocol.js";
import { type Rehearsal, rehearse, warmUp } from "../shared/rehearsal.js";
import type { AudioGraph } from "./audio.js";
import type { Backend } from "./backend.js";
import { BuildLoader, type LoadedBuild } from "./builds.js";
import { messageOf } from "./dom.js";
import { stateFromText, stateToText, valueIn } from "./plugin-state.js";
import type { Preferences } from "./preferences.js";
import type { Status } from "./status.js";

const REHEARSAL_ROUNDS = 4;
// Shares of real time. A second swap restarts the plugin's filters and delays, so a light plugin is spared it.
const LOAD_WORTH_OPTIMISING = 0.3;
const LOAD_TOO_HIGH_TO_DOUBLE = 0.4;
const LOAD_TOO_HIGH_TO_PLAY = 0.8;
/** Of the device's buffer, the share that the audio thread may stall for without a dropout. */
const AFFORDABLE_STALL = 0.7;
const STATE_TIMEOUT_MILLISECONDS = 250;
const MOST_COPIES_REMEMBERED = 64;

export interface PluginSurroundings {
  audio: AudioGraph;
  backend: Backend;
  preferences: Preferences;
  status: Status;
}

/** What to do with a state that the plugin refuses. */
type Misfit = "refuse" | "keep what fits";

/**
 * The plugin as the page knows it: which build plays, and in what state. A new build, a preset, a file and a layout all
 * take one way: a new copy is rehearsed here, then fades in on the audio thread.
 *
 * It dispatches "build" when `current` is another build, and "change" when the state is.
 */
export class PagePlugin extends EventTarget {
  current: LoadedBuild | undefined;
  /** It keeps the values of parameters that an edit took away, for when they come back. */
  state: SavedState | undefined;
  /** By port. */
  filesLoaded: boolean[] = [];

  private readonly loader = new BuildLoader();
  private latest: Build | undefined;
  private optimising: "never" | "possible" | "asked" = "never";
  private queue = Promise.resolve();
  private readonly copies = new Map<number, LoadedBuild>();
  private serial = 0;
  private playingSerial: number | undefined;
  private load = 0;
  private savesQuickly = true;
  /** The plugin's own part of a state that a build refused. It is what gets saved, and each later build is offered it. */
  private refused: Pick<SavedState, "version" | "custom"> | undefined;
  private files = new Map<string, Uint8Array>();

  /** `stateText` is the session's. */
  constructor(
    private readonly world: PluginSurroundings,
    private readonly stateText: string,
  ) {
    super();
    const { audio, backend, preferences } = world;
    this.onReadings((readings) => this.watchLoad(readings));
    audio.on("fault", (fault) => this.fallBack(fault));
    audio.on("started", ({ serial }) => {
      const buildId = this.copies.get(serial)?.build.id;
      if (buildId !== undefined) backend.send({ type: "playing", buildId });
    });
    audio.on("state", ({ serial, state }) => {
      if (serial === this.playingSerial && this.state) this.state = { ...state, values: this.state.values };
    });
    preferences.onChange(() => this.restart(), ["layout"]);
  }

  get hasBuild(): boolean {
    return this.latest !== undefined;
  }

  /** Only those of the current build, whose meters and feeds are the manifest's. */
  onReadings(hear: (readings: Readings) => void): void {
    this.world.audio.on("readings", ({ readings }) => readings.serial === this.playingSerial && hear(readings));
  }

  offer(build: Build, canOptimise: boolean): void {
    if (build.id === this.latest?.id) {
      this.enqueue(async () => this.world.status.setActivity(undefined));
    } else {
      this.latest = build;
      this.optimising = canOptimise ? "possible" : "never";
      this.restart();
    }
  }

  offerOptimised(buildId: string, wasm: DataPath): void {
    if (buildId !== this.latest?.id || this.optimising !== "asked") return;
    this.latest = { ...this.latest, wasm, isOptimised: true };
    this.optimising = "never";
    this.restart();
  }

  /** Plays a new copy of the latest build. */
  restart(): void {
    const build = this.latest;
    this.enqueue(async () => {
      if (build === undefined || build !== this.latest) return;
      const loaded = await this.loader.load(build);
      await warmUp(loaded.program, this.world.audio.context.sampleRate, LOAD_WORTH_OPTIMISING);
      await this.refreshState();
      await this.play(loaded, () => this.state ?? this.firstState(loaded), "keep what fits");
    });
  }

  value(param: ParamInfo): number {
    return this.state ? valueIn(this.state, param) : param.initial;
  }

  setParam(param: ParamInfo, plain: number): void {
    if (!Number.isFinite(plain)) return;
    const value = clampParam(param, plain);
    this.state?.values.set(param.id, value);
    this.world.audio.send({ type: "param", id: param.id, value });
    this.dispatchEvent(new Event("change"));
  }

  /** Bypass stays as it is. */
  loadState(state: SavedState): void {
    this.enqueue(async () => {
      if (!this.current) return;
      this.refused = undefined;
      const { manifest, stateVersion } = this.current.program;
      const isOnlyValues = !manifest.traits.loadsState && manifest.filePorts.length === 0;
      if (isOnlyValues && state.version >= stateVersion && this.playingSerial !== undefined) {
        for (const param of manifest.params) this.setParam(param, valueIn(state, param));
        return;
      }
      const values = new Map(state.values).set(BYPASS_ID, this.state?.values.get(BYPASS_ID) ?? 0);
      await this.play(this.current, () => ({ ...state, values }), "refuse");
    });
  }

  /** No file empties the port. */
  setFile(portId: number, file: File | undefined): void {
    this.enqueue(async () => {
      if (file && file.size > LARGEST_FILE) throw new Error(`${file.name} is larger than 256 MB.`);
      const [path] = await Promise.all([file && this.world.backend.keepFile(file), this.refreshState()]);
      const { current, state } = this;
      if (!current || !state) return;
      const paths = new Map(state.paths).set(portId, path ?? "");
      await this.play(current, () => ({ ...state, paths }), "refuse");
    });
  }

  /** Fetches the plugin's own part of the state from the audio thread. */
  async refreshState(): Promise<void> {
    if (!this.current?.program.manifest.traits.savesState || this.playingSerial === undefined) return;
    const signal = AbortSignal.timeout(STATE_TIMEOUT_MILLISECONDS);
    await new Promise((resolve) => {
      signal.onabort = resolve;
      this.world.audio.on("state", resolve, signal);
      this.world.audio.send({ type: "saveState" });
    });
  }

  /** As `refreshState`, unless that would be heard: it copies the plugin's whole memory. */
  async pollState(): Promise<void> {
    if (this.savesQuickly || !this.world.audio.isRunning) await this.refreshState();
  }

  saveState(): string {
    return this.current && this.state
      ? stateToText(this.current.program, { ...this.state, ...this.refused })
      : this.stateText;
  }

  private enqueue(work: () => Promise<void>): void {
    this.queue = this.queue.then(work).catch((error: unknown) => {
      this.world.status.setActivity(undefined);
      if (this.current) this.world.status.notice(messageOf(error));
      else this.world.status.raise("start", messageOf(error));
    });
  }

  private firstState({ program }: LoadedBuild): SavedState {
    try {
      return this.stateText === "" ? initialState(program) : stateFromText(program, this.stateText);
    } catch {
      this.world.status.notice("The state from the last run could not be read, so the plugin starts afresh.");
      return initialState(program);
    }
  }

  /** `getState` is asked again after the files have come, so that no edit made meanwhile is lost. */
  private async play(loaded: LoadedBuild, getState: () => SavedState, misfit: Misfit): Promise<void> {
    const { audio, preferences, status } = this.world;
    const { program, build } = loaded;
    const files = await this.readFiles(getState());
    const layout = preferences.values.layout < program.manifest.layouts.length ? preferences.values.layout : 0;
    const order = { serial: ++this.serial, program, isOptimised: build.isOptimised, layout, state: getState(), files };
    const isPlaying = this.playingSerial !== undefined;

    let rehearsal: Rehearsal;
    try {
      rehearsal = this.rehearse(order, misfit);
    } catch (error) {
      if (error instanceof StateError) throw new Error(`That state ${error.message}.`);
      // With its controls on show, the user can undo whatever setting it traps on.
      if (!isPlaying) this.adopt(loaded, order.state);
      return this.reportFault(describeFault(error, order));
    }
    if (build === this.latest && rehearsal.load > LOAD_WORTH_OPTIMISING) this.askToOptimise();
    const wouldBreakUp = build.id !== this.current?.build.id && rehearsal.load > LOAD_TOO_HIGH_TO_PLAY;
    if (wouldBreakUp && this.optimising === "asked" && isPlaying) return status.setActivity("Optimising");

    const affordable = AFFORDABLE_STALL * audio.context.baseLatency;
    this.savesQuickly = rehearsal.saveSeconds < affordable;
    const overlaps = rehearsal.startSeconds < affordable && (rehearsal.load + this.load) / 2 < LOAD_TOO_HIGH_TO_DOUBLE;
    audio.send({ type: "load", order: { ...order, state: rehearsal.state }, overlaps });
    this.playingSerial = order.serial;
    this.copies.set(order.serial, loaded).delete(order.serial - MOST_COPIES_REMEMBERED);
    this.files = files;
    this.filesLoaded = rehearsal.filesLoaded;
    this.adopt(loaded, { ...rehearsal.state, values: new Map([...order.state.values, ...rehearsal.state.values]) });
    if (build.id === this.latest?.id) status.clear("fault");
    status.clear("start");
    status.setActivity(this.optimising === "asked" ? "Optimising" : undefined);
  }

  private rehearse(order: DeckOrder, misfit: Misfit): Rehearsal {
    const { audio, status } = this.world;
    const attempt = (state: SavedState) => rehearse({ ...order, state }, audio.context.sampleRate, REHEARSAL_ROUNDS);
    if (misfit === "refuse") return attempt(order.state);
    for (const own of this.refused ? [this.refused, order.state] : [order.state]) {
      const { version, custom } = own;
      try {
        const rehearsal = attempt({ ...order.state, version, custom });
        if (own === this.refused) this.refused = undefined;
        return rehearsal;
      } catch (error) {
        if (!(error instanceof StateError)) throw error;
        this.refused ??= { version, custom };
        status.report(
          `The plugin's state ${error.message}. It is kept for a later build, until you reset or load a preset.`,
        );
      }
    }
    const bare = { ...initialState(order.program), values: order.state.values, paths: order.state.paths };
    // It may refuse what it saves itself, too.
    return { ...attempt(bare), state: bare };
  }

  private async readFiles({ paths }: SavedState): Promise<Map<string, Uint8Array>> {
    const files = new Map<string, Uint8Array>();
    for (const path of paths.values()) {
      const bytes = path === "" ? undefined : (this.files.get(path) ?? (await this.world.backend.readFile(path)));
      if (bytes) files.set(path, bytes);
    }
    return files;
  }

  private adopt(loaded: LoadedBuild, state: SavedState | undefined): void {
    const isAnother = loaded.build.id !== this.current?.build.id;
    this.current = loaded;
    this.state = state;
    if (isAnother) this.dispatchEvent(new Event("build"));
    this.dispatchEvent(new Event("change"));
  }

  private askToOptimise(): void {
    if (this.optimising !== "possible" || !this.latest) return;
    this.optimising = "asked";
    this.world.backend.send({ type: "optimise", buildId: this.latest.id });
  }

  private watchLoad({ load }: Readings): void {
    this.load = load;
    if (this.current?.build === this.latest && load > LOAD_TOO_HIGH_TO_DOUBLE) this.askToOptimise();
  }

  private fallBack({ serial, text, fallback }: { serial: number; text: string; fallback: number | undefined }): void {
    // A newer copy is on its way.
    if (serial !== this.playingSerial) return;
    this.playingSerial = fallback;
    const earlier = this.copies.get(fallback ?? -1);
    if (earlier) this.adopt(earlier, this.state);
    this.reportFault(text);
  }

  private reportFault(text: string): void {
    const consequence = this.playingSerial === undefined ? "The plugin is silent." : "The last good build plays on.";
    this.world.status.raise("fault", text, consequence);
    this.world.backend.send({ type: "print", text: `${text}\n${consequence}` });
  }
}
