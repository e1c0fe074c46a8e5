// The editor inside a host's window, on a real X server with real input, in both formats.
import { readdirSync, readFileSync } from "node:fs";
import { execa } from "execa";
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { packagePath } from "../../cli/support/package-root.js";
import { type Bundle, pluginProject } from "../support/index.js";
import { type Editor, Host, idOf, param } from "../wrappers/host.js";
import { missingPackage } from "./availability.js";
import { Display, difference, PATIENTLY, type Picture, rightOf } from "./editor-display.js";
import { editsUntil, findControls, gainOf, project, screenshot } from "./editor-fixture.js";

type Format = "clap" | "vst3";
type Point = { x: number; y: number };

const display = new Display();
const id = idOf("level");
const begin = { kind: "gestureBegin", id };
const end = { kind: "gestureEnd", id };
const value = (plain: number) => ({ kind: "param", id, value: expect.closeTo(plain, 6) });
const moveTo = ({ x, y }: Point, up = 0) => `mousemove ${x} ${y - up}`;
const AWAY = "mousemove 1270 790";

let bundles: Bundle[];
let controls: Awaited<ReturnType<typeof findControls>>;

beforeAll(async () => {
  bundles = await project.build("--clap", "--vst3");
  controls = await findControls();
});
beforeEach(async (context) => {
  await display.start(context);
  await display.act(`mouseup 1 ${AWAY}`);
});
afterAll(() => display.stop());

const pathOf = (format: Format) => bundles.find((bundle) => bundle.format === format)?.path ?? "";

async function start(format: Format, options: Parameters<Host["create"]>[0] = {}, env: object = display.env) {
  const host = await Host.start(pathOf(format), { env: { ...project.env, ...env } });
  onTestFinished(() => host.close());
  const plugin = await (await host.create(options)).activate();
  return { host, plugin, editor: plugin.editor() };
}

/** With no window manager, the host's window is at the top left of the screen. */
async function open(format: Format, options?: Parameters<Host["create"]>[0]) {
  const started = await start(format, options);
  return { ...started, window: await started.editor.open() };
}

async function expectToShow(editor: Editor, window: number, picture: Picture): Promise<void> {
  const compare = async () => (await editor.run()) && difference(await display.capture(window), picture);
  await expect.poll(compare, PATIENTLY).toBe(0);
}

async function untilFocused(editor: Editor, parent: number): Promise<void> {
  const [child] = await display.children(parent);
  const focus = async () => (await editor.run()) && Number(await display.run("xdotool", "getwindowfocus", "-f"));
  await expect.poll(focus, PATIENTLY).toBe(child);
}

