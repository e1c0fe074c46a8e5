import { beforeAll, expect, test } from "vitest";
import { loadProgram } from "../../cli/driver/load.js";
import type { PluginProgram } from "../../cli/host/program.js";
import { initialState } from "../../cli/preview/shared/deck.js";
import type { AudioReport } from "../../cli/preview/shared/protocol.js";
import { Rack } from "../../cli/preview/worklet/rack.js";
import { paramId } from "../../cli/project/ids.js";
import { loadProject } from "../../cli/project/project.js";
import { pluginProject } from "../support/index.js";

// Gives its level while a note is held, 2000 frames late, and traps at a level of 0.9.
const SOURCE = `import { AudioBuffer, EventType, EventList, FloatParam, floatParam, PluginLogic, ProcessContext,
  ProcessStatus } from "truce-ts/plugin";
export default class Late extends PluginLogic {
  level: FloatParam = floatParam({ id: "level", name: "Level", min: 0, max: 1, initial: 0.5 });
  age: i32 = -1;
  latency(): i32 { return 2000; }
  process(buffer: AudioBuffer, events: EventList, context: ProcessContext): ProcessStatus {
    assert(this.level.value < 0.85, "too high");
    for (let i = 0; i < events.length; i++) this.age = events[i].type === EventType.NoteOn ? 0 : -1;
    for (let i = 0; i < buffer.frames; i++) {
      if (this.age >= 0) this.age++;
      buffer.output(0)[i] = this.age > 2000 ? this.level.value : 0;
    }
    return ProcessStatus.KeepAlive;
  }
}`;

let program: PluginProgram;
beforeAll(async () => {
  const project = await loadProject(pluginProject(SOURCE, { category: "instrument" }).root, () => {});
  program = await loadProgram(project, project.plugins[0], { wasmOnly: true });
});

function playingRack() {
  const reports: AudioReport[] = [];
  const rack = new Rack(48000, (report) => reports.push(report));
  const load = (serial: number, overlaps: boolean) =>
    rack.load(
      { serial, program, isOptimised: false, layout: 0, state: initialState(program), files: new Map() },
      overlaps,
    );
  const play = (blocks = 100) =>
    Array.from({ length: blocks }).flatMap(() => {
      rack.play(null);
      return [...rack.output[0]];
    });
  load(1, true);
  rack.send({ offset: 0, type: 0, port: 0, channel: 0, note: 60, noteId: -1, index: 0, value: 1 });
  expect(play().at(-1)).toBe(0.5);
  return { rack, reports, load, play };
}

const steepest = (samples: number[]) =>
  Math.max(...samples.map((sample, i) => Math.abs(sample - (samples[i - 1] ?? 0.5))));

test("a new copy takes over a held note with no gap, even when it has latency", () => {
  const { rack, load, play } = playingRack();
  load(2, true);
  for (const sample of play()) expect(sample).toBeCloseTo(0.5, 6);
  expect(rack.deck?.order.serial).toBe(2);
});

test("a copy that is slow to start does so in silence, between two fades", () => {
  const { rack, reports, load, play } = playingRack();
  load(2, false);
  const before: number[] = [];
  while (reports.length < 2) before.push(...play(1));
  expect(new Set(before.slice(-2000))).toEqual(new Set([0]));
  const whole = [...before, ...play()];
  expect(steepest(whole)).toBeLessThan(0.001);
  expect([whole.at(-1), rack.deck?.order.serial]).toEqual([0.5, 2]);
});

test("swaps in quick succession make no click", () => {
  const { load, play } = playingRack();
  const whole = [5, 27, 30, 3, 40, 100].flatMap((blocks, index) => {
    load(index + 2, index % 3 !== 2);
    return play(blocks);
  });
  expect(steepest(whole)).toBeLessThan(0.001);
  expect(whole.at(-1)).toBeCloseTo(0.5, 6);
});

test("a trap with nothing to fall back on dies away, and names its line", () => {
  const { rack, reports, play } = playingRack();
  rack.setParam(paramId("level"), 0.9);
  const whole = play();
  expect(steepest(whole)).toBeLessThan(0.002);
  expect(whole.at(-1)).toBe(0);
  const text = expect.stringContaining("src/plugin.ts:8: too high");
  expect(reports.at(-1)).toEqual({ type: "fault", serial: 1, text, fallback: undefined });
});
