import { Args, Errors, Flags } from "@oclif/core";
import { TruceCommand } from "./shared/base.js";
import { SUMMARIES } from "./shared/overview.js";

const TYPE_FLAG = /^--type:([^=]*)=?(.*)$/;

export default class New extends TruceCommand {
  static override summary = SUMMARIES.new;
  static override description = `The plugin is a gain, unless you ask for an instrument or a note effect.

With --workspace, the names after the project's are its plugins, and --type:<plugin>=effect|instrument|midi gives one of them another kind.`;
  static override examples = [
    "truce new my-gain",
    'truce new my-synth --instrument --vendor "Acme Audio" --vendor-id com.acme',
    "truce new my-amp --example amp",
    "truce new studio --workspace gain keys --type:keys=instrument",
  ];
  static override strict = false;
  static override args = {
    name: Args.string({ required: true, ignoreStdin: true, description: "The new folder. It names the plugin too." }),
  };
  static override flags = {
    instrument: Flags.boolean({ summary: "Start from a polyphonic synth.", exclusive: ["midi"] }),
    midi: Flags.boolean({ summary: "Start from a note transposer." }),
    example: Flags.string({
      summary: "Start from amp, arpeggiator, compressor, delay, eq, gain or synth.",
      helpValue: "<name>",
      exclusive: ["instrument", "midi", "workspace"],
    }),
    vendor: Flags.string({ summary: "The maker that hosts show.", helpValue: "<name>", default: "My Company" }),
    "vendor-id": Flags.string({
      summary: "The start of each plugin's id.",
      helpValue: "<id>",
      default: "com.mycompany",
    }),
    "no-standalone": Flags.boolean({ summary: "Build only CLAP and VST3, and no app." }),
    github: Flags.boolean({ summary: "Add a GitHub workflow that tests, and releases signed installers." }),
    workspace: Flags.boolean({ summary: "Several plugins in one project." }),
  };

  async run() {
    // The names of these flags vary, so oclif cannot declare them.
    const typeFlags = this.argv.map((arg) => TYPE_FLAG.exec(arg)).filter((match) => match !== null);
    const others = this.argv.filter((arg) => !TYPE_FLAG.test(arg));
    const { args, argv, flags } = await this.parse(New, others);
    const plugins = argv.slice(1).map(String);
    const [stray] = [...plugins, ...typeFlags.map(([flag]) => flag)];
    if (stray !== undefined && !flags.workspace) {
      throw new Errors.CLIError(`"${stray}" needs --workspace. If it is part of one name, put that name in quotes.`);
    }

    const { scaffold } = await import("../project/scaffold.js");
    const kinds = new Map(typeFlags.map(([, plugin = "", kind = ""]) => [plugin, kind]));
    const created = await scaffold({
      folder: args.name,
      kind: flags.instrument ? "instrument" : flags.midi ? "midi" : "effect",
      example: flags.example,
      vendor: flags.vendor,
      vendorId: flags["vendor-id"],
      standalone: !flags["no-standalone"],
      workspace: flags.workspace ? { plugins, kinds } : undefined,
      additions: flags.github ? (await import("../packaging/github.js")).githubAdditions() : undefined,
    });

    const folder = this.shown(created.path);
    this.print(`Created ${folder}`);
    for (const { name, kind, source } of created.plugins) this.print(`  ${source}: ${name} (${kind})`);
    this.print(
      `\nNext:\n  cd ${/^[\w./\\:-]+$/.test(folder) ? folder : `"${folder}"`}\n  truce run\n  truce install\n  truce validate`,
    );
    return created;
  }
}
