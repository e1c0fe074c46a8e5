import { execa } from "execa";
import { expect, test } from "vitest";
import { packagePath } from "../../cli/support/package-root.js";
import { testToolchain } from "../support/index.js";
import { probeProject } from "./fixtures.js";

test("a CLAP host finds the factory's presets beside the plugin, and hears how each load went", async () => {
  const scratch = probeProject({
    "presets/a.preset": 'name = "Quiet"\nuuid = "quiet"\nparams = { level = 0.25 }',
    "presets/b.preset": 'name = "Loud"\nuuid = "loud"\ndefault = true\nparams = { level = 2 }',
    "presets/c.preset": 'name = "Refused"\nuuid = "refused"\nextra = "AAAA"',
  });
  const [source, browser] = [packagePath("test", "presets", "clap-browser.c"), scratch.path("browser")];
  const compile = ["cc", "-O2", "-I", packagePath("wrappers"), source, "-o", browser, "-ldl"];
  const [clap] = await Promise.all([scratch.bundle("clap"), (await testToolchain()).zig(compile)]);
  const files = ["Quiet", "Loud", "Gone", "Refused"].map((name) => `${clap}.presets/${name}.trucepreset`);
  const { stdout } = await execa(browser, [clap, ...files], { env: scratch.env, lines: true });
  expect(stdout).toEqual([
    `Factory, flags 1: ${clap}.presets`,
    ...["rescan", "loaded", "true, 0.250", "rescan", "loaded", "true, 2.000"],
    ...["The preset is missing, damaged or another plugin's.", "false, 2.000"],
    ...["The plugin refused the preset.", "false, 2.000"],
  ]);
});
