// The driver and both native bundles play the same thing, and must give the same bits.
import { beforeAll, describe, expect, test } from "vitest";
import { toWire } from "../../cli/driver/events.js";
import {
  buffer,
  type Driver,
  driver,
  makeState,
  type PluginEvent,
  type Samples,
  type Script,
} from "../../cli/driver/index.js";
import { EventType } from "../../cli/host/event.js";
import { decodeMidi } from "../../cli/host/midi.js";
import type { Bundle } from "../support/index.js";
import { EXPRESSION, Host, type HostEvent, idOf, type Plugin, param } from "../wrappers/host.js";
import { fixtureProject } from "./fixtures.js";

// At this rate and these tempos, positions are exact however a host adds them up.
const RATE = 32768;
const FRAMES = 20_000;

const project = fixtureProject();
let bundles: Bundle[] = [];

beforeAll(async () => {
  bundles = await project.build("-p", "console", "-p", "relay", "-p", "shift");
});

const drive = (plugin: string) => driver({ project: project.root, plugin }).sampleRate(RATE).frames(FRAMES);
const wave = (step: number) =>
  Float64Array.from({ length: FRAMES }, (_, i) => 0.7 * Math.sin(step * i * (1 + i / FRAMES)));

/** Something that happens, as each side is told of it. */
type Moment = [frame: number, write: (script: Script) => unknown, native: HostEvent];

const midi = (frame: number, ...bytes: number[]): Moment => [frame, (s) => s.raw(bytes), { kind: "midi", bytes }];
const set = (frame: number, id: string, value: number): Moment => [
  frame,
  (s) => s.setParam(id, value),
  param(id, value),
];

function note(frame: number, kind: "noteOn" | "noteOff", key: number, address = {}): Moment {
  return [frame, (s) => s[kind](key, 0.75, address), { kind, note: key, value: 0.75, ...address }];
}

function scripted<Channel extends Samples>(base: Driver<Channel>, moments: Moment[]): Driver<Channel> {
  return moments.reduce((sofar, [frame, write]) => sofar.script((s) => write(s.waitSamples(frame))), base);
}

const nativeEvents = (moments: Moment[]) => moments.map(([at, , event]) => ({ ...event, at }));

function expectSameBits(native: Samples[], driven: Samples[]): void {
  expect(native.map((channel) => [channel.constructor, channel.length])).toEqual(
    driven.map((channel) => [channel.constructor, FRAMES]),
  );
  const differences = driven.map((channel, index) =>
    channel.findIndex((sample, frame) => !Object.is(sample, native[index]?.[frame])),
  );
  expect(differences).toEqual(driven.map(() => -1));
}

/** A native output event in the driver's terms. Meters are left out, and VST3 names an expression's note by id. */
function comparable(event: HostEvent): unknown[] {
  const { at } = event;
  if (event.kind === "midi" || event.kind === "sysex") {
    const wire = decodeMidi(event.bytes);
    return wire ? [[at, wire.type, event.port, wire.channel, wire.note, wire.index, wire.value, wire.bytes]] : [];
  }
  if (!("channel" in event)) return [];
  if (event.kind === "expression") return [[at, EventType.noteExpression, event.noteId, event.id, event.value]];
  const type = event.kind === "choke" ? EventType.noteChoke : EventType[event.kind];
  return [[at, type, event.port, event.channel, event.note, 0, event.value, undefined]];
}

function expectSameEvents(native: HostEvent[], driven: PluginEvent[]): void {
  const rows = driven.map((event) => {
    const { type, port, channel, note, noteId, index, value, bytes } = toWire(event);
    if (event.type === "noteExpression") return [event.frame, type, noteId, index, value];
    return [event.frame, type, port, channel, note, index, value, bytes];
  });
  expect(native.flatMap(comparable)).toEqual(rows);
}

