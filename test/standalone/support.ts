import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { execa, type Options } from "execa";
import { expect, onTestFinished, vi } from "vitest";
import { packagePath } from "../../cli/support/package-root.js";
import { pluginProject, Scratch } from "../support/index.js";

export const PATIENCE = { timeout: 60_000, interval: 50 };
export const STORE = ".local/share/truce/Example/Probe";
/** The probe's main bus, then playing, tempo and beats. */
export const OUTPUTS = 5;

/** One red pixel. */
export const ICO = Buffer.from(
  "00000100010001010000010020003000000016000000" +
    "28000000010000000200000001002000000000000000000000000000000000000000000000000000" +
    "0000ffff00000000",
  "hex",
);

export function probeProject(toml = ""): Scratch {
  return pluginProject(readFileSync(packagePath("test/standalone/plugins/probe.ts"), "utf8"), {
    toml: `midi_input = true\nmidi_output = true\n${toml}`,
    files: { "presets/Soft/quiet.preset": 'name = "Quiet"\n[params]\nlevel = 0.25\n' },
  });
}

export const rawFloats = (values: number[]) => Buffer.from(Float32Array.from(values).buffer);

/** One channel of an interleaved file. */
export function channelOf(path: string, channel: number, channels: number): number[] {
  const bytes = readFileSync(path);
  const frames = Math.floor(bytes.length / 4 / channels);
  return Array.from({ length: frames }, (_, frame) => bytes.readFloatLE(4 * (frame * channels + channel)));
}

/** A computer with no display, no JACK server and no sound card but those that a test gives it. */
export class Desk extends Scratch {
  constructor(alsaDevices = "") {
    super({ "alsa.conf": alsaDevices });
    Object.assign(this.env, {
      ALSA_CONFIG_PATH: this.path("alsa.conf"),
      JACK_DEFAULT_SERVER: `truce-${randomBytes(4).toString("hex")}`,
      JACK_NO_AUDIO_RESERVATION: "1",
      DISPLAY: undefined,
    });
  }

  stored(name: string): string {
    return join(this.home, STORE, name);
  }

  /** Awaiting it never throws. */
  run(program: string, args: string[] = [], env: Options["env"] = {}) {
    return execa(program, args, {
      cwd: this.root,
      env: { ...this.env, ...env },
      stdin: "ignore",
      all: true,
      reject: false,
    });
  }

  /** Runs until `stop`, or until the test ends. */
  start(program: string, args: string[] = [], env: Options["env"] = {}) {
    const child = this.run(program, args, env);
    let output = "";
    child.all.on("data", (chunk) => {
      output += chunk;
    });
    function stop(signal: NodeJS.Signals = "SIGTERM") {
      child.kill(signal);
      return child;
    }
    onTestFinished(async () => void (await stop()));
    return {
      child,
      stop,
      /** Waits for it, in what has been printed since the last match. */
      async says(pattern: RegExp): Promise<void> {
        await vi.waitFor(() => expect(output).toMatch(pattern), PATIENCE);
        output = output.slice(output.search(pattern) + 1);
      },
    };
  }
}

/** An ALSA device that plays into out.raw, and records from in.raw. */
export const FILE_CARD = `pcm.default { type file; slave.pcm { type null }; file "out.raw"; format raw }
pcm.mic { type file; slave.pcm { type null }; file "/dev/null"; infile "in.raw"; hint.description "Desk microphone" }`;
