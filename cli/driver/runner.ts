import { resolve } from "node:path";
import type { Layout } from "../compiler/manifest.js";
import { nth } from "../compiler/wasm/ir.js";
import { EventType } from "../host/event.js";
import { normalise } from "../host/params.js";
import type { PluginHost } from "../host/plugin-host.js";
import { MAX_FRAMES, type Samples } from "../host/program.js";
import { type Cue, Sequencer } from "../host/sequencer.js";
import { decodeState, encodeState, StateError } from "../host/state-format.js";
import { UserError } from "../support/errors.js";
import { checkWhole } from "./checks.js";
import type { Controls, ParamValue } from "./controls.js";
import { fromWire } from "./events.js";
import { describeFrame, type Guard } from "./guard.js";
import type { InputSource, Signal } from "./inputs.js";
import type { Journal } from "./journal.js";
import { type Capture, type Readings, type Recording, writeRecording } from "./result.js";
import { Script } from "./script.js";
import { plural } from "./sound/sound.js";

/** A plugin with its first values and state, and how to play it. */
export interface Rig<Channel extends Samples> {
  host: PluginHost;
  controls: Controls;
  guard: Guard;
  journal: Journal;
  root: string;
  sampleRate: number;
  blockSize: number;
  layout: number;
  capture: Capture;
  /** By input bus. */
  signals: (Signal | undefined)[];
  newChannel(frames: number): Channel;
}

interface Feed {
  channels: Samples[];
  signal?: Signal | undefined;
  /** The frame of playback at which the signal begins. */
  start: number;
}

/** An active plugin that plays when it is told to. Frames count from the start of playback. */
export class BlockRunner<Channel extends Samples = Float32Array> {
  readonly sampleRate: number;
  readonly blockSize: number;
  readonly layout: Layout;
  /** The frame of the latest event that a script has scheduled. */
  lastCue = 0;

  private readonly sequencer: Sequencer;
  private readonly feeds: Feed[];
  private readonly outputs: Samples[][];
  private hasFailed = false;

  constructor(private readonly rig: Rig<Channel>) {
    const { host, sampleRate, blockSize, layout } = rig;
    this.sampleRate = sampleRate;
    this.blockSize = blockSize;
    this.layout = nth(host.program.manifest.layouts, layout);
    const allocate = ({ channels }: { channels: number }) =>
      Array.from({ length: channels }, () => rig.newChannel(blockSize));
    this.feeds = this.layout.inputs.map((bus) => ({ channels: allocate(bus), start: 0 }));
    this.outputs = this.layout.outputs.map(allocate);
    const setup = { sampleRate, maxFrames: Math.min(blockSize, MAX_FRAMES), layout };
    this.sequencer = new Sequencer(
      this.guarded("while being activated", () => host.activate(setup)),
      sampleRate,
    );
    for (const [bus, signal] of rig.signals.entries()) if (signal) this.connect(signal, bus);
  }

  /** Frames played. */
  get position(): number {
    return this.sequencer.position;
  }

  get readings(): Readings {
    const { host } = this.rig;
    const { meters } = host.program.manifest;
    return {
      params: Object.fromEntries(host.params.map(({ key }) => [key, this.getParam(key)])),
      meters: Object.fromEntries(meters.map(({ key }, index) => [key, host.meterLevel(index)])),
      latency: host.latency,
      tail: host.tail,
      status: this.sequencer.player.status,
    };
  }

  /** Plays one block, of the block size or fewer frames. */
  step(frames = this.blockSize): Recording<Channel> {
    return this.advance(checkWhole("The frames of one block", frames, 1, this.blockSize));
  }

  /** Plays as many blocks as it takes. */
  advance(frames: number): Recording<Channel> {
    const recording = this.newRecording(checkWhole("The frames to play", frames, 0));
    const end = this.position + frames;
    const playBlock = (): boolean => {
      this.playBlock(Math.min(this.blockSize, end - this.position), recording);
      return this.position < end;
    };
    const place = () => `in the block that starts at ${describeFrame(this.position, this.sampleRate)}`;
    while (this.position < end) this.unlessFailed(() => this.rig.guard.repeat(place, playBlock));
    const { logs, warnings } = this.rig.journal;
    return Object.assign(recording, this.readings, { logs: [...logs], warnings: [...warnings] });
  }

  /** Schedules events, with the cursor starting at the next frame to play. */
  script(write: (script: Script) => void): this {
    const { host, controls } = this.rig;
    const cues: Cue[] = [];
    write(new Script({ program: host.program, controls, sampleRate: this.sampleRate, start: this.position }, cues));
    this.lastCue = Math.max(this.lastCue, cues.at(-1)?.frame ?? 0);
    this.sequencer.schedule(cues);
    return this;
  }

  /** Its frame 0 is the next frame to play. */
  input(source: InputSource, bus = 0): this {
    const { root, sampleRate, journal } = this.rig;
    this.connect(source.open({ root, sampleRate, warn: (message) => journal.report(message) }), bus);
    return this;
  }

  sidechain(source: InputSource): this {
    return this.input(source, 1);
  }

  setParam(id: string, value: ParamValue): this {
    const { host, controls } = this.rig;
    host.setParam(controls.indexOf(id), controls.plain(controls.indexOf(id), value));
    return this;
  }

  setParamNormalized(id: string, position: number): this {
    const { controls } = this.rig;
    return this.setParam(id, controls.fromNormalized(controls.indexOf(id), position));
  }

  bypass(engaged = true): this {
    this.rig.host.setParam(this.rig.controls.bypassIndex, Number(engaged));
    return this;
  }

