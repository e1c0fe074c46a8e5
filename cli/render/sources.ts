import type { MidiData } from "midi-file";
import { SAMPLE_RATES } from "../driver/checks.js";
import { resample } from "../driver/sound/resample.js";
import type { Sound } from "../driver/sound/sound.js";
import { WavReader } from "../driver/sound/wav-reader.js";
import { UserError } from "../support/errors.js";
import type { Reporter } from "../support/reporter.js";
import { readMidiFile } from "./midi-file.js";
import type { RenderRequest } from "./request.js";

const DEFAULT_SAMPLE_RATE = 44100;

/** The files that a render reads, with the sounds at its sample rate. Call `close` afterwards. */
export class Sources {
  readonly sampleRate: number;
  readonly input: Sound | undefined;
  readonly sidechain: Sound | undefined;
  /** The input's channel mask. */
  readonly speakers: number;
  readonly midi: MidiData | undefined;
  private readonly readers: WavReader[] = [];

  constructor(request: RenderRequest, reporter: Reporter) {
    try {
      const [input, sidechain] = [request.input, request.sidechain].map((path) =>
        path === undefined ? undefined : this.open(path, reporter),
      );
      this.sampleRate = request.sampleRate ?? (input ?? sidechain)?.sampleRate ?? DEFAULT_SAMPLE_RATE;
      this.input = input && resample(input, this.sampleRate);
      this.sidechain = sidechain && resample(sidechain, this.sampleRate);
      this.speakers = input?.header.speakers ?? 0;
      this.midi = request.midi === undefined ? undefined : readMidiFile(request.midi);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  close(): void {
    for (const reader of this.readers.splice(0)) reader.close();
  }

  private open(path: string, reporter: Reporter): WavReader {
    const reader = new WavReader(path);
    this.readers.push(reader);
    const [lowest, highest] = SAMPLE_RATES;
    if (reader.sampleRate < lowest || reader.sampleRate > highest) {
      throw new UserError(
        `${path}: its sample rate is ${reader.sampleRate} Hz. Convert it to one from ${lowest} to ${highest}.`,
      );
    }
    if (reader.header.warning) reporter.warn(reader.header.warning);
    else if (reader.frames === 0) reporter.warn(`${path}: there is no audio in it.`);
    return reader;
  }
}
