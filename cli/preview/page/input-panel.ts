import { LARGEST_FILE } from "../shared/protocol.js";
import type { Settings } from "../shared/session.js";
import { chooseFile, element, fileName, messageOf, setText } from "./dom.js";
import type { PagePlugin, PluginSurroundings } from "./plugin.js";
import { decodeSound, fileSource, Jack, microphoneSource, type Source, signalSource, sineSource } from "./sources.js";

const GLIDE_SECONDS = 0.01;
/** Longer than the output takes to mute. */
const MUTING_MILLISECONDS = 100;
const MAIN_SOURCE: (keyof Settings)[] = ["source", "signal", "soundFile", "loops", "inputDevice", "inputChannels"];

/** What plays into the plugin's main input and its sidechain. */
export class InputPanel {
  private readonly main: Jack;
  private readonly sidechain: Jack;
  private readonly radios = Array.from(element("source").querySelectorAll("input"));
  private sineFrequency: AudioParam | undefined;
  private buses = 0;

  constructor(
    private readonly plugin: PagePlugin,
    private readonly world: PluginSurroundings,
  ) {
    const { audio, preferences } = world;
    this.main = new Jack(audio.input);
    this.sidechain = new Jack(audio.sidechain);
    preferences.bind("signal", "sineHertz", "loops", "inputDb", "inputDevice", "inputChannels", "sidechain");
    for (const radio of this.radios)
      radio.onchange = () => preferences.set({ source: radio.value as Settings["source"] });

    preferences.onChange(() => this.plugMain(), MAIN_SOURCE);
    preferences.onChange(() => this.plugSidechain(), ["sidechain", "sidechainFile"]);
    preferences.onChange(() => this.show());
    preferences.follow(["inputDb", "sineHertz"], () => {
      const { inputDb, sineHertz } = preferences.values;
      audio.input.gain.setTargetAtTime(10 ** (inputDb / 20), audio.context.currentTime, GLIDE_SECONDS);
      this.sineFrequency?.setTargetAtTime(sineHertz, audio.context.currentTime, GLIDE_SECONDS);
    });
    plugin.addEventListener("build", () => this.followBuses());
    preferences.onChange(() => this.followBuses(), ["layout"]);
    // The microphone is open only while the audio runs.
    audio.context.addEventListener("statechange", () => preferences.values.source === "microphone" && this.plugMain());

    element("choose-sound").onclick = () => chooseFile("audio/*", (file) => this.takeSound(file, "main"));
    element("choose-sidechain").onclick = () => chooseFile("audio/*", (file) => this.takeSound(file, "sidechain"));
    element("replay").onclick = () => this.plugMain();
    this.acceptDrops();
    this.show();
  }

  private followBuses(): void {
    const layouts = this.plugin.current?.program.manifest.layouts ?? [];
    const buses = (layouts[this.world.preferences.values.layout] ?? layouts[0])?.inputs.length ?? 0;
    element("input-section").hidden = buses === 0;
    element("input-level").hidden = buses === 0;
    element("sidechain-section").hidden = buses < 2;
    if (buses === this.buses) return;
    this.buses = buses;
    this.plugMain();
    this.plugSidechain();
  }

  private show(): void {
    const { source, signal, soundFile, inputDb, sidechain, sidechainFile } = this.world.preferences.values;
    for (const radio of this.radios) radio.checked = radio.value === source;
    for (const kind of ["signal", "file", "microphone"]) element(`${kind}-options`).hidden = source !== kind;
    element("sine-options").hidden = signal !== "sine";
    element("choose-sidechain").hidden = sidechain !== "file";
    setText(element("choose-sound"), soundFile ? fileName(soundFile) : "Choose or drop a sound…");
    setText(element("choose-sidechain"), sidechainFile ? fileName(sidechainFile) : "Choose a sound…");
    setText(element("inputDb-text"), `${inputDb.toFixed(1)} dB`);
  }

  private plugMain(): void {
    this.main.plug(() => this.openMain()).catch((error: unknown) => this.world.status.notice(messageOf(error)));
  }

  private async openMain(): Promise<Source | undefined> {
    const { audio, backend, preferences } = this.world;
    const { source, signal, sineHertz, soundFile, loops } = preferences.values;
    if (this.buses === 0 || source === "off") return undefined;
    if (source === "file") return soundFile ? fileSource(audio.context, backend, soundFile, loops) : undefined;
    if (source === "microphone") {
      await new Promise((resolve) => setTimeout(resolve, MUTING_MILLISECONDS));
      return audio.isRunning ? microphoneSource(audio.context, preferences.values) : undefined;
    }
    if (signal !== "sine") return signalSource(audio.context, signal);
    const sine = sineSource(audio.context, sineHertz);
    this.sineFrequency = sine.frequency;
    return sine;
  }

  private plugSidechain(): void {
    const { audio, backend, preferences, status } = this.world;
    const { sidechain, sidechainFile } = preferences.values;
    const open = () => {
      if (this.buses < 2 || sidechain === "off") return undefined;
      if (sidechain === "input") return { node: audio.input, stop() {} };
      if (sidechain === "drums") return signalSource(audio.context, "drums");
      return sidechainFile ? fileSource(audio.context, backend, sidechainFile, true) : undefined;
    };
    this.sidechain.plug(open).catch((error: unknown) => status.notice(messageOf(error)));
  }

  /** A file that is no sound changes nothing. */
  private async takeSound(file: File, input: "main" | "sidechain"): Promise<void> {
    const { audio, backend, preferences, status } = this.world;
    try {
      if (file.size > LARGEST_FILE) throw new Error(`${file.name} is larger than 256 MB.`);
      await decodeSound(audio.context, await file.arrayBuffer(), file.name);
      const path = await backend.keepFile(file);
      preferences.set(input === "main" ? { source: "file", soundFile: path } : { sidechainFile: path });
    } catch (error) {
      status.notice(messageOf(error));
    }
  }

  private acceptDrops(): void {
    const highlight = (isOn: boolean) => document.body.classList.toggle("dropping", isOn && this.buses > 0);
    document.addEventListener("dragover", (event) => {
      event.preventDefault();
      highlight(event.dataTransfer?.types.includes("Files") ?? false);
    });
    document.addEventListener("dragleave", (event) => event.relatedTarget === null && highlight(false));
    document.addEventListener("drop", (event) => {
      event.preventDefault();
      highlight(false);
      const file = event.dataTransfer?.files[0];
      if (file && this.buses > 0) void this.takeSound(file, "main");
    });
  }
}
