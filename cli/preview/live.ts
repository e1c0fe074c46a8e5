// `truce run`: builds on each save, and keeps every open page up to date.
import { choosePlugin } from "../driver/load.js";
import type { Plugin } from "../project/plugin.js";
import { loadProject, type Project } from "../project/project.js";
import { explain, UserError } from "../support/errors.js";
import { type Reporter, SILENT } from "../support/reporter.js";
import { SourceWatcher } from "../watch/watcher.js";
import { addData, optimisedWasm, type PreparedBuild, prepareBuild, warmCompiler } from "./build.js";
import { applyFlags, type LaunchFlags } from "./launch.js";
import { type Files, pageFiles } from "./page-files.js";
import { listUserPresets, savePagePreset, startFromPreset } from "./presets.js";
import { PreviewServer, type Send } from "./server.js";
import type { CliMessage, PageMessage } from "./shared/protocol.js";
import { readSession } from "./shared/session.js";
import { PreviewStore } from "./store.js";

export interface LiveOptions {
  flags: LaunchFlags;
  port: number | undefined;
  preset: string | undefined;
  /** Takes the place of `mute_preview_output`. */
  startsMuted: boolean | undefined;
  /** Never optimises, so that every trap names its line. */
  debug: boolean;
  /** For the start. Later builds speak through `log`. */
  reporter: Reporter;
  log(text: string): void;
}

export const chooseForRun = (project: Project, name: string | undefined): Plugin =>
  choosePlugin(project, name, (id) => `truce run -p ${id}`);

export class LivePreview {
  private readonly store: PreviewStore;
  private readonly server: PreviewServer;
  private readonly watcher: SourceWatcher;
  private page: Files = new Map();
  /** The last good build, and the data of the one before, which a page may still be fetching. */
  private latest: PreparedBuild | undefined;
  private earlierData: Files = new Map();
  private failure: string | undefined;
  private optimising: AbortController | undefined;
  /** When the save was noticed that no page has played yet. */
  private savedAt: number | undefined;
  private reporter: Reporter;

  constructor(
    private readonly project: Project,
    private readonly plugin: Plugin,
    private readonly options: LiveOptions,
  ) {
    this.reporter = options.reporter;
    this.store = new PreviewStore(project, plugin, options.reporter);
    this.watcher = new SourceWatcher(project.root, () => this.rebuild(), options.reporter);
    this.server = new PreviewServer({
      file: (address) => this.page.get(address) ?? this.latest?.data.get(address) ?? this.earlierData.get(address),
      keptFile: (path) => this.store.readFile(path),
      keepFile: (name, bytes) => this.store.keepFile(name, bytes),
      greet: (send) => this.greet(send),
    });
  }

  /** Gives the page's address. A plugin that does not compile is served too, with its error. */
  async start(): Promise<string> {
    const { flags, port, log } = this.options;
    this.store.begin(applyFlags(this.store.session, flags, this.plugin));
    try {
      await this.server.listen(port);
      await this.watcher.start();
      await this.applyBuildFlags();
      this.page = await pageFiles(this.plugin, { isLive: true });
    } catch (error) {
      await this.close();
      throw error;
    }
    if (this.latest) warmCompiler(this.latest);
    this.savedAt = undefined;
    this.reporter = { ...SILENT, warn: (message) => log(`warning: ${message}`) };
    return this.server.url;
  }

  async close(): Promise<void> {
    this.optimising?.abort();
    this.server.close();
    await this.watcher.close();
  }

  /** The flags that only a build can check. */
  private async applyBuildFlags(): Promise<void> {
    const { preset, flags } = this.options;
    const { session } = this.store;
    const layouts = this.latest?.program.manifest.layouts ?? [];
    if (flags["bus-layout"] !== undefined && this.latest && session.settings.layout >= layouts.length) {
      const offered = layouts.map(({ name }, index) => `${index} (${name})`).join(", ");
      throw new UserError(`--bus-layout is ${flags["bus-layout"]}, but ${this.plugin.name} has ${offered}.`);
    }
    if (preset === undefined) return;
    if (this.latest === undefined) throw new UserError("--preset needs a plugin that builds.");
    await startFromPreset(this.latest, this.store, preset);
  }

