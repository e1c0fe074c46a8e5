import { join } from "node:path";
import { expect, test } from "vitest";
import { digestTree } from "../../cli/support/digest.js";
import { exampleProject } from "../support/index.js";

const project = exampleProject("gain");

test("the same source gives the same bytes in another folder", async () => {
  const digests = async (each: typeof project, ...flags: string[]) =>
    (await each.build("--clap", ...flags)).map(({ path }) => digestTree(path));
  const all = await digests(project, "--target", "all");
  expect(new Set(all).size).toBe(7);
  expect(await digests(exampleProject("gain"), "--target", "all")).toEqual(all);

  // With no object in common either. Windows has the quickest first build.
  const afresh = exampleProject("gain");
  afresh.env.TRUCE_CACHE_DIR = join(afresh.sandbox, "cache");
  expect(await digests(afresh, "--target", "windows-x64")).toEqual([all[2]]);
});
