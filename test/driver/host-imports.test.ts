import { readdirSync, readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { expect, test } from "vitest";
import { packagePath } from "../../cli/support/package-root.js";

test("the block loop and the editor import nothing from Node, so a browser can run them", () => {
  const folder = packagePath("cli", "host");
  const files = new Set(
    readdirSync(folder, { recursive: true })
      .filter((name) => name.endsWith(".ts"))
      .map((name) => resolve(folder, name)),
  );
  const packages = new Set<string>();
  for (const file of files) {
    for (const [, from = ""] of readFileSync(file, "utf8").matchAll(/^import (?!type )[^;]*from "(.*)";/gm)) {
      if (from.startsWith(".")) files.add(resolve(dirname(file), from.replace(/\.js$/, ".ts")));
      else packages.add(from);
    }
  }
  expect([...packages].sort()).toEqual(["@jridgewell/sourcemap-codec", "crc-32"]);
});
