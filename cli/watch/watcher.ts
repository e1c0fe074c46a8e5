import { realpathSync, type Stats, statSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { type FSWatcher, watch } from "chokidar";
import type { Reporter } from "../support/reporter.js";

/** Lets an editor finish a save that takes several steps, or covers several files. */
const SETTLE_MILLISECONDS = 15;
/** chokidar drops a file's changes for 50 ms after each that it reports. */
const DEAF_MILLISECONDS = 60;

/** A failed build does not say what it read, so any file of these kinds counts. Editors' lock files start with a dot. */
const isSource = (path: string): boolean =>
  /^(?!\.).*\.(ts|preset)$|^(truce\.toml|package\.json)$/i.test(basename(path));

function fingerprint(path: string): string {
  try {
    const { ino, size, mtimeMs } = statSync(path);
    return `${ino} ${size} ${mtimeMs}`;
  } catch {
    return "";
  }
}

function withLinkTarget(path: string): string[] {
  try {
    return [path, realpathSync(path)];
  } catch {
    return [path];
  }
}

/**
 * Calls `rebuild` at the start and whenever a project's sources change, never twice at once, and always once more after
 * the last change. It watches folders, so a file that is saved by renaming, or deleted and made again, stays watched.
 */
export class SourceWatcher {
  private tree: FSWatcher | undefined;
  private neighbours: FSWatcher | undefined;
  private readonly followed = new Set<string>();
  private timer: NodeJS.Timeout | undefined;
  private running: Promise<void> | undefined;
  private isStale = false;
  private isClosed = false;

  /** `rebuild` reports its own failures, and must not reject. */
  constructor(
    private readonly root: string,
    private readonly rebuild: () => Promise<void>,
    private readonly reporter: Reporter,
  ) {}

  /** Resolves after the first `rebuild`. */
  async start(): Promise<void> {
    const ignored = (path: string, stats?: Stats) =>
      this.isOutsideTree(path) || (!!stats?.isFile() && !this.matters(path));
    this.tree = await this.open([this.root], { ignored });
    await this.run();
  }

  /** Watches these absolute paths too, of any kind and wherever they are: assets, and what the compiler read. */
  async follow(paths: readonly string[]): Promise<void> {
    const isNew = (path: string) => !this.followed.has(path) && (this.isOutsideTree(path) || !isSource(path));
    const added = paths.flatMap(withLinkTarget).filter(isNew);
    if (added.length === 0) return;
    for (const path of added) this.followed.add(path);

    const folders = [...new Set([...this.followed].map((path) => dirname(path)))];
    const ignored = (path: string, stats?: Stats) => !!stats?.isFile() && !this.matters(path);
    const previous = this.neighbours;
    this.neighbours = await this.open(folders, { ignored, depth: 0 });
    await previous?.close();
  }

  /** Watches the files that a compile found. `inputs` is as in `CompiledPlugin`. */
  followInputs(inputs: Record<string, string | null>): Promise<void> {
    return this.follow(Object.entries(inputs).flatMap(([path, seen]) => (seen ? path : [])));
  }

  /** Watches the files that a failed build's message names, which may be outside the project. */
  followNamedIn(message: string): Promise<void> {
    return this.follow([...message.matchAll(/^(\S.*?\.ts):\d+/gm)].map(([, path = ""]) => resolve(this.root, path)));
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearTimeout(this.timer);
    await this.running;
    await Promise.all([this.tree?.close(), this.neighbours?.close()]);
  }

  private isOutsideTree(path: string): boolean {
    const parts = relative(this.root, path).split(sep);
    return (
      join(this.root, ...parts) !== join(path) ||
      parts[0] === "target" ||
      parts.some((part) => part === "node_modules" || part.startsWith("."))
    );
  }

  private matters(path: string): boolean {
    return isSource(path) || this.followed.has(join(path));
  }

  private async open(paths: string[], options: Parameters<typeof watch>[1]): Promise<FSWatcher> {
    const watcher = watch(paths, { ...options, ignoreInitial: true, atomic: false, ignorePermissionErrors: true });
    watcher.on("all", (_event, path) => this.notice(path));
    watcher.on("error", (error) => this.reporter.warn(`Some saves may go unnoticed: ${(error as Error).message}`));
    await new Promise<void>((done) => watcher.once("ready", done));
    return watcher;
  }

  private notice(path: string): void {
    if (this.isClosed || !this.matters(path)) return;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.run(), SETTLE_MILLISECONDS);

    const seen = fingerprint(path);
    setTimeout(() => fingerprint(path) !== seen && this.notice(path), DEAF_MILLISECONDS).unref();
  }

  private run(): Promise<void> {
    this.isStale = true;
    this.running ??= this.catchUp();
    return this.running;
  }

  private async catchUp(): Promise<void> {
    do {
      this.isStale = false;
      await this.rebuild();
    } while (this.isStale && !this.isClosed);
    this.running = undefined;
  }
}
