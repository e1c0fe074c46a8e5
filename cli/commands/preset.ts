import { setTimeout } from "node:timers/promises";
import { Args, Errors, Flags } from "@oclif/core";
import type { AddOptions, Change, Listed } from "../preset-tools/library.js";
import type { Workbench } from "../preset-tools/workbench.js";
import { plainMessage } from "../support/errors.js";
import { TruceCommand } from "./shared/base.js";
import { SUMMARIES } from "./shared/overview.js";

/** What each action takes: its files, and its flags besides -p. */
const ACTIONS: Record<string, { files: string[]; flags: string[] }> = {
  list: { files: [], flags: [] },
  init: { files: [], flags: [] },
  convert: { files: ["<in>", "<out>"], flags: [] },
  import: { files: ["<file>"], flags: ["category", "new"] },
  export: { files: ["<pack.zip>"], flags: [] },
  pull: { files: [], flags: ["category", "new", "watch"] },
};
const WATCH_MILLISECONDS = 1000;
const VERBS = { added: "Added", updated: "Updated", stamped: "Gave a uuid to", unchanged: "Kept" };

export default class Preset extends TruceCommand {
  static override summary = SUMMARIES.preset;
  static override description = [
    "list: the factory presets and the user's own.",
    "init: give each .preset file a uuid, or write a first one.",
    "convert <in> <out>: between .preset, .trucepreset, .vstpreset and .ttl.",
    "import <file>: a preset into the project, or a .zip pack into the user's folder.",
    "export <pack.zip>: the factory presets, in every kind of file.",
    "pull: presets saved in hosts and in the editor, into the project.",
  ].join("\n");
  static override examples = [
    "truce preset list",
    "truce preset convert presets/warm-pad.preset warm-pad.vstpreset",
    "truce preset import Lead.vstpreset --category Leads",
    "truce preset pull --watch",
  ];
  static override args = {
    action: Args.string({
      options: Object.keys(ACTIONS),
      default: "list",
      ignoreStdin: true,
      description: "What to do.",
    }),
    file: Args.string({
      ignoreStdin: true,
      description: "The file that convert or import reads, or that export writes.",
    }),
    output: Args.string({ ignoreStdin: true, description: "The file that convert writes." }),
  };
  static override flags = {
    plugin: Flags.string({ char: "p", helpValue: "<bundle_id>", summary: "The plugin, when the project has several." }),
    category: Flags.string({ helpValue: "<name>", summary: "With import and pull: the category to file it under." }),
    new: Flags.boolean({ summary: "With import and pull: never update a preset of the same name." }),
    watch: Flags.boolean({ summary: "With pull: go on until Ctrl-C.", exclusive: ["json"] }),
  };

  async run() {
    const { args, flags } = await this.parse(Preset);
    const { action, file = "", output = "" } = args;
    checkUsage(action, [args.file, args.output], flags);
    const options = { category: flags.category?.trim(), alwaysNew: flags.new };
    const benches = await this.open(action, flags.plugin);
    const { addToLibrary, initLibrary, listPresets } = await import("../preset-tools/library.js");
    if (action === "list") return { presets: benches.flatMap((bench) => this.show(bench, listPresets(bench))) };
    if (action === "init") return { changes: this.tell(benches.flatMap(initLibrary)) };

    const [bench] = benches as [Workbench];
    if (action === "pull") return { changes: await this.pull(bench, options, flags.watch) };
    if (action === "convert") {
      const { convertPreset } = await import("../preset-tools/convert.js");
      const name = await convertPreset(bench, file, output);
      this.print(`Wrote ${this.shown(output)}`);
      return { name, output };
    }
    const { exportPack, importPack, isPack } = await import("../preset-tools/pack.js");
    if (action === "export") {
      const count = exportPack(bench, file);
      this.print(`Wrote ${this.shown(file)}: ${count} ${count === 1 ? "preset" : "presets"}`);
      return { count, output: file };
    }
    if (isPack(file)) return { changes: this.tell(importPack(bench, file)) };
    return { changes: this.tell([{ ...addToLibrary(bench, await bench.read(file), options), source: file }]) };
  }

  /** Only list and init work on several plugins at once. */
  private async open(action: string, name: string | undefined): Promise<Workbench[]> {
    const [project, { choosePlugin }, { Workbench }] = await Promise.all([
      this.loadProject(),
      import("../driver/load.js"),
      import("../preset-tools/workbench.js"),
    ]);
    const takesAll = name === undefined && ["list", "init"].includes(action);
    const plugins = takesAll
      ? project.plugins
      : [choosePlugin(project, name, (id) => `truce preset ${action} -p ${id}`)];
    return Promise.all(plugins.map((plugin) => Workbench.open(project, plugin, this.reporter)));
  }

  private show({ plugin }: Workbench, presets: Listed[]): Listed[] {
    this.print(presets.length > 0 ? plugin.name : `${plugin.name} has no presets. Start one with: truce preset init`);
    const label = ({ category, name, isDefault }: Listed) =>
      `${category && `${category}/`}${name}${isDefault ? " (default)" : ""}`;
    const width = Math.max(...presets.map((preset) => label(preset).length));
    for (const preset of presets) {
      this.print(`  ${preset.scope.padEnd(7)}  ${label(preset).padEnd(width)}  ${this.shown(preset.path)}`);
    }
    return presets;
  }

  private tell(changes: Change[]): Change[] {
    for (const { action, path, source, backup } of changes) {
      const origin = source && action !== "unchanged" ? ` from ${this.shown(source)}` : "";
      this.print(`${VERBS[action]} ${this.shown(path)}${origin}`);
      if (backup) this.print(`  Its earlier text, with its comments, is in ${this.shown(backup)}`);
    }
    return changes;
  }

  private async pull(bench: Workbench, options: AddOptions, watch: boolean): Promise<Change[]> {
    const { Puller } = await import("../preset-tools/pull.js");
    const puller = new Puller(bench, options);
    const changes = this.tell(await puller.pull());
    const folders = puller.places.map(({ folder }) => `\n  ${folder}`).join("");
    if (watch) this.print(`Watching for saved presets, until Ctrl-C, in:${folders}`);
    else if (changes.length === 0) this.print(`There are no saved presets of ${bench.plugin.name} in:${folders}`);
    while (watch) {
      await setTimeout(WATCH_MILLISECONDS);
      try {
        this.tell(await puller.pull());
      } catch (error) {
        // A .preset file may be halfway through an edit.
        const message = plainMessage(error);
        if (message === undefined) throw error;
        this.reporter.warn(message);
      }
    }
    return changes;
  }
}

function checkUsage(action: string, files: (string | undefined)[], flags: Record<string, unknown>): void {
  const takes = ACTIONS[action] ?? { files: [], flags: [] };
  if (files.filter((file) => file !== undefined).length !== takes.files.length) {
    throw new Errors.CLIError(`Write it as: ${["truce preset", action, ...takes.files].join(" ")}`);
  }
  const stray = ["category", "new", "watch"].find((flag) => flags[flag] && !takes.flags.includes(flag));
  if (stray) throw new Errors.CLIError(`--${stray} does not go with truce preset ${action}.`);
  if (/\p{Cc}/u.test(String(flags.category))) throw new Errors.CLIError("--category must be one line of text.");
}
