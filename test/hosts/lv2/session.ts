// Drives session.c, and starts the servers that LV2's own programs need.
import { existsSync } from "node:fs";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { execa } from "execa";
import { expect, onTestFinished, type TestContext } from "vitest";
import which from "which";
import { Scratch, testToolchain } from "../../support/index.js";
import { missingPackage } from "../availability.js";

const PACKAGES = "Run: apt-get install lv2-dev sordi lilv-utils liblilv-dev jalv jackd2 xvfb xdotool x11-utils";

/** Programs by name, and files by path. */
export function need(context: TestContext, ...names: string[]): void {
  for (const name of names)
    if (!existsSync(name) && !which.sync(name, { nothrow: true })) missingPackage(context, name, PACKAGES);
}

export type Env = Record<string, string | undefined>;

/** Runs until the test ends. */
export function background(program: string, args: string[], env: Env = {}) {
  const child = execa(program, args, { env, reject: false, all: true, forceKillAfterDelay: 2000 });
  onTestFinished(async () => {
    child.kill();
    await child;
  });
  return child;
}

const linesOf = (input: NodeJS.ReadableStream) => createInterface({ input })[Symbol.asyncIterator]();

/** Gives its DISPLAY. */
export async function startXvfb(): Promise<string> {
  const { stdout } = background("Xvfb", [
    "-displayfd",
    "1",
    "-screen",
    "0",
    "1600x1200x24",
    "-nolisten",
    "tcp",
    "-noreset",
  ]);
  return `:${(await linesOf(stdout).next()).value}`;
}

let program: Promise<string> | undefined;

async function compile(): Promise<string> {
  const path = new Scratch().path("session");
  const source = fileURLToPath(new URL("session.c", import.meta.url));
  const args = ["cc", "-O1", "-w", "-I/usr/include/lilv-0", source, "-llilv-0", "-o", path];
  const { ok, stderr } = await (await testToolchain()).zig(args);
  expect(ok, stderr).toBe(true);
  return path;
}

/** Gives a function that sends one command and returns its answer. */
export async function startSession(context: TestContext, uri: string, env: Env) {
  need(context, "/usr/include/lilv-0/lilv/lilv.h");
  program ??= compile();
  const child = background(await program, [uri], env);
  const answers = linesOf(child.stdout);
  return async (...words: (string | number)[]) => {
    child.stdin.write(`${words.join("\t")}\n`);
    const { done, value } = await answers.next();
    if (done) throw new Error(`The session ended during ${words[0]}.\n${(await child).message}`);
    return JSON.parse(value);
  };
}
