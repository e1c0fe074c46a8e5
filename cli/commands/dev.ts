import { Flags } from "@oclif/core";
import { TruceCommand } from "./shared/base.js";
import { chosenFormats, chosenScope, compileFlags, formatFlags, pluginFlag, scopeFlags } from "./shared/flags.js";
import { SUMMARIES } from "./shared/overview.js";

export default class Dev extends TruceCommand {
  static override summary = SUMMARIES.dev;
  static override examples = ["truce dev", "truce dev --clap -p my-gain"];
  static override flags = {
    ...formatFlags(),
    ...compileFlags,
    ...scopeFlags("Install for this user (the default).", "Install for every user. Needs administrator rights."),
    plugin: pluginFlag,
    force: Flags.boolean({ summary: "Replace another maker's plugin of the same name." }),
  };

  async run() {
    const { flags } = await this.parse(Dev);
    const { DevSession } = await import("../dev/session.js");
    const project = await this.loadProject();
    const { reporter } = this;

    // The watcher keeps the process alive. Every file is replaced in one step, so a signal may simply end it.
    const installed = await new DevSession(project, {
      plugins: flags.plugin,
      formats: chosenFormats(flags, project, reporter),
      debug: flags.debug,
      targetCpu: flags["target-cpu"],
      scope: chosenScope(flags),
      force: flags.force,
      reporter,
      log: (line) => process.stderr.write(`${line}\n`),
    }).start();
    this.print("Watching. Save a file to hear the change in your host. Ctrl-C stops.");
    this.print("The shell stays installed: run truce install to put the real plugin back.");
    return { installed };
  }
}
