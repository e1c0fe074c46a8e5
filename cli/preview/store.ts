import { existsSync, renameSync } from "node:fs";
import { join } from "node:path";
import { readPortFile } from "../driver/load.js";
import { decodeState, StateError } from "../host/state-format.js";
import { stateTag } from "../project/ids.js";
import { fileStem } from "../project/names.js";
import type { Plugin } from "../project/plugin.js";
import type { Project } from "../project/project.js";
import { digest } from "../support/digest.js";
import { UserError } from "../support/errors.js";
import { writeAtomically } from "../support/files.js";
import type { Reporter } from "../support/reporter.js";
import { readText } from "../support/text.js";
import { readSession, SESSION_VERSION, type Session } from "./shared/session.js";

/** In characters, of up to 4 bytes each. The end of a longer name is kept, for its extension. */
const LONGEST_NAME = 60;

/**
 * What `truce run` keeps of one plugin between runs, in target/preview/. The page may read a file only if the page
 * itself sent it, or the user named it: on the command line, or in a preset.
 */
export class PreviewStore {
  session: Session;
  private readonly folder: string;
  private readonly sessionPath: string;
  private readonly readable = new Set<string>();

  constructor(
    project: Project,
    private readonly plugin: Plugin,
    reporter: Reporter,
  ) {
    this.folder = join(project.targetDir, "preview", plugin.bundleId);
    this.sessionPath = join(this.folder, "session.json");
    this.session = readSession(this.readStored(reporter));
    this.allow(this.pathsInSession(this.session));
  }

  /** For a session that came from the user, not from the page. */
  begin(session: Session): void {
    this.session = session;
    this.allow(this.pathsInSession(session));
  }

  save(session: Session): void {
    this.checkReadable(this.pathsInSession(session));
    this.session = session;
    writeAtomically(this.sessionPath, `${JSON.stringify(session, null, 2)}\n`);
  }

  /** `state` is in base 64. */
  allowFilesOf(state: string): void {
    this.allow(this.pathsIn(state));
  }

  checkFilesOf(state: string): void {
    this.checkReadable(this.pathsIn(state));
  }

  keepFile(name: string, bytes: Uint8Array): string {
    const safeName = fileStem([...name].slice(-LONGEST_NAME).join("")) || "file";
    const path = join(this.folder, "files", digest(bytes).slice(0, 16), safeName);
    writeAtomically(path, bytes);
    this.readable.add(path);
    return path;
  }

  readFile(path: string): Uint8Array | undefined {
    const content = this.readable.has(path) ? readPortFile(path) : undefined;
    return content instanceof Uint8Array ? content : undefined;
  }

  private allow(paths: string[]): void {
    for (const path of paths) this.readable.add(path);
  }

  private checkReadable(paths: string[]): void {
    const foreign = paths.find((path) => !this.readable.has(path));
    if (foreign !== undefined) throw new UserError(`Nothing was saved, since the page named ${foreign}. Reload it.`);
  }

  private pathsInSession({ settings, state }: Session): string[] {
    return [settings.soundFile, settings.sidechainFile, ...this.pathsIn(state)].filter((path) => path !== "");
  }

  private pathsIn(state: string): string[] {
    try {
      return [...decodeState(stateTag(this.plugin.id), Buffer.from(state, "base64")).paths.values()];
    } catch (error) {
      if (error instanceof StateError) return [];
      throw error;
    }
  }

  private readStored(reporter: Reporter): unknown {
    const path = this.sessionPath;
    if (!existsSync(path)) return undefined;
    try {
      const stored = JSON.parse(readText(path, path)) as { version?: unknown } | null;
      if (stored?.version === SESSION_VERSION) return stored;
    } catch (error) {
      if (!(error instanceof SyntaxError || error instanceof UserError)) throw error;
    }
    renameSync(path, `${path}.unread`);
    reporter.warn(
      `${path} is damaged or from a later release, so the preview starts afresh. It is now ${path}.unread.`,
    );
    return undefined;
  }
}
