import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { findFiles } from "../../cli/presets/folders.js";
import { exampleNames } from "../../cli/project/examples.js";
import { packagePath } from "../../cli/support/package-root.js";

// Every build of an example checks their values.
test.each(exampleNames().filter((name) => name !== "gain"))("%s has presets that a build need not change", (name) => {
  const files = findFiles(packagePath("examples", name, "presets"), "preset");
  expect(files.length).toBeGreaterThan(2);
  expect(files.filter((path) => !/^uuid = /m.test(readFileSync(path, "utf8")))).toEqual([]);
});
