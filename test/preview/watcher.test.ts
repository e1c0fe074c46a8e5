import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { SILENT } from "../../cli/support/reporter.js";
import { SourceWatcher } from "../../cli/watch/watcher.js";
import { Scratch } from "../support/index.js";

/** Gives what checks that a rebuild has read this text. */
async function watching(project: Scratch, path: string, followed: string[] = [], failure = "") {
  let seen: string | undefined;
  const rebuild = async () => {
    try {
      seen = readFileSync(path, "utf8");
    } catch {
      seen = "absent";
    }
    await sleep(5);
  };
  const watcher = new SourceWatcher(project.root, rebuild, SILENT);
  onTestFinished(() => watcher.close());
  await watcher.start();
  await watcher.follow(followed);
  await watcher.followNamedIn(failure);
  return (text: string) => expect.poll(() => seen, { timeout: 20_000, interval: 5 }).toBe(text);
}

test.each([
  ["src/plugin.ts", false],
  ["truce.toml", false],
  ["presets/Pads/new.preset", false],
  ["assets/room.wav", true],
  ["node_modules/filters/index.ts", true],
  ["../shared/filter.ts", true],
])("every way of saving %s is seen", async (name, isFollowed) => {
  const project = new Scratch({ [name]: "first" });
  const path = project.path(name);
  const expectSeen = await watching(project, path, isFollowed ? [path] : []);
  await expectSeen("first");

  for (const text of ["renamed over", "renamed over again"]) {
    writeFileSync(`${path}.tmp`, text);
    renameSync(`${path}.tmp`, path);
    await expectSeen(text);
  }
  // The second half lands while chokidar is deaf to the file.
  writeFileSync(path, "half");
  await sleep(30);
  writeFileSync(path, "half and half");
  await expectSeen("half and half");
  rmSync(path);
  await expectSeen("absent");
  writeFileSync(path, "back");
  await expectSeen("back");
});

test.each(["src/new/filter.ts", "sounds/room.wav"])("%s is seen when its folder is new too", async (name) => {
  const project = new Scratch();
  const path = project.path(name);
  const expectSeen = await watching(project, path, [path]);
  mkdirSync(join(path, ".."), { recursive: true });
  writeFileSync(path, "new");
  await expectSeen("new");
  writeFileSync(path, "changed");
  await expectSeen("changed");
});

test("build products and editors' scraps start no build", async () => {
  const project = new Scratch({ "src/plugin.ts": "" });
  let builds = 0;
  const watcher = new SourceWatcher(project.root, async () => void builds++, SILENT);
  onTestFinished(() => watcher.close());
  await watcher.start();
  project.write({ "target/a.ts": "", "src/.#plugin.ts": "", "src/plugin.ts~": "", ".git/b.ts": "", "notes.md": "" });
  await sleep(200);
  expect(builds).toBe(1);
});

test("a file outside the project is watched once an error names it", async () => {
  const name = "../shared code/filter.ts";
  const project = new Scratch({ [name]: "wrong" });
  const expectSeen = await watching(project, project.path(name), [], `${name}:3:7: error: Cannot find name 'x'.`);
  project.write({ [name]: "right" });
  await expectSeen("right");
});
