import { once } from "node:events";
import { readFileSync } from "node:fs";
import { request } from "node:http";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import WebSocket from "ws";
import { readSession } from "../../cli/preview/shared/session.js";
import { floatWav } from "../driver/wav-files.js";
import { PATIENTLY, probeProject, startRun } from "./running.js";

const SESSION = "target/preview/probe/session.json";
const sample = JSON.parse(readFileSync(new URL("session-v1.json", import.meta.url), "utf8"));

const project = probeProject();
let run: Awaited<ReturnType<typeof startRun>>;
let origin: string;

beforeAll(async () => {
  project.write({
    [SESSION]: JSON.stringify(sample),
    "in.wav": floatWav([[0.5, -0.25, 0.125]]),
    "presets/loud.preset": 'name = "Loud"\n[params]\nlevel = 2\n',
  });
  run = await startRun(project, "--", "--bpm", "140", "--input-file", "in.wav", "--preset", "loud");
  origin = new URL(run.url).origin;
});

/** Unlike fetch, this sends the path and the headers as they are. */
async function statusOf(path: string, headers = {}, method = "GET"): Promise<number> {
  const [response] = await once(request(run.url, { path, headers, method }).end(), "response");
  response.resume();
  return response.statusCode;
}

function connect(url = run.url, options: WebSocket.ClientOptions = { origin: new URL(url).origin }) {
  const socket = new WebSocket(`${url.replace("http", "ws")}socket`, options);
  const messages = [];
  socket.on("message", (data) => messages.push(JSON.parse(String(data))));
  onTestFinished(() => socket.terminate());
  const next = async (type: string) => {
    await expect.poll(() => messages.some((message) => message.type === type), PATIENTLY).toBe(true);
    return messages.splice(0, messages.findIndex((message) => message.type === type) + 1).at(-1);
  };
  return { socket, next };
}

test("a stored session is read, and flags change it", async () => {
  expect(readSession(sample)).toEqual(sample);
  const { session } = await connect().next("session");
  const changed = { bpm: 140, soundFile: project.path("in.wav"), preset: "factory//Loud" };
  expect(session.settings).toEqual({ ...sample.settings, ...changed });
  expect(session.state).not.toBe(sample.state);

  const wrong = readSession({ settings: { bpm: -1, source: "radio", loops: "no", octave: 2 } }).settings;
  expect(wrong).toMatchObject({ bpm: 120, source: "signal", loops: true, octave: 2 });
});

test("the server gives its own files, and no other", async () => {
  expect(new URL(run.url).hostname).toBe("127.0.0.1");
  const file = (path: string) => `/files?${new URLSearchParams({ path: project.path(path) })}`;
  for (const path of ["/", "/js/preview/page/main.js", file("in.wav")]) expect(await statusOf(path), path).toBe(200);
  const others = [
    "/truce.toml",
    "/js/main.js",
    "/js/../../package.json",
    "/%2e%2e/truce.toml",
    "/%",
    file("truce.toml"),
  ];
  for (const path of others) expect(await statusOf(path), path).toBe(404);

  const { socket, next } = connect();
  await next("session");
  socket.send(
    JSON.stringify({ type: "saveSession", session: { settings: { soundFile: project.path("truce.toml") } } }),
  );
  expect((await next("notice")).text).toContain("Nothing was saved");
  expect(await statusOf(file("truce.toml"))).toBe(404);
});

test("a file that the page sends stays in the preview's folder, whatever its name", async () => {
  const response = await fetch(`${run.url}files?name=../../../a.wav`, {
    method: "PUT",
    body: "a",
    headers: { origin },
  });
  expect(await response.text()).toMatch(/target.preview.probe.files.\w{16}.a\.wav$/);
});

test("other origins and hosts are refused", async () => {
  const { port } = new URL(run.url);
  expect(await statusOf("/", { host: `localhost:${port}`, origin: `http://localhost:${port}` })).toBe(200);
  const foreign = [
    { host: `example.com:${port}`, origin: `http://example.com:${port}` },
    { host: `example.com:${port}` },
    { origin: "http://example.com" },
    { origin: "http://127.0.0.1:1" },
    { origin: "null" },
  ];
  for (const headers of foreign) {
    expect(await statusOf("/", headers)).toBe(403);
    expect(await statusOf("/files?name=a", headers, "PUT")).toBe(403);
    const [error] = await once(connect(run.url, { headers }).socket, "error");
    expect(error.message).toContain("403");
  }
});

test("--no-playback is truce render", async () => {
  const [played] = await Promise.all([
    project.json(["run", "--no-playback", "--input-file", "in.wav", "--output-file=a.wav", "--set", "level=2"]),
    project.json(["render", "-i", "in.wav", "-o", "b.wav", "--set", "level=2"]),
  ]);
  expect(played.peak).toBe(1);
  expect(readFileSync(project.path("a.wav"))).toEqual(readFileSync(project.path("b.wav")));
  expect((await project.truce(["run", "--no-playback"])).exitCode).toBe(2);
});

test.each([
  [["--bpm", "0"], '--bpm is "0". Give a number from 20 to 999.'],
  [["--input-file", "absent.wav"], "--input-file cannot use absent.wav: there is no such file."],
  [["--port", "0", "--preset", "lout"], 'Did you mean "Loud"?'],
])("%j is refused", async (flags, message) => {
  const { exitCode, stderr } = await project.truce(["run", "--no-open", ...flags]);
  expect([exitCode, stderr]).toEqual([1, expect.stringContaining(message)]);
});

test("a port in use is refused", async () => {
  const { exitCode, stderr } = await project.truce(["run", "--no-open", "--port", new URL(run.url).port]);
  expect([exitCode, stderr]).toEqual([1, expect.stringMatching(/^Port \d+ is in use/)]);
});

test("a run starts with a broken build and a damaged session, and follows presets and truce.toml", async () => {
  await run.stop();
  project.write({ [SESSION]: "{ damaged" });
  project.edit("presets/loud.preset", "level = 2", "level = 200");
  const { url, output } = await startRun(project);
  const { next } = connect(url);
  expect((await next("buildFailed")).text).toContain("presets/loud.preset");
  expect(output()).toContain("starts afresh");
  expect(project.read(`${SESSION}.unread`)).toBe("{ damaged");

  project.edit("presets/loud.preset", "level = 200", "level = 3");
  expect((await next("build")).build.factoryPresets).toMatchObject([{ name: "Loud" }]);
  project.edit("truce.toml", '"Probe"', '"Renamed"');
  await expect.poll(async () => (await next("build")).build.program.name, PATIENTLY).toBe("Renamed");
});
