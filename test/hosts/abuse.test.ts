// A hostile host on several threads, under sanitizers and a watch on the audio thread. docs/reliability.md describes it.
// ABUSE_SECONDS lengthens each run and lets ThreadSanitizer into translated code too. ABUSE_SEED tries another order.
import { execa } from "execa";
import { afterAll, describe, expect, type TestContext, test } from "vitest";
import {
  ADDRESS_FLAGS,
  FORMATS,
  HOME,
  needClang,
  once,
  project,
  realtimeRig,
  sanitizedRig,
  statesWith,
} from "./abuse/builds.js";
import { Display } from "./editor-display.js";

const isLong = process.env.ABUSE_SECONDS !== undefined;
const seconds = Number(process.env.ABUSE_SECONDS ?? 1);
const seed = process.env.ABUSE_SEED ?? "1";
const timeout = 300_000 + 1000 * seconds;

const display = new Display();
afterAll(() => display.stop());

const inputs = once(async () => {
  const sounds = ["tone.wav", "damaged.wav", "missing.wav"].map((name) => project.path(HOME, name));
  const states = Object.fromEntries((await statesWith(sounds)).map((bytes, index) => [`${index}.state`, bytes]));
  project.write(states);
  return [sounds[0], ...Object.keys(states)];
});

async function play(context: TestContext, program: string, bundle: string, plant?: string) {
  await display.start(context);
  const env = {
    ...project.env,
    ...display.env,
    HOME: project.path(HOME),
    ABUSE_PLANT: plant,
    ASAN_OPTIONS: `detect_stack_use_after_return=1:symbolize=${plant ? 0 : 1}`,
    UBSAN_OPTIONS: `print_stacktrace=${plant ? 0 : 1}`,
    TSAN_OPTIONS: `halt_on_error=1:atexit_sleep_ms=0:symbolize=${plant ? 0 : 1}`,
  };
  // These runtimes cannot find room for their shadow memory among a newer kernel's random addresses.
  const args = ["-R", program, bundle, seed, String(plant ? 0 : seconds), ...(await inputs())];
  return execa("setarch", args, { cwd: project.root, env, reject: false, timeout: timeout - 100_000 });
}

describe.runIf(process.platform === "linux").each([
  {
    name: "AddressSanitizer, UndefinedBehaviorSanitizer and LeakSanitizer",
    build: once(() => sanitizedRig(ADDRESS_FLAGS, [])),
    plants: { overrun: "heap-buffer-overflow", overflow: "signed integer overflow", leak: "detected memory leaks" },
  },
  {
    name: "ThreadSanitizer",
    build: once(() => sanitizedRig(["-fsanitize=thread"], isLong ? ["-fsanitize=thread"] : [])),
    plants: { race: "data race" },
  },
  {
    name: "the watch on the audio thread",
    build: once(realtimeRig),
    plants: { allocation: "called malloc", lock: "called pthread_mutex_lock", "system call": "called system call" },
  },
])("under $name", ({ name, build, plants }) => {
  test.for([...FORMATS, "standalone"])("%s comes through clean", { timeout }, async (format, context) => {
    needClang(context);
    const { daw, app, bundles } = await build();
    const { stdout, stderr, failed } = await play(context, format in bundles ? daw : app, bundles[format] ?? "");
    expect({ failed, findings: stderr.replace(/^(truce: |The feed).*\n?/gm, "") }).toEqual({
      failed: false,
      findings: "",
    });
    for (const [deed, count] of Object.entries(JSON.parse(stdout))) expect(count, deed).toBeGreaterThan(0);
    expect(stderr).toContain("Index out of range");
    if (format in bundles) expect(stderr).toContain("The feed has reached the canvas.");
    if (isLong) console.log(name, format, stdout);
  });

  test.for(Object.entries(plants))("a planted %s is caught", async ([plant, finding], context) => {
    needClang(context);
    const { daw, planted } = await build();
    const { stderr, failed } = await play(context, daw, planted, plant);
    expect(stderr).toContain(finding);
    expect(failed).toBe(true);
  });
});
