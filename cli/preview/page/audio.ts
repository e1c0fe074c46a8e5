import { type AudioCommand, type AudioReport, PLUGIN_PROCESSOR } from "../shared/protocol.js";
import type { Settings } from "../shared/session.js";

const USUAL_SAMPLE_RATE = 48000;
const STEREO = { channelCount: 2, channelCountMode: "explicit" } as const;
const ANALYSIS = { fftSize: 8192, smoothingTimeConstant: 0.7 };

type ReportOf<Type> = Extract<AudioReport, { type: Type }>;

/** The audio graph around the plugin's processor. It makes no sound until `context.resume()`. */
export class AudioGraph {
  readonly input: GainNode;
  readonly sidechain: GainNode;
  readonly inputAnalyser: AnalyserNode;
  readonly outputAnalyser: AnalyserNode;
  private readonly node: AudioWorkletNode;

  static async open({ sampleRate, bufferFrames }: Settings): Promise<AudioGraph> {
    if (!isSecureContext) throw new Error("Browsers play plugins only on pages served over HTTPS, or from localhost.");
    const context = new AudioContext({
      ...(sampleRate > 0 && { sampleRate }),
      latencyHint: bufferFrames > 0 ? bufferFrames / (sampleRate || USUAL_SAMPLE_RATE) : "interactive",
    });
    void context.suspend();
    await context.audioWorklet.addModule(new URL("../worklet/main.js", import.meta.url));
    return new AudioGraph(context);
  }

  private constructor(readonly context: AudioContext) {
    this.node = new AudioWorkletNode(context, PLUGIN_PROCESSOR, {
      ...STEREO,
      numberOfInputs: 2,
      numberOfOutputs: 2,
      outputChannelCount: [2, 2],
    });
    this.input = new GainNode(context, STEREO);
    this.sidechain = new GainNode(context, STEREO);
    this.inputAnalyser = new AnalyserNode(context, ANALYSIS);
    this.outputAnalyser = new AnalyserNode(context, ANALYSIS);
    this.input.connect(this.node, 0, 0);
    this.input.connect(this.inputAnalyser);
    this.sidechain.connect(this.node, 0, 1);
    this.node.connect(context.destination, 0);
    this.node.connect(this.outputAnalyser, 1);
    this.node.port.start();
  }

  get isRunning(): boolean {
    return this.context.state === "running";
  }

  send(command: AudioCommand): void {
    this.node.port.postMessage(command);
  }

  on<Type extends AudioReport["type"]>(type: Type, hear: (report: ReportOf<Type>) => void, signal?: AbortSignal): void {
    const listener = ({ data }: MessageEvent<AudioReport>) => data.type === type && hear(data as ReportOf<Type>);
    this.node.port.addEventListener("message", listener, signal && { signal });
  }
}
