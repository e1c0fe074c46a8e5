import { Flags } from "@oclif/core";
import { UserError } from "../support/errors.js";
import Render from "./render.js";
import { TruceCommand } from "./shared/base.js";
import { SUMMARIES } from "./shared/overview.js";

const text = (helpValue: string, summary: string) => Flags.string({ helpValue, summary });
const onOff = (summary: string) => Flags.option({ options: ["on", "off"] as const, summary })();

const NO_PLAYBACK = "--no-playback";

/** Rust truce's names for the flags of `truce render`. */
const RENDER_FLAGS: Record<string, string> = {
  "--input-file": "--input",
  "--output-file": "--output",
  "--sidechain-file": "--sidechain",
  "--buffer": "--block-size",
};

export default class Run extends TruceCommand {
  static override summary = SUMMARIES.run;
  static override examples = [
    "truce run",
    "truce run -p amp --input-file guitar.wav --preset Crunch",
    "truce run --no-playback --input-file in.wav --output-file out.wav",
  ];
  static override flags = {
    plugin: Flags.string({ char: "p", helpValue: "<bundle_id>", summary: "The plugin, when the project has several." }),
    port: Flags.integer({ helpValue: "<number>", min: 0, max: 65535, summary: "The port. 0 takes any free one." }),
    "no-open": Flags.boolean({ summary: "Print the page's address, and open no browser." }),
    debug: Flags.boolean({ summary: "Never optimise, so that every trap names its line." }),
    "no-playback": Flags.boolean({ summary: "Do what truce render does, with its flags." }),
    preset: text("<name or file>", "Start from a preset."),
    state: Flags.string({ helpValue: "<file>", summary: "Start from a saved state.", exclusive: ["preset"] }),
    "input-file": text("<sound>", "Play a sound file into the plugin."),
    "sidechain-file": text("<sound>", "Play a sound file into the sidechain."),
    "input-enabled": onOff("Take the input from a microphone or interface. The output starts muted."),
    "output-enabled": onOff("Whether the output starts unmuted. Default: on, unless mute_preview_output is set."),
    input: text("<name>", "The input device, by part of its name."),
    output: text("<name>", "The output device, by part of its name."),
    "midi-input": text("<name>", "The MIDI device, by part of its name."),
    "midi-channel": text("<1-16|omni>", "The MIDI channel to listen to."),
    "sample-rate": text("<hertz>", "The rate that the plugin runs at."),
    buffer: text("<frames>", "The buffer size to ask the browser for."),
    "bus-layout": text("<index>", "A position in busLayouts(), from 0."),
    bpm: text("<tempo>", "The tempo."),
    // The computer keyboard always plays.
    "qwerty-keys": Flags.boolean({ hidden: true }),
    "output-file": Flags.string({ hidden: true }),
  };

  async run() {
    // Rust truce takes the player's flags after a "--".
    const argv = this.argv.filter((word) => word !== "--");
    if (argv.includes(NO_PLAYBACK)) return this.render(argv);

    const { flags } = await this.parse(Run, argv);
    if (flags["output-file"] !== undefined) throw new UserError(`--output-file needs ${NO_PLAYBACK}.`);
    const { chooseForRun, LivePreview } = await import("../preview/live.js");
    const project = await this.loadProject();
    const plugin = chooseForRun(project, flags.plugin);

    const preview = new LivePreview(project, plugin, {
      flags,
      port: flags.port,
      preset: flags.preset,
      startsMuted: flags["output-enabled"] && flags["output-enabled"] === "off",
      debug: flags.debug,
      reporter: this.reporter,
      log: (line) => process.stderr.write(`${line}\n`),
    });
    // The server keeps the process alive. It holds nothing unsaved, so a signal may simply end it.
    const url = await preview.start();
    this.print(`${plugin.name} is at ${url}\nSave a file to hear the change. Ctrl-C stops.`);
    if (!flags["no-open"]) await this.openBrowser(url);
    return { plugin: plugin.bundleId, url };
  }

  /** The render prints its own result, so there is none here. */
  private async render(argv: string[]): Promise<undefined> {
    const words = argv.filter((word) => word !== NO_PLAYBACK);
    await Render.run(
      words.map((word) => word.replace(/^--[a-z-]+/, (flag) => RENDER_FLAGS[flag] ?? flag)),
      this.config,
    );
  }

  private async openBrowser(url: string): Promise<void> {
    const { default: open } = await import("open");
    const warn = () => this.reporter.warn("No browser could be opened. Open the address yourself.");
    await open(url).then((child) => child.once("error", warn), warn);
  }
}
