import { constants } from "node:os";
import { Flags } from "@oclif/core";
import { BIT_DEPTHS } from "../driver/sound/encodings.js";
import { UserError } from "../support/errors.js";
import { TruceCommand } from "./shared/base.js";
import { SUMMARIES } from "./shared/overview.js";

const text = (helpValue: string, summary: string) => Flags.string({ helpValue, summary });
const pairs = (helpValue: string, summary: string) => Flags.string({ helpValue, summary, multiple: true });

export default class Render extends TruceCommand {
  static override summary = SUMMARIES.render;
  static override examples = [
    "truce render --input in.wav --output out.wav --set gain=-6",
    'truce render -p synth --midi song.mid --output song.wav --set "cutoff=2 kHz" --bit-depth 24',
    'truce render -i vocal.wav -o wet.wav --preset "Small Room"',
    "truce render -i guitar.wav -o amped.wav --state crunch.state --file cabinet=room.wav",
  ];
  static override flags = {
    input: Flags.string({ char: "i", helpValue: "<wav>", summary: "The audio to process." }),
    output: Flags.string({ char: "o", helpValue: "<wav>", summary: "The file to write.", required: true }),
    plugin: Flags.string({ char: "p", helpValue: "<bundle_id>", summary: "The plugin, when the project has several." }),
    set: pairs("<id=value>", "Set a parameter, to a plain value or its text."),
    file: pairs("<id=path>", "Load a file into a file port."),
    state: text("<file>", "Start from a saved state. --set and --file override it."),
    preset: Flags.string({
      helpValue: "<name or file>",
      summary: "Start from a preset. --set and --file override it.",
      exclusive: ["state"],
    }),
    midi: text("<mid>", "A MIDI file to play, with its tempo map."),
    sidechain: text("<wav>", "The audio for the sidechain."),
    bpm: text("<tempo>", "The tempo. Default: the MIDI file's tempo map, or 120."),
    duration: text("<seconds>", "The exact length of the output. Default: the input or song, then the tail."),
    tail: Flags.string({
      helpValue: "<seconds>",
      summary: "The exact length of the tail. Default: the plugin's own, or until it is quiet, for 30 s at most.",
      exclusive: ["duration"],
    }),
    "sample-rate": text(
      "<hertz>",
      "Resample the inputs, and run and write at this rate. Default: the input's, or 44100.",
    ),
    "block-size": Flags.string({ helpValue: "<frames>", summary: "The length of a block.", default: "512" }),
    "bit-depth": Flags.option({
      options: BIT_DEPTHS,
      summary: "Of the output. f is float.",
      default: "32f" as const,
    })(),
  };

  async run() {
    const { flags } = await this.parse(Render);
    const [{ render }, { readRequest }] = await Promise.all([
      import("../render/render.js"),
      import("../render/request.js"),
    ]);
    const request = readRequest(flags);
    const project = await this.loadProject();

    const log = (line: string) => process.stderr.write(`${line}\n`);
    const signal = interruption();
    const options = { plugin: flags.plugin, reporter: this.reporter, log, signal };
    const rendered = await render(project, request, options).catch((error: unknown) => {
      throw signal.aborted ? new UserError("The render was interrupted, and wrote nothing.") : error;
    });

    const { output, frames, sampleRate, channels, peak } = rendered;
    const level = peak > 0 ? `peak ${(20 * Math.log10(peak)).toFixed(1)} dB` : "silent";
    const shape = `${channels === 1 ? "mono" : `${channels} channels`} at ${sampleRate} Hz`;
    this.print(`Rendered ${this.shown(output)}: ${(frames / sampleRate).toFixed(3)} s, ${shape}, ${level}`);
    return rendered;
  }
}

/** A half-written file can be gigabytes, so the render gets to remove it before the process ends. */
function interruption(): AbortSignal {
  const controller = new AbortController();
  for (const signal of ["SIGINT", "SIGTERM"] as const) {
    process.once(signal, () => {
      controller.abort();
      process.once("exit", () => {
        process.exitCode = 128 + constants.signals[signal];
      });
    });
  }
  return controller.signal;
}
