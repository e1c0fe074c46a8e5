// Reads a Standard MIDI File. The parser takes a file that is cut short for a shorter song, so that is checked here.
import { type MidiData, parseMidi } from "midi-file";
import { UserError } from "../support/errors.js";
import { MEGABYTE, readWithin } from "../support/read.js";

const LARGEST_FILE = 64 * MEGABYTE;
const DAMAGED = "Export or copy it again.";

/** The header and the tracks, without any container around them or unknown chunk between them. */
function knownChunks(bytes: Buffer, refuse: (problem: string) => UserError): Buffer {
  const start = bytes.subarray(0, 1024).indexOf("MThd");
  if (start < 0) throw refuse(bytes.length === 0 ? "the file is empty." : "this is not a MIDI file. Give a .mid file.");
  if (bytes.length < start + 14) throw refuse(`the file ends inside its header. ${DAMAGED}`);
  const trackCount = bytes.readUInt16BE(start + 10);

  const chunks: Buffer[] = [];
  for (let position = start; chunks.length <= trackCount; ) {
    const end = position + 8 + (position + 8 <= bytes.length ? bytes.readUInt32BE(position + 4) : 0);
    if (end > bytes.length)
      throw refuse(`the file is cut short in track ${Math.max(chunks.length, 1)} of ${trackCount}. ${DAMAGED}`);
    if (position === start || bytes.toString("latin1", position, position + 4) === "MTrk") {
      chunks.push(bytes.subarray(position, end));
    }
    position = end;
  }
  return Buffer.concat(chunks);
}

export function readMidiFile(path: string): MidiData {
  const refuse = (problem: string) => new UserError(`${path}: ${problem}`);
  const whole = readWithin(path, LARGEST_FILE, `${path}: this is over 64 MB, too large for a MIDI file.`);
  const bytes = knownChunks(whole, refuse);

  let song: MidiData;
  try {
    song = parseMidi(bytes);
  } catch (problem) {
    throw refuse(`the MIDI data is damaged (${problem instanceof Error ? problem.message : problem}). ${DAMAGED}`);
  }
  const { ticksPerBeat, ticksPerFrame } = song.header;
  if (!(ticksPerBeat || ticksPerFrame)) throw refuse(`its header gives no length for a tick. ${DAMAGED}`);
  for (const [index, track] of song.tracks.entries()) {
    // The parser reads past the end of a track as undefined.
    const isBroken = track.some(
      (event) =>
        event.deltaTime < 0 ||
        Object.values(event).some((field) => field === undefined || Number.isNaN(field)) ||
        (event.type === "setTempo" && event.microsecondsPerBeat === 0),
    );
    if (isBroken) throw refuse(`track ${index + 1} is damaged. ${DAMAGED}`);
  }
  return song;
}
