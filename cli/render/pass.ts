import { basename, resolve } from "node:path";
import { setImmediate } from "node:timers/promises";
import { nth } from "../compiler/wasm/ir.js";
import { describeFrame, Guard } from "../driver/guard.js";
import { Journal } from "../driver/journal.js";
import { type Preparation, prepareHost } from "../driver/prepare.js";
import { type BitDepth, ENCODINGS } from "../driver/sound/encodings.js";
import { WavWriter } from "../driver/sound/wav-writer.js";
import type { PluginProgram } from "../host/program.js";
import type { Cue } from "../host/sequencer.js";
import { UserError } from "../support/errors.js";
import type { Reporter } from "../support/reporter.js";
import { Bounce, type Extent, LONGEST_OPEN_TAIL_SECONDS } from "./bounce.js";
import { Rack } from "./rack.js";
import type { RenderRequest } from "./request.js";
import { planRouting } from "./routing.js";
import { arrangeSong } from "./song.js";
import type { Sources } from "./sources.js";

export interface PassOptions {
  reporter: Reporter;
  /** Receives the plugin's `console.log`. */
  log(text: string): void;
  signal: AbortSignal;
  /** Asked now and then, with the share that is done and the seconds that it took. True abandons the pass. */
  givesUp?(progress: number, seconds: number): boolean;
}

export interface Rendered {
  /** Absolute. */
  output: string;
  layout: string;
  channels: number;
  sampleRate: number;
  bitDepth: BitDepth;
  frames: number;
  /** In frames: what was dropped from the start, and what follows the end of the input. */
  latency: number;
  tail: number;
  /** The largest magnitude, before any clipping. */
  peak: number;
}

/** How runtime/plugin/files.ts begins its report on a file that a port does not take. */
const refusalOf = (path: string): string => `cannot use ${resolve(path)}: `;

/** One go at a render, from the start of its files. */
export class Pass {
  private readonly guard: Guard;
  private readonly journal: Journal;

  constructor(
    private readonly program: PluginProgram,
    private readonly request: RenderRequest,
    private readonly sources: Sources,
    private readonly preparation: Preparation,
    private readonly options: PassOptions,
  ) {
    this.guard = new Guard(program);
    const warn = (message: string): void => {
      // `checkFiles` makes an error of these.
      if (!request.files.some(([, path]) => message.startsWith(refusalOf(path)))) options.reporter.warn(message);
    };
    this.journal = new Journal({ log: options.log, warn });
  }

  /** Undefined when it gives up. */
  async run(): Promise<Rendered | undefined> {
    try {
      return await this.write();
    } finally {
      this.journal.flush();
    }
  }

  private async write(): Promise<Rendered | undefined> {
    const { program, request, sources } = this;
    const { sampleRate, input, sidechain } = sources;
    const { blockSize, bitDepth } = request;
    const routing = planRouting(program, input?.channels, sidechain?.channels);
    const { cues, extent } = this.arrange();
    const hosts = routing.copies.map(() => prepareHost(program, this.journal, this.guard, this.preparation));
    const setup = { sampleRate, blockSize, routing, input, sidechain, cues };
    const rack = this.guard.run("while being activated", () => new Rack(hosts, setup));
    this.checkFiles();
    for (const warning of routing.warnings) this.options.reporter.warn(warning);

    const channels = routing.outputChannels;
    const speakers = channels === input?.channels ? sources.speakers : 0;
    const writer = new WavWriter(request.output, { channels, sampleRate, bitDepth, speakers });
    const bounce = new Bounce(rack, writer, extent);
    try {
      if (!(await this.play(rack, bounce))) return undefined;
      writer.finish(bounce.end);
    } finally {
      writer.close();
    }
    this.warnAbout(bounce);

    const { frames } = writer;
    const { latency, peak } = bounce;
    const layout = nth(program.manifest.layouts, routing.layout).name;
    const tail = Math.max(frames - extent.content, 0);
    return { output: resolve(request.output), layout, channels, sampleRate, bitDepth, frames, latency, tail, peak };
  }

  private arrange(): { cues: Cue[]; extent: Extent } {
    const { sampleRate, input, sidechain, midi } = this.sources;
    const { bpm, duration, tail } = this.request;
    const { name, noteInputPorts: ports } = this.program;
    if (midi && ports === 0) this.options.reporter.warn(`${name} takes no MIDI, so only the song's tempo is used.`);
    const song = midi && arrangeSong(midi, { sampleRate, bpm, ports });
    const toFrames = (seconds: number): number => Math.round(seconds * sampleRate);

    const lengths = [input?.frames, ports > 0 || !input ? song?.frames : undefined].filter(
      (frames) => frames !== undefined,
    );
    const content = lengths.length > 0 ? Math.max(...lengths) : (sidechain?.frames ?? toFrames(duration ?? 0));
    const withTail = tail === undefined ? undefined : content + toFrames(tail);
    return {
      cues: [{ frame: 0, transport: { playing: true, bpm } }, ...(song?.cues ?? [])],
      extent: { sampleRate, content, exact: duration === undefined ? withTail : toFrames(duration) },
    };
  }

  /** A song plays on without a file that has gone. One that is named here and now must load. */
  private checkFiles(): void {
    for (const [id, path] of this.request.files) {
      const start = refusalOf(path);
      const refusal = this.journal.warnings.find((warning) => warning.startsWith(start));
      if (refusal)
        throw new UserError(`${path}: ${this.program.name} cannot use it as ${id}: ${refusal.slice(start.length)}`);
    }
  }

  private play(rack: Rack, bounce: Bounce): Promise<boolean> {
    const { reporter, signal, givesUp } = this.options;
    const place = () => `in the block that starts at ${describeFrame(rack.position, this.sources.sampleRate)}`;
    const label = () =>
      `Rendering ${basename(this.request.output)}${bounce.progress > 0 ? `: ${Math.floor(100 * bounce.progress)}%` : ""}`;
    return reporter.step(label, async () => {
      const start = performance.now();
      while (this.guard.repeat(place, () => bounce.step())) {
        this.journal.flush();
        // Lets the progress be drawn, and an interruption be heard.
        await setImmediate();
        signal.throwIfAborted();
        if (givesUp?.(bounce.progress, (performance.now() - start) / 1000)) return false;
      }
      return true;
    });
  }

  private warnAbout({ latency, latencyChange, tailWasCut, peak }: Bounce): void {
    const { reporter } = this.options;
    if (latencyChange !== undefined) {
      const place = describeFrame(latencyChange, this.sources.sampleRate);
      reporter.warn(`The plugin's latency changes near ${place}. Only its first, ${latency} frames, is compensated.`);
    }
    if (tailWasCut) {
      reporter.warn(
        `The tail had not died away after ${LONGEST_OPEN_TAIL_SECONDS} s, and is cut there. Set its length with --tail.`,
      );
    }
    if (peak > 1 && !ENCODINGS[this.request.bitDepth].isFloat) {
      const over = (20 * Math.log10(peak)).toFixed(2);
      reporter.warn(`The output peaks at +${over} dB, and is clipped. Lower the level, or use --bit-depth 32f.`);
    }
  }
}
