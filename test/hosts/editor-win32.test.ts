// The Win32 window, and the editor in it, under wine on a real X server.
import { afterAll, beforeEach, expect, test } from "vitest";
import { truceHost } from "../support/index.js";
import { Host, idOf } from "../wrappers/host.js";
import { Display } from "./editor-display.js";
import { editsUntil, findControls, gainOf, project, screenshot } from "./editor-fixture.js";
import { buildProbe, pattern, startProbe } from "./editor-probe.js";
import { Wine } from "./shipping-tools.js";

const display = new Display();
const wine = new Wine(display.env);
const env = () => ({ ...wine.env, ...display.env });

beforeEach(async (context) => {
  await display.start(context);
  await wine.start(context);
  await display.act("mousemove 1270 790");
});
afterAll(async () => {
  await wine.stop();
  await display.stop();
});

test("the window shows its pixels, takes the pointer and the keys, resizes, and outlives its parent", async () => {
  const { send, until, open, typed } = startProbe([wine.program, await buildProbe("windows-x64")], env());
  await open(300, 200);
  const { x, y } = await display.find(pattern(300, 200), send);

  await display.act(`mousemove ${x + 20} ${y + 30} mousedown 1`);
  await until("child down 20,30");
  await display.act(`keydown shift mousemove ${x + 25} ${y + 35} keyup shift`);
  await until("child move 25,35 +1");
  await display.act(`mousemove ${x + 700} ${y + 35} mouseup 1`);
  await until("child up 700,35");
  await display.act(`mousemove ${x + 20} ${y + 30} click 5`);
  await until("child wheel -1");

  await send("k 1");
  await display.run("setxkbmap", "fr");
  await display.act("key a A eacute minus BackSpace Left Return Escape");
  expect(await typed()).toBe("aAé-<8><110000><d>");
  await send("k 0");
  await display.act("key b");
  expect(await until("parent key 98")).not.toContain("child key 98");

  await send("p 420 310");
  await send("c 420 310");
  await display.find(pattern(420, 310), send);

  await send("k 1");
  await send("d");
  for (const line of ["c 50 50", "v 0", "k 0"]) await send(line);
});

test.for(["clap", "vst3"] as const)(
  "the %s editor shows the same pixels, and a drag changes the sound",
  async (format) => {
    const [bundle, { knob }] = [await project.bundle(format, "--target", "windows-x64"), await findControls()];
    async function session(host: Host) {
      const plugin = await (await host.create()).activate();
      const editor = plugin.editor();
      // The window class goes with the last window, and has to come back.
      const other = await host.create();
      await other.editor().open();
      expect(await other.destroy()).toBe(true);

      await editor.open();
      const { x, y } = await display.find(await screenshot(1), () => editor.run());
      await display.act(`mousemove ${x + knob.x} ${y + knob.y} mousedown 1`);
      const edits = await editsUntil(editor, "gestureBegin");
      await display.act(`mousemove ${x + knob.x} ${y + knob.y + 50} mouseup 1 mousemove 1270 790`);
      edits.push(...(await editsUntil(editor, "gestureEnd")));
      const id = idOf("level");
      expect([edits[0], ...edits.slice(-2)]).toMatchObject([{ id }, { id, value: expect.closeTo(0.5) }, { id }]);
      expect(await gainOf(plugin)).toBeCloseTo(0.5);
      await display.find(await screenshot(0.5), () => editor.run());
    }
    await Host.with(bundle, session, { command: [wine.program, await truceHost("windows-x64")], env: env() });
  },
);
