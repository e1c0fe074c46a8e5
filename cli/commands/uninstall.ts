import { Flags } from "@oclif/core";
import { FORMATS } from "../formats/index.js";
import { UserError } from "../support/errors.js";
import { TruceCommand } from "./shared/base.js";
import { chosenScope, formatFlags, namedFormats, pluginFlag, scopeFlags } from "./shared/flags.js";
import { SUMMARIES } from "./shared/overview.js";

export default class Uninstall extends TruceCommand {
  static override summary = SUMMARIES.uninstall;
  static override description = "It looks in both scopes, and leaves another maker's plugin of the same name alone.";
  static override examples = [
    "truce uninstall",
    "truce uninstall --vst3 --user --yes",
    "truce uninstall --stale --dry-run",
  ];
  static override flags = {
    ...formatFlags(),
    ...scopeFlags("Only this user's copies.", "Only the system's copies. Needs administrator rights."),
    plugin: pluginFlag,
    stale: Flags.boolean({ summary: "Only copies under names that truce.toml no longer has." }),
    "dry-run": Flags.boolean({ summary: "Say what would go. Remove nothing." }),
    yes: Flags.boolean({ char: "y", summary: "Do not ask first. It only asks on a terminal." }),
  };

  async run() {
    const { flags } = await this.parse(Uninstall);
    const { planUninstall, uninstall } = await import("../install/uninstall.js");
    const project = await this.loadProject();
    const named = namedFormats(flags);
    const dryRun = Boolean(flags["dry-run"]);

    const removed = planUninstall(project, {
      plugins: flags.plugin,
      formats: named.length > 0 ? named : FORMATS,
      scope: chosenScope(flags),
      staleOnly: flags.stale,
      reporter: this.reporter,
    });
    if (!dryRun && removed.length > 0) {
      const question = `${removed.map(({ path }) => `  ${path}\n`).join("")}Remove these?`;
      if (!flags.yes && !(await this.reporter.confirm(question))) throw new UserError("Nothing was removed.");
      uninstall(project, removed);
    }

    for (const { path } of removed) this.print(`${dryRun ? "Would remove" : "Removed"} ${path}`);
    if (removed.length === 0) this.print("Nothing to remove.");
    return { removed, dryRun };
  }
}
