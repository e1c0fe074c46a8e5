// Builds and drives editor-probe.c.
import { writeFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { execa } from "execa";
import { expect, onTestFinished } from "vitest";
import { wrapperFlags } from "../../cli/native/flags.js";
import { resolveTargets } from "../../cli/native/targets.js";
import { compileWrappers, prepareRuntime } from "../../cli/native/wrappers.js";
import { Scratch, testToolchain } from "../support/index.js";
import { PATIENTLY, type Picture } from "./editor-display.js";

export async function buildProbe(target?: string): Promise<string> {
  const [toolchain, machine] = [await testToolchain(), resolveTargets(target ? [target] : [])[0]?.machines[0]];
  if (machine === undefined) throw new Error(`${target} has no machine.`);
  const source = { packaged: "test/hosts/editor-probe.c" };
  const unit = { name: "probe.c", flags: wrapperFlags(false), includes: ["wrappers"], source };
  const parts = await Promise.all([
    toolchain.compileAll(machine, [unit], "Compiling the probe"),
    compileWrappers(toolchain, machine, "window", false),
    prepareRuntime(toolchain, machine, "executable"),
  ]);
  const fileName = machine.os === "windows" ? "probe.exe" : "probe";
  const path = new Scratch().path(fileName);
  const binary = await toolchain.link({ machine, kind: "executable", fileName, objects: parts.flat(), debug: false });
  writeFileSync(path, binary, { mode: 0o755 });
  return path;
}

/** What the probe's child shows. */
export function pattern(width: number, height: number): Picture {
  const pixel = (_: number, i: number) => (((i % width) % 256) << 16) | ((Math.floor(i / width) % 256) << 8) | 0xc8;
  return { width, height, pixels: new Uint32Array(width * height).map(pixel) };
}

/** A running probe, which must have ended cleanly by the end of the test. */
export function startProbe([program = "", ...args]: string[], env: Record<string, string | undefined>) {
  const process = execa(program, args, { env, buffer: false, stderr: "inherit", reject: false });
  const answers = createInterface({ input: process.stdout })[Symbol.asyncIterator]();
  onTestFinished(async () => {
    process.stdin.end();
    expect((await process).exitCode).toBe(0);
  });
  const unread: string[] = [];

  async function send(line = "."): Promise<string[]> {
    process.stdin.write(`${line}\n`);
    const { done, value } = await answers.next();
    if (done) throw new Error(`The probe ended during "${line}".`);
    const items: string[] = value.split(";").slice(0, -1);
    unread.push(...items);
    return items;
  }

  /** Runs until `last` happens, and gives all that has happened since the call before. */
  async function until(last: string): Promise<string[]> {
    await expect.poll(async () => (await send()) && unread, PATIENTLY).toContain(last);
    return unread.splice(0);
  }

  async function open(width: number, height: number) {
    await send(`o ${width} ${height}`);
    const handles = (await until(`child size ${width},${height}`)).find((item) => item.startsWith("handles"));
    const [parent = 0, child = 0] = handles?.match(/\d+/g)?.map(Number) ?? [];
    return { parent, child };
  }

  /** The keys that the child gets up to an Escape. Other keys than characters show as their numbers. */
  async function typed(): Promise<string> {
    const keys = (await until("child key 27")).flatMap((item) => /^child key (\d+)/.exec(item)?.[1] ?? []).map(Number);
    const show = (key: number) =>
      key >= 32 && key !== 127 && key < 0x110000 ? String.fromCodePoint(key) : `<${key.toString(16)}>`;
    return keys.slice(0, -1).map(show).join("");
  }

  return { send, until, open, typed };
}
