import { type Build, type CliMessage, type PageMessage, type PresetInfo, SITE_BUILD_PATH } from "../shared/protocol.js";
import { readSession } from "../shared/session.js";
import type { Backend } from "./backend.js";
import { fetchOk } from "./bytes.js";
import { messageOf } from "./dom.js";

const DATABASE_VERSION = 1;
const TABLE = "kept";

function outcome<Result>(request: IDBRequest<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/** Stands in for the CLI on a static site. Each plugin has a database, so several can share an origin. */
export class SiteBackend implements Backend {
  private receive: (message: CliMessage) => void = () => {};
  private database: IDBDatabase | undefined;
  /** Takes the database's place where the browser allows none, as in some frames. */
  private readonly memory = new Map<string, unknown>();

  connect(receive: (message: CliMessage) => void): void {
    this.receive = receive;
    this.open().catch((error: unknown) => {
      receive({ type: "session", session: readSession(undefined) });
      receive({ type: "buildFailed", text: messageOf(error) });
    });
  }

  send(message: PageMessage): void {
    this.obey(message).catch((error: unknown) => {
      this.receive({ type: "notice", text: `The browser could not save: ${messageOf(error)}` });
    });
  }

  async keepFile(file: File): Promise<string> {
    const bytes = await file.arrayBuffer();
    const digest = new Uint32Array(await crypto.subtle.digest("SHA-256", bytes), 0, 2);
    const path = `files/${digest.join("-")}/${file.name}`;
    await this.put(path, bytes);
    return path;
  }

  async readFile(path: string): Promise<Uint8Array<ArrayBuffer> | undefined> {
    const bytes = await this.get<ArrayBuffer>(path);
    return bytes && new Uint8Array(bytes.slice(0));
  }

  private async open(): Promise<void> {
    const build = (await (await fetchOk(SITE_BUILD_PATH, { cache: "no-cache" })).json()) as Build;
    try {
      const request = indexedDB.open(`truce-ts ${build.pluginId}`, DATABASE_VERSION);
      request.onupgradeneeded = () => request.result.createObjectStore(TABLE);
      this.database = await outcome(request);
    } catch {
      this.database = undefined;
    }
    this.receive({ type: "session", session: readSession(await this.get("session")) });
    this.receive({ type: "build", build, canOptimise: false });
    if (!this.database) this.receive({ type: "notice", text: "This browser keeps nothing after the page closes." });
  }

  private async obey(message: PageMessage): Promise<void> {
    if (message.type === "saveSession") return this.put("session", message.session);
    if (message.type !== "savePreset" && message.type !== "listPresets") return;
    let presets = (await this.get<PresetInfo[]>("presets")) ?? [];
    if (message.type === "savePreset") {
      const { name, state } = message;
      presets = [...presets.filter((preset) => preset.name !== name), { name, category: "", state }];
      presets.sort((a, b) => a.name.localeCompare(b.name, undefined, { numeric: true }));
      await this.put("presets", presets);
    }
    this.receive({ type: "userPresets", presets });
  }

  private async get<Value>(key: string): Promise<Value | undefined> {
    if (!this.database) return this.memory.get(key) as Value | undefined;
    return outcome<Value | undefined>(this.database.transaction(TABLE).objectStore(TABLE).get(key));
  }

  private async put(key: string, value: unknown): Promise<void> {
    if (!this.database) return void this.memory.set(key, value);
    const transaction = this.database.transaction(TABLE, "readwrite");
    transaction.objectStore(TABLE).put(value, key);
    // At once, since the page may be closing.
    transaction.commit();
    await new Promise((resolve, reject) => {
      transaction.oncomplete = resolve;
      transaction.onabort = () => reject(transaction.error);
    });
  }
}
