import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { checkLock, recordShipped } from "../../cli/lock/lock.js";
import { loadProject } from "../../cli/project/project.js";
import { pluginToml, Scratch, templateProject } from "../support/index.js";

const STORED = readFileSync(new URL("truce-v1.lock", import.meta.url), "utf8");
const PLAIN = { scale: "linear", skew: 1, automatable: true, choices: [] };
const CUTOFF = { ...PLAIN, key: "cutoff", kind: "float", min: 20, max: 20000, scale: "log" };
const MODE = { ...PLAIN, key: "mode", kind: "enum", min: 0, max: 1, choices: ['Löw "1"', "High\\"] };
const HUGE = { ...PLAIN, key: "huge", kind: "float", min: -1e-7, max: 1e20, scale: "skewed", skew: 0.5 };

async function shipped({
  params = [CUTOFF, MODE, HUGE],
  filePorts = [{ key: "ir" }],
  inputs = 2,
  toml = pluginToml(),
  lock = STORED,
} = {}) {
  const scratch = new Scratch({ "truce.toml": toml, ...(lock && { "truce.lock": lock }) });
  const project = await loadProject(scratch.root, () => {});
  const manifest = { params, filePorts, layouts: [{ inputs: Array(inputs), outputs: Array(1) }] };
  const described = [{ plugin: project.plugins[0], manifest }];
  return {
    scratch,
    record: (accept = false) => recordShipped(project, described, { asLv2: true, accept }),
    warnings() {
      const warnings = [];
      checkLock(project, described, { warn: (text) => warnings.push(text) });
      return warnings.join("\n");
    },
  };
}

test("writes format version 1, and reads it back as no change", async () => {
  const { scratch, record, warnings } = await shipped({ lock: "" });
  expect(record()).toBe(true);
  expect(scratch.read("truce.lock")).toBe(STORED);
  expect([warnings(), record()]).toEqual(["", false]);
});

describe("warns of", () => {
  const withMode = (choices) => ({ params: [CUTOFF, { ...MODE, choices, max: choices.length - 1 }, HUGE] });
  const withCutoff = (change) => ({ params: [{ ...CUTOFF, ...change }, MODE, HUGE] });
  test.each([
    [withCutoff({ key: "freq" }), 'the parameter "cutoff", which is gone'],
    [withCutoff({ max: 22000 }), /from 20 to 20000, and it is now from 20 to 22000\. VST3 .*values\.$/m],
    [withCutoff({ min: 30 }), "saved values will be clamped"],
    [withCutoff({ scale: "linear" }), "another scale or skew"],
    [withCutoff({ kind: "int" }), "as float, and it is now int"],
    [withCutoff({ automatable: false }), "which could be automated"],
    [withMode(["High\\", 'Löw "1"']), 'choice "Löw "1"" has moved'],
    [withMode([...MODE.choices, "Band"]), "with 2 choices, and it is now with 3"],
    [{ filePorts: [] }, 'the file port "ir", which is gone'],
    [{ inputs: 1 }, "more input buses (2, now 1)"],
    [{ toml: pluginToml({ bundleId: "other" }) }, "the id com.example.probe, and none has it now"],
    [{ toml: pluginToml({ toml: "state_version = 0" }) }, "state_version 1, and it is now lower"],
    [{ toml: pluginToml().replace("[vendor]", '[vendor]\nurl = "https://example.com"') }, "URI urn:truce:probe"],
  ])("%# %j", async (change, text) => {
    const { record, warnings } = await shipped(change);
    expect(warnings()).toMatch(text);
    record();
    expect(warnings()).toMatch(text);
    record(true);
    expect(warnings()).toBe("");
  });

  test("nothing for a new order, parameter, name or label", async () => {
    const params = [HUGE, { ...CUTOFF, key: "more" }, { ...MODE, choices: ["Low", "High\\"] }, CUTOFF];
    const { scratch, record, warnings } = await shipped({ params, toml: pluginToml({ name: "Renamed" }) });
    expect([warnings(), record()]).toEqual(["", true]);
    expect(scratch.read("truce.lock")).toContain('id = "more"');
  });
});

test.each([
  [STORED.replace("max = 20000", 'max = "loud"'), /^truce\.lock:\d+: max is missing or wrong\. Restore/],
  [STORED.replace("\nversion = 1", "\nversion = 2"), "truce.lock:2: a later truce-ts wrote this file"],
  [STORED.replace("[[plugin]]", "<<<<<<< HEAD\n[[plugin]]"), /^truce\.lock:4: /],
])("refuses a damaged lock, and leaves it %#", async (lock, message) => {
  const { scratch, record } = await shipped({ lock });
  expect(record).toThrow(message);
  expect(scratch.read("truce.lock")).toBe(lock);
});

test("package records a plugin, and a later build warns", async () => {
  const project = await templateProject("locked");
  const args = ["package", "--formats", "clap", "--installer", "tar"];
  await project.json([...args, "--dry-run"]);
  expect(project.exists("truce.lock")).toBe(false);
  await project.json(args);
  project.edit("src/plugin.ts", "max: 6", "max: 12");
  expect((await project.json(["build", "--clap"])).warnings.join()).toContain("it is now from -60 to 12");
  await project.json([...args, "--update-lock"]);
  expect((await project.json(["build", "--clap"])).warnings).toEqual([]);
});