describe.each(["clap", "vst3"])("against %s", (format) => {
  const isClap = format === "clap";

  function withNative(plugin: string, use: (native: Plugin) => Promise<void>): Promise<void> {
    const bundle = bundles.find((built) => built.plugin === plugin && built.format === format);
    return Host.with(bundle?.path ?? "", async (host) => use(await host.create()));
  }

  /** VST3 automation is normalised, so there the plugin does the conversion that the driver does here. */
  async function turn(frame: number, id: string, position: number): Promise<Moment> {
    const plain = (await drive("console").setParamNormalized(id, position).start()).getParam(id);
    const native: HostEvent = isClap ? param(id, plain) : { kind: "rawParam", id: idOf(id), value: position };
    return [frame, (s) => s.setParamNormalized(id, position), native];
  }

  test.each([
    { wide: false, blockSize: 512 },
    { wide: true, blockSize: 61 },
    { wide: false, blockSize: 10_000 },
  ])("an f64 effect with automation, sidechain, transport, a file and bypass: %o", async ({ wide, blockSize }) => {
    const state = await makeState(drive("console"), {
      version: 1,
      params: { volume: 0.3, delay: 37, mode: 1, duck: 0.5 },
      data: [9, 0, 0, 0],
      files: { offset: project.path("quarter.bin") },
    });
    const moments: Moment[] = [
      set(100, "gain", -16),
      set(150, "gain", -4),
      await turn(700, "tone", 0.83),
      await turn(1024, "duck", 0.77),
      set(3000, "bypass", 1),
      set(3100, "gain", -8),
      set(3200, "bypass", 0),
      set(5000, "bypass", 1),
      set(6001, "delay", 200),
      set(12_000, "bypass", 0),
    ];
    const transport = { playing: true, tempo: 480, beats: 2, numerator: 3, denominator: 4 };
    if (isClap) {
      // CLAP cannot leave the bar unsaid, and the native host does not count bars, so it is told of the next.
      const slower: HostEvent = { kind: "transport", ...transport, tempo: 240, beats: 3, barStart: 3 };
      moments.push(
        [4096, (s) => s.transport({ bpm: 240 }), slower],
        [13_000, (s) => s.modulate("gain", -3.3), { kind: "modulation", id: idOf("gain"), value: -3.3 }],
      );
      moments.sort(([a], [b]) => a - b);
    }
    const [left, right, key] = [wave(0.03), wave(0.11), wave(0.002)];
    const base = drive("console")
      .blockSize(blockSize)
      .stateBlob(state)
      .input(buffer([left, right]))
      .sidechain(buffer(key))
      .transport({ playing: true, bpm: 480, beats: 2, timeSignature: [3, 4] });
    const driven = await scripted<Samples>(wide ? base.doublePrecision() : base, moments).run();

    await withNative("console", async (native) => {
      expect(await native.load(state)).toBe(true);
      await native.activate({ sampleRate: RATE, maxFrames: blockSize, wide });
      const { outputs } = await native.process({
        inputs: [left, right, key],
        events: nativeEvents(moments),
        transport,
      });
      expectSameBits(outputs, driven.output);
      expect(new Uint8Array(await native.save())).toEqual(driven.plugin.saveState());
    });
  });

  test("an instrument's audio and events, through bypass", async () => {
    const sysex = [0xf0, 1, 2, 3, 0xf7];
    const moments: Moment[] = [
      note(0, "noteOn", 60, { noteId: 5 }),
      note(511, "noteOn", 64, { channel: 3, port: 1, noteId: 6 }),
      [
        512,
        (s) => s.noteExpression(60, "pan", 0.25, { noteId: 5 }),
        { kind: "expression", id: EXPRESSION.pan, note: 60, noteId: 5, value: 0.25 },
      ],
      midi(600, 0xb2, 74, 99),
      midi(700, 0xe1, 0, 0),
      midi(800, 0xd4, 31),
      [900, (s) => s.sysex(sysex), { kind: "sysex", bytes: sysex }],
      note(1000, "noteOff", 60, { noteId: 5 }),
      set(2000, "bypass", 1),
      note(2100, "noteOn", 70),
      set(4000, "bypass", 0),
      note(5000, "noteOff", 70),
    ];
    if (isClap) {
      moments.push(
        note(6000, "noteOn", 50),
        note(6000, "noteOn", 51),
        note(6100, "noteOff", -1, { port: -1, channel: -1 }),
      );
    }
    const driven = await scripted(drive("relay").transport({ playing: true, bpm: 240 }), moments).run();
    expect(driven.outputEvents.length).toBeGreaterThanOrEqual(10);

    await withNative("relay", async (native) => {
      await native.activate({ sampleRate: RATE });
      const transport = { playing: true, tempo: 240, beats: 0, numerator: 4, denominator: 4 };
      const { outputs, events } = await native.process({ frames: FRAMES, events: nativeEvents(moments), transport });
      expectSameBits(outputs, driven.buses.flat());
      expectSameEvents(
        events.filter(({ kind }) => kind !== "noteEnd"),
        driven.outputEvents,
      );
      const ends = events.filter(({ kind }) => kind === "noteEnd").map(({ at }) => at);
      expect(ends).toEqual(isClap ? driven.endedNotes.map(({ frame }) => frame) : []);
    });
  });

  test("a note effect, which passes events through while bypassed", async () => {
    const moments = [
      set(0, "semitones", 7),
      note(10, "noteOn", 60),
      set(20, "bypass", 1),
      note(30, "noteOn", 62),
      set(600, "bypass", 0),
      note(700, "noteOff", 60),
      note(800, "noteOn", 125),
    ];
    const driven = await scripted(drive("shift"), moments).run();
    expect(driven.outputEvents).toMatchObject([{ note: 67 }, { note: 67 }, { note: 62 }, { note: 62 }, { note: 67 }]);

    await withNative("shift", async (native) => {
      await native.activate({ sampleRate: RATE });
      const { events } = await native.process({ frames: FRAMES, events: nativeEvents(moments) });
      expectSameEvents(events, driven.outputEvents);
      expect(new Uint8Array(await native.save())).toEqual(driven.plugin.saveState());
    });
  });

  test("a state that is loaded during playback, and a reset", async () => {
    const input = wave(0.05);
    const inputs = [input, input, input];
    const state = (await drive("console").setParam("gain", -32).setParam("tone", 300).run()).plugin.saveState();
    const driven = await drive("console").input(buffer(input)).start();

    await withNative("console", async (native) => {
      await native.activate({ sampleRate: RATE });
      for (const between of [
        () => [],
        () => [driven.loadState(state), native.load(state)],
        () => [driven.reset(), native.reset()],
      ]) {
        await Promise.all(between());
        const { output } = driven.input(buffer(input)).advance(FRAMES);
        expectSameBits((await native.process({ inputs })).outputs, output);
      }
    });
  });
});
