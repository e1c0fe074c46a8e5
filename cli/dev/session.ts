// `truce dev`: installs shells, and gives them a new build on each save.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { planBundles } from "../build/build.js";
import type { Bundle } from "../build/bundle.js";
import { compileCached } from "../build/compile.js";
import { compileOnThread } from "../build/compiler-pool.js";
import type { BuildOptions } from "../build/objects.js";
import type { Format } from "../formats/format.js";
import { type Installation, type InstallOptions, install, planInstall } from "../install/install.js";
import { loadProject, type Project } from "../project/project.js";
import { errorCode, explain } from "../support/errors.js";
import { discard } from "../support/files.js";
import { SILENT } from "../support/reporter.js";
import { SourceWatcher } from "../watch/watcher.js";
import type { LogicKeys } from "./logic-file.js";
import { asShells, logicPath, onePerPlugin, ShellBuild } from "./shell.js";

/** `reporter` is for the start. Later builds speak through `log`. */
export interface DevOptions extends BuildOptions, InstallOptions {
  plugins: string[] | undefined;
  formats: Format[];
  log(text: string): void;
}

/** Each host that runs a shell keeps copies of its builds, named by its process id, and leaves them if it crashes. */
function sweepCopies(shell: Bundle): void {
  const folder = `${logicPath(shell)}-copies`;
  for (const name of existsSync(folder) ? readdirSync(folder) : []) {
    try {
      process.kill(Number.parseInt(name, 10), 0);
    } catch (error) {
      if (errorCode(error) === "ESRCH") discard(join(folder, name));
    }
  }
}

export class DevSession {
  private readonly watcher: SourceWatcher;
  private options: DevOptions;
  /** Of the last good build, by bundle id. */
  private readonly keys = new Map<string, LogicKeys>();
  /** By the shell's path in target/. */
  private readonly installed = new Map<string, Installation>();
  private hasFailed = false;

  constructor(
    private readonly project: Project,
    options: DevOptions,
  ) {
    this.options = options;
    this.watcher = new SourceWatcher(project.root, () => this.rebuild(), options.reporter);
  }

  /** Gives what was installed. A plugin that does not compile is watched too, and installed once it does. */
  async start(): Promise<Installation[]> {
    const { project, options } = this;
    const shells = this.plan(project);
    planInstall(project, shells, options);
    for (const shell of onePerPlugin(shells)) sweepCopies(shell);
    await this.watcher.start();
    await this.warmCompiler(shells);
    const warned = new Set<string>();
    const warn = (message: string) =>
      warned.has(message) || (warned.add(message) && options.log(`warning: ${message}`));
    this.options = { ...options, reporter: { ...SILENT, warn } };
    return [...this.installed.values()];
  }

  /** The first build may have come from the cache, and a compiler's first run takes three times as long as the next. */
  private async warmCompiler([shell]: Bundle[]): Promise<void> {
    if (shell === undefined || this.hasFailed) return;
    const { source, category, assets } = shell.plugin;
    const request = { projectRoot: this.project.root, source, category, assets, debug: this.options.debug };
    // A save since then may have broken it, which the watcher reports.
    await this.options.reporter.step("Warming up the compiler", () => compileOnThread(request).catch(() => {}));
  }

  private plan(project: Project): Bundle[] {
    return asShells(project, planBundles(project, this.options));
  }

  private async rebuild(): Promise<void> {
    const { options } = this;
    const startedAt = performance.now();
    const problems: unknown[] = [];
    try {
      const project = await loadProject(this.project.root, (message) => options.reporter.warn(message));
      const shells = this.plan(project);
      const build = await ShellBuild.open(project, options);
      // One plugin's error does not hold up another.
      const updates = onePerPlugin(shells).map(({ plugin }) => {
        const own = shells.filter((shell) => shell.plugin === plugin);
        return this.update(project, build, own, startedAt).catch((error: unknown) => problems.push(error));
      });
      await Promise.all(updates);
    } catch (error) {
      problems.push(error);
    }

    const messages = problems.map(explain);
    await this.watcher.followNamedIn(messages.join("\n"));
    for (const message of messages) options.log(message);
    if (problems.length > 0) options.log(this.keys.size > 0 ? "The last good build plays on." : "Fix it and save.");
    else if (this.hasFailed) options.log("Fixed.");
    this.hasFailed = problems.length > 0;
  }

  /** The code goes first, since someone is listening for it. A shell changes only with the plugin's tables. */
  private async update(project: Project, build: ShellBuild, shells: Bundle[], startedAt: number): Promise<void> {
    const { options, watcher } = this;
    const [first] = shells;
    if (first === undefined) return;
    const { plugin } = first;
    await watcher.follow([plugin.source, ...plugin.assets.map(({ path }) => path)]);

    const { changed, ...keys } = await build.writeLogic(first);
    const before = this.keys.get(plugin.bundleId);
    this.keys.set(plugin.bundleId, keys);
    if (before && changed)
      options.log(`Built ${plugin.name} in ${((performance.now() - startedAt) / 1000).toFixed(2)} s`);

    for (const shell of await Promise.all(shells.map((each) => build.writeShell(each)))) {
      const isNew = !this.installed.has(shell.path);
      for (const done of isNew || shell.changed ? install(project, [shell], options) : []) {
        this.installed.set(shell.path, done);
        if (isNew) options.log(`Installed ${done.path}`);
      }
    }
    if (before) this.explainChange(shells, before, keys);
    const { inputs } = await compileCached(project, plugin, { debug: options.debug });
    await watcher.followInputs(inputs);
  }

  private explainChange(shells: Bundle[], before: LogicKeys, now: LogicKeys): void {
    const { log } = this.options;
    const name = shells[0]?.plugin.name;
    const how = "Remove every instance and add it again, or restart the host.";
    if (now.fit !== before.fit) {
      log(`${name} must be reloaded: its buses, ports or id have changed, or it has gained or lost its editor. ${how}`);
    } else if (now.params !== before.params) {
      const hasLv2 = shells.some(({ format }) => format.id === "lv2");
      const rescan = `The parameters of ${name} have changed. CLAP and VST3 hosts are asked to read them again.`;
      log(`${rescan} ${hasLv2 ? "In LV2, and in a host that does not" : "If yours does not"}, it must be reloaded.`);
    }
  }
}
