// What the player remembers between runs. docs/preview.md describes it.

export const SESSION_VERSION = 1;

const SIGNALS = ["plucks", "drums", "sine", "sweep", "pink", "white", "impulses"] as const;
export type Signal = (typeof SIGNALS)[number];

const SOURCES = ["off", "signal", "file", "microphone"] as const;
const SIDECHAINS = ["off", "input", "drums", "file"] as const;

export interface Settings {
  source: (typeof SOURCES)[number];
  signal: Signal;
  sineHertz: number;
  /** The path of a kept file, or empty. */
  soundFile: string;
  loops: boolean;
  inputDb: number;
  /** Devices go by their names, since a browser gives each port's pages other ids. Empty is the default one. */
  inputDevice: string;
  inputChannels: "both" | "left" | "right";
  sidechain: (typeof SIDECHAINS)[number];
  sidechainFile: string;
  outputDevice: string;
  outputDb: number;
  /** 0 leaves each of these two to the browser. */
  sampleRate: number;
  bufferFrames: number;
  layout: number;
  usesMidi: boolean;
  /** Empty for every device. */
  midiDevice: string;
  /** From 1, or 0 for every channel. */
  midiChannel: number;
  octave: number;
  bpm: number;
  /** The preset that was chosen last, or empty. */
  preset: string;
}

export interface Session {
  version: typeof SESSION_VERSION;
  settings: Settings;
  /** The plugin's saved state in base 64, or empty. */
  state: string;
}

const DEFAULTS: Settings = {
  source: "signal",
  signal: "plucks",
  sineHertz: 440,
  soundFile: "",
  loops: true,
  inputDb: 0,
  inputDevice: "",
  inputChannels: "both",
  sidechain: "off",
  sidechainFile: "",
  outputDevice: "",
  outputDb: 0,
  sampleRate: 0,
  bufferFrames: 0,
  layout: 0,
  usesMidi: false,
  midiDevice: "",
  midiChannel: 0,
  octave: 4,
  bpm: 120,
  preset: "",
};

const CHOICES: Partial<Record<keyof Settings, readonly unknown[]>> = {
  source: SOURCES,
  signal: SIGNALS,
  inputChannels: ["both", "left", "right"],
  sidechain: SIDECHAINS,
};

export const RANGES = {
  sineHertz: [20, 20000],
  inputDb: [-48, 12],
  outputDb: [-48, 0],
  sampleRate: [8000, 192000],
  bufferFrames: [32, 8192],
  layout: [0, 255],
  midiChannel: [0, 16],
  octave: [1, 7],
  bpm: [20, 999],
} as const satisfies Partial<Record<keyof Settings, readonly [number, number]>>;

function isValid(key: keyof Settings, value: unknown): boolean {
  if (typeof value !== typeof DEFAULTS[key]) return false;
  if (typeof value !== "number") return CHOICES[key]?.includes(value) ?? true;
  const [low, high] = RANGES[key as keyof typeof RANGES];
  return value >= low && value <= high;
}

/** Makes a session of anything. Whatever is missing or wrong takes its default. */
export function readSession(stored: unknown): Session {
  const { settings, state } = (stored ?? {}) as { settings?: Record<string, unknown>; state?: unknown };
  const keys = Object.keys(DEFAULTS) as (keyof Settings)[];
  const kept = keys.filter((key) => isValid(key, settings?.[key])).map((key) => [key, settings?.[key]]);
  return {
    version: SESSION_VERSION,
    settings: { ...DEFAULTS, ...Object.fromEntries(kept) },
    state: typeof state === "string" ? state : "",
  };
}
