// Drives built plugins through `truce-host run`, one command at a time.
//
//   const host = await Host.start(bundle);
//   const plugin = await host.create();
//   await plugin.activate({ sampleRate: 48000, maxFrames: 64 });
//   const { outputs } = await plugin.process({ inputs: [left, right], events: [param("gain", -6, 100)] });
//   await host.close();
import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { BYPASS_ID, paramId } from "../../cli/project/ids.js";
import { truceHost } from "../support/host.js";
import type {
  Description,
  EditorSize,
  HostEvent,
  Notices,
  Opening,
  Playback,
  Rendered,
  Samples,
  Setup,
} from "./host-types.js";

export * from "./host-types.js";

/** A parameter's `id` string, "bypass" for the framework's bypass, or a number as hosts see it. */
export type ParamKey = string | number;

export function idOf(key: ParamKey): number {
  if (typeof key === "number") return key;
  return key === "bypass" ? BYPASS_ID : paramId(key);
}

/** An event that sets a parameter to a plain value. */
export function param(key: ParamKey, value: number, at = 0): HostEvent {
  return { kind: "param", id: idOf(key), value, at };
}

type Words = Record<string, string | number | boolean | readonly number[] | undefined>;

function line(command: string, words: Words): string {
  const encode = (value: Words[string]) => {
    if (typeof value === "string") return encodeURIComponent(value);
    return String(typeof value === "boolean" ? Number(value) : value);
  };
  const given = Object.entries(words).filter(([, value]) => value !== undefined);
  return `${[command, ...given.map(([key, value]) => `${key}=${encode(value)}`)].join(" ")}\n`;
}

export interface HostOptions {
  /** The truce-host to run, after any emulator: ["wine64", "truce-host.exe"]. Default: this machine's. */
  command?: string[];
  env?: Record<string, string | undefined>;
}

/** One truce-host process. Await each call before the next. */
export class Host {
  /** Everything written there so far, which includes the core's fault reports. */
  stderr = "";
  readonly folder = mkdtempSync(join(tmpdir(), "truce-host-"));
  private readonly answers: AsyncIterator<string>;
  private readonly ended: Promise<number | string | null>;

  private constructor(private readonly child: ChildProcessWithoutNullStreams) {
    this.answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
    this.ended = new Promise((resolve) => child.on("close", (code, signal) => resolve(code ?? signal)));
    child.stderr.setEncoding("utf8").on("data", (text) => {
      this.stderr += text;
    });
    // A host that has died is reported by the answer that never comes.
    child.stdin.on("error", () => {});
  }

  static async start(bundle: string, { command, env }: HostOptions = {}): Promise<Host> {
    const [program = "", ...before] = command ?? [await truceHost()];
    return new Host(spawn(program, [...before, "run", bundle, "-"], { env: { ...process.env, ...env } }));
  }

  /** Runs `use` with a host that is closed afterwards. */
  static async with<Result>(bundle: string, use: (host: Host) => Promise<Result>, options?: HostOptions) {
    const host = await Host.start(bundle, options);
    try {
      return await use(host);
    } finally {
      await host.close();
    }
  }

  /** A new instance, of another bundle if one is named. The other options make this a lesser host. */
  async create(
    options: { bundle?: string; noRunLoop?: boolean; midiOnly?: boolean; fixedWindows?: boolean } = {},
  ): Promise<Plugin> {
    const { instance } = await this.ask<{ instance: number }>("create", options);
    return new Plugin(this, instance);
  }

  get pid(): number | undefined {
    return this.child.pid;
  }

  async wait(ms: number): Promise<void> {
    await this.ask("wait", { ms });
  }

  /** Destroys what is left. Throws if the host crashed or a plugin kept hold of it. */
  async close(): Promise<void> {
    this.child.stdin.end();
    const ending = await this.ended;
    rmSync(this.folder, { recursive: true, force: true });
    if (ending !== 0) throw new Error(`truce-host ended with ${ending}.\n${this.stderr}`);
  }

