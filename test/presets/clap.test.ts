import { execa } from "execa";
import { expect, test } from "vitest";
import { packagePath } from "../../cli/support/package-root.js";
import { testToolchain } from "../support/index.js";
import { probeProject } from "./fixtures.js";

test("a CLAP host finds every factory preset inside the plugin, and loads each by its uuid", async () => {
  const scratch = probeProject({
    "presets/a.preset": 'name = "Quiet"\nuuid = "quiet"\nparams = { level = 0.25 }',
    "presets/b.preset": 'name = "Loud"\nuuid = "loud"\ndefault = true\nparams = { level = 2 }',
    "presets/c.preset": 'name = "Refused"\nuuid = "refused"\nextra = "AAAA"',
  });
  const [source, browser] = [packagePath("test", "presets", "clap-browser.c"), scratch.path("browser")];
  const compile = ["cc", "-O2", "-I", packagePath("wrappers"), source, "-o", browser, "-ldl"];
  const [clap] = await Promise.all([scratch.bundle("clap"), (await testToolchain()).zig(compile)]);
  const { stdout } = await execa(browser, [clap, "quiet", "loud", "gone", "refused"], { env: scratch.env, lines: true });
  expect(stdout).toEqual([
    ...["location Factory, kind 1, flags 1", "loud: Loud", "quiet: Quiet", "refused: Refused"],
    ...["rescan", "loaded quiet", "true, 0.25", "rescan", "loaded loud", "true, 2.00"],
    ...["gone: The preset is missing, damaged or another plugin's.", "false, 2.00"],
    ...["refused: The plugin refused the preset.", "false, 2.00"],
  ]);
});
