// The things that can play into an input.
import type { Settings, Signal } from "../shared/session.js";
import type { Backend } from "./backend.js";
import { element, fileName, listDevices } from "./dom.js";
import { makeSignal, SIGNAL_LEVEL } from "./signals.js";

export interface Source {
  node: AudioNode;
  stop(): void;
}

function started(node: AudioScheduledSourceNode): Source {
  node.start();
  return { node, stop: () => node.stop() };
}

export function signalSource(context: AudioContext, signal: Exclude<Signal, "sine">): Source {
  return started(new AudioBufferSourceNode(context, { buffer: makeSignal(signal, context.sampleRate), loop: true }));
}

export function sineSource(context: AudioContext, frequency: number): Source & { frequency: AudioParam } {
  const oscillator = new OscillatorNode(context, { frequency });
  const node = oscillator.connect(new GainNode(context, { gain: SIGNAL_LEVEL }));
  return { ...started(oscillator), node, frequency: oscillator.frequency };
}

export async function decodeSound(context: AudioContext, bytes: ArrayBuffer, name: string): Promise<AudioBuffer> {
  return context.decodeAudioData(bytes).catch(() => {
    throw new Error(`${name} is not a sound that this browser can read. Try WAV, FLAC or MP3.`);
  });
}

export async function fileSource(
  context: AudioContext,
  backend: Backend,
  path: string,
  loop: boolean,
): Promise<Source> {
  const bytes = await backend.readFile(path);
  if (!bytes) throw new Error(`${fileName(path)} is no longer there. Choose it again.`);
  const buffer = await decodeSound(context, bytes.buffer, fileName(path));
  return started(new AudioBufferSourceNode(context, { buffer, loop }));
}

const MICROPHONE_PROBLEMS: Record<string, string> = {
  NotAllowedError: "The browser did not allow the microphone. Allow it beside the page's address, and try again.",
  NotFoundError: "There is no microphone or interface. Connect one, and try again.",
  NotReadableError: "The input device would not open. Another program may be using it.",
};

/** Fills the menu of input devices too. A browser names them only while one is open. */
export async function microphoneSource(
  context: AudioContext,
  { inputDevice, inputChannels }: Settings,
): Promise<Source> {
  // Speech processing would spoil an instrument, and would cancel the impulses of a round trip.
  const raw = { echoCancellation: false, noiseSuppression: false, autoGainControl: false, channelCount: 2 };
  const open = (device: MediaTrackConstraints) =>
    navigator.mediaDevices.getUserMedia({ audio: { ...raw, ...device } }).catch((error: Error) => {
      throw new Error(MICROPHONE_PROBLEMS[error.name] ?? error.message);
    });
  let stream = await open({});
  const stop = () => {
    for (const track of stream.getTracks()) track.stop();
  };
  const devices = (await navigator.mediaDevices.enumerateDevices()).filter(({ kind }) => kind === "audioinput");
  const chosen = listDevices(element("inputDevice"), devices, inputDevice);
  if (chosen) {
    stop();
    stream = await open({ deviceId: { exact: chosen.deviceId } });
  }

  const source = context.createMediaStreamSource(stream);
  if (inputChannels === "both") return { node: source, stop };
  const splitter = source.connect(new ChannelSplitterNode(context, { numberOfOutputs: 2 }));
  return { node: splitter.connect(new GainNode(context), inputChannels === "left" ? 0 : 1), stop };
}

/** Holds one source at a time. */
export class Jack {
  private source: Source | undefined;
  private turn = 0;

  constructor(private readonly destination: AudioNode) {}

  /** Unplugs the last at once. A source that takes a while to open is dropped if another has come since. */
  async plug(open: () => Source | undefined | Promise<Source | undefined>): Promise<void> {
    const turn = ++this.turn;
    this.source?.node.disconnect(this.destination);
    this.source?.stop();
    this.source = undefined;
    const source = await open();
    if (turn !== this.turn) return source?.stop();
    this.source = source;
    source?.node.connect(this.destination);
  }
}
