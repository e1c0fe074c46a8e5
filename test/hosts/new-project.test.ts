// Needs the npm registry, for vitest.
import { join } from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { packagePath } from "../../cli/support/package-root.js";
import { type Scratch, templateProject } from "../support/index.js";

const TSC = packagePath("node_modules", "typescript", "bin", "tsc");

/** npm keeps the real home, whose settings name the registry, and gets a cache of its own. */
function npm(project: Scratch, ...args: string[]) {
  const env = { npm_config_cache: join(project.sandbox, "npm"), NO_COLOR: "1", FORCE_COLOR: undefined };
  return execa("npm", args, { cwd: project.root, env, all: true, reject: false });
}

async function installAndTest(project: Scratch): Promise<string> {
  const installed = await npm(project, "install", "--no-audit", "--no-fund", "--foreground-scripts");
  expect(installed.exitCode, installed.all).toBe(0);
  expect(installed.all, "it compiled the truce-ts that it links to").not.toContain("tsc");
  const tested = await npm(project, "test");
  expect(tested.exitCode, tested.all).toBe(0);
  return tested.all;
}

async function typeErrors(project: Scratch, folder: string): Promise<string> {
  return (await execa(process.execPath, [TSC, "-p", folder], { cwd: project.root, reject: false })).stdout;
}

test("a new project's test passes, and fails with the author's line once the plugin is broken", async () => {
  const project = await templateProject("My Gäin");
  expect(await installAndTest(project)).toMatch(/Tests +3 passed/);

  project.edit("src/plugin.ts", "i < buffer.frames", "i <= buffer.frames");
  const broken = await npm(project, "test");
  expect(broken.all).toContain("src/plugin.ts:9: Index out of range");
  expect(broken.all).toMatch(/\d+\| +const result = await plugin/);
  expect(broken.exitCode).toBe(1);
});

test("a workspace of all three templates passes, and tsc finds only real errors in it", async () => {
  const types = ["--type:keys=instrument", "--type:shift=midi"];
  const project = await templateProject("studio", "--workspace", "gain", "keys", "shift", ...types);
  expect(await installAndTest(project)).toMatch(/Test Files +3 passed[\s\S]*Tests +9 passed/);
  expect([await typeErrors(project, "."), await typeErrors(project, "test")]).toEqual(["", ""]);

  project.edit("test/gain.test.ts", "sampleRate", "samplerate");
  expect(await typeErrors(project, "test")).toContain("Did you mean 'sampleRate'?");
});
