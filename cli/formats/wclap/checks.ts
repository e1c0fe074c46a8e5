// What any well-formed WCLAP gets right. A check throws what is wrong, and so does a trap in the module.
import type { WclapEvent } from "./events.js";
import type { WclapPlugin } from "./plugin.js";

/** `create` gives a new instance in the one module, which is destroyed when the check ends. */
type Check = (create: () => WclapPlugin) => void;

const SMALLEST_NORMAL = 2 ** -126;
/** Notes from both ends of the keyboard, with a controller and a bend. */
const PHRASE = [
  [0x90, 60, 127],
  [0x90, 0, 90],
  [0x90, 127, 40],
  [0xb0, 1, 100],
  [0xe0, 127, 127],
  [0x80, 60, 0],
  [0x80, 0, 0],
  [0x80, 127, 0],
];

function demand(condition: unknown, problem: string): asserts condition {
  if (!condition) throw new Error(problem);
}

/** From 0 up to 1, and the same on every run. */
const scattered = (n: number): number => (Math.imul(n + 1, 0x9e3779b1) >>> 8) / 2 ** 24;

/** Sets each parameter to a position from 0 to 1 along its range. */
function changes({ params }: WclapPlugin, position: (index: number) => number): WclapEvent[] {
  return params
    .filter(({ isOrdinary }) => isOrdinary)
    .map(({ id, min, max }, index) => ({ at: 0, id, value: min + position(index) * (max - min) }));
}

/** Noise and notes, then as much silence, in which feedback decays towards subnormals. */
function play(plugin: WclapPlugin, frames: number, first: WclapEvent[] = []): void {
  const noise = Float32Array.from({ length: 2 * frames }, (_, i) => (i < frames ? 2 * scattered(i * i) - 1 : 0));
  const inputs = plugin.buses.inputs.flatMap((width) => Array<Float32Array>(width).fill(noise));
  const phrase = PHRASE.map((bytes, i) => ({ at: Math.floor((i * frames) / PHRASE.length), bytes }));
  const { outputs } = plugin.play({ frames: noise.length, inputs, events: [...first, ...phrase], tempo: 133 });
  for (const [channel, samples] of outputs.entries()) {
    const frame = samples.findIndex((x) => !Number.isFinite(x) || (x !== 0 && Math.abs(x) < SMALLEST_NORMAL));
    demand(frame < 0, `frame ${frame} of output channel ${channel} is unwritten, not finite or subnormal`);
  }
}

const active = (plugin: WclapPlugin): WclapPlugin => plugin.activate(48000, 256);

export const CHECKS: Record<string, Check> = {
  lifecycle(create) {
    const plugin = create();
    demand(!plugin.extension("gui"), "it offers a native window");
    for (const round of [1, 2, 3]) {
      play(plugin.activate(44100 * round, 64 * round), 256);
      plugin.reset();
      play(plugin, 256);
    }
  },

  "many-instances"(create) {
    for (const plugin of [1, 2, 3].map(() => active(create()))) play(plugin, 256);
  },

  "parameter-defaults"(create) {
    const plugin = create();
    for (const { id, name, initial } of plugin.params)
      demand(plugin.get(id) === initial, `${name} starts at ${plugin.get(id)}, but its default is ${initial}`);
  },

  "parameter-text"(create) {
    const plugin = create();
    for (const { id, name, min, max, initial } of plugin.params) {
      for (const value of [min, initial, max]) {
        const text = plugin.format(id, value);
        demand(text !== undefined, `${name} has no text for ${value}`);
        const parsed = plugin.parse(id, text);
        demand(
          !Number.isNaN(parsed) && plugin.format(id, parsed) === text,
          `${name} cannot read its own text "${text}"`,
        );
      }
    }
  },

  "finite-output"(create) {
    const plugin = active(create());
    for (const position of [() => 0, () => 1, scattered]) play(plugin, 4096, changes(plugin, position));
  },

  "sample-rates"(create) {
    const plugin = create();
    play(plugin.activate(1234.5678, 1), 64);
    play(plugin.activate(192000, 16384), 16384);
  },

  "state-round-trip"(create) {
    const [original, copy] = [active(create()), create()];
    play(original, 256, changes(original, scattered));
    const state = original.save();
    demand(copy.load(state), "it refused its own state");
    demand(copy.save().equals(state), "a new instance that loads the state saves another");
  },

  "damaged-state"(create) {
    const plugin = active(create());
    const other = plugin.save();
    play(plugin, 256, changes(plugin, scattered));
    const before = plugin.save();
    for (const size of [0, other.length >> 1, other.length - 1])
      demand(!plugin.load(other.subarray(0, size)), `it accepted a state cut to ${size} of its ${other.length} bytes`);
    demand(plugin.save().equals(before), "a state that it refused still changed it");
  },
};
