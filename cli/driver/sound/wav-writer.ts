import { closeSync, ftruncateSync, openSync, renameSync, writeSync } from "node:fs";
import { dirname } from "node:path";
import type { Samples } from "../../host/program.js";
import { concerning, UserError } from "../../support/errors.js";
import { discard, stagePath } from "../../support/files.js";
import { type BitDepth, ENCODINGS, type Encoding, EXTENSIBLE_TAG, FLOAT_TAG, INTEGER_TAG } from "./encodings.js";

export interface WavSpec {
  channels: number;
  sampleRate: number;
  bitDepth: BitDepth;
  /** The channel mask of an extensible file. */
  speakers?: number;
}

const LARGEST_SIZE = 0xffffffff;
const GUID_TAIL = Buffer.from("000000001000800000aa00389b71", "hex");

function numbers(...fields: [bytes: 2 | 4 | 8, value: number][]): Buffer {
  const wide = Buffer.alloc(8);
  const encode = ([bytes, value]: [number, number]): Buffer => {
    wide.writeBigUInt64LE(BigInt(value));
    return Buffer.from(wide.subarray(0, bytes));
  };
  return Buffer.concat(fields.map(encode));
}

const chunkStart = (id: string, size: number): Buffer => Buffer.concat([Buffer.from(id), numbers([4, size])]);
const chunk = (id: string, body: Buffer): Buffer => Buffer.concat([chunkStart(id, body.length), body]);

function formatChunk({ channels, sampleRate, bitDepth, speakers }: WavSpec): Buffer {
  const { bytes, isFloat } = ENCODINGS[bitDepth];
  const tag = isFloat ? FLOAT_TAG : INTEGER_TAG;
  const isExtensible = channels > 2;
  const frameSize = channels * bytes;
  const parts = [
    numbers([2, isExtensible ? EXTENSIBLE_TAG : tag], [2, channels], [4, sampleRate]),
    numbers([4, sampleRate * frameSize], [2, frameSize], [2, 8 * bytes]),
  ];
  if (isExtensible) parts.push(numbers([2, 22], [2, 8 * bytes], [4, speakers ?? 0], [2, tag]), GUID_TAIL);
  else if (isFloat) parts.push(numbers([2, 0]));
  return chunk("fmt ", Buffer.concat(parts));
}

/** Its length does not depend on `frames`: a JUNK chunk keeps room for the sizes that RF64 needs past 4 GB. */
export function wavHeader(spec: WavSpec, frames: number): Buffer {
  const { bytes, isFloat } = ENCODINGS[spec.bitDepth];
  const dataSize = frames * spec.channels * bytes;
  const fact = isFloat ? [chunk("fact", numbers([4, Math.min(frames, LARGEST_SIZE)]))] : [];
  const described = Buffer.concat([formatChunk(spec), ...fact]);
  const riffSize = 4 + 36 + described.length + 8 + dataSize + (dataSize % 2);
  const isLong = riffSize >= LARGEST_SIZE;
  return Buffer.concat([
    isLong ? chunkStart("RF64", LARGEST_SIZE) : chunkStart("RIFF", riffSize),
    Buffer.from("WAVE"),
    isLong
      ? chunk("ds64", numbers([8, riffSize], [8, dataSize], [8, frames], [4, 0]))
      : chunk("JUNK", Buffer.alloc(28)),
    described,
    chunkStart("data", isLong ? LARGEST_SIZE : dataSize),
  ]);
}

/** Writes beside `path`, which stays as it was until `finish`. Call `close` in any case. */
export class WavWriter {
  frames = 0;
  private readonly encoding: Encoding;
  private readonly staged: string;
  private descriptor: number | undefined;
  private size: number;
  private scratch = Buffer.alloc(0);

  constructor(
    private readonly path: string,
    private readonly spec: WavSpec,
  ) {
    this.encoding = ENCODINGS[spec.bitDepth];
    if (spec.channels * this.encoding.bytes > 0xffff || !Number.isInteger(spec.sampleRate)) {
      throw new UserError(`${path}: a WAV file cannot hold ${spec.channels} channels at ${spec.sampleRate} Hz.`);
    }
    this.size = wavHeader(spec, 0).length;
    this.staged = concerning(path, () => stagePath(dirname(path)));
    this.descriptor = concerning(path, () => openSync(this.staged, "wx"));
  }

  /** Appends the frames from `start` up to `end` of each channel. */
  write(channels: readonly Samples[], start: number, end: number): void {
    const { bytes, write } = this.encoding;
    const frameSize = channels.length * bytes;
    const size = (end - start) * frameSize;
    if (this.scratch.length < size) this.scratch = Buffer.alloc(size);
    const data = new DataView(this.scratch.buffer, this.scratch.byteOffset, size);
    for (const [index, channel] of channels.entries()) {
      for (let i = start, at = index * bytes; i < end; i++, at += frameSize) write(data, at, channel[i] ?? 0);
    }
    this.put(this.scratch.subarray(0, size), this.size);
    this.size += size;
    this.frames += end - start;
  }

  /** Keeps the first `frames` of those written, and puts the file in its place. */
  finish(frames = this.frames): void {
    this.size -= (this.frames - frames) * this.spec.channels * this.encoding.bytes;
    this.frames = frames;
    const padding = Buffer.alloc(this.size % 2);
    this.put(padding, this.size);
    this.put(wavHeader(this.spec, frames), 0);
    concerning(this.path, () => {
      ftruncateSync(this.descriptor ?? -1, this.size + padding.length);
      this.release();
      renameSync(this.staged, this.path);
    });
  }

  close(): void {
    this.release();
    discard(this.staged);
  }

  private release(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined) closeSync(descriptor);
  }

  private put(bytes: Buffer, position: number): void {
    concerning(this.path, () => {
      for (let done = 0; done < bytes.length; ) {
        done += writeSync(this.descriptor ?? -1, bytes, done, bytes.length - done, position + done);
      }
    });
  }
}
