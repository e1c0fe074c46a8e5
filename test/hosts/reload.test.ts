// A shell's editor through a reload, on a real X server.
import { readdirSync, readFileSync } from "node:fs";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { writeAtomically } from "../../cli/support/files.js";
import { LOGIC } from "../dev/stamp.js";
import { Host, idOf } from "../wrappers/host.js";
import { Display, difference, PATIENTLY } from "./editor-display.js";
import { editsUntil, findControls, project, screenshot } from "./editor-fixture.js";

const display = new Display();
const builds = {};
const shells = {};

beforeAll(async () => {
  const source = project.read("src/plugin.ts");
  project.edit("src/plugin.ts", "20, canvas.accent", "8, canvas.accent");
  await project.build("--shell", "--clap");
  builds.before = readFileSync(project.path(LOGIC));
  project.write({ "src/plugin.ts": source });
  for (const { format, path } of await project.build("--shell", "--clap", "--vst3")) shells[format] = path;
  builds.after = readFileSync(project.path(LOGIC));
});
afterAll(() => display.stop());

test.for(["clap", "vst3"])(
  "%s: an open editor becomes the new build's, in the same window",
  async (format, context) => {
    await display.start(context);
    writeAtomically(project.path(LOGIC), builds.before);
    const host = await Host.start(shells[format], { env: { ...project.env, ...display.env } });
    onTestFinished(() => host.close());
    const plugin = await (await host.create()).activate();
    const editor = plugin.editor();
    const { parent } = await editor.open();
    const windows = await display.children(parent);
    const { knob } = await findControls();
    const expected = await screenshot(1.5);
    const differenceNow = async () => {
      await plugin.process({ frames: 2048 });
      await editor.run();
      return difference(await display.capture(parent), expected);
    };

    // The reload comes in the middle of a drag, which it ends.
    await display.act(`mousemove ${knob.x} ${knob.y} mousedown 1 mousemove ${knob.x} ${knob.y - 50}`);
    await editsUntil(editor, "param");
    writeAtomically(project.path(LOGIC), builds.after);
    await editsUntil(editor, "gestureEnd");
    await display.act("mouseup 1 mousemove 1500 1100");
    await expect.poll(differenceNow, PATIENTLY).toBe(0);
    expect(await display.children(parent)).toEqual(windows);
    await expect.poll(() => readdirSync(project.path(`${LOGIC}-copies`)), PATIENTLY).toHaveLength(1);

    await display.act(`mousemove ${knob.x} ${knob.y} mousedown 1 mousemove ${knob.x} ${knob.y + 100} mouseup 1`);
    const edits = await editsUntil(editor, "gestureEnd");
    expect(edits.at(-2)).toMatchObject({ kind: "param", id: idOf("level"), value: expect.closeTo(0.5, 6) });
    await editor.close();
  },
);