  /** Sends any command, after the events that it is to deliver. */
  async ask<Answer>(command: string, words: Words = {}, events: HostEvent[] = []): Promise<Answer> {
    this.child.stdin.write(events.map((event) => line("event", { ...event })).join("") + line(command, words));
    const { done, value } = await this.answers.next();
    if (done || !value.endsWith("}")) {
      throw new Error(`truce-host ended with ${await this.ended} during ${command}.\n${this.stderr}`);
    }
    const answer = JSON.parse(value);
    if (answer.error !== undefined) throw new Error(`truce-host: ${command}: ${answer.error}`);
    return answer;
  }
}

export class Plugin {
  private wide = false;

  constructor(
    private readonly host: Host,
    private readonly instance: number,
  ) {}

  describe(): Promise<Description> {
    return this.ask("describe");
  }

  /** The channels of each bus. In CLAP, `byRequest` uses configurable-audio-ports rather than the list of layouts. */
  setLayout(inputs: number[], outputs: number[], { byRequest = false } = {}): Promise<boolean> {
    return this.succeeds("layout", { inputs, outputs, byRequest });
  }

  /** Starts processing too. Throws if the plugin refuses. */
  async activate(setup: Setup = {}): Promise<this> {
    if (!(await this.succeeds("activate", { ...setup }))) throw new Error("The plugin refused to activate.");
    this.wide = setup.wide ?? false;
    return this;
  }

  async deactivate(): Promise<void> {
    await this.ask("deactivate");
  }

  async setProcessing(on: boolean): Promise<void> {
    await this.ask("processing", { on });
  }

  async reset(): Promise<void> {
    await this.ask("reset");
  }

  /** False if the plugin kept hold of something of the host's. */
  destroy(): Promise<boolean> {
    return this.succeeds("destroy");
  }

  /** Throws if a block fails, or breaks a rule: an unwritten, non-finite or subnormal sample, a changed input. */
  async process(playback: Playback): Promise<Rendered> {
    const output = join(this.host.folder, "output.raw");
    const words = this.wordsFor(playback);
    return this.collect(await this.ask("process", { ...words, output }, playback.events), output, words.frames);
  }

  /** Plays `playback` over and over on another thread while `meanwhile` runs, then once more. Gives that last pass. */
  async whileProcessing(playback: Playback, meanwhile: () => Promise<void>): Promise<Rendered> {
    const output = join(this.host.folder, "output.raw");
    const words = this.wordsFor(playback);
    await this.ask("loop", words, playback.events);
    await meanwhile();
    return this.collect(await this.ask("join", { output }), output, words.frames);
  }

  /** Delivers events with no audio, and gives those that came back. */
  async flush(events: HostEvent[]): Promise<HostEvent[]> {
    return (await this.ask<{ events: HostEvent[] }>("flush", {}, events)).events;
  }

  /** Runs the plugin's main-thread call and timers. Gives what it asked for since the last time. */
  idle(): Promise<Notices> {
    return this.ask("idle");
  }

  async latency(): Promise<number> {
    return (await this.ask<{ frames: number }>("latency")).frames;
  }

  async tail(): Promise<number> {
    return (await this.ask<{ frames: number }>("tail")).frames;
  }

  /** Plain, in both formats. */
  async get(key: ParamKey): Promise<number> {
    return (await this.ask<{ value: number }>("get", { id: idOf(key) })).value;
  }

  /** Through a flush in CLAP, and through the controller alone in VST3. */
  async set(key: ParamKey, value: number): Promise<void> {
    await this.ask("set", { id: idOf(key), value });
  }

  async format(key: ParamKey, value: number): Promise<string | undefined> {
    return (await this.ask<{ text?: string }>("format", { id: idOf(key), value })).text;
  }

  async parse(key: ParamKey, text: string): Promise<number | undefined> {
    return (await this.ask<{ value?: number }>("parse", { id: idOf(key), text })).value;
  }