  getParam(id: string): number {
    return this.rig.host.getParam(this.rig.controls.indexOf(id));
  }

  getParamNormalized(id: string): number {
    const { controls } = this.rig;
    return normalise(nth(controls.params, controls.indexOf(id)), this.getParam(id));
  }

  /** What a host shows for a value, by default the current one. */
  formatParam(id: string, value: ParamValue = this.getParam(id)): string {
    const { controls } = this.rig;
    return controls.format(controls.indexOf(id), controls.plain(controls.indexOf(id), value));
  }

  /** What typing this in a host would give, which is clamped to the range. Undefined when it is no value. */
  parseParam(id: string, text: string): number | undefined {
    const { controls } = this.rig;
    const { min, max } = nth(controls.params, controls.indexOf(id));
    const value = controls.parse(controls.indexOf(id), text);
    return Number.isNaN(value) ? undefined : Math.min(Math.max(value, min), max);
  }

  /** What a host does after a jump: voices and buffers are cleared, and values stay. */
  reset(): this {
    this.unlessFailed(() => this.guarded("while being reset", () => this.sequencer.player.reset()));
    return this;
  }

  /** The bytes that a native build would save. */
  saveState(): Uint8Array {
    const { host } = this.rig;
    return encodeState(
      host.program.stateTag,
      this.guarded("while saving its state", () => host.saveState()),
    );
  }

  /** False when the state is refused. Nothing changes then, and the warnings say why. */
  loadState(bytes: Uint8Array): boolean {
    const { host, journal } = this.rig;
    try {
      const state = decodeState(host.program.stateTag, bytes);
      this.guarded("while loading a state", () => host.loadState(state));
      return true;
    } catch (error) {
      if (!(error instanceof StateError)) throw error;
      journal.warnings.push(`The state ${error.message}.`);
      return false;
    }
  }

  /** Picks a file for a port, from the project's folder. Null empties the port. */
  file(id: string, path: string | null): this {
    const { host, controls, root } = this.rig;
    const port = controls.filePort(id);
    this.guarded(`while loading ${path ?? "no file"}`, () =>
      host.setFile(port, path === null ? "" : resolve(root, path)),
    );
    return this;
  }

  private connect(signal: Signal, bus: number): void {
    const { name } = this.rig.host.program;
    const feed = this.feeds[bus];
    const label = ["audio input", "sidechain"][bus] ?? `input bus ${bus}`;
    if (!feed) throw new UserError(`${name} has no ${label}. Its buses come from its category and busLayouts().`);
    if (![undefined, 1, feed.channels.length].includes(signal.channels)) {
      const has = plural(feed.channels.length, "channel");
      throw new UserError(`The ${label} of ${name} has ${has} in this layout, and was given ${signal.channels}.`);
    }
    Object.assign(feed, { signal, start: this.position });
  }

  private guarded<Result>(place: string, work: () => Result): Result {
    try {
      return this.rig.guard.run(place, work);
    } finally {
      this.rig.journal.flush();
    }
  }

  /** Work that is cut short leaves the plugin in no state to go on. */
  private unlessFailed(work: () => void): void {
    if (this.hasFailed) throw new UserError("This plugin has already failed. Start another.");
    this.hasFailed = true;
    try {
      work();
      this.hasFailed = false;
    } finally {
      this.rig.journal.flush();
    }
  }

  private newRecording(frames: number): Recording<Channel> {
    const { capture, newChannel, root, host } = this.rig;
    const buses = capture.audio ? this.outputs.map((bus) => bus.map(() => newChannel(frames))) : [];
    const recording: Recording<Channel> = {
      ...this.readings,
      sampleRate: this.sampleRate,
      blockSize: this.blockSize,
      start: this.position,
      frames,
      output: buses[0] ?? [],
      buses,
      outputEvents: [],
      endedNotes: [],
      meterHistory: Object.fromEntries(capture.meters ? host.program.manifest.meters.map(({ key }) => [key, []]) : []),
      blockSnapshots: [],
      logs: [],
      warnings: [],
      capture,
      writeWav: (path, bitDepth = "32f") => writeRecording(recording, root, path, bitDepth),
    };
    return recording;
  }

  private playBlock(frames: number, recording: Recording<Channel>): void {
    const { capture, host } = this.rig;
    const frame = this.position;
    for (const feed of this.feeds) fill(feed, frame, frames, this.sampleRate);
    const outputs = this.outputs.flat();
    const events = this.sequencer.play({ frames, inputs: this.feeds.flatMap(({ channels }) => channels), outputs });

    for (const [index, channel] of recording.buses.flat().entries()) {
      channel.set(nth(outputs, index).subarray(0, frames), frame - recording.start);
    }
    for (const event of capture.outputEvents ? events : []) {
      (event.type === EventType.noteEnd ? recording.endedNotes : recording.outputEvents).push(fromWire(event, frame));
    }
    for (const [index, { key }] of host.program.manifest.meters.entries()) {
      if (capture.meters) recording.meterHistory[key]?.push(host.meterLevel(index));
    }
    if (capture.blockSnapshots) recording.blockSnapshots.push({ frame, frames, ...this.readings });
  }
}

function fill({ channels, signal, start }: Feed, first: number, frames: number, sampleRate: number): void {
  for (let i = 0; signal && i < frames; i++) {
    for (let channel = 0; channel < channels.length; channel++) {
      (channels[channel] as Samples)[i] = signal.sample(first - start + i, sampleRate, channel);
    }
  }
}