describe.for<Format>(["clap", "vst3"])("%s", (format) => {
  test("a drag changes the parameter and the sound, inside one gesture", async () => {
    const { plugin, editor } = await open(format);
    await display.act(`${moveTo(controls.knob)} mousedown 1 ${moveTo(controls.knob, 20)}`);
    expect(await editsUntil(editor, "param")).toMatchObject([begin, value(1.2)]);
    expect(await gainOf(plugin)).toBeCloseTo(1.2);

    await display.act(`${moveTo(controls.knob, 50)} mouseup 1`);
    expect(await editsUntil(editor, "gestureEnd")).toMatchObject([value(1.5), end]);
    expect([await plugin.get("level"), await gainOf(plugin)]).toEqual([expect.closeTo(1.5), expect.closeTo(1.5)]);
    await plugin.idle();
  });

  test("a value can be typed, and other keys reach the host", async () => {
    const { plugin, editor, window } = await open(format);
    await display.act(`windowfocus --sync ${window.parent} ${moveTo(controls.valueText)} click 1`);
    await untilFocused(editor, window.parent);
    await display.run("xdotool", "type", "0.79");
    await display.act("key BackSpace KP_5 KP_Enter");
    expect(await editsUntil(editor, "gestureEnd")).toMatchObject([begin, value(0.75), end]);
    expect(await gainOf(plugin)).toBeCloseTo(0.75);
    expect((await editor.run()).passedKeys).toBe(0);

    await display.act("key space");
    await expect.poll(async () => (await editor.run()).passedKeys, PATIENTLY).toBe(1);
  });

  test("it shows the pixels of `truce screenshot`, and follows automation", async () => {
    const { plugin, editor, window } = await open(format);
    await expectToShow(editor, window.parent, await screenshot(1));
    await gainOf(plugin, [param("level", 0.5)]);
    await expectToShow(editor, window.parent, await screenshot(0.5));
    expect((await editor.run()).events).toEqual([]);
  });

  test("a preset changes the sound and marks the song as changed, with no gesture", async () => {
    const { plugin, editor, window } = await open(format);
    await display.act(`${moveTo(controls.presets)} click 1`);
    await untilFocused(editor, window.parent);
    await display.act("key End Return");
    const edits: unknown[] = [];
    const level = async () => edits.push(...(await editor.run()).events) >= 0 && plugin.get("level");
    await expect.poll(level, PATIENTLY).toBe(0.25);
    expect([edits, await plugin.idle()]).toMatchObject([[], { valueRescans: 1, dirtyMarks: 1 }]);
    expect(await gainOf(plugin)).toBe(0.25);
  });

  test("the host can resize it, announced or not, and it opens again at that size", async () => {
    const { editor, window } = await open(format);
    const { width, height } = controls.size;
    const doubled = { width: 2 * width, height: 2 * height };
    expect(window).toMatchObject({ width, height, resizable: true });
    // CLAP fits inside the offer, and VST3 takes the nearest.
    expect(await editor.resize(2.5 * width, { clap: 2, vst3: 1.5 }[format] * height)).toMatchObject(doubled);
    await expectToShow(editor, window.parent, await screenshot(1, 2));

    await editor.close();
    const again = await editor.open();
    expect(again).toMatchObject(doubled);
    await editor.resize(width, height, { unannounced: true });
    await expectToShow(editor, again.parent, await screenshot(1));
    expect((await editor.scale(1)).resizeRequests).toBe(0);
  });

  test("the scale may come before it opens or after, when the host may refuse more room", async () => {
    const { editor } = await start(format);
    const early = await editor.open({ scale: 2 });
    expect(early).toMatchObject({ width: 2 * controls.size.width, resizeRequests: 0 });
    await display.act(
      `mousemove ${2 * controls.knob.x} ${2 * controls.knob.y} mousedown 1 mousemove_relative 0 40 mouseup 1 ${AWAY}`,
    );
    expect((await editsUntil(editor, "gestureEnd")).at(-2)).toMatchObject(value(0.8));
    await editor.close();

    const late = await open(format);
    expect(await late.editor.scale(2)).toMatchObject({ width: 2 * controls.size.width, resizeRequests: 1 });
    await expectToShow(late.editor, late.window.parent, await screenshot(1, 2));

    const refused = await open(format, { fixedWindows: true });
    expect(await refused.editor.scale(2)).toMatchObject(controls.size);
    await expectToShow(refused.editor, refused.window.parent, await screenshot(1));
  });

  test("closing it in the middle of a drag ends the gesture", async () => {
    const { editor } = await open(format);
    await display.act(`${moveTo(controls.knob)} mousedown 1 ${moveTo(controls.knob, 20)}`);
    await editsUntil(editor, "param");
    await editor.close({ abruptly: true });
    expect((await editor.run()).events).toMatchObject([end]);
  });

  test("the host may destroy its window first, or the plugin with the editor still open", async () => {
    const { host, plugin, editor } = await open(format);
    await editor.destroyParent();
    expect(await gainOf(plugin, [param("level", 0.5)])).toBe(0.5);
    await editor.run({ frames: 3 });
    await editor.close();

    await expectToShow(editor, (await editor.open()).parent, await screenshot(0.5));
    expect(await plugin.destroy()).toBe(true);
    expect([await display.children("root"), host.stderr]).toEqual([[], ""]);
  });

  test("it opens while the plugin plays, and opening and closing 200 times leaks nothing", async () => {
    const { host, plugin, editor } = await start(format);
    const status = (field: string) =>
      Number(new RegExp(`${field}:\\s+(\\d+)`).exec(readFileSync(`/proc/${host.pid}/status`, "utf8"))?.[1]);
    async function cycle(times: number) {
      for (let time = 0; time < times; time++) {
        await editor.open();
        await editor.run();
        await editor.close({ abruptly: time % 2 === 1 });
      }
      const descriptors = readdirSync(`/proc/${host.pid}/fd`).length;
      return { descriptors, threads: status("Threads"), reserved: status("VmSize"), used: status("RssAnon") };
    }
    const { outputs } = await plugin.whileProcessing({ inputs: [[1], [1]] }, async () => void (await cycle(10)));
    expect(outputs[0]?.[0]).toBe(1);

    // The server frees all that a connection made when it closes, so the descriptors count for its resources too.
    const [before, after] = [await cycle(10), await cycle(200)];
    expect([after.descriptors, after.threads]).toEqual([before.descriptors, before.threads]);
    expect(await display.children("root")).toEqual([]);
    // In KB, and so less than one for each time.
    expect(after.reserved - before.reserved).toBeLessThan(200);
    expect(after.used - before.used).toBeLessThan(200);
  });

  test("a fault in draw() is logged, and the sound and the controls go on", async () => {
    const { host, plugin, editor } = await open(format);
    await plugin.set("trouble", 1);
    await expect.poll(async () => (await editor.run()) && host.stderr, PATIENTLY).toContain("src/plugin.ts");
    expect(await gainOf(plugin)).toBe(1);
    await display.act(`${moveTo(controls.knob)} mousedown 1 ${moveTo(controls.knob, 50)} mouseup 1`);
    await editsUntil(editor, "gestureEnd");
    expect(await gainOf(plugin)).toBeCloseTo(1.5);
  });

  test("with no display, or no timer from the host, it refuses to open and plays on", async () => {
    for (const { plugin, editor } of [
      await start(format, {}, { DISPLAY: undefined }),
      await start(format, { noRunLoop: true }),
    ]) {
      expect((await editor.tryToOpen()).ok).toBe(false);
      expect(await gainOf(plugin)).toBe(1);
    }
    expect(await display.children("root")).toEqual([]);
  });
});

