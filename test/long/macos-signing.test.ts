// Nothing of macOS runs here, so rcodesign, which we did not write, checks our signatures.
import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { expect, type TestContext, test } from "vitest";
import which from "which";
import { missingPackage } from "../hosts/availability.js";
import { needPrograms, throwawayCertificate } from "../hosts/shipping-tools.js";
import { AWKWARD_STEM, type Packaged, studio } from "../packaging/studio.js";

const project = studio();
const build = () => project.build("-p", "odd", "--target", "macos-universal");
const output = async (program: string, ...args: string[]) => (await execa(program, args)).stdout;

function needRcodesign(context: TestContext): void {
  if (which.sync("rcodesign", { nothrow: true }) !== null) return;
  missingPackage(context, "rcodesign", "Run: cargo install apple-codesign --locked --no-default-features");
}

test("our ad-hoc signature is the one that rcodesign makes", async (context) => {
  needRcodesign(context);
  const [{ path, binary }] = await build();
  const resigned = project.path("resigned.clap");
  await output("rcodesign", "sign", path, resigned);
  const theirs = join(resigned, "Contents/MacOS", AWKWARD_STEM);
  // The seal differs in its white space, and so in its hash.
  const directories = async (file: string) =>
    (await output("rcodesign", "print-signature-info", file)).match(/code_directory:.*?(?=- 'Resources)/gs);
  expect(await directories(binary)).toHaveLength(2);
  expect(await directories(binary)).toEqual(await directories(theirs));

  // It finds fault with every ad-hoc signature, its own included, for having no certificate. A wrong hash is another line.
  const problems = async (file: string) => (await execa("rcodesign", ["verify", file], { reject: false })).stdout;
  expect(await problems(binary)).toBe(await problems(theirs));
});

test("rcodesign signs with a certificate and the hardened runtime, and verifies the result", async (context) => {
  needRcodesign(context);
  needPrograms(context, "openssl", "unzip");
  await throwawayCertificate(project.root, "Throwaway", "pass word");
  const env = { TRUCE_P12_PATH: "Throwaway.p12", TRUCE_P12_PASSWORD: "pass word", TRUCE_APPLE_TIMESTAMP_URL: "none" };
  const flags = ["package", "-p", "odd", "--target", "macos", "--no-installer", "--require-signing"];
  const [{ path, signed }] = (await project.json<Packaged>(flags, { env })).packages;
  expect(signed).toBe(true);

  const folder = project.path("unzipped");
  mkdirSync(folder);
  await execa("unzip", ["-q", path], { cwd: folder, env: { LC_ALL: "C.UTF-8" } });
  for (const format of ["clap", "vst3"]) {
    const binary = join(
      folder,
      `odd-1.2.3-macos/bundles/odd-${format}/${AWKWARD_STEM}.${format}/Contents/MacOS`,
      AWKWARD_STEM,
    );
    await output("rcodesign", "verify", binary);
    const info = await output("rcodesign", "print-signature-info", binary);
    expect(info.match(/CodeSignatureFlags\(RUNTIME\)/g)).toHaveLength(2);
    expect(info).toMatch(/subject: CN=Throwaway.*signature_verifies: true/s);
  }
});

test("an app is a signed program that may use the microphone, and an LV2's binary is signed alone", async (context) => {
  needRcodesign(context);
  needPrograms(context, "llvm-objdump", "openssl", "xmllint");
  const icon = Buffer.from("icns\0\0\0\x10ic07\0\0\0\x08", "latin1");
  const studioWithIcon = studio("", { "app.icns": icon });
  studioWithIcon.edit("truce.toml", 'bundle_id = "gain"', 'bundle_id = "gain"\nmacos_icon = "app.icns"');
  const [lv2, app] = await studioWithIcon.build("-p", "gain", "--lv2", "--standalone", "--target", "macos-universal");
  const headers = await output("llvm-objdump", "--macho", "--arch=all", "--private-headers", app.binary);
  expect(headers.match(/ EXECUTE |(?<= name )\S+/g)).toEqual(
    Array(2).fill([" EXECUTE ", "/usr/lib/dyld", "/usr/lib/libSystem.B.dylib"]).flat(),
  );
  const value = (key: string) =>
    output(
      "xmllint",
      "--xpath",
      `string(//key[.='${key}']/following-sibling::*[1])`,
      join(app.path, "Contents/Info.plist"),
    );
  expect([await value("CFBundlePackageType"), await value("NSMicrophoneUsageDescription")]).toEqual([
    "APPL",
    expect.stringContaining("Gain"),
  ]);
  expect(readFileSync(join(app.path, "Contents/Resources", await value("CFBundleIconFile")))).toEqual(icon);
  expect(readdirSync(lv2.path)).not.toContain("Contents");

  const info = (file: string) => output("rcodesign", "print-signature-info", file);
  const directories = async (file: string) => (await info(file)).match(/code_directory:.*?(?=- 'Resources|cms:)/gs);
  const [theirApp, theirLv2] = [studioWithIcon.path("resigned.app"), studioWithIcon.path("resigned.so")];
  await output("rcodesign", "sign", app.path, theirApp);
  await output("rcodesign", "sign", "--binary-identifier", "com.example.gain.lv2", lv2.binary, theirLv2);
  expect(await directories(app.binary)).toHaveLength(2);
  expect(await directories(app.binary)).toEqual(await directories(join(theirApp, "Contents/MacOS/Gain")));
  expect(await directories(lv2.binary)).toEqual(await directories(theirLv2));

  await throwawayCertificate(studioWithIcon.root, "Throwaway", "pass word");
  const env = { TRUCE_P12_PATH: "Throwaway.p12", TRUCE_P12_PASSWORD: "pass word", TRUCE_APPLE_TIMESTAMP_URL: "none" };
  const flags = "package -p gain --target macos --formats lv2,standalone --no-build --no-installer --require-signing";
  await studioWithIcon.json(flags.split(" "), { env });
  for (const [binary, listens] of [
    ["gain-standalone/Gain.app/Contents/MacOS/Gain", true],
    ["gain-lv2/gain.lv2/gain.so", false],
  ] as const) {
    const path = studioWithIcon.path("target/package/macos/gain/bundles", binary);
    await output("rcodesign", "verify", path);
    expect((await info(path)).includes("com.apple.security.device.audio-input")).toBe(listens);
  }
});
