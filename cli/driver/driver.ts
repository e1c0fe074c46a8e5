import type { Manifest } from "../compiler/manifest.js";
import type { PluginProgram, Samples } from "../host/program.js";
import type { TransportChange } from "../host/transport.js";
import { UserError } from "../support/errors.js";
import { checkNotNegative, checkNumber, checkWhole, LARGEST_BLOCK, SAMPLE_RATES } from "./checks.js";
import type { ParamValue } from "./controls.js";
import { EditorDriver } from "./editor/editor-driver.js";
import { loadEditorKit } from "./editor/session.js";
import { DEFAULT_TIMEOUT_SECONDS, describeFrame } from "./guard.js";
import type { InputSource } from "./inputs.js";
import { loadTarget, type Plan, QUIET_REPORTER, startPlan, type Target } from "./plan.js";
import type { Capture, Recording } from "./result.js";
import type { BlockRunner } from "./runner.js";
import { checkTransport, type Script } from "./script.js";

export interface DriverResult<Channel extends Samples = Float32Array> extends Recording<Channel> {
  /** The plugin as the run left it, to save its state or play on. */
  plugin: BlockRunner<Channel>;
}

export type PluginInfo = Manifest & Omit<PluginProgram, "module" | "manifest" | "assets">;

function playRun<Channel extends Samples>(plugin: BlockRunner<Channel>, frames: number): Recording<Channel> {
  const end = plugin.position + frames;
  if (plugin.lastCue > end) {
    const [cue, last] = [plugin.lastCue, end].map((frame) => describeFrame(frame, plugin.sampleRate));
    throw new UserError(`The script has an event at ${cue}, and the run ends at ${last}. Set a longer duration().`);
  }
  return plugin.advance(frames);
}

/** Describes a run of a plugin. Each method returns a new driver, so one can be the base of many tests. */
export class Driver<Channel extends Samples = Float32Array> {
  constructor(private readonly plan: Plan<Channel>) {}

  /** The project's folder, which relative paths start from. */
  manifestDir(project: string | URL): Driver<Channel> {
    return this.with({ project });
  }

  /** The default is that of a WAV input, or 44100. */
  sampleRate(hertz: number): Driver<Channel> {
    return this.with({ sampleRate: checkNumber("sampleRate", hertz, ...SAMPLE_RATES) });
  }

  /** The default is 512. */
  blockSize(frames: number): Driver<Channel> {
    return this.with({ blockSize: checkWhole("blockSize", frames, 1, LARGEST_BLOCK) });
  }

  /** The default is the length of a buffer or WAV input, or 1 second. */
  duration(seconds: number): Driver<Channel> {
    return this.with({ length: { seconds: checkNotNegative("duration", seconds) } });
  }

  /** The duration in frames. */
  frames(frames: number): Driver<Channel> {
    return this.with({ length: { frames: checkWhole("frames", frames, 0) } });
  }

  /** Picks the layout whose main input, or for an instrument main output, has this many channels. */
  channels(channels: number): Driver<Channel> {
    return this.with({ layout: { ...this.plan.layout, channels } });
  }

  sidechainChannels(sidechainChannels: number): Driver<Channel> {
    return this.with({ layout: { ...this.plan.layout, sidechainChannels } });
  }

  /** By name, or by position in `info().layouts`. */
  layout(layout: string | number): Driver<Channel> {
    return this.with({ layout: { ...this.plan.layout, layout } });
  }

  /** Acts as a host that sends and takes 64-bit samples. */
  doublePrecision(): Driver<Float64Array> {
    return new Driver({ ...this.plan, newChannel: (frames) => new Float64Array(frames) });
  }

  input(source: InputSource, bus = 0): Driver<Channel> {
    if (typeof source?.open !== "function") {
      throw new UserError(
        "An input is one of silence(), constant(), sine(), impulse(), noise(), buffer(), generator() and wav().",
      );
    }
    return this.with({ inputs: { ...this.plan.inputs, [checkWhole("bus", bus, 0, 255)]: source } });
  }

  sidechain(source: InputSource): Driver<Channel> {
    return this.input(source, 1);
  }

  /** The default is stopped at beat 0, at 120 bpm in 4/4. Null is a host that gives no transport. */
  transport(change: TransportChange | null): Driver<Channel> {
    return this.with({ transport: checkTransport(change && { ...this.plan.transport, ...change }) });
  }

  bpm(bpm: number): Driver<Channel> {
    return this.transport({ bpm });
  }

  playing(playing = true): Driver<Channel> {
    return this.transport({ playing });
  }

