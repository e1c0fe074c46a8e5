// An X server of the test's own, and the tools that act on it as a user would.
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { execa } from "execa";
import { type TestContext, vi } from "vitest";
import which from "which";
import { Scratch } from "../support/index.js";
import { missingPackage } from "./availability.js";

const PACKAGES = {
  Xvfb: "xvfb",
  xdotool: "xdotool",
  xwd: "x11-apps",
  xwininfo: "x11-utils",
  xprop: "x11-utils",
  setxkbmap: "x11-xkb-utils",
};

/** For `expect.poll`, on a machine that may be busy. */
export const PATIENTLY = { timeout: 30_000, interval: 20 };

export interface Picture {
  width: number;
  height: number;
  /** 0xRRGGBB, row by row. */
  pixels: Uint32Array;
}

function need(context: TestContext, program: string, debianPackage: string): void {
  if (!which.sync(program, { nothrow: true }))
    missingPackage(context, program, `Run: apt-get install ${debianPackage}`);
}

/** Started at first use. Call `stop` after the last test. */
export class Display {
  readonly env = { DISPLAY: "" };
  private server: ChildProcess | undefined;

  constructor(private readonly depth = 24) {}

  async start(context: TestContext): Promise<this> {
    for (const [program, name] of Object.entries(PACKAGES)) need(context, program, name);
    if (this.server) return this;
    const flags = ["-displayfd", "1", "-noreset", "-nolisten", "tcp", "-screen", "0", `1280x800x${this.depth}`];
    const server = spawn("Xvfb", flags, { stdio: ["ignore", "pipe", "ignore"] });
    this.server = server;
    this.env.DISPLAY = `:${Number.parseInt(String(await once(server.stdout, "data")), 10)}`;
    return this;
  }

  /** Adds a window manager and an XSETTINGS manager, which end with the server. */
  async startDesktop(context: TestContext): Promise<void> {
    for (const program of ["openbox", "xsettingsd"]) need(context, program, program);
    const options = { env: { ...new Scratch().env, ...this.env }, reject: false } as const;
    execa("openbox", options);
    let log = "";
    execa("xsettingsd", ["--config", "/dev/null"], options).stderr.on("data", (text) => {
      log += text;
    });
    const isManaged = async () => (await this.run("xprop", "-root")).includes("_NET_CLIENT_LIST");
    await vi.waitUntil(() => log.includes("Took ownership") && isManaged(), PATIENTLY);
  }

  async stop(): Promise<void> {
    if (this.server?.kill()) await once(this.server, "exit");
    this.server = undefined;
  }

  async run(program: string, ...args: (string | number)[]): Promise<string> {
    return (await execa(program, args.map(String), { env: { ...this.env, LC_ALL: "C.UTF-8" } })).stdout;
  }

  /** Commands for xdotool, which may follow one another. */
  async act(commands: string): Promise<void> {
    await this.run("xdotool", ...commands.split(" "));
  }

  async children(window: number | "root"): Promise<number[]> {
    const tree = await this.run("xwininfo", "-children", ...(window === "root" ? ["-root"] : ["-id", window]));
    return [...tree.matchAll(/^ +(0x\w+) /gm)].map(([, id]) => Number(id));
  }

  /** Waits until the screen shows exactly this, and gives its place. `run` keeps the program that draws it going. */
  async find(picture: Picture, run?: () => Promise<unknown>): Promise<{ x: number; y: number }> {
    const look = async () => {
      await run?.();
      return locate(picture, await this.capture("root"));
    };
    return vi.waitUntil(look, PATIENTLY);
  }

  /** What the screen shows. */
  async capture(window: number | "root"): Promise<Picture> {
    const target = window === "root" ? ["-root"] : ["-id", String(window)];
    const { stdout } = await execa("xwd", ["-silent", "-nobdrs", ...target], { env: this.env, encoding: "buffer" });
    return readWindowDump(Buffer.from(stdout));
  }
}

/** A header of big-endian words, a table of colours, then the rows. */
function readWindowDump(dump: Buffer): Picture {
  const word = (index: number) => dump.readUInt32BE(4 * index);
  const [width, height, bytes, rowBytes] = [word(4), word(5), word(11) / 8, word(12)];
  const [start, masks] = [word(0) + 12 * word(19), [word(14), word(15), word(16)]];
  const pixels = new Uint32Array(width * height).map((_, i) => {
    const stored = dump.readUIntLE(start + Math.floor(i / width) * rowBytes + (i % width) * bytes, bytes);
    return masks.reduce((colour, mask) => (colour << 8) | Math.round((255 * (stored & mask)) / mask), 0);
  });
  return { width, height, pixels };
}

/** The largest difference in any channel of any pixel. Infinite for pictures of different sizes. */
export function difference(a: Picture, b: Picture): number {
  if (a.width !== b.width || a.height !== b.height) return Number.POSITIVE_INFINITY;
  return a.pixels.reduce((most, pixel, i) => {
    const other = b.pixels[i] ?? 0;
    if (pixel === other) return most;
    return Math.max(most, ...[0, 8, 16].map((shift) => Math.abs(((pixel >> shift) & 255) - ((other >> shift) & 255))));
  }, 0);
}

export function rightOf(left: number, { width, height, pixels }: Picture): Picture {
  return { width: width - left, height, pixels: pixels.filter((_, i) => i % width >= left) };
}

/** Where `part` shows exactly. */
function locate(part: Picture, whole: Picture): { x: number; y: number } | undefined {
  const showsAt = (start: number) =>
    part.pixels.every(
      (pixel, i) => whole.pixels[start + Math.floor(i / part.width) * whole.width + (i % part.width)] === pixel,
    );
  const start = whole.pixels.findIndex((pixel, i) => pixel === part.pixels[0] && showsAt(i));
  return start < 0 ? undefined : { x: start % whole.width, y: Math.floor(start / whole.width) };
}
