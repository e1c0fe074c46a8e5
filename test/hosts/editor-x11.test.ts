// wrappers/window/ on a real X server, with real input.
import { afterAll, beforeAll, beforeEach, expect, onTestFinished, test } from "vitest";
import { Display, difference, PATIENTLY } from "./editor-display.js";
import { buildProbe, pattern, startProbe } from "./editor-probe.js";

const display = new Display();
let program: string;

beforeAll(async () => {
  program = await buildProbe();
});
beforeEach(async (context) => {
  await display.start(context);
  await display.act("mousemove 1270 790");
});
afterAll(() => display.stop());

async function openProbe(width = 300, height = 200, on = display) {
  const probe = startProbe([program], on.env);
  return { ...probe, ...(await probe.open(width, height)) };
}

const shows = (window: number, width: number, height: number, on = display) =>
  expect.poll(async () => difference(await on.capture(window), pattern(width, height)), PATIENTLY);

test("shows its pixels, and again when it is uncovered while the host is busy", async () => {
  const { parent, child, send } = await openProbe(901, 333);
  await shows(parent, 901, 333).toBe(0);
  await display.act(`windowunmap --sync ${parent} windowmap --sync ${parent}`);
  await shows(parent, 901, 333).toBe(0);

  const embedding = () => display.run("xprop", "-id", child, "-f", "_XEMBED_INFO", "32c", "_XEMBED_INFO");
  expect(await embedding()).toMatch(/= 0, 1$/);
  await send("v 0");
  expect(await embedding()).toMatch(/= 0, 0$/);
  expect(new Set((await display.capture(parent)).pixels)).toEqual(new Set([0]));
  expect(await display.run("xprop", "-id", parent, "_NET_WM_NAME")).toContain('"Sonde é 音"');
});

test.for([
  [16, 8],
  [30, 1],
] as const)("shows them on a screen of %i bits", async ([depth, tolerance], context) => {
  const other = await new Display(depth).start(context);
  onTestFinished(() => other.stop());
  const { parent } = await openProbe(301, 250, other);
  await shows(parent, 301, 250, other).toBeLessThanOrEqual(tolerance);
});

test("a drag goes on outside the window, and other buttons do nothing", async () => {
  const { until } = await openProbe();
  await display.act("mousemove 20 30 click 3 click 4 click 5 mousedown 1 keydown shift mousemove 700 35");
  await display.act("keyup shift mouseup 1");
  expect((await until("child leave")).filter((item) => item.startsWith("child"))).toEqual([
    "child move 20,30",
    "child wheel 1",
    "child wheel -1",
    "child down 20,30",
    "child move 700,35 +1",
    "child up 700,35",
    "child leave",
  ]);
});

test("a drag ends when the window is hidden", async () => {
  const { parent, until } = await openProbe();
  await display.act(`mousemove 20 30 mousedown 1 windowunmap --sync ${parent} mouseup 1`);
  expect(await until("child lost")).toContain("child down 20,30");
});

// By key code, so that it is our reading of the layout and not xdotool's. 50 is Shift, 77 Num Lock and 108 AltGr.
// A name makes xdotool switch to the layout that has it.
test.for([
  [
    "us",
    "38 50+38 50+10 20 60 22 23 50+23 36 119 113 114 111 116 110 115",
    "aA!-.<8><9><9><d><7f><110000><110001><110002><110003><110004><110005>",
  ],
  ["us", "87 77 87 90 91 82 104 77 66 38 10 66", "<110005>10.-<d>A1"],
  ["fr", "11 50+11 108+26 34 26 34 50+26", "é2€êÊ"],
  ["pl", "108+38 108+50+46", "ąŁ"],
  ["us,ru", "38 Cyrillic_ef Cyrillic_EF 38", "aфФa"],
] as const)("types in the layout %s: %s", async ([layout, codes, text]) => {
  // The server gives xdotool's keyboard the layout only once it has been used.
  await display.act("key 50");
  await display.run("setxkbmap", "-layout", layout);
  onTestFinished(async () => void (await display.run("setxkbmap", "-layout", "us")));
  const { send, typed } = await openProbe();
  await send("k 1");
  const strokes = codes.split(" ").map((stroke) => {
    const keys = stroke.split("+");
    return [...keys.map((key) => `keydown ${key}`), ...keys.reverse().map((key) => `keyup ${key}`)].join(" ");
  });
  await display.act(`${strokes.join(" ")} key Escape`.replaceAll(/(key\w*) /g, "$1 --delay 0 "));
  expect(await typed()).toBe(text);
});