  /** A plain value or its text. It holds from the first frame, with no ramp, and overrides a state's. */
  setParam(id: string, value: ParamValue): Driver<Channel> {
    return this.with({ params: [...this.plan.params, { id, value }] });
  }

  /** By the knob's position, from 0 to 1. */
  setParamNormalized(id: string, position: number): Driver<Channel> {
    return this.with({ params: [...this.plan.params, { id, position }] });
  }

  bypass(engaged = true): Driver<Channel> {
    return this.with({ bypass: engaged });
  }

  /** Starts from what a plugin saved. The run fails if the state is refused. */
  stateBlob(bytes: Uint8Array): Driver<Channel> {
    return this.with({ state: bytes });
  }

  stateFile(path: string): Driver<Channel> {
    return this.with({ state: path });
  }

  /** Picks a file for a port. One that cannot be used leaves the plugin playing, and a line in the warnings. */
  file(id: string, path: string): Driver<Channel> {
    return this.with({ files: { ...this.plan.files, [id]: path } });
  }

  /** Forgets the values, state, files and setup given so far, and keeps the rest. */
  withDefaults(): Driver<Channel> {
    return this.with({ params: [], bypass: undefined, state: undefined, files: {}, setups: [] });
  }

  /** Each script's cursor starts at frame 0. */
  script(write: (script: Script) => void): Driver<Channel> {
    return this.with({ scripts: [...this.plan.scripts, write] });
  }

  /** Runs once the plugin is active, before the first block. */
  setup(work: (plugin: BlockRunner<Samples>) => void): Driver<Channel> {
    return this.with({ setups: [...this.plan.setups, work] });
  }

  /** On by default. */
  captureAudio(audio = true): Driver<Channel> {
    return this.capturing({ audio });
  }

  /** On by default. */
  captureOutputEvents(outputEvents = true): Driver<Channel> {
    return this.capturing({ outputEvents });
  }

  /** Keeps the meters' levels after every block. Those after the last block are always kept. */
  captureMeters(meters = true): Driver<Channel> {
    return this.capturing({ meters });
  }

  captureBlockSnapshots(blockSnapshots = true): Driver<Channel> {
    return this.capturing({ blockSnapshots });
  }

  /** How long one block or hook may take before it counts as an endless loop. The default is 10. */
  timeout(seconds: number): Driver<Channel> {
    return this.with({ timeoutSeconds: checkNumber("timeout", seconds, 0.001, 86_400) });
  }

  /** Keeps the plugin's logs and warnings off the console. The result still has them. */
  quiet(quiet = true): Driver<Channel> {
    return this.with({ quiet });
  }

  /** What the plugin declares. */
  async info(): Promise<PluginInfo> {
    const { wasm, inputs, module, assets, manifest, ...facts } = (await loadTarget(this.plan)).program;
    return { ...manifest, ...facts };
  }

  /** The active plugin with nothing played yet, to step through block by block. */
  async start(): Promise<BlockRunner<Channel>> {
    return (await startPlan(this.plan)).plugin;
  }

  async run(): Promise<DriverResult<Channel>> {
    const { plugin, frames } = await startPlan(this.plan);
    return Object.assign(playRun(plugin, frames), { plugin });
  }

  /** The editor of the active plugin, which has played nothing yet unless `afterRun` is set. */
  async openEditor({ afterRun = false } = {}): Promise<EditorDriver<Channel>> {
    const { plugin, frames, rig, target } = await startPlan(this.plan);
    const kit = await loadEditorKit(target, QUIET_REPORTER);
    if (afterRun) playRun(plugin, frames);
    return new EditorDriver(plugin, rig, kit);
  }

  private with(changes: Partial<Plan<Channel>>): Driver<Channel> {
    return new Driver({ ...this.plan, ...changes });
  }

  private capturing(changes: Partial<Capture>): Driver<Channel> {
    return this.with({ capture: { ...this.plan.capture, ...changes } });
  }
}

/** A driver for a plugin of the project that the working directory is in. Name one when there are several. */
export function driver(target: string | Target = {}): Driver {
  return new Driver({
    ...(typeof target === "string" ? { plugin: target } : target),
    blockSize: 512,
    layout: {},
    inputs: {},
    transport: {},
    params: [],
    files: {},
    scripts: [],
    setups: [],
    capture: { audio: true, outputEvents: true, meters: false, blockSnapshots: false },
    timeoutSeconds: DEFAULT_TIMEOUT_SECONDS,
    quiet: false,
    newChannel: (frames): Float32Array => new Float32Array(frames),
  });
}
