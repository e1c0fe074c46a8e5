import { Flags } from "@oclif/core";
import { TruceCommand } from "./shared/base.js";
import {
  chosenFormats,
  chosenScope,
  compileFlags,
  formatFlags,
  noBuildFlag,
  pluginFlag,
  SHELL_SUMMARY,
  scopeFlags,
} from "./shared/flags.js";
import { SUMMARIES } from "./shared/overview.js";

export default class Install extends TruceCommand {
  static override summary = SUMMARIES.install;
  static override examples = [
    "truce install",
    "truce install --clap -p my-gain",
    "sudo truce install --system --no-build",
  ];
  static override flags = {
    ...formatFlags(),
    ...compileFlags,
    ...scopeFlags("For this user (the default).", "For every user. Needs administrator rights."),
    plugin: pluginFlag,
    "no-build": noBuildFlag,
    shell: Flags.boolean({ summary: SHELL_SUMMARY, exclusive: ["no-build"] }),
    "dry-run": Flags.boolean({ summary: "Say where each bundle would go. Build and copy nothing." }),
    force: Flags.boolean({ summary: "Replace another maker's plugin of the same name." }),
  };

  async run() {
    const { flags } = await this.parse(Install);
    const { planBundles, prepareBundles } = await import("../build/build.js");
    const { install, planInstall } = await import("../install/install.js");
    const project = await this.loadProject();
    const { reporter } = this;
    const dryRun = Boolean(flags["dry-run"]);

    const shells = flags.shell ? await import("../dev/shell.js") : undefined;
    const planned = planBundles(project, { plugins: flags.plugin, formats: chosenFormats(flags, project, reporter) });
    const bundles = shells?.asShells(project, planned) ?? planned;
    const options = { scope: chosenScope(flags), force: flags.force, reporter };
    let installed = planInstall(project, bundles, options);
    if (!dryRun) {
      const build = { debug: flags.debug, targetCpu: flags["target-cpu"], reporter };
      if (shells) await shells.buildShells(project, bundles, build);
      else await prepareBundles(project, bundles, !flags["no-build"], build);
      installed = install(project, bundles, options);
    }

    for (const { path } of installed) this.print(`${dryRun ? "Would install" : "Installed"} ${path}`);
    return { installed, dryRun };
  }
}
