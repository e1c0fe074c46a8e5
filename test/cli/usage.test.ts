import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import type { Finding } from "../../cli/doctor/doctor.js";
import { packagePath } from "../../cli/support/package-root.js";
import { pluginProject, Scratch } from "../support/index.js";

test("help lists every command, and each has examples and --json", async () => {
  const scratch = new Scratch();
  const { stdout, exitCode } = await scratch.truce(["--help"]);
  expect(exitCode).toBe(0);
  for (const command of ["new", "build", "install", "uninstall", "validate", "package", "doctor"]) {
    expect(stdout).toMatch(new RegExp(`^  ${command} `, "m"));
    expect((await scratch.truce(["help", command])).stdout).toMatch(/--json[\s\S]*EXAMPLES/);
  }
});

test("docs/commands.md is what the commands generate", async () => {
  const { stderr, exitCode } = await execa(process.execPath, [packagePath("scripts", "cli-reference.mjs"), "--check"], {
    reject: false,
  });
  expect([stderr, exitCode]).toEqual(["", 0]);
});

test.each([
  [["biuld"], 2, /^"biuld" is not a command\. Did you mean "build"\?/],
  [["build", "--fast"], 2, /--fast\nSee: truce build --help$/],
  [["install", "--user", "--system"], 2, /--system.*cannot also be provided/],
  [["build", "-p", "prob"], 1, /^No plugin is named "prob"\. Did you mean "probe"\?/],
  [["build", "--target", "linux-x86"], 1, /^Unknown target "linux-x86"\. Did you mean "linux-x64"\?/],
  [["build", "--target", "linux-x64", "--target-cpu", "haswel"], 1, /Unknown CPU .* Did you mean "haswell"\?/],
  [["install", "--no-build"], 1, /Probe\.clap has not been built/],
  ...["vst2", "au2", "au3", "aax", "ios"].map((flag): [string[], number, RegExp] => [
    ["build", `--${flag}`],
    1,
    new RegExp(`^[\\w ]+ \\(--${flag}\\) is not supported yet\\.[^\\n]*$`),
  ]),
])("truce %j fails plainly", async (args, code, message) => {
  const { exitCode, stdout, stderr } = await pluginProject("").truce(args);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect([exitCode, stdout]).toEqual([code, ""]);
});

test("an error is JSON under --json, with the warnings so far", async () => {
  const project = pluginProject("", { toml: 'sorce = "a.ts"\nassets = ["lost.wav"]' });
  const { exitCode, stdout, stderr } = await project.truce(["build", "--json"]);
  expect([exitCode, stderr]).toEqual([1, ""]);
  expect(JSON.parse(stdout)).toEqual({
    error: { message: expect.stringMatching(/^truce\.toml:10: the asset "lost\.wav" does not exist/) },
    warnings: [expect.stringContaining('Did you mean "source"?')],
  });
});

test("a missing project or source says what to do", async () => {
  expect((await new Scratch().truce(["build"])).stderr).toMatch(/^There is no truce\.toml .*truce new/);
  const { stderr } = await pluginProject("", { toml: 'source = "lost.ts"' }).truce(["build"]);
  expect(stderr).toMatch(/truce\.toml:9: there is no file lost\.ts/);
});

test("a failed system call is a plain message", async () => {
  const scratch = new Scratch();
  mkdirSync(scratch.path("truce.toml"));
  const { exitCode, stderr } = await scratch.truce(["build"]);
  expect(exitCode).toBe(1);
  expect(stderr).toMatch(/^Cannot use .*truce\.toml: it is a folder[^\n]*$/);
});

test("doctor passes on a machine with nothing else, and gives each fix", async () => {
  const project = pluginProject("");
  const env = { PATH: project.home, CLAP_VALIDATOR: undefined, PLUGINVAL: undefined };
  const { findings } = await project.json<{ findings: Finding[] }>(["doctor"], { env });
  const named = Object.fromEntries(findings.map((finding) => [finding.name, finding]));
  expect(named.zig).toMatchObject({ status: "ok", detail: expect.stringMatching(/^0\.16\./) });
  expect(named["clap-validator"]).toMatchObject({ status: "warning", fix: expect.stringContaining("CLAP_VALIDATOR") });
  expect(named["CLAP, user"].detail).toContain(project.home);
  expect(named["VST3, system"].detail).toContain(project.systemRoot);
  expect(named[".pkg"]).toMatchObject({ detail: "a zip instead", fix: expect.stringContaining("pkgbuild") });
  expect(named["truce.toml"].detail).toContain("Probe");
});

test("doctor fails on a wrong zig, cache or truce.toml, and reports them all", async () => {
  const project = pluginProject("", { bundleId: "Probe", files: { ".env": "TRUCE_ZIG=tools/zig", blocked: "" } });
  const env = { TRUCE_CACHE_DIR: join(project.path("blocked"), "cache") };
  const { exitCode, stdout } = await project.truce(["doctor"], { env });
  expect(exitCode).toBe(1);
  expect(stdout).toMatch(/error +zig +TRUCE_ZIG is "tools\/zig"/);
  expect(stdout).toMatch(/error +Cache .*not writable\)\n +Set TRUCE_CACHE_DIR/);
  expect(stdout).toMatch(/error +truce\.toml +truce\.toml:7: bundle_id/);
});