test("has the keyboard only while it claims it, and passes on the keys that it has no use for", async () => {
  const { parent, child, send, until } = await openProbe();
  const focus = async () => Number(await display.run("xdotool", "getwindowfocus", "-f"));
  await display.act(`windowfocus --sync ${parent} mousemove 20 30 key a key space`);
  const keys = (await until("parent key 32")).filter((item) => item.includes("key"));
  expect(keys).toEqual(["child key 97", "child key 32", "parent key 32"]);

  await send("k 1");
  await expect.poll(focus, PATIENTLY).toBe(child);
  await send("k 0");
  await expect.poll(focus, PATIENTLY).toBe(parent);

  await send("k 1");
  await expect.poll(focus, PATIENTLY).toBe(child);
  await display.act("key b");
  expect(await until("child key 98")).not.toContain("child lost");
  await display.act(`windowfocus --sync ${parent}`);
  await until("child lost");
});

test("follows a parent that is resized unannounced, but not one that only moves", async () => {
  const { parent, send, until } = await openProbe();
  await display.act(`windowsize ${parent} 420 310`);
  await until("child size 420,310");
  await shows(parent, 420, 310).toBe(0);

  await send("c 100 80");
  await display.act(`windowmove --sync ${parent} 5 5 mousemove 15 15`);
  expect((await until("child move 10,10")).filter((item) => item.includes("size"))).toEqual(["child size 100,80"]);
});

test("outlives its parent", async () => {
  const { send } = await openProbe();
  await send("k 1");
  await send("d");
  for (const line of ["c 50 50", "v 0", "v 1", "k 0"]) await send(line);
  expect(await display.children("root")).toEqual([]);
});

test("outlives the X server", async (context) => {
  const other = await new Display().start(context);
  const { send, until } = await openProbe(300, 200, other);
  await other.stop();
  expect(await until("parent closing")).not.toContain("child size 50,50");
  for (const line of ["c 50 50", "k 1", "v 0"]) await send(line);
});

test("can be closed from inside its own listener", async () => {
  const { parent, send, until } = await openProbe();
  await send("x");
  await display.act("mousemove 20 30 click 1 click 4");
  expect((await until("child down 20,30")).filter((item) => item.startsWith("child")).at(-1)).toBe("child down 20,30");
  expect(await display.children(parent)).toEqual([]);
});

test("takes the scale from Xft.dpi", async () => {
  const { send } = startProbe([program], display.env);
  const scaleWith = async (resources: string) => {
    await display.run("xprop", "-root", "-f", "RESOURCE_MANAGER", "8s", "-set", "RESOURCE_MANAGER", resources);
    return send("s");
  };
  expect(await scaleWith("Other.Xft.dpi:\t300\nXft.antialias:\t1\nXft.dpi:\t144.0\n")).toEqual(["scale 1.5"]);
  for (const text of ["Xft.dpi:", "Xft.dpi: -1", "Xft.dpi: 99999", ""])
    expect(await scaleWith(text)).toEqual(["scale 1"]);
});

test("does not open with no display", async () => {
  const { send } = startProbe([program], { DISPLAY: undefined });
  expect([await send("o 300 200"), await send("s")]).toEqual([[], ["scale 1"]]);
});
