import { statSync } from "node:fs";
import { extname, resolve } from "node:path";
import type { Bundle } from "../../build/bundle.js";
import type { Scope } from "../../formats/format.js";
import type { Os } from "../../native/targets.js";
import type { Project } from "../../project/project.js";
import { UserError } from "../../support/errors.js";
import { readTree, type Tree } from "../archive/tree.js";
import type { Platform } from "../platforms.js";
import type { Product } from "../products.js";
import type { Signing } from "../signing/signing.js";
import type { Step, Tools } from "../steps.js";

/** A bundle as it ships: `path` and `binary` lead to the signed copy where there is one. */
export interface ShippedBundle extends Bundle {
  binary: string;
  /** The folder of factory presets that go outside the bundle. It need not exist. */
  presets: string;
}

/** Whether macOS takes it for a bundle, rather than a plain folder. */
export function isAppleBundle({ plugin, format, target }: Bundle): boolean {
  return format.binaryPath(plugin, target).startsWith("Contents/MacOS/");
}

/** One product for one platform. */
export interface Order {
  project: Project;
  product: Product;
  platform: Platform;
  scope: Scope | "ask";
  bundles: ShippedBundle[];
  date: Date;
  /** The package's file name, less its extension. */
  stem: string;
}

/** An installer's input. */
export interface Sources {
  /** Call it only once the bundles are built and signed. */
  files(): Promise<Tree>;
  /** What to run among those files to get the installer. */
  recipe: string[];
  /** Where among them a bundle's factory presets are. */
  presetsFolder(bundle: ShippedBundle): string;
}

/** Where a package is made. It moves to target/dist only once every step has succeeded. */
export interface Workshop {
  /** For the sources. */
  folder: string;
  /** The package, beside `folder`. */
  output: string;
  signing: Signing;
  tools: Tools;
}

/** What it takes to look for a tool, inside a project or not. */
export type ToolSearch = Pick<Project, "root" | "settings">;

export type Maker = (order: Order, sources: Sources, workshop: Workshop) => Step[];

export interface Installer {
  /** As typed after --installer. */
  id: string;
  os: Os;
  label: string;
  extension: string;
  /** Checks what truce.toml says about it. */
  sources(order: Order): Sources;
  /** Its maker, or else why this machine has none and how to get one. `probe` allows a trial run of a tool. */
  findMaker(project: ToolSearch, tools: Tools, options: { probe: boolean }): Promise<Maker | { missing: string }>;
}

export function oneLine(text: string): string {
  return text.replace(/[\s\p{Cc}]+/gu, " ").trim();
}

/** A file that [<os>.packaging] names, and its name among an installer's sources. */
export interface Artwork {
  source: string;
  name: string;
}

export function artwork(project: Project, os: "macos" | "windows", key: string): Artwork | undefined {
  const table: Record<string, unknown> = project.config[os]?.packaging ?? {};
  const given = table[key];
  if (typeof given !== "string") return undefined;
  const source = resolve(project.root, given.replaceAll("\\", "/"));
  if (statSync(source, { throwIfNoEntry: false })?.isFile()) {
    return { source, name: key + extname(source).replace(/[^.\w]/g, "") };
  }
  throw new UserError(
    `${project.where([os, "packaging", key])}: there is no file "${given}". Give its path from the project's folder.`,
  );
}

export function artworkFiles(listed: (Artwork | undefined)[]): Tree {
  return listed.flatMap((each) => (each === undefined ? [] : readTree(each.source, each.name)));
}
