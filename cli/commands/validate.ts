import { basename } from "node:path";
import { Flags } from "@oclif/core";
import { TruceCommand } from "./shared/base.js";
import { chosenFormats, compileFlags, formatFlags, namedFormats, noBuildFlag, pluginFlag } from "./shared/flags.js";
import { SUMMARIES } from "./shared/overview.js";

export default class Validate extends TruceCommand {
  static override summary = SUMMARIES.validate;
  static override description =
    `The built-in host always runs its checks. clap-validator and pluginval (strictness 10) run too when they are installed: a missing one is a warning, or an error when you name it.

It tests target/bundles/ and installs nothing. An installed copy that differs draws a warning.`;
  static override examples = [
    "truce validate",
    "truce validate --clap --pluginval",
    "truce validate -p my-gain --json",
  ];
  static override flags = {
    ...formatFlags(
      ({ label, validator }) => `Test ${label}${validator ? `, and fail without ${validator.name}` : ""}.`,
    ),
    ...compileFlags,
    pluginval: Flags.boolean({ summary: "The same as --vst3." }),
    all: Flags.boolean({ summary: "Test all of the project's formats (the default)." }),
    plugin: pluginFlag,
    "no-build": noBuildFlag,
    "skip-gui-tests": Flags.boolean({ summary: "Leave out pluginval's editor tests." }),
    timeout: Flags.integer({
      summary: "The built-in host's time limit for one bundle.",
      helpValue: "<seconds>",
      default: 60,
      min: 1,
      max: 86_400,
    }),
  };

  async run() {
    const { flags } = await this.parse(Validate);
    const { planBundles, prepareBundles } = await import("../build/build.js");
    const { validate } = await import("../validate/validate.js");
    const project = await this.loadProject();
    const { reporter } = this;

    const named = { ...flags, ...(flags.pluginval && { vst3: true }) };
    const bundles = planBundles(project, {
      plugins: flags.plugin,
      formats: chosenFormats(flags.all ? {} : named, project, reporter),
    });
    const build = { debug: flags.debug, targetCpu: flags["target-cpu"], reporter };
    const results = await validate(project, bundles, {
      required: namedFormats(named),
      skipGuiTests: flags["skip-gui-tests"],
      timeoutMs: flags.timeout * 1000,
      reporter,
      prepare: () => prepareBundles(project, bundles, !flags["no-build"], build),
    });

    for (const { status, path, tester, details } of results) {
      const reason = status === "skipped" ? ` (${details.join()})` : "";
      this.print(`${(status === "failed" ? "FAILED" : status).padEnd(7)} ${basename(path)}: ${tester}${reason}`);
      if (status === "failed") for (const detail of details) this.print(detail.replace(/^/gm, "  "));
    }
    const ok = results.every(({ status }) => status !== "failed");
    if (!ok) process.exitCode = 1;
    return { ok, results };
  }
}
