// The app against a JACK server with no card, ALSA devices that are files, Xvfb and wine.
import { existsSync, readdirSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { dirname } from "node:path";
import { execa } from "execa";
import { NtExecutable, NtExecutableResource, Resource } from "resedit";
import { afterAll, beforeAll, expect, type TestContext, test, vi } from "vitest";
import { writeTree } from "../../cli/support/files.js";
import { packagePath } from "../../cli/support/package-root.js";
import { channelOf, Desk, FILE_CARD, ICO, OUTPUTS, PATIENCE, probeProject, rawFloats } from "../standalone/support.js";
import { missingPackage } from "./availability.js";
import { needPrograms, Wine } from "./shipping-tools.js";

const project = probeProject('windows_icon = "app.ico"');
project.write({ "app.ico": ICO });
const STORED_SETTINGS = readFileSync(packagePath("test/standalone/standalone-v1.conf"));
let app: string;
beforeAll(async () => {
  [{ binary: app }] = await project.build("--standalone");
});
const wine = new Wine();
afterAll(() => wine.stop());

/** Of the settings menu's first page. */
const ROWS = { hearInput: 2, bufferSize: 6, tempo: 7 };

const eventually = (check: () => unknown) => vi.waitFor(check, PATIENCE);

async function startJack(context: TestContext, desk: Desk, rate = 48000) {
  needPrograms(context, "jackd", "jack_wait");
  const name = String(desk.env.JACK_DEFAULT_SERVER);
  const server = desk.start("jackd", `-n ${name} --no-realtime --sync -d dummy -r ${rate} -p 1024`.split(" "));
  await eventually(async () => expect((await desk.run("jack_wait", ["--check"])).stdout).toBe("running"));
  return server;
}

/** A second of a port, as a set of 16-bit samples. */
async function recordJack(desk: Desk, port: string): Promise<Set<number>> {
  await desk.run("jack_rec", ["-f", "take.wav", "-d", "1", "-b", "16", "-B", "1000000", port]);
  const bytes = readFileSync(desk.path("take.wav")).subarray(44);
  return new Set(Array.from({ length: bytes.length / 2 }, (_, index) => bytes.readInt16LE(2 * index)));
}

/** A desk whose microphone holds 0.5 for a minute. */
function deskWithCard(): Desk {
  const desk = new Desk(FILE_CARD);
  desk.write({ "in.raw": Buffer.alloc(60 * 48000 * 8, rawFloats([0.5])) });
  return desk;
}

const hears = (desk: Desk, level: number) =>
  eventually(() => expect(channelOf(desk.path("out.raw"), 0, 2).slice(-4800)).toContain(level));

test("under JACK it plays what comes in, takes and sends MIDI, and outlives the server", async (context) => {
  const desk = new Desk(FILE_CARD);
  const server = await startJack(context, desk);
  desk.start("jack_metro", ["-n", "click", "-b", "600", "-D", "50", "-A", "0.8"]);
  await eventually(async () =>
    expect((await desk.run(app, ["--list-devices"])).stdout).toMatch(/JACK inputs:\n {2}system\n.*click/s),
  );
  const probe = desk.start(
    app,
    "--input click --input-enabled on --midi-input keys --midi-output midi-monitor".split(" "),
  );
  await probe.says(/MIDI input "keys" is not connected/);
  await probe.says(/Playing through system \(JACK\) at 48000 Hz, 1024 frames/);
  expect((await desk.run("jack_lsp", ["-c", "Probe:out_"])).stdout).toMatch(
    /out_1\n +system:playback_1\n.*out_2\n +system:playback_2/s,
  );

  const monitor = desk.start("stdbuf", ["-oL", "jack_midi_dump"]);
  desk.start("jack_midiseq", ["keys", "9600", "0", "64", "4800"]);
  await monitor.says(/90 4c 40/);
  expect(await recordJack(desk, "Probe:out_2")).toEqual(new Set([0, 0x4000]));
  expect(Math.max(...(await recordJack(desk, "Probe:out_1"))) / 0x8000).toBeCloseTo(0.4, 2);

  await server.stop();
  await probe.says(/No sound: the output "system" \(JACK\) has stopped/);
  await startJack(context, desk, 44100);
  await probe.says(/Playing through system \(JACK\) at 44100 Hz/);
  expect((await desk.run("jack_lsp", ["-c", "Probe:in_1"])).stdout).toBe("Probe:in_1");
  expect([(await probe.stop("SIGINT")).exitCode, desk.exists("out.raw")]).toEqual([0, false]);
});

test("under ALSA the input starts muted, and state and settings come back", async () => {
  const desk = deskWithCard();
  writeTree(desk.stored("standalone.conf"), { "": STORED_SETTINGS });
  const first = desk.start(app, ["--preset", "Quiet", "--buffer", "512"]);
  await first.says(/Playing through default \(ALSA\) at 44100 Hz, 512 frames\.\n.*no display.*\n.*input is muted/);
  await eventually(() => expect(channelOf(desk.path("out.raw"), 0, 2).length).toBeGreaterThan(8000));
  expect((await first.stop()).exitCode).toBe(0);
  expect(new Set(channelOf(desk.path("out.raw"), 0, 2))).toEqual(new Set([0]));

  const second = desk.start(app, ["--input-enabled", "on"]);
  await second.says(/at 44100 Hz, 128 frames/);
  await hears(desk, 0.125);
  expect(readFileSync(desk.stored("standalone.conf"))).toEqual(STORED_SETTINGS);
});

test.for([
  ["standalone.state", "TRUC", /state is damaged.*starts afresh/],
  ["standalone.conf", "version = 2\nbuffer = 64\n", /conf is damaged or from a later version/],
  ["standalone.conf", "\ufeffversion=1\r\nbuffer = many\r\n", /conf:2 is skipped: buffer must be a whole number/],
  ["standalone.conf", "version = 1\ninput-enabled = on\n", /conf:2 is not a setting/],
] as const)("with a %s of %j it plays, and keeps a copy", async ([name, text, message]) => {
  const desk = new Desk(FILE_CARD);
  writeTree(desk.stored(name), { "": text });
  const probe = desk.start(app);
  await probe.says(message);
  await probe.says(/at 48000 Hz, 256 frames.*input is muted/s);
  expect(readFileSync(desk.stored(`${name}.unread`), "utf8")).toBe(text);
});

test("a saved output that is missing gives way, one that a flag names does not, and none at all is an error", async () => {
  const desk = new Desk(FILE_CARD);
  writeTree(desk.stored("standalone.conf"), { "": "version = 1\noutput = Headset\n" });
  await desk.start(app).says(/chosen output cannot be used .*so the default plays.*Playing through default/s);
  const named = await desk.run(app, ["--output", "Headset"]);
  expect([named.exitCode, named.stderr]).toEqual([1, expect.stringContaining('"Headset" cannot be used')]);

  const bare = await new Desk().run(app);
  expect(bare.stderr).toMatch(/No sound: there is no audio output \(JACK: .*; ALSA: there is no such device\)/);
  expect(bare.exitCode).toBe(1);
});

test("an ALSA device that fails is reported, and tried again", async () => {
  const probe = new Desk(FILE_CARD.replace("out.raw", "|head -c 100000 >/dev/null")).start(app);
  await probe.says(/No sound: the output "default" \(ALSA\) has stopped/);
  await probe.says(/Playing through default/);
  expect((await probe.stop()).exitCode).toBe(0);
});

test("a sequencer's keyboard plays once it is plugged in, and no note hangs when the app quits", async (context) => {
  if (!existsSync("/usr/include/alsa/asoundlib.h"))
    missingPackage(context, "ALSA's headers", "Install libasound2-dev.");
  const desk = new Desk();
  const real = realpathSync((await execa("cc", ["-print-file-name=libasound.so.2"])).stdout);
  const source = packagePath("test/standalone/sequencer.c");
  await execa("cc", ["-shared", "-fPIC", `-DREAL_LIBRARY="${real}"`, source, "-o", desk.path("libasound.so.2")]);
  await startJack(context, desk);
  const probe = desk.start(app, ["--midi-output", "synth"], { LD_LIBRARY_PATH: desk.root });
  await probe.says(/Playing through/);

  // A clock byte, a system exclusive message in three pieces, then two notes by running status.
  desk.write({ keys: Buffer.from("f8 f0 7d 01 02 03 04 05 06 07 f7 91 3c 64 40 64".replaceAll(" ", ""), "hex") });
  const sent = () => readFileSync(desk.path("sent"), "hex");
  await eventually(() => expect(sent()).toBe("f07d01020304050607f7" + "914864" + "914c64"));
  rmSync(desk.path("sent"));
  await probe.stop();
  expect(sent()).toBe("814800" + "814c00");

  // With no output chosen, what a patchbay has connected still gets it.
  rmSync(desk.path("sent"));
  desk.start(app, [], { LD_LIBRARY_PATH: desk.root });
  await eventually(() => expect(sent()).toContain("914c64"));
});

test("the window's menu and knob take effect, and are saved before the app ends", async (context) => {
  needPrograms(context, "Xvfb", "xdotool");
  const desk = deskWithCard();
  const screen = desk.start("Xvfb", ["-displayfd", "1", "-nolisten", "tcp"]);
  desk.env.DISPLAY = `:${await new Promise((resolve) => screen.child.stdout.once("data", resolve))}`.trim();
  const probe = desk.start(app, ["--input", "microphone"]);
  await probe.says(/Playing through default/);
  const { stdout: window } = await desk.run("xdotool", ["search", "--sync", "--name", "^Probe$"]);
  const point = (x: number, y: number, ...then: string[]) =>
    desk.run("xdotool", ["mousemove", "--window", window, `${x}`, `${y}`, ...then]);
  const pick = (row: number) => point(250, 59 + 24 * row, "click", "1");
  const settings = () => readFileSync(desk.stored("standalone.conf"), "utf8");

  await point(320, 26, "click", "1");
  await pick(ROWS.hearInput);
  await hears(desk, 0.25);
  await pick(ROWS.bufferSize);
  await pick(2);
  await probe.says(/at 48000 Hz, 64 frames/);
  await pick(ROWS.tempo);
  await desk.run("xdotool", ["type", "97,5\r"]);
  await eventually(() => expect(settings()).toBe("version = 1\nbuffer = 64\nbpm = 97.5\n"));

  await desk.run("xdotool", ["key", "Escape"]);
  await point(190, 450, "mousedown", "1", "mousemove_relative", "--", "0", "-400", "mouseup", "1");
  await hears(desk, 0.5);
  await eventually(() => expect(existsSync(desk.stored("standalone.state"))).toBe(true));
  await probe.stop("SIGKILL");
  desk.write({ "one.raw": rawFloats([1, 1]) });
  await desk.run(app, [
    "--state",
    desk.stored("standalone.state"),
    "--raw-input",
    "one.raw",
    "--raw-output",
    "out.raw",
  ]);
  expect(channelOf(desk.path("out.raw"), 0, OUTPUTS)).toEqual([1]);
  expect(readdirSync(dirname(desk.stored("standalone.conf")))).toEqual(["standalone.conf", "standalone.state"]);
});

test("under wine it renders the same samples, and plays and records through WASAPI", async (context) => {
  await wine.start(context);
  const [{ binary }] = await project.build("--standalone", "--target", "windows-x64");
  const { entries } = NtExecutableResource.from(NtExecutable.from(readFileSync(binary)));
  expect(Resource.IconGroupEntry.fromEntries(entries)).toMatchObject([{ icons: [{ width: 1, height: 1 }] }]);
  const desk = deskWithCard();
  desk.write({
    "alsa.conf":
      "pcm.default { type asym; playback.pcm speakers; capture.pcm mic }\n" +
      FILE_CARD.replace("pcm.default", "pcm.speakers"),
    "é音.raw": rawFloats([0.5, 0, 1, 0]),
  });
  const env = { ...wine.env, WINEDLLOVERRIDES: `winepulse.drv,${wine.env.WINEDLLOVERRIDES}` };
  await desk.run(wine.program, [binary, "--raw-input", "é音.raw", "--raw-output", "ü.raw", "--preset", "quiet"], env);
  expect(channelOf(desk.path("ü.raw"), 0, OUTPUTS)).toEqual([0.125, 0.25]);
  const refusal = await desk.run(wine.program, [binary, "--output", "Headset", "--no-window"], env);
  expect([refusal.exitCode, refusal.stderr]).toEqual([1, expect.stringContaining("WASAPI: there is no such device")]);

  const probe = desk.start(wine.program, [binary, "--input-enabled", "on"], env);
  await probe.says(/Playing through .* \(WASAPI\)/);
  await hears(desk, 0.25);
});
