import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { placeWidgets } from "../../../cli/editor/layout.js";
import { floatWav } from "../../driver/wav-files.js";
import { PATIENTLY } from "../../preview/running.js";
import { pluginProject } from "../../support/index.js";
import { expectPeak, expectText, listen, newPage, peak, play, SAMPLE_RATE } from "./browser.js";

const NAME = `Steps <é> & "音" $1`;

// Its output is a number that tells which note is held.
const project = pluginProject(
  `import { AudioBuffer, EventType, EventList, FloatParam, floatParam, PluginLogic, ProcessContext, ProcessStatus,
  SoundFile, soundFile } from "truce-ts/plugin";
export default class Steps extends PluginLogic {
  level: FloatParam = floatParam({ id: "level", name: "Level", min: 0, max: 1, initial: 1 });
  offset: SoundFile = soundFile({ id: "offset", name: "Offset", resample: false });
  note: i32 = 0;
  process(buffer: AudioBuffer, events: EventList, context: ProcessContext): ProcessStatus {
    for (let i = 0; i < events.length; i++) {
      const event = events[i];
      if (event.type === EventType.NoteOn) this.note = event.note;
      if (event.type === EventType.NoteOff) this.note = 0;
    }
    let value = (f32(this.note) / 100) * this.level.value;
    if (this.offset.loaded) value += this.offset.channel(0)[0];
    if (context.transport.playing) value += f32(context.transport.tempo) / 1000;
    for (let i = 0; i < buffer.frames; i++) buffer.output(0)[i] = value;
    return ProcessStatus.KeepAlive;
  }
}`,
  { name: NAME, category: "instrument", files: { "presets/half.preset": 'name = "Half"\n[params]\nlevel = 0.5\n' } },
);

const SUB_PATH = "/some%20where/deep/";
const asked: string[] = [];
// As plain as a server gets: it knows only the types that every one does.
const server = createServer(async ({ url = "" }, response) => {
  asked.push(url);
  const file = url.slice(SUB_PATH.length) || "index.html";
  const type = { html: "text/html", js: "text/javascript", css: "text/css" }[file.split(".").at(-1)];
  const body = await readFile(join(project.path("target/web/probe"), file)).catch(() => undefined);
  response.writeHead(body ? 200 : 404, { "Content-Type": type ?? "application/octet-stream" }).end(body);
});
let url: string;

beforeAll(async () => {
  await project.json(["build", "--web"]);
  await once(server.listen(0, "127.0.0.1"), "listening");
  url = `http://127.0.0.1:${server.address().port}${SUB_PATH}`;
});
afterAll(() => void server.close());

test("the site plays from a sub-path, by both keyboards, MIDI and the transport", async (context) => {
  const page = await newPage(context);
  await page.addInitScript(() => {
    window.midi = { name: "Keys" };
    navigator.requestMIDIAccess = async () => ({ inputs: new Map([["1", window.midi]]) });
  });
  await play(page, url);
  expect(await page.title()).toBe(NAME);
  expect(project.read("target/web/probe/licences.txt")).toContain("SIL OPEN FONT LICENSE");

  await page.keyboard.down("KeyS");
  await expectPeak(page, 0.62);
  // The octave changes under a held key, which must still end its own note.
  await page.keyboard.press("KeyZ");
  await page.keyboard.up("KeyS");
  await expectPeak(page, 0);
  await page.getByRole("button", { name: "C♯2" }).hover();
  await page.mouse.down();
  await expectPeak(page, 0.37);
  await page.mouse.up();
  await expectPeak(page, 0);

  await page.getByLabel("Listen to MIDI devices").check();
  await page.locator("#midiChannel").selectOption("2");
  const send = (...data: number[]) => page.evaluate((bytes) => window.midi.onmidimessage({ data: bytes }), data);
  await send(0x91, 70, 100);
  await send(0x90, 20, 100);
  await expectPeak(page, 0.7);
  await page.getByLabel("Listen to MIDI devices").uncheck();
  await expectPeak(page, 0);

  await page.getByLabel("BPM").fill("333");
  await page.getByRole("button", { name: "Run the transport" }).click();
  await expectPeak(page, 0.333);
  await expectText(page, "position").not.toBe("1.1");
  expect(asked.filter((path) => !path.startsWith(SUB_PATH))).toEqual([]);
});

test("the editor turns knobs, loads files and keeps presets, which outlast a reload", async (context) => {
  const page = await newPage(context);
  await play(page, url);
  const layout = placeWidgets(JSON.parse(project.read("target/web/probe/plugin.json")).program.manifest.editor);
  const widget = (kind: string) => layout.widgets.find(({ info }) => info.kind === kind);
  const pointAt = async ({ x, y, width, height }, below = 0) => {
    const box = await page.locator("#editor").boundingBox();
    const zoom = box.width / layout.width;
    await page.mouse.move(box.x + (x + width / 2) * zoom, box.y + (y + height / 2 + below) * zoom);
  };
  const pick = async (control, ...keys: string[]) => {
    await pointAt(control);
    await page.mouse.down();
    await page.mouse.up();
    for (const key of [...keys, "Enter"]) await page.keyboard.press(key);
  };
  const expectLevel = async (level: number) => {
    await page.locator("#editor").blur();
    await page.keyboard.down("KeyA");
    await expectPeak(page, level);
    await page.keyboard.up("KeyA");
  };

  await pointAt(widget("knob"));
  await page.mouse.down();
  await pointAt(widget("knob"), 50);
  await page.mouse.up();
  await expectLevel(0.6 * 0.75);
  const colours = await page.locator("#editor").evaluate((canvas) => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return new Set(new Uint32Array(data.buffer)).size;
  });
  expect(colours).toBeGreaterThan(50);

  const chooser = page.waitForEvent("filechooser");
  await pick(widget("filePicker"), "Home");
  await (await chooser).setFiles({ name: "a.wav", mimeType: "audio/wav", buffer: floatWav([[0.1]], SAMPLE_RATE) });
  await expectPeak(page, 0.1);

  await pick(layout.header.presets, "Home");
  await page.keyboard.type("Mine as well\n");
  await expect.poll(() => page.locator("#preset").textContent(), PATIENTLY).toContain("Mine as well");
  expect(peak(await listen(page))).toBeCloseTo(0.1, 3);
  await pick(layout.header.presets, "Home", "ArrowDown");
  await expectLevel(0.3);

  await play(page, url);
  await expectLevel(0.3);
  await pick(layout.header.presets, "End");
  await expectLevel(0.55);
});
