// LV2 bundles for the other systems.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { afterAll, expect, test } from "vitest";
import { exampleProject, truceHost } from "../support/index.js";
import { Wine } from "./shipping-tools.js";

const project = exampleProject("gain");
const wine = new Wine();
afterAll(() => wine.stop());

test.for([
  ["windows-arm64", "example-gain.dll", "WindowsUI"],
  ["macos-universal", "example-gain.so", "CocoaUI"],
])("%s gets a plain folder, with its own kind of editor", async ([target, binary, ui]) => {
  const [{ path }] = await project.build("--lv2", "--target", target);
  expect(readdirSync(path).filter((name) => name !== "presets")).toEqual([binary, "manifest.ttl", "plugin.ttl"]);
  expect(readFileSync(join(path, "manifest.ttl"), "utf8")).toContain(`a ui:${ui} ;\n  lv2:binary <${binary}>`);
});

test("the Windows build passes our checks under wine", async (context) => {
  await wine.start(context);
  const [{ path }] = await project.build("--lv2", "--target", "windows-x64");
  const { stdout } = await execa(wine.program, [await truceHost("windows-x64"), "check", path], {
    env: wine.env,
    stdin: "ignore",
  });
  expect(stdout).toContain('"check":"state-round-trip","ok":true');
});
