import { Flags } from "@oclif/core";
import type { PackageRequest, Plan } from "../packaging/plan.js";
import { TruceCommand } from "./shared/base.js";
import { chosenScope, compileFlags, noBuildFlag, pluginFlag, scopeFlags } from "./shared/flags.js";
import { SUMMARIES } from "./shared/overview.js";

const EVERY_SUITE = "*";

export default class Package extends TruceCommand {
  static override summary = SUMMARIES.package;
  static override description =
    `Linux gets a tarball and a .deb, Windows an Inno Setup installer, and macOS a .pkg. Where an installer's tool cannot run, a zip holds the bundles and the installer's sources.

Signing credentials come from the environment or .env; see docs/shipping.md in truce-ts.`;
  static override examples = [
    "truce package",
    "truce package --target all --dry-run",
    "truce package --installer exe --require-signing",
    "truce package --suite studio --no-per-plugin --formats clap",
  ];
  static override flags = {
    plugin: pluginFlag,
    formats: Flags.string({ multiple: true, delimiter: ",", helpValue: "<a,b>", summary: "Only these formats." }),
    target: Flags.string({
      multiple: true,
      helpValue: "<target>",
      summary: "linux, windows, macos, all, or a target of truce build. The default is this system.",
    }),
    "host-only": Flags.boolean({ summary: "Only for this machine's CPU.", exclusive: ["target", "universal"] }),
    universal: Flags.boolean({ hidden: true }),
    "target-cpu": compileFlags["target-cpu"],
    "no-build": noBuildFlag,
    installer: Flags.string({
      multiple: true,
      delimiter: ",",
      helpValue: "<kind>",
      summary: "Only tar, deb, exe, pkg or zip, and fail if it cannot be made.",
    }),
    "no-installer": Flags.boolean({ summary: "Only stage the files and zip them.", exclusive: ["installer"] }),
    ask: Flags.boolean({ summary: "The installer asks whom it is for (the default).", exclusive: ["user", "system"] }),
    ...scopeFlags("The installer is for one user.", "The installer is for every user."),
    suite: Flags.string({ multiple: true, helpValue: "<bundle_id>", summary: "Of the suites, only this one." }),
    "no-suite": Flags.string({ multiple: true, helpValue: "<bundle_id>", summary: "Not this suite. Alone: no suite." }),
    "no-per-plugin": Flags.boolean({ summary: "Only suites." }),
    "no-sign": Flags.boolean({ summary: "Do not sign or notarize.", exclusive: ["require-signing"] }),
    "no-notarize": Flags.boolean({ summary: "Sign, but send nothing to Apple's notary service." }),
    "require-signing": Flags.boolean({ summary: "Fail unless all for Windows and macOS can be signed." }),
    "update-lock": Flags.boolean({ summary: "Accept into truce.lock the changes that break saved songs." }),
    "dry-run": Flags.boolean({ summary: "Print the plan. Build and write nothing." }),
  };

  async run() {
    // oclif has no flags whose value is optional.
    const isBare = (arg: string, index: number) => arg === "--no-suite" && /^-/.test(this.argv[index + 1] ?? "-");
    const argv = this.argv.map((arg, index) => (isBare(arg, index) ? `${arg}=${EVERY_SUITE}` : arg));
    const { flags } = await this.parse(Package, argv);
    const { prepareBundles } = await import("../build/build.js");
    const { planPackages } = await import("../packaging/plan.js");
    const { checksumsPath, makePackages } = await import("../packaging/publish.js");
    const project = await this.loadProject();
    const { reporter } = this;

    const request: PackageRequest = {
      plugins: flags.plugin ?? [],
      suites: flags.suite ?? [],
      withoutSuites: flags["no-suite"]?.includes(EVERY_SUITE) ? "all" : (flags["no-suite"] ?? []),
      perPlugin: !flags["no-per-plugin"],
      formats: flags.formats,
      targets: flags.target ?? [],
      hostOnly: flags["host-only"],
      installers: flags["no-installer"] ? ["zip"] : (flags.installer ?? []),
      scope: flags.ask ? "ask" : chosenScope(flags),
      signing: flags["no-sign"] ? "off" : flags["require-signing"] ? "required" : "optional",
      notarize: !flags["no-notarize"],
      dryRun: Boolean(flags["dry-run"]),
    };
    const { dryRun } = request;
    const plan = await planPackages(project, request, reporter);
    if (dryRun) this.printPlan(plan, !flags["no-build"]);
    else {
      const options = { debug: false, targetCpu: flags["target-cpu"], reporter };
      await prepareBundles(project, plan.bundles, !flags["no-build"], options);
      await makePackages(project, plan, reporter);
      const { recordBundles } = await import("../build/record.js");
      if (recordBundles(project, plan.bundles, flags["update-lock"])) this.print("Updated truce.lock. Commit it.");
    }

    const packages = plan.packages.map(({ made: _, ...each }) => each);
    const checksums = checksumsPath(project);
    for (const { path, signed, notarized } of [...packages, { path: checksums, signed: false, notarized: false }]) {
      const state = notarized ? " (signed, notarized)" : signed ? " (signed)" : "";
      this.print(`${dryRun ? "Would write" : "Wrote"} ${this.shown(path)}${state}`);
    }
    const steps = plan.steps.map(({ label, command }) => ({ label, command }));
    return { packages, checksums, skipped: plan.skipped, steps, dryRun };
  }

  private printPlan({ bundles, steps }: Plan, build: boolean): void {
    for (const { path } of bundles) this.print(`${build ? "Building" : "Using"} ${this.shown(path)}`);
    for (const { label, command } of steps) this.print(command === undefined ? label : `${label}\n  ${command}`);
    this.print();
  }
}