  /** `chunk` is the most that the stream moves in one call. */
  async save(options: { chunk?: number } = {}): Promise<Buffer> {
    const file = join(this.host.folder, "state");
    if (!(await this.succeeds("save", { file, ...options }))) throw new Error("The plugin could not save its state.");
    return readFileSync(file);
  }

  /** `position` is where the stream stands when the plugin gets it. */
  load(state: Uint8Array, options: { chunk?: number; position?: number } = {}): Promise<boolean> {
    const file = join(this.host.folder, "state");
    writeFileSync(file, state);
    return this.succeeds("load", { file, ...options });
  }

  /** The editor, or in VST3 with 1 a second view. */
  editor(view = 0): Editor {
    return new Editor((command, words) => this.ask(command, { view, ...words }));
  }

  private ask<Answer>(command: string, words: Words = {}, events?: HostEvent[]): Promise<Answer> {
    return this.host.ask(command, { instance: this.instance, ...words }, events);
  }

  private async succeeds(command: string, words?: Words): Promise<boolean> {
    return (await this.ask<{ ok: boolean }>(command, words)).ok;
  }

  private wordsFor({ inputs, events: _, transport, frames = inputs?.[0]?.length ?? 0, ...rest }: Playback) {
    const input = inputs && join(this.host.folder, "input.raw");
    if (inputs && input) {
      const samples = new (this.wide ? Float64Array : Float32Array)(inputs.length * frames);
      for (const [channel, source] of inputs.entries()) samples.set(source, channel * frames);
      writeFileSync(input, samples);
    }
    return { frames, input, transport: transport !== undefined, ...transport, ...rest };
  }

  private collect(answer: Omit<Rendered, "outputs"> & { problem: string }, file: string, frames: number): Rendered {
    if (answer.problem) throw new Error(`The plugin broke a rule: ${answer.problem}.\n${this.host.stderr}`);
    const samples = new (this.wide ? Float64Array : Float32Array)(new Uint8Array(readFileSync(file)).buffer);
    const outputs: Samples[] = [];
    for (let start = 0; start < samples.length; start += frames) outputs.push(samples.slice(start, start + frames));
    return { outputs, events: answer.events, status: answer.status };
  }
}

export class Editor {
  constructor(private readonly ask: <Answer>(command: string, words?: Words) => Promise<Answer>) {}

  /** Inside a new window of the host's. `scale` is given first. */
  tryToOpen(options: { scale?: number } = {}): Promise<Opening> {
    return this.ask("openEditor", options);
  }

  async open(options: { scale?: number } = {}) {
    const opening = await this.tryToOpen(options);
    if (!opening.ok) throw new Error("The editor did not open.");
    return opening;
  }

  /** `abruptly` leaves out the calls that should come before the last. */
  async close(options: { abruptly?: boolean } = {}): Promise<void> {
    await this.ask("closeEditor", options);
  }

  async destroyParent(): Promise<void> {
    await this.ask("destroyParent");
  }

  /** To the nearest size that the plugin likes. `unannounced` resizes only the host's window. */
  resize(width: number, height: number, options: { unannounced?: boolean } = {}): Promise<EditorSize> {
    return this.ask("resizeEditor", { width, height, ...options });
  }

  scale(scale: number): Promise<EditorSize> {
    return this.ask("scaleEditor", { scale });
  }

  /** Through the host, in VST3's terms. Whether the plugin used it. */
  async pressKey(key: { character?: number; code?: number }): Promise<boolean> {
    return (await this.ask<{ ok: boolean }>("pressKey", key)).ok;
  }

  /** Runs every editor of the plugin. Gives the edits since the last time, and how many keys have reached the host. */
  run(options: { frames?: number; noFlush?: boolean } = {}): Promise<{ events: HostEvent[]; passedKeys: number }> {
    return this.ask("runEditors", options);
  }
}
