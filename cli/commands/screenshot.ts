import { Flags } from "@oclif/core";
import { TruceCommand } from "./shared/base.js";
import { SUMMARIES } from "./shared/overview.js";

const text = (helpValue: string, summary: string) => Flags.string({ helpValue, summary });
const pairs = (helpValue: string, summary: string) => Flags.string({ helpValue, summary, multiple: true });

export default class Screenshot extends TruceCommand {
  static override summary = SUMMARIES.screenshot;
  static override examples = [
    "truce screenshot --out editor.png",
    'truce screenshot -p synth --out synth.png --play --set "cutoff=2 kHz" --scale 1',
    "truce screenshot --out editor.png --check",
  ];
  static override flags = {
    out: Flags.string({ char: "o", helpValue: "<png>", summary: "The file to write.", required: true }),
    plugin: Flags.string({ char: "p", helpValue: "<bundle_id>", summary: "The plugin, when the project has several." }),
    set: pairs("<id=value>", "Set a parameter, to a plain value or its text."),
    file: pairs("<id=path>", "Load a file into a file port."),
    state: text("<file>", "Start from a saved state. --set and --file override it."),
    preset: Flags.string({ helpValue: "<name or file>", summary: "Start from a preset.", exclusive: ["state"] }),
    scale: Flags.string({ helpValue: "<factor>", summary: "Pixels for each logical pixel.", default: "2" }),
    play: Flags.boolean({ summary: "Play a test signal and a chord first, so that meters and canvases show them." }),
    input: Flags.string({ char: "i", helpValue: "<wav>", summary: "Play this first, in place of the test signal." }),
    duration: text("<seconds>", "How long to play first. Default: 1 with --play or --input."),
    check: Flags.boolean({ summary: "Compare with the file. If it differs, fail and write a .diff.png beside it." }),
    tolerance: Flags.string({
      helpValue: "<pixels>",
      summary: "How many may differ. Default: 0.",
      dependsOn: ["check"],
    }),
  };

  async run() {
    const { flags } = await this.parse(Screenshot);
    const [{ screenshot }, { readRequest }] = await Promise.all([
      import("../screenshot/screenshot.js"),
      import("../screenshot/request.js"),
    ]);
    const request = readRequest(flags);
    const log = (line: string) => process.stderr.write(`${line}\n`);
    const shot = await screenshot(await this.loadProject(), request, {
      plugin: flags.plugin,
      reporter: this.reporter,
      log,
    });
    this.print(
      `${request.check ? "The editor matches" : "Wrote"} ${this.shown(shot.out)}: ${shot.width} x ${shot.height}`,
    );
    return shot;
  }
}
