import { expect, test } from "vitest";
import { projectFormats } from "../../cli/formats/choice.js";
import { loadProject } from "../../cli/project/project.js";
import { pluginToml, Scratch } from "../support/index.js";

test.each([
  ["", "clap vst3"],
  ['[packaging]\nformats = ["clap", "LV2", "au2"]', "clap vst3 lv2"],
  ['[build]\nformats = ["standalone", "clap"]\n[packaging]\nformats = ["lv2"]', "clap standalone"],
])("with %j a project builds %s", async (toml, expected) => {
  const project = await loadProject(new Scratch({ "truce.toml": pluginToml({ toml }) }).root, () => {});
  expect(
    projectFormats(project, expect.fail)
      .map(({ id }) => id)
      .join(" "),
  ).toBe(expected);
});
