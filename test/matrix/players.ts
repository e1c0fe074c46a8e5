// One way to play a song through each format.
import { readFileSync } from "node:fs";
import { execa } from "execa";
import { expect } from "vitest";
import type { WclapEvent } from "../../cli/formats/wclap/events.js";
import { WclapModule } from "../../cli/formats/wclap/module.js";
import { WclapPlugin } from "../../cli/formats/wclap/plugin.js";
import { type Bundle, Scratch } from "../support/index.js";
import { Host, type HostEvent } from "../wrappers/host.js";

export const [SAMPLE_RATE, BLOCK, TEMPO] = [48000, 256, 120];

export interface Song {
  state: Buffer;
  frames: number;
  inputs: Float32Array[];
  /** Notes as MIDI, and changes of parameters. */
  events: WclapEvent[];
}

export interface Take {
  outputs: ArrayLike<number>[];
  /** "<frame> 90 3c 7f" */
  midi: string[];
  state: Buffer;
}

const midiLines = (events: WclapEvent[]): string[] =>
  events.flatMap((event) =>
    "bytes" in event ? [event.at, ...event.bytes.map((byte) => byte.toString(16).padStart(2, "0"))].join(" ") : [],
  );

function toHostEvent(event: WclapEvent): HostEvent {
  if (!("bytes" in event)) return { kind: "param", ...event };
  const [status = 0, note, velocity = 0] = event.bytes;
  return { kind: status & 0x10 ? "noteOn" : "noteOff", at: event.at, note, value: velocity / 127 };
}

function fromHostEvent({ at = 0, ...event }: HostEvent): WclapEvent[] {
  if (event.kind === "midi") return [{ at, bytes: event.bytes }];
  if (event.kind !== "noteOn" && event.kind !== "noteOff") return [];
  const status = (event.kind === "noteOn" ? 0x90 : 0x80) | (event.channel ?? 0);
  return [{ at, bytes: [status, event.note ?? 0, Math.round(127 * (event.value ?? 0))] }];
}

function inTruceHost({ path }: Bundle, { state, frames, inputs, events }: Song): Promise<Take> {
  return Host.with(path, async (host) => {
    const plugin = await host.create();
    expect(await plugin.load(state)).toBe(true);
    await plugin.activate({ sampleRate: SAMPLE_RATE, maxFrames: BLOCK });
    const transport = { playing: true, tempo: TEMPO, beats: 0, seconds: 0, barStart: 0, numerator: 4, denominator: 4 };
    const played = await plugin.process({ frames, inputs, transport, events: events.map(toHostEvent) });
    return {
      outputs: played.outputs,
      midi: midiLines(played.events.flatMap(fromHostEvent)),
      state: await plugin.save(),
    };
  });
}

async function inNode({ binary }: Bundle, { state, ...playback }: Song): Promise<Take> {
  const plugin = new WclapPlugin(new WclapModule(readFileSync(binary), (report) => expect.fail(report)));
  expect(plugin.load(state)).toBe(true);
  const { outputs, events } = plugin.activate(SAMPLE_RATE, BLOCK).play({ ...playback, tempo: TEMPO });
  return { outputs, midi: midiLines(events), state: plugin.save() };
}

async function asApp({ binary }: Bundle, { state, frames, inputs, events }: Song): Promise<Take> {
  const width = inputs.length;
  const interleaved = Float32Array.from(
    { length: width * frames },
    (_, i) => inputs[i % width]?.[Math.floor(i / width)] ?? 0,
  );
  const folder = new Scratch({
    state,
    in: new Uint8Array(interleaved.buffer),
    notes: `${midiLines(events).join("\n")}\n`,
  });
  const flags = {
    ...{ "sample-rate": SAMPLE_RATE, buffer: BLOCK, bpm: TEMPO, transport: "on", frames },
    ...{ state: "state", ...(width > 0 && { "raw-input": "in" }), "raw-midi-input": "notes" },
    ...{ "save-state": "saved", "raw-output": "out", "raw-midi-output": "sent" },
  };
  const args = Object.entries(flags).flatMap(([name, value]) => [`--${name}`, String(value)]);
  await execa(binary, args, { cwd: folder.root, env: folder.env });
  const samples = new Float32Array(new Uint8Array(readFileSync(folder.path("out"))).buffer);
  const channels = samples.length / frames;
  return {
    outputs: Array.from({ length: channels }, (_, channel) => samples.filter((_sample, i) => i % channels === channel)),
    midi: folder.read("sent").split("\n").filter(Boolean),
    state: readFileSync(folder.path("saved")),
  };
}

/** By the format's id. */
export const PLAYERS: Record<string, (bundle: Bundle, song: Song) => Promise<Take>> = {
  clap: inTruceHost,
  vst3: inTruceHost,
  lv2: inTruceHost,
  wclap: inNode,
  standalone: asApp,
};