test("a CLAP host that is slow to take edits, or has no room for them, still gets the last value in a gesture", async () => {
  const { plugin, editor } = await open("clap");
  const drag = (up: number) => `${moveTo(controls.knob, up)} mousedown 1 ${moveTo(controls.knob, up + 10)} mouseup 1`;
  await display.act(`${drag(0)} ${drag(-8)} ${drag(4)}`);
  await expect
    .poll(async () => (await editor.run({ noFlush: true })) && plugin.get("level"), PATIENTLY)
    .toBeCloseTo(1.3);
  await editor.close();
  expect((await plugin.process({ frames: 64, fullOutputLists: true })).events).toEqual([]);
  expect((await plugin.process({ frames: 64 })).events).toMatchObject([begin, value(1.3), end]);
  expect((await plugin.process({ frames: 64 })).events).toEqual([]);
});

test("CLAP's size fits inside whatever is offered, nearly fills it, and then holds", async () => {
  const { editor } = await open("clap");
  for (let step = 0; step < 24; step++) {
    const [width, height] = [300 + 17 * step, 500 - 15 * step];
    const size = await editor.resize(width, height);
    expect([0, 1, 2]).toContain(Math.min(width - size.width, height - size.height));
    expect(await editor.resize(size.width, size.height)).toEqual(size);
  }
});

test("a VST3 host can pass keys on, and gets back those that the editor has no use for", async () => {
  const { editor, window } = await open("vst3");
  const [SPACE, ENTER, NUMPAD_0, DECIMAL] = [7, 19, 24, 38];
  expect(await editor.pressKey({ character: 32, code: SPACE })).toBe(false);
  await display.act(`${moveTo(controls.valueText)} click 1`);
  await untilFocused(editor, window.parent);
  for (const key of [{ code: NUMPAD_0 }, { code: DECIMAL }, { character: "4".charCodeAt(0) }, { code: ENTER }]) {
    expect(await editor.pressKey(key)).toBe(true);
  }
  expect((await editor.run()).events).toMatchObject([begin, value(0.4), end]);
});

test("two VST3 views of one plugin follow each other", async () => {
  const { plugin, editor, window } = await open("vst3");
  await display.act(`windowmove --sync ${window.parent} 800 0`);
  await plugin.editor(1).open();
  await display.act(`${moveTo(controls.knob)} mousedown 1 ${moveTo(controls.knob, -50)} mouseup 1`);
  await editsUntil(editor, "gestureEnd");
  await plugin.editor(1).close();
  await expectToShow(editor, window.parent, await screenshot(0.5));
});

test("pedalboard, a JUCE host, shows the editor and hears a drag", async (context) => {
  // On a bare X server, pedalboard ends with X errors of its own.
  const desktop = await new Display().start(context);
  onTestFinished(() => desktop.stop());
  await desktop.startDesktop(context);
  await desktop.act(AWAY);
  const python = process.env.TRUCE_TEST_PYTHON ?? "python3";
  // Python still finds the packages that the user installed for themselves.
  const userBase = await execa(python, ["-m", "site", "--user-base"], { reject: false });
  const env = { ...project.env, ...desktop.env, PYTHONUSERBASE: userBase.stdout };
  if ((await execa(python, ["-c", "import pedalboard"], { env, reject: false })).failed) {
    missingPackage(context, "pedalboard", `Run: ${python} -m pip install pedalboard`);
  }
  const session = execa(python, [packagePath("test", "hosts", "pedalboard_editor.py"), pathOf("vst3")], {
    env,
    reject: false,
  });
  onTestFinished(() => void session.stdin.end());

  const { x, y } = await desktop.find(await screenshot(1));
  const knob = { x: x + controls.knob.x, y: y + controls.knob.y };
  await desktop.act(`${moveTo(knob)} mousedown 1 ${moveTo(knob, -50)} mouseup 1`);
  // The pointer lights the knob, so this goes by the canvas.
  await desktop.find(rightOf(2 * controls.knob.x, await screenshot(0.5)));
  session.stdin.end();
  const { exitCode, stdout, stderr } = await session;
  expect([exitCode, Number(stdout)], stderr).toEqual([0, expect.closeTo(0.5)]);
});

test("a headless plugin offers no editor", async () => {
  const source = project
    .read("src/plugin.ts")
    .replace("knob, ", "headless, knob, ")
    .replace(/return grid.*/, "return headless();");
  for (const { path } of await pluginProject(source.replace(/ {2}draw\([^}]*\}/, "")).build("--clap", "--vst3")) {
    const tryToOpen = async (host: Host) => (await host.create()).editor().tryToOpen();
    expect(await Host.with(path, tryToOpen, { env: display.env })).toEqual({ offered: false, ok: false });
  }
});
