import { Flags } from "@oclif/core";
import { TruceCommand } from "./shared/base.js";
import { compileFlags } from "./shared/flags.js";
import { SUMMARIES } from "./shared/overview.js";

const number = (helpValue: string, usual: string, summary: string) =>
  Flags.string({ helpValue, summary, default: usual });
const pairs = (helpValue: string, summary: string) => Flags.string({ helpValue, summary, multiple: true });

export default class Measure extends TruceCommand {
  static override summary = SUMMARIES.measure;
  static override examples = [
    "truce measure",
    "truce measure --stages --set channel=Lead --block-size 64",
    "truce measure -p synth --preset Pad --voices 16 --plot pad.png",
  ];
  static override flags = {
    plugin: Flags.string({ char: "p", helpValue: "<bundle_id>", summary: "The plugin, when the project has several." }),
    stages: Flags.boolean({ summary: "Share the cost out among your functions." }),
    plot: Flags.string({ helpValue: "<png>", summary: "Draw the frequency response and the harmonic spectrum." }),
    set: pairs("<id=value>", "Set a parameter, to a plain value or its text."),
    file: pairs("<id=path>", "Load a file into a file port."),
    preset: Flags.string({ helpValue: "<name>", summary: "Start from a preset.", exclusive: ["state"] }),
    state: Flags.string({ helpValue: "<file>", summary: "Start from a saved state." }),
    "sample-rate": number("<hertz>", "48000", "The sample rate."),
    "block-size": number("<frames>", "512", "The length of a block."),
    bpm: number("<tempo>", "120", "The tempo."),
    level: number("<dB>", "-12", "The peak of the test signals, in dB from full scale."),
    frequency: Flags.string({ helpValue: "<hertz>", summary: "Of the sine for the harmonics. Default: 1000." }),
    note: number("<0-127>", "60", "The note to play to a plugin that takes notes."),
    voices: number("<count>", "8", "How many notes sound while the cost is measured."),
    "target-cpu": compileFlags["target-cpu"],
  };

  async run() {
    const { flags } = await this.parse(Measure);
    const [{ measure }, { readRequest }, { problems, tableLines }] = await Promise.all([
      import("../measure/measure.js"),
      import("../measure/request.js"),
      import("../measure/table.js"),
    ]);
    const request = readRequest(flags);
    const measurement = await measure(await this.loadProject(), request, {
      plugin: flags.plugin,
      reporter: this.reporter,
    });

    for (const line of tableLines(measurement)) this.print(line);
    if (measurement.plot !== null) this.print(`\nDrew ${this.shown(measurement.plot)}`);
    for (const problem of problems(measurement)) this.reporter.warn(problem);
    return measurement;
  }
}
