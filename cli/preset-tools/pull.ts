// Brings presets that were saved in a host, or in the plugin's own menu, into the project.
import { statSync } from "node:fs";
import { join, sep } from "node:path";
import { resolvePlace } from "../formats/folders.js";
import { FORMATS } from "../formats/index.js";
import { decodeState } from "../host/state-format.js";
import { resolveTargets } from "../native/targets.js";
import { CONTAINER_EXTENSION } from "../presets/container.js";
import { findFiles, userFolder } from "../presets/folders.js";
import { BYPASS_ID, stateTag } from "../project/ids.js";
import { plainMessage } from "../support/errors.js";
import { readPresetFile } from "./files.js";
import { type AddOptions, addToLibrary, type Change, namesake } from "./library.js";
import type { Workbench } from "./workbench.js";

interface Source {
  folder: string;
  extension: string;
  /** A folder in it that holds presets which nobody saved here. */
  except?: string;
  /** Factory presets are installed among the user's. Unlike those, what a host saves has a value for bypass. */
  hasFactory?: boolean;
  /** Other plugins keep files here too, so one that cannot be read is nothing to tell of. */
  isShared?: boolean;
}

const changedAt = (path: string): number => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

export class Puller {
  readonly places: Source[];
  /** When each file that has been looked at last changed. */
  private readonly seen = new Map<string, number>();

  constructor(
    private readonly bench: Workbench,
    private readonly options: AddOptions,
  ) {
    const { plugin } = bench;
    const own = { folder: userFolder(plugin), extension: CONTAINER_EXTENSION, except: "packs" };
    const hosts = resolveTargets([]).flatMap(({ os }) =>
      FORMATS.flatMap((format): Source[] => {
        const extension = format.presetFile?.extension;
        // CLAP hosts save no preset files.
        if (extension === undefined || extension === own.extension) return [];
        const place = format.presetPlace?.(plugin, os, "user");
        if (place) return [{ folder: resolvePlace(place), extension, hasFactory: true }];
        return [
          { folder: format.installDir(os, "user"), extension, except: format.bundleName(plugin, os), isShared: true },
        ];
      }),
    );
    this.places = [own, ...hosts];
  }

  /** Takes the files that are new or changed since the last call. Of several with one name, the newest counts. */
  async pull(): Promise<Change[]> {
    const files = this.places
      .flatMap((place) =>
        findFiles(place.folder, place.extension).map((path) => ({ place, path, time: changedAt(path) })),
      )
      .filter(({ place: { folder, except }, path }) => !except || !path.startsWith(join(folder, except) + sep))
      .filter(({ path, time }) => this.seen.get(path) !== time)
      .sort((a, b) => b.time - a.time);
    const changes: Change[] = [];
    for (const { place, path, time } of files) {
      const change = await this.take(place, path, time);
      this.seen.set(path, time);
      if (change) changes.push({ ...change, source: path });
    }
    return changes;
  }

  private async take(place: Source, path: string, time: number): Promise<Change | undefined> {
    const { bench, options } = this;
    const preset = await this.read(place, path);
    if (preset === undefined) return undefined;
    // An old save must not undo what the author has edited since.
    const existing = namesake(bench.library(), preset.name, options.category);
    if (existing && !options.alwaysNew && changedAt(existing.path) > time) {
      return { action: "unchanged", name: existing.name, path: existing.path };
    }
    return addToLibrary(bench, preset, options);
  }

  private async read(place: Source, path: string) {
    const { plugin, manifest, reporter } = this.bench;
    try {
      const stored = await readPresetFile(plugin, manifest, path);
      const isInstalled = place.hasFactory && !decodeState(stateTag(plugin.id), stored.state).values.has(BYPASS_ID);
      return isInstalled ? undefined : this.bench.complete(stored, path);
    } catch (error) {
      const message = plainMessage(error);
      if (message === undefined) throw error;
      if (!place.isShared) reporter.warn(message);
      return undefined;
    }
  }
}
