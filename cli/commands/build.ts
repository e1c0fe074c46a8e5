import { Flags } from "@oclif/core";
import { TARGET_NAMES } from "../native/targets.js";
import { TruceCommand } from "./shared/base.js";
import { chosenFormats, compileFlags, formatFlags, namedFormats, pluginFlag, SHELL_SUMMARY } from "./shared/flags.js";
import { SUMMARIES } from "./shared/overview.js";

export default class Build extends TruceCommand {
  static override summary = SUMMARIES.build;
  static override examples = [
    "truce build",
    "truce build --clap -p my-gain --debug",
    "truce build --target windows-x64 --target macos-universal",
    "truce build --web",
  ];
  static override flags = {
    ...formatFlags(),
    ...compileFlags,
    shell: Flags.boolean({ summary: SHELL_SUMMARY, exclusive: ["target", "web"] }),
    web: Flags.boolean({ summary: "Write the player of truce run as a static site, in target/web/." }),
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
    const { selectPlugins } = await import("../project/project.js");
    const project = await this.loadProject();

    const formats = flags.web ? namedFormats(flags) : chosenFormats(flags, project, this.reporter);
    const planned = planBundles(project, { plugins: flags.plugin, formats, targets: flags.target });
    const options = { debug: flags.debug, targetCpu: flags["target-cpu"], reporter: this.reporter };
    const shells = flags.shell ? await import("../dev/shell.js") : undefined;
    const wanted = shells?.asShells(project, planned) ?? planned;
    const bundles = wanted.length > 0 ? await (shells?.buildShells ?? buildBundles)(project, wanted, options) : [];

    const sites: { plugin: string; path: string }[] = [];
    for (const plugin of flags.web ? selectPlugins(project, flags.plugin) : []) {
      const { writeSite } = await import("../preview/site.js");
      sites.push({ plugin: plugin.bundleId, path: await writeSite(project, plugin, options) });
    }

    for (const { path, changed } of bundles) this.print(`${changed ? "Built" : "Up to date:"} ${this.shown(path)}`);
    for (const { path } of sites) this.print(`Built ${this.shown(path)}`);
    return {
      ...(flags.web && { sites }),
      bundles: bundles.map(({ plugin, format, target, ...rest }) => ({
        plugin: plugin.bundleId,
        format: format.id,
        target: target.name,
        ...rest,
      })),
    };
  }
}
