import type { Manifest } from "../compiler/manifest.js";
import type { Os, Target } from "../native/targets.js";
import type { Preset } from "../presets/preset.js";
import type { Plugin } from "../project/plugin.js";

export type Scope = "user" | "system";

/** A folder on any machine of a system: from one that the system knows, a path with forward slashes. */
export interface Place {
  /** On Linux and macOS, `home` for a user and `root` for the system. The others are Windows' own. */
  base: "root" | "home" | "appData" | "localAppData" | "documents" | "programFiles" | "commonFiles" | "programData";
  path: string;
}

/** By path, with forward slashes. */
export type Files = Record<string, string | Uint8Array>;

/** What a build has learnt about a plugin. */
export interface Contents {
  manifest: Manifest;
  presets: Preset[];
}

/** An outside program that tests a format's bundles. */
export interface Validator {
  name: string;
  /** The setting that names its path. */
  setting: string;
  /** Where to get it. */
  url: string;
  /** Places to look after PATH. */
  usualPaths: Partial<Record<Os, string[]>>;
  needsDisplay: boolean;
  args(bundle: string, options: { skipGuiTests: boolean }): string[];
  /** The lines of a passing run's output that the author should see. */
  warnings(output: string): string[];
  /** For a program that exits with 0 whatever it finds: the lines that mean failure. */
  failures?(output: string): string[];
}

/** How a format stores one preset in a file. */
export interface PresetFile {
  /** Without the dot. */
  extension: string;
  write(plugin: Plugin, manifest: Manifest, preset: Preset): string | Uint8Array;
  /** Throws a UserError, naming `path`, for a damaged file or another plugin's. */
  read(plugin: Plugin, manifest: Manifest, path: string): Promise<{ name?: string; state: Uint8Array }>;
}

/** All that the CLI knows about a plugin format. Its C is in wrappers/<id>/. */
export interface Format {
  id: string;
  label: string;
  /** What is linked. A `wasm` bundle is the same for every target, and has no editor. */
  binary: "library" | "app" | "wasm";
  /** Other folders of wrappers/ that it is built from, besides the core, the editor and the presets. */
  borrows?: string[];
  bundleName(plugin: Plugin, os: Os): string;
  /** From inside the bundle. "" is the bundle itself, where it is a single file. */
  binaryPath(plugin: Plugin, target: Target): string;
  otherFiles(plugin: Plugin, target: Target, contents: Contents): Promise<Files>;
  /** The folder that hosts scan, on this machine. */
  installDir(os: Os, scope: Scope): string;
  /** The same folder for installers, where it is not the standard one. `installedAt` gives both. */
  place?(os: Os, scope: Scope): Place;
  /** Where hosts look for this plugin's `presetFile`s, when that is outside the bundle. Users save theirs there too. */
  presetPlace?(plugin: Plugin, os: Os, scope: Scope): Place | undefined;
  /** Set where some hosts do not scan the user's folder: the systems, and why. */
  prefersSystem?: Partial<Record<Os, string>>;
  presetFile?: PresetFile;
  /** The command line of our own checks, which print what `truce-host check` does. Default: that. */
  check?(bundle: { path: string; binary: string }): [program: string, ...args: string[]];
  validator?: Validator;
}
