import { createHash } from "node:crypto";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { basename } from "node:path";
import { unzipSync } from "fflate";
import { expect, test } from "vitest";
import { AWKWARD_STEM, Rehearsal } from "./studio.js";

const SOLO = '[[suite]]\nname = "Solo"\nbundle_id = "solo"\nexclude_plugins = ["odd"]\nversion = "2.0.0-rc.1"\n';

test("every system gets its packages and a checksum, with a zip where the installer's tool is missing", async () => {
  const rehearsal = new Rehearsal();
  const { project } = rehearsal;
  const { skipped, warnings } = await rehearsal.package("--target all -p gain");
  const names = ["linux-aarch64.deb", "linux-aarch64.tar.gz", "linux-x86_64.deb", "linux-x86_64.tar.gz"]
    .concat("macos.zip", "windows.zip")
    .map((name) => `gain-1.2.3-${name}`);
  expect(readdirSync(project.path("target/dist")).sort()).toEqual(["SHA256SUMS", ...names]);
  const bytes = (name: string) => readFileSync(project.path("target/dist", name));
  const sums = names.map((name) => `${createHash("sha256").update(bytes(name)).digest("hex")}  ${name}\n`);
  expect(project.read("target/dist/SHA256SUMS")).toBe(sums.join(""));

  expect(skipped).toEqual([
    expect.stringMatching(/Windows installer \(\.exe\) is skipped\. ISCC was not found/),
    expect.stringMatching(/macOS installer \(\.pkg\) is skipped\. It takes pkgbuild/),
  ]);
  expect(warnings).toEqual([expect.stringMatching(/Windows files are not signed.*only ad hoc/), ...skipped]);

  const filesIn = (name: string) =>
    Object.keys(unzipSync(bytes(name))).flatMap((path) => (path.endsWith("/") ? [] : path.replace(/^.*?\//, "")));
  expect(filesIn("gain-1.2.3-windows.zip")).toEqual([
    "Inter-LICENSE.txt",
    "README.txt",
    "bundles/windows-arm64/Gain.clap",
    "bundles/windows-arm64/Gain.vst3/Contents/arm64-win/Gain.vst3",
    "bundles/windows-x64/Gain.clap",
    "bundles/windows-x64/Gain.vst3/Contents/x86_64-win/Gain.vst3",
    "installer.iss",
  ]);
  expect(filesIn("gain-1.2.3-macos.zip")).toEqual(
    expect.arrayContaining(["bundles/gain-clap/Gain.clap/Contents/MacOS/Gain", "distribution.xml"]),
  );
});

test("the same files give the same packages, in another folder and time zone", async () => {
  const sums = ["UTC", "Asia/Tokyo"].map(async (TZ) => {
    const rehearsal = new Rehearsal();
    await rehearsal.package("--target all", { TZ, SOURCE_DATE_EPOCH: "1700000000" });
    return rehearsal.project.read("target/dist/SHA256SUMS");
  });
  const [first, second] = await Promise.all(sums);
  expect(first.trimEnd().split("\n")).toHaveLength(18);
  expect(second).toBe(first);
});

test.each([
  ["", "gain-1.2.3 odd-1.2.3 studio-1.2.3 solo-2.0.0-rc.1"],
  ["-p odd", "odd-1.2.3"],
  ["-p odd --suite Solo", "odd-1.2.3 solo-2.0.0-rc.1"],
  ["--no-suite", "gain-1.2.3 odd-1.2.3"],
  ["--no-suite studio --no-per-plugin", "solo-2.0.0-rc.1"],
  ["--suite studio --no-per-plugin", "studio-1.2.3"],
])("the products of %j", async (flags, stems) => {
  const { packages } = await new Rehearsal(SOLO).package(`${flags} --dry-run --target macos --no-installer`.trim());
  expect(packages.map(({ path }) => basename(path, "-macos.zip")).join(" ")).toBe(stems);
});

test.each([
  ["", "--target windows --user", "windows-user"],
  ['[packaging]\npreferred_scope = "system"', "--target macos-x64 --target macos-arm64", "macos-system"],
  ['[packaging]\npreferred_scope = "system"', "--target x86_64-pc-windows-msvc --ask", "windows-x64"],
  ["", "--target linux-arm64 --system", "linux-aarch64"],
])("with %j, %s is named %s", async (toml, flags, platform) => {
  const { packages } = await new Rehearsal(toml).package(`${flags} -p gain --dry-run --no-installer`);
  expect(packages.map(({ path }) => basename(path))).toEqual([`gain-1.2.3-${platform}.zip`]);
});

test("a suite holds its plugins, in the formats of the flag or else of truce.toml", async () => {
  const rehearsal = new Rehearsal(`${SOLO}[packaging]\nformats = ["clap", "au2"]`);
  async function binaries(flags: string) {
    const { packages, warnings } = await rehearsal.package(`${flags} --no-per-plugin --target windows-x64 --no-sign`);
    const paths = Object.keys(unzipSync(readFileSync(packages[0].path)));
    return { names: paths.filter((path) => /\.(clap|vst3)$/.test(path)).map((path) => basename(path)), warnings };
  }
  const configured = await binaries("--suite studio");
  expect(configured.names).toEqual(["Gain.clap", `${AWKWARD_STEM}.clap`]);
  expect(configured.warnings[0]).toMatch(/^truce\.toml:\d+: au2 is not supported yet/);
  expect((await binaries("--suite solo --formats vst3")).names).toEqual(["Gain.vst3"]);
});

test("--dry-run prints the plan, and builds and writes nothing", async () => {
  const { project } = new Rehearsal();
  rmSync(project.path("target"), { recursive: true });
  const { stdout, exitCode } = await project.truce(["package", "--dry-run", "--host-only", "--no-installer"]);
  expect(stdout).toMatch(/^Building target.bundles.Gain\.clap\n.*\nStaging gain-1\.2\.3-.*\nWould write target.dist/s);
  expect([exitCode, project.exists("target")]).toEqual([0, false]);
});

test.each([
  ["", "--installer exe", /Windows installer \(\.exe\) cannot be made here\. ISCC was not found/],
  ["", "--installer pkg", /macOS installer \(\.pkg\) cannot be made here/],
  ["", "--installer deb --target windows", /--installer deb is for linux, which is not a target/],
  ["", "--installer deb --target all", /--installer deb makes nothing for windows/],
  ["", "--installer msi", /Unknown installer "msi"/],
  ["", "--formats clap,aax", /aax is not supported yet/],
  ["", "--formats vst", /Did you mean "vst3"/],
  ["", "--suite studios", /Did you mean "studio"/],
  ["", "--no-suite --no-per-plugin", /nothing to package/],
  ["", "--user --ask", /cannot also be provided/],
  ["", "--target macos-x64", /macos-x64.Gain\.clap has not been built/],
  ["", "--target windows --require-signing", /Windows files are not signed\. Set TRUCE_AZURE_ACCOUNT/],
  ["", "--target macos --require-signing", /signed only ad hoc/],
  ["plugins = []", "--target linux", /truce\.toml:20: this leaves the suite empty/],
  ['[[suite]]\nname = "X"\nbundle_id = "gain"', "--target linux", /truce\.toml:22: a plugin is "gain" too/],
  ["[packaging]\nformats = []", "--target linux", /truce\.toml:21: that leaves no format/],
  ['[windows.packaging]\nlicense_rtf = "x.rtf"', "--target windows", /truce\.toml:21: there is no file "x\.rtf"/],
  ['[macos.packaging]\nwelcome_html = "src"', "--target macos", /truce\.toml:21: there is no file "src"/],
])("with %j, %s is refused", async (toml, flags, message) => {
  const rehearsal = new Rehearsal(toml);
  const { exitCode, stderr } = await rehearsal.attempt(flags);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect([exitCode === 0, rehearsal.project.exists("target/dist")]).toEqual([false, false]);
});