  private async rebuild(): Promise<void> {
    const { reporter, options } = this;
    const startedAt = performance.now();
    this.server.broadcast({ type: "compiling" });
    try {
      const isFirst = reporter === options.reporter;
      const project = isFirst ? this.project : await loadProject(this.project.root, reporter.warn);
      const plugin = chooseForRun(project, this.plugin.bundleId);
      await this.watcher.follow([plugin.source, ...plugin.assets.map(({ path }) => path)]);
      const prepared = await prepareBuild(project, plugin, reporter);
      prepared.build.startsMuted = options.startsMuted ?? prepared.build.startsMuted;
      if (prepared.build.id !== this.latest?.build.id) this.adopt(prepared, startedAt);
      else if (this.failure !== undefined) options.log("Fixed. The build that is playing is up to date.");
      this.failure = undefined;
      this.server.broadcast(this.announcement(prepared));
      await this.watcher.followInputs(prepared.program.inputs);
    } catch (error) {
      this.failure = explain(error);
      options.log(`${this.failure}\n${this.latest ? "The last good build plays on." : "Fix it and save."}`);
      this.server.broadcast({ type: "buildFailed", text: this.failure });
      await this.watcher.followNamedIn(this.failure);
    }
  }

  private adopt(prepared: PreparedBuild, startedAt: number): void {
    this.optimising?.abort();
    this.optimising = undefined;
    if (this.latest) this.options.log(`Built ${prepared.plugin.name} in ${secondsSince(startedAt)}`);
    this.earlierData = this.latest?.data ?? new Map();
    this.latest = prepared;
    this.savedAt = startedAt;
    for (const { state } of prepared.build.factoryPresets) this.store.allowFilesOf(state);
  }

  private announcement({ build }: PreparedBuild): CliMessage {
    return { type: "build", build, canOptimise: !this.options.debug };
  }

  private greet(send: Send): (text: string) => void {
    send({ type: "session", session: this.store.session });
    if (this.latest) send(this.announcement(this.latest));
    if (this.failure !== undefined) send({ type: "buildFailed", text: this.failure });
    return async (text) => {
      try {
        await this.obey(JSON.parse(text) as PageMessage, send);
      } catch (error) {
        this.options.log(explain(error));
        send({ type: "notice", text: explain(error) });
      }
    };
  }

  private async obey(message: PageMessage, send: Send): Promise<void> {
    const { latest, options } = this;
    switch (message.type) {
      case "saveSession":
        return this.store.save(readSession(message.session));
      case "print":
        // A plugin's text must not steer the terminal.
        return options.log(message.text.replace(/(?![\n\t])\p{Cc}/gu, "\uFFFD"));
      case "playing":
        if (message.buildId !== latest?.build.id || this.savedAt === undefined) return;
        options.log(`Playing after ${secondsSince(this.savedAt)}`);
        this.savedAt = undefined;
        return;
      case "optimise":
        if (message.buildId === latest?.build.id) await this.optimise(latest);
        return;
      case "savePreset":
      case "listPresets":
        if (latest === undefined) return;
        if (message.type === "savePreset") savePagePreset(latest, this.store, message.name, message.state);
        return send({ type: "userPresets", presets: listUserPresets(latest, this.store) });
    }
  }

  /** Every page gets the result, and takes it if it has asked. */
  private async optimise(prepared: PreparedBuild): Promise<void> {
    if (this.optimising) return;
    const controller = new AbortController();
    this.optimising = controller;
    try {
      const wasm = addData(prepared.data, await optimisedWasm(prepared, controller.signal), "wasm");
      this.server.broadcast({ type: "optimised", buildId: prepared.build.id, wasm });
    } catch (error) {
      if (!controller.signal.aborted) throw error;
    } finally {
      if (this.optimising === controller) this.optimising = undefined;
    }
  }
}

function secondsSince(start: number): string {
  return `${((performance.now() - start) / 1000).toFixed(2)} s`;
}
