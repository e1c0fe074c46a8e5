import { ROUND_TRIP_PROCESSOR, type RoundTripReport } from "../shared/protocol.js";
import { element, listDevices, messageOf, setPressed, setText } from "./dom.js";
import type { PagePlugin, PluginSurroundings } from "./plugin.js";
import { microphoneSource } from "./sources.js";

/** Firefox and Safari have no `setSinkId`. */
type RoutableContext = AudioContext & { sinkId?: string; setSinkId?(id: string): Promise<void> };

/** The volume and the mute, the device's settings, and the round trip. */
export class OutputPanel {
  /** Undefined until the user chooses: the build's own setting holds. */
  private isMuted: boolean | undefined;
  /** Speakers would feed back, so this is never remembered, and is set again by each change of device. */
  private isMicrophoneMuted = true;
  private isMeasuring = false;

  constructor(
    private readonly plugin: PagePlugin,
    private readonly world: PluginSurroundings,
  ) {
    const { audio, preferences } = world;
    for (const key of ["sampleRate", "bufferFrames"] as const) {
      const select = element<HTMLSelectElement>(key);
      const value = String(preferences.values[key]);
      if (!Array.from(select.options).some((option) => option.value === value)) select.add(new Option(value, value));
    }
    preferences.bind("outputDb", "outputDevice", "sampleRate", "bufferFrames", "layout");
    const muteMicrophone = () => {
      this.isMicrophoneMuted = true;
      this.applyGain();
    };
    preferences.onChange(muteMicrophone, ["source", "inputDevice", "outputDevice"]);
    // Unplugging headphones moves the default output to the speakers.
    navigator.mediaDevices.addEventListener("devicechange", muteMicrophone);
    preferences.follow(["outputDb"], () => this.applyGain());
    preferences.follow(["outputDevice"], () => void this.route());
    navigator.mediaDevices.addEventListener("devicechange", () => void this.route());
    element("outputDevice").onfocus = () => void this.route();
    plugin.addEventListener("build", () => {
      this.listLayouts();
      this.applyGain();
    });

    element("mute").onclick = () => {
      if (this.hearsMicrophone) this.isMicrophoneMuted = !this.isMicrophoneMuted;
      else this.isMuted = !this.muted;
      this.applyGain();
    };
    element("measure").onclick = () => void this.measureRoundTrip();
    audio.on("readings", ({ readings }) => this.showLatency(readings.latency));
    this.showLatency(0);
  }

  private get hearsMicrophone(): boolean {
    const hasInput = this.plugin.current?.program.manifest.layouts.some(({ inputs }) => inputs.length > 0) ?? true;
    return hasInput && this.world.preferences.values.source === "microphone";
  }

  private get muted(): boolean {
    if (this.hearsMicrophone) return this.isMicrophoneMuted;
    return this.isMuted ?? this.plugin.current?.build.startsMuted ?? true;
  }

  private applyGain(): void {
    const { outputDb } = this.world.preferences.values;
    this.world.audio.send({ type: "output", gain: this.muted || this.isMeasuring ? 0 : 10 ** (outputDb / 20) });
    setPressed(element("mute"), this.muted && this.plugin.current !== undefined);
    setText(element("outputDb-text"), `${outputDb.toFixed(1)} dB`);
    element("feedback-hint").hidden = !(this.hearsMicrophone && this.muted);
  }

  private async route(): Promise<void> {
    const context: RoutableContext = this.world.audio.context;
    element("outputDevice-row").hidden = !context.setSinkId;
    const devices = (await navigator.mediaDevices.enumerateDevices()).filter(({ kind }) => kind === "audiooutput");
    const chosen = listDevices(element("outputDevice"), devices, this.world.preferences.values.outputDevice);
    const id = chosen && chosen.deviceId !== "default" ? chosen.deviceId : "";
    if (id === context.sinkId) return;
    await context.setSinkId?.(id).catch((error: unknown) => this.world.status.notice(messageOf(error)));
  }

  private listLayouts(): void {
    const layouts = this.plugin.current?.program.manifest.layouts ?? [];
    const { layout } = this.world.preferences.values;
    const select = element<HTMLSelectElement>("layout");
    select.replaceChildren(...layouts.map(({ name }, index) => new Option(name, String(index))));
    select.selectedIndex = layout < layouts.length ? layout : 0;
    element("layout-row").hidden = layouts.length < 2;
  }

  private showLatency(frames: number): void {
    const { sampleRate, baseLatency, outputLatency = 0 } = this.world.audio.context;
    const milliseconds = (seconds: number) => `${(1000 * seconds).toFixed(1)} ms`;
    setText(element("plugin-latency"), `${frames} samples · ${milliseconds(frames / sampleRate)}`);
    setText(element("output-latency"), `${milliseconds(baseLatency + outputLatency)} at ${sampleRate / 1000} kHz`);
  }

  private async measureRoundTrip(): Promise<void> {
    const button = element<HTMLButtonElement>("measure");
    const [figure, note] = [element("round-trip"), element("round-trip-note")];
    button.disabled = this.isMeasuring = true;
    this.applyGain();
    setText(figure, "Measuring…");
    const result = await this.runRoundTrip().catch(
      (error: unknown): RoundTripReport => ({ outcome: "failed", reason: messageOf(error) }),
    );
    if (result.outcome === "measured") {
      setText(figure, `${Math.round(result.frames)} samples · ${result.milliseconds.toFixed(1)} ms`);
      setText(note, `The mean of ${result.echoes.join(", ")} samples. The plugin's own latency comes on top.`);
    } else {
      setText(figure, "Not measured");
      setText(note, result.reason);
    }
    note.classList.toggle("warning", result.outcome === "failed");
    // With the cable still in, a monitored input would feed back.
    this.isMicrophoneMuted = true;
    button.disabled = this.isMeasuring = false;
    this.applyGain();
  }

  private async runRoundTrip(): Promise<RoundTripReport> {
    const { context } = this.world.audio;
    await context.resume();
    const microphone = await microphoneSource(context, this.world.preferences.values);
    const timer = new AudioWorkletNode(context, ROUND_TRIP_PROCESSOR, { outputChannelCount: [2] });
    microphone.node.connect(timer).connect(context.destination);
    const { data } = await new Promise<MessageEvent<RoundTripReport>>((resolve) => {
      timer.port.onmessage = resolve;
    });
    microphone.node.disconnect(timer);
    microphone.stop();
    timer.disconnect();
    return data;
  }
}
