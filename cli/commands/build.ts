import { Flags } from "@oclif/core";
import { TARGET_NAMES } from "../native/targets.js";
import { TruceCommand } from "./shared/base.js";
import { chosenFormats, compileFlags, formatFlags, pluginFlag } from "./shared/flags.js";
import { SUMMARIES } from "./shared/overview.js";

export default class Build extends TruceCommand {
  static override summary = SUMMARIES.build;
  static override examples = [
    "truce build",
    "truce build --clap -p my-gain --debug",
    "truce build --target windows-x64 --target macos-universal",
  ];
  static override flags = {
    ...formatFlags(),
    ...compileFlags,
    plugin: pluginFlag,
    target: Flags.string({
      multiple: true,
      helpValue: "<target>",
      summary: `Build into target/bundles/<target>/ for ${TARGET_NAMES.join(", ")}, a Rust triple, or all.`,
    }),
  };

  async run() {
    const { flags } = await this.parse(Build);
    const { buildBundles, planBundles } = await import("../build/build.js");
    const project = await this.loadProject();

    const planned = planBundles(project, {
      plugins: flags.plugin,
      formats: chosenFormats(flags, project, this.reporter),
      targets: flags.target,
    });
    const options = { debug: flags.debug, targetCpu: flags["target-cpu"], reporter: this.reporter };
    const bundles = await buildBundles(project, planned, options);

    for (const { path, changed } of bundles) this.print(`${changed ? "Built" : "Up to date:"} ${this.shown(path)}`);
    return {
      bundles: bundles.map(({ plugin, format, target, ...rest }) => ({
        plugin: plugin.bundleId,
        format: format.id,
        target: target.name,
        ...rest,
      })),
    };
  }
}
