import { KEYS } from "../../cli/host/editor/input.js";
import { denormalise } from "../../cli/host/params.js";
import { digest } from "../../cli/support/digest.js";
import { Bench, centre, items, menu } from "./bench.js";
import { everything, SAMPLE_DRAWING } from "./fixtures.js";

const KEY_NAMES = [...Object.keys(KEYS), ..."5.é日😀 a"];
const ODD_WORDS = [0x7fc00000, 0x7f800000, 0xff800000, 0x7f000000, 0xffffffff, 0x47000000, 1, 9];

/** Not the compiler tests' own, whose module takes seconds to load. */
export function random(seed: number): () => number {
  let count = 0;
  return () => Number.parseInt(digest(`${seed} ${count++}`).slice(0, 8), 16) / 2 ** 32;
}

/** The sample with some words spoilt, and perhaps cut short. */
export function damagedDrawing(next: () => number): Uint8Array {
  const words = new Uint32Array(SAMPLE_DRAWING.slice().buffer);
  const pick = (count) => Math.floor(next() * count);
  for (let n = 0; n < 3; n++) words[pick(words.length)] = ODD_WORDS[pick(ODD_WORDS.length)];
  return new Uint8Array(words.buffer, 0, next() < 0.3 ? pick(words.byteLength) : words.byteLength);
}

/** A user who does anything at all, while the host automates. `check` runs after every tenth action. */
export function monkeyAround(seed: number, scale: number, actions: number, check = (_bench: Bench) => {}): Bench {
  const next = random(seed);
  const pick = (list) => list[Math.floor(next() * list.length)];
  const rows = [
    { text: "Folder", kind: "folder" },
    { text: "Head", kind: "heading" },
    ...items(..."abcdefghijklmnopqrst"),
  ];
  const busy = () =>
    menu("Título", rows, {
      choose: () => pick(["close", "refresh", "askText"]),
      enter: () => pick(["close", "askText"]),
    });
  const bench = new Bench(everything(), { scale, presets: busy(), settings: busy(), file: busy() });
  const { widgets, header } = bench.layout;
  const places = [...widgets, ...Object.values(header)].map(centre);
  places.push(bench.textOf("Knob"), bench.textOf("Pad", 1));
  let point = places[0];
  const nudge = () => {
    point = { x: point.x + (next() - 0.5) * 70, y: point.y + (next() - 0.4) * 70 };
    bench.send("move", point, { modifiers: pick([0, 0, 1]) });
  };
  const moves = [
    nudge,
    nudge,
    () => {
      point = pick(places);
      bench.click(point, { pause: pick([50, 1000]) });
    },
    () => bench.send("down", point),
    () => bench.send("up", point),
    () => bench.send(pick(["leave", "lost", "wheel", "wheel"]), point, { amount: (next() - 0.5) * 6 }),
    () => bench.keys(pick(KEY_NAMES), pick(KEY_NAMES)),
    () => {
      const index = Math.floor(next() * bench.params.length);
      bench.set(index, denormalise(bench.params[index], next()));
    },
    () => bench.show(pick([SAMPLE_DRAWING, undefined, damagedDrawing(next)])),
    () => Object.assign(pick(bench.menus), { title: pick(["", "Other", "long ".repeat(90)]), isProblem: next() < 0.3 }),
  ];
  for (let action = 1; action <= actions; action++) {
    pick(moves)();
    bench.paint();
    if (action % 10 === 0) check(bench);
  }
  bench.send("lost");
  return bench;
}
