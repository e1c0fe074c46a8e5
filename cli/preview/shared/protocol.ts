// Every message between the CLI, the page and the worklet.
import type { WireEvent } from "../../host/event.js";
import type { PluginProgram } from "../../host/program.js";
import type { SavedState } from "../../host/state-format.js";
import type { TransportChange } from "../../host/transport.js";
import type { RoundTripResult } from "./round-trip.js";
import type { Session } from "./session.js";

/** Addresses, relative to the page. */
export const SOCKET_PATH = "socket";
export const FILES_PATH = "files";
export const SITE_BUILD_PATH = "plugin.json";

export const LARGEST_FILE = 256 * 2 ** 20;

/** The address of some bytes, relative to the page. It changes whenever they do. */
export type DataPath = string;

export interface PresetInfo {
  name: string;
  /** Empty for none. */
  category: string;
  /** In base 64. */
  state: string;
}

/** How a session names a preset. */
export function presetKey(owner: "factory" | "user", { category, name }: Omit<PresetInfo, "state">): string {
  return `${owner}/${category}/${name}`;
}

/** One build of a plugin, as JSON. */
export interface Build {
  /** The same for two builds only if they are alike in everything. */
  id: string;
  program: Omit<PluginProgram, "module" | "assets" | "stateTag">;
  pluginId: string;
  vendor: string;
  version: string;
  wasm: DataPath;
  /** True when `wasm` is the optimised code, whose traps name no lines. */
  isOptimised: boolean;
  assets: [name: string, path: DataPath][];
  /** Null for a headless plugin. */
  editor: { panel: DataPath; description: DataPath } | null;
  factoryPresets: PresetInfo[];
  /** `mute_preview_output`. */
  startsMuted: boolean;
}

/** From the CLI to the page. A static site's stand-in for the CLI says the same. */
export type CliMessage =
  | { type: "session"; session: Session }
  | { type: "compiling" }
  | { type: "build"; build: Build; canOptimise: boolean }
  | { type: "optimised"; buildId: string; wasm: DataPath }
  | { type: "buildFailed"; text: string }
  | { type: "userPresets"; presets: PresetInfo[] }
  | { type: "notice"; text: string };

/** From the page to the CLI. */
export type PageMessage =
  | { type: "saveSession"; session: Session }
  | { type: "savePreset"; name: string; state: string }
  | { type: "listPresets" }
  | { type: "optimise"; buildId: string }
  | { type: "playing"; buildId: string }
  | { type: "print"; text: string };

export const PLUGIN_PROCESSOR = "truce-plugin";
export const ROUND_TRIP_PROCESSOR = "truce-round-trip";

/** All that it takes to start one copy of a plugin. */
export interface DeckOrder {
  /** Names this copy in replies. */
  serial: number;
  program: PluginProgram;
  isOptimised: boolean;
  layout: number;
  state: SavedState;
  /** The contents of the state's paths. */
  files: ReadonlyMap<string, Uint8Array>;
}

/** From the page to the plugin's processor. */
export type AudioCommand =
  /** Unless `overlaps`, the old copy fades out first: there is no time to start or play the new one beside it. */
  | { type: "load"; order: DeckOrder; overlaps: boolean }
  | { type: "param"; id: number; value: number }
  | { type: "event"; event: WireEvent }
  | { type: "transport"; change: TransportChange }
  | { type: "output"; gain: number }
  | { type: "saveState" };

export interface Readings {
  serial: number;
  meters: number[];
  /** Those that the plugin has written since the last readings. */
  feeds: (Float32Array | undefined)[];
  /** Peaks since the last readings, left then right. The output's are from before the volume and the limiter. */
  inputPeaks: number[];
  outputPeaks: number[];
  isLimiting: boolean;
  /** The share of real time that the plugin takes. */
  load: number;
  /** In frames. */
  latency: number;
  beats: number;
  /** The notes that the plugin is sending. */
  outputNotes: number[];
}

/** From the plugin's processor to the page. */
export type AudioReport =
  | { type: "readings"; readings: Readings }
  | { type: "started"; serial: number }
  /** `fallback` is the copy that plays in its place. */
  | { type: "fault"; serial: number; text: string; fallback: number | undefined }
  | { type: "state"; serial: number; state: SavedState }
  | { type: "log"; text: string }
  | { type: "report"; text: string };

/** From the round trip's processor to the page, once. */
export type RoundTripReport = RoundTripResult;
