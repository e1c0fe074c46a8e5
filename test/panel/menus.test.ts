import { expect, test } from "vitest";
import { Bench, centre, items, menu } from "./bench.js";
import { everything, INDEX, knobs } from "./fixtures.js";

const FILES = items(...Array.from({ length: 5000 }, (_, n) => `take ${n}.wav`));
/** From the middle of a field to that of the nth row below it. */
const toRow = (row: number) => 33 + 24 * row;

test("a dropdown's row is chosen by the pointer or the keys, as one gesture", () => {
  const bench = new Bench();
  bench.click(bench.at("Mode"));
  bench.click(bench.at("Mode", 0, toRow(2)));
  expect(bench.log).toEqual(["begin 5", "edit 5", "end 5"]);
  expect(bench.values[INDEX.mode]).toBe(2);
  bench.click(bench.at("Mode"));
  bench.keys("ArrowUp", "Enter");
  expect(bench.values[INDEX.mode]).toBe(1);
  bench.click(bench.at("Mode"));
  bench.keys("l", "Enter");
  expect(bench.values[INDEX.mode]).toBe(0);
});

test("a click outside a list closes it, and does nothing else", () => {
  const bench = new Bench();
  bench.click(bench.at("Mode"));
  bench.click(bench.at("Toggle"));
  expect([bench.log, bench.wantsKeys]).toEqual([[], false]);
});

test("a list of thousands opens on its checked row, and scrolls by keys, wheel and drag", () => {
  const rows = FILES.with(3000, { text: "current", kind: "checked" });
  const bench = new Bench(everything(), { presets: menu("Preset", rows) });
  const button = centre(bench.layout.header.presets);
  const first = { x: button.x, y: button.y + toRow(0) };
  const choose = (act) => {
    bench.click(button);
    act();
    return bench.log.pop();
  };
  expect(choose(() => bench.keys("ArrowDown", "Enter"))).toBe("choose 0 3001");
  expect(choose(() => bench.keys("End", "Enter"))).toBe("choose 0 4999");
  const wheel = () => {
    bench.keys("Home");
    bench.send("wheel", first, { amount: -5 });
    bench.click(first);
  };
  expect(choose(wheel)).toBe("choose 0 10");
  const drag = () => {
    bench.keys("Home");
    bench.send("down", { x: first.x, y: first.y + 72 });
    bench.send("move", first);
    bench.send("up", first);
    bench.click(first);
  };
  expect(choose(drag)).toBe("choose 0 3");
  expect(bench.log).toEqual([]);
});

test("headings cannot be chosen, and a folder's rows replace the list", () => {
  const file = menu("No file", [{ text: "Here", kind: "heading" }, ...items("drums")], {
    choose() {
      file.rows = FILES;
      return "refresh";
    },
  });
  const bench = new Bench(everything(), { file });
  bench.click(bench.at("File"));
  bench.keys("Home", "Enter", "End", "Enter");
  expect(bench.log).toEqual(["choose 2 1", "choose 2 4999"]);
});

test("a menu can ask for a name, and ask again", () => {
  const enter = (text) => (text === "taken" ? "askText" : "close");
  const bench = new Bench(knobs(1), { presets: menu("Init", items("Save"), { choose: () => "askText", enter }) });
  bench.click(centre(bench.layout.header.presets));
  bench.keys("ArrowDown", "Enter", ..."taken", "Enter", ..."Été 日", "Enter");
  expect(bench.log).toEqual(["choose 0 0", "enter 0 taken", "enter 0 Été 日"]);
  expect(bench.wantsKeys).toBe(false);
});

test("the presets and the settings are there only when the host has them", () => {
  const presets = menu("");
  const bench = new Bench(knobs(1), { presets });
  const { header } = bench.layout;
  bench.click(centre(header.presets));
  expect(bench.wantsKeys).toBe(false);
  presets.title = "Init";
  expect(bench.paint()).not.toEqual([]);
  bench.click(centre(header.presets));
  expect(bench.wantsKeys).toBe(true);

  const app = new Bench(knobs(1), { settings: menu("Audio", items("Device")) });
  app.click(centre(header.settings));
  app.keys("Home", "Enter");
  expect(app.log).toEqual(["choose 1 0"]);
});
