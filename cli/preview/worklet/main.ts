// The audio thread's entry point.
import { Timeline } from "../../host/transport.js";
import { type Deck, QUANTUM, type Stereo } from "../shared/deck.js";
import {
  type AudioCommand,
  type AudioReport,
  PLUGIN_PROCESSOR,
  ROUND_TRIP_PROCESSOR,
  type RoundTripReport,
} from "../shared/protocol.js";
import { RoundTrip } from "../shared/round-trip.js";
import { NoteTones } from "./notes.js";
import { OutputStage } from "./output-stage.js";
import { Rack } from "./rack.js";
import { scope } from "./scope.js";

const { sampleRate } = scope;
const BLOCKS_IN_READING = Math.round(sampleRate / 30 / QUANTUM);
/** The only clock here counts whole milliseconds, so the load is an average over about a second. */
const LOAD_SMOOTHING = QUANTUM / sampleRate;

/** An input with nothing connected has no channels. */
function copyInto(to: Stereo, from: readonly Float32Array[] = []): void {
  to.forEach((channel, side) => {
    const samples = from[side];
    if (samples) channel.set(samples);
    else channel.fill(0);
  });
}

function raisePeaks(peaks: number[], channels: Stereo): void {
  channels.forEach((samples, side) => {
    let peak = peaks[side] ?? 0;
    for (const sample of samples) peak = Math.max(peak, Math.abs(sample));
    peaks[side] = peak;
  });
}

/** Its inputs are the main one and the sidechain. Its outputs are for the speakers, and for the displays. */
class PluginProcessor extends scope.AudioWorkletProcessor {
  private readonly rack = new Rack(sampleRate, (report) => this.report(report));
  private readonly stage = new OutputStage(sampleRate);
  private readonly tones = new NoteTones(sampleRate);
  private readonly timeline = new Timeline(sampleRate);
  private readonly inputPeaks = [0, 0];
  private readonly outputPeaks = [0, 0];
  private blocks = 0;
  private load = 0;

  constructor() {
    super();
    this.port.onmessage = ({ data }: MessageEvent<AudioCommand>) => this.obey(data);
  }

  process([input, sidechain]: Float32Array[][], [speakers, displays]: [Stereo, Stereo]): boolean {
    const { rack } = this;
    copyInto(rack.input, input);
    copyInto(rack.sidechain, sidechain);
    const start = Date.now();
    rack.play(this.timeline.at(this.frame));
    this.load += (((Date.now() - start) * sampleRate) / (1000 * QUANTUM) - this.load) * LOAD_SMOOTHING;
    if (rack.deck?.order.program.category === "midi") this.tones.add(rack.sent.noteNumbers, rack.output);

    copyInto(displays, rack.output);
    this.stage.process(rack.output, speakers);
    raisePeaks(this.inputPeaks, rack.input);
    raisePeaks(this.outputPeaks, rack.output);
    if (++this.blocks % BLOCKS_IN_READING === 0) this.sendReadings(rack.deck);
    return true;
  }

  private get frame(): number {
    return this.blocks * QUANTUM;
  }

  private report(report: AudioReport): void {
    this.port.postMessage(report);
  }

  private obey(command: AudioCommand): void {
    switch (command.type) {
      case "load":
        this.rack.load(command.order, command.overlaps);
        break;
      case "param":
        this.rack.setParam(command.id, command.value);
        break;
      case "event":
        this.rack.send(command.event);
        break;
      case "transport":
        this.timeline.change(this.frame, command.change);
        break;
      case "output":
        this.stage.target = command.gain;
        break;
      case "saveState":
        this.rack.ask(({ order, host }) =>
          this.report({ type: "state", serial: order.serial, state: host.saveState() }),
        );
        break;
    }
  }

  private sendReadings(deck: Deck | undefined): void {
    const readings = {
      serial: deck?.order.serial ?? -1,
      meters: deck?.order.program.manifest.meters.map((_, index) => deck.host.meterLevel(index)) ?? [],
      feeds: deck?.order.program.manifest.feeds.map((_, index) => deck.host.takeFeed(index)) ?? [],
      inputPeaks: this.inputPeaks,
      outputPeaks: this.outputPeaks,
      isLimiting: this.stage.hasLimited,
      load: this.load,
      latency: deck?.host.latency ?? 0,
      beats: this.timeline.at(this.frame)?.beats ?? 0,
      outputNotes: this.rack.sent.noteNumbers,
    };
    this.report({ type: "readings", readings });
    this.inputPeaks.fill(0);
    this.outputPeaks.fill(0);
    this.stage.hasLimited = false;
  }
}

/** Measures once, on whichever input channel is louder. */
class RoundTripProcessor extends scope.AudioWorkletProcessor {
  private readonly trip = new RoundTrip(sampleRate);

  process([input = []]: Float32Array[][], [output = []]: Float32Array[][]): boolean {
    for (let i = 0; i < QUANTUM; i++) {
      const sample = this.trip.tick(Math.max(Math.abs(input[0]?.[i] ?? 0), Math.abs(input[1]?.[i] ?? 0)));
      for (const channel of output) channel[i] = sample;
    }
    if (this.trip.result) this.port.postMessage(this.trip.result satisfies RoundTripReport);
    return !this.trip.result;
  }
}

scope.registerProcessor(PLUGIN_PROCESSOR, PluginProcessor);
scope.registerProcessor(ROUND_TRIP_PROCESSOR, RoundTripProcessor);
