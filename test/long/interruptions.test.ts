// Whatever stops build, install or package, each output is the old one or the new one, and the next run works.
// TRUCE_TEST_ROUNDS makes it a long run, and TRUCE_TEST_SEED another one.
import { randomUUID } from "node:crypto";
import { readdirSync, watch } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { beforeAll, describe, expect, test } from "vitest";
import { digestTree } from "../../cli/support/digest.js";
import { pluginProject, pluginToml, startCli } from "../support/index.js";
import { pluginWith, seeded, truceUnder } from "../trust/support.js";
import { Host } from "../wrappers/host.js";

const ROUNDS = Number(process.env.TRUCE_TEST_ROUNDS ?? 1);
const random = seeded(Number(process.env.TRUCE_TEST_SEED ?? 9));

const project = pluginProject(pluginWith(""));
project.env.SOURCE_DATE_EPOCH = "1700000000";
const COMMANDS = [
  { args: ["build"], folders: [project.path("target", "bundles")] },
  { args: ["install"], folders: [".clap", ".vst3"].map((name) => join(project.home, name)) },
  { args: ["package", "--host-only"], folders: [project.path("target", "dist")] },
];
type Command = (typeof COMMANDS)[number];

/** Gives every output other bytes, from C that no cache has. */
function revise(): string {
  const description = randomUUID();
  project.write({ "truce.toml": pluginToml({ toml: `description = "${description}"` }) });
  return description;
}

function outputsOf({ folders }: Command): Record<string, string | null> {
  const visible = (folder: string) => readdirSync(folder).filter((name) => !name.startsWith("."));
  const paths = folders.flatMap((folder) => visible(folder).map((name) => join(folder, name)));
  return Object.fromEntries(paths.map((path) => [path, digestTree(path)]));
}

async function expectBuilt(description: string): Promise<void> {
  for (const name of ["Probe.clap", "Probe.vst3"]) {
    const loaded = await Host.with(project.path("target", "bundles", name), async (host) =>
      (await host.create()).describe(),
    );
    expect(loaded).toMatchObject(name.endsWith("clap") ? { description } : { name: "Probe" });
  }
}

async function expectToSurvive(command: Command, mishap: () => Promise<void>): Promise<void> {
  const before = outputsOf(command);
  const description = revise();
  await mishap();
  const left = outputsOf(command);
  await project.json(command.args);
  const after = outputsOf(command);

  expect(Object.keys(left)).toEqual(Object.keys(before));
  for (const [path, digest] of Object.entries(left)) {
    expect(after[path], path).not.toBe(before[path]);
    expect([before[path], after[path]], path).toContain(digest);
  }
  await expectBuilt(description);
}

async function interrupt({ args }: Command, signal: "SIGINT" | "SIGKILL", moment: Promise<unknown>): Promise<void> {
  const child = startCli(args, { cwd: project.root, env: project.env });
  await Promise.race([moment, child]);
  child.kill(signal);
  const ended = await child;
  if (process.env.TRUCE_TEST_ROUNDS) console.log(`${args[0]}: ${ended.signal ?? "finished first"}`);
}

describe.skipIf(process.platform !== "linux").each(COMMANDS)("$args.0", (command) => {
  let duration: number;

  beforeAll(async () => {
    await project.json(["build"]);
    revise();
    const start = performance.now();
    await project.json(command.args);
    duration = performance.now() - start;
  });

  test("is interrupted at a random moment", { repeats: ROUNDS - 1 }, () =>
    expectToSurvive(command, () =>
      interrupt(command, random() < 0.5 ? "SIGINT" : "SIGKILL", sleep(random() * duration)),
    ),
  );

  test("is killed as it starts to write", { repeats: ROUNDS - 1 }, async () => {
    const watcher = watch(command.folders[Math.floor(random() * command.folders.length)]);
    const firstWrite = new Promise((resolve) => watcher.once("change", resolve));
    await expectToSurvive(command, () => interrupt(command, "SIGKILL", firstWrite)).finally(() => watcher.close());
  });

  test("runs out of room", { repeats: ROUNDS - 1 }, () =>
    expectToSurvive(command, async () => {
      if (command.args[0] !== "build") await project.build();
      const noBuild = command.args[0] === "build" ? [] : ["--no-build"];
      const blocks = 1 + Math.floor(random() * 64);
      const { exitCode, all } = await truceUnder(`ulimit -f ${blocks}`, project, [...command.args, ...noBuild]);
      expect([exitCode, all]).toEqual([1, expect.stringMatching(/^Cannot /m)]);
    }),
  );
});

test("two builds at once make the same new cache entries", { repeats: ROUNDS - 1 }, async () => {
  const description = revise();
  await Promise.all([project.build(), project.build()]);
  await expectBuilt(description);
  expect((await project.build()).map(({ changed }) => changed)).toEqual([false, false]);
});
