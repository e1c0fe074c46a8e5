// The real ISCC compiles our scripts under wine, and the installers that it makes are run there.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { userInfo } from "node:os";
import { dirname, join } from "node:path";
import { execa } from "execa";
import { afterAll, expect, type TestContext, test, vi } from "vitest";
import { writeTree } from "../../cli/support/files.js";
import { needPath, needPrograms, throwawayCertificate, Wine } from "../hosts/shipping-tools.js";
import { expectUsersPresetsToLast, filesUnder, PRESET_FOLDER, Release } from "../packaging/release.js";
import { AWKWARD, AWKWARD_STEM, type Packaged, studio } from "../packaging/studio.js";
import { type Scratch, truceHost } from "../support/index.js";

const PASSWORD = "throw away $1";
const UNINSTALL_KEY = "Software\\Microsoft\\Windows\\CurrentVersion\\Uninstall";
const SHORTCUT_CLASS =
  "HKLM\\Software\\Classes\\Wow6432Node\\CLSID\\{00021401-0000-0000-C000-000000000046}\\InprocServer32";

const wine = new Wine();
afterAll(() => wine.stop());
const drive = (...parts: string[]) => join(wine.prefix, "drive_c", ...parts);

/** Points the project at ISCC and wine, and gives a way to run an installer or an uninstaller. */
async function useInnoSetup(context: TestContext, project: Scratch) {
  const [iscc, wine32] = [needPath(context, "TRUCE_TEST_ISCC"), needPath(context, "TRUCE_TEST_WINE32")];
  await wine.start(context, wine32);
  Object.assign(project.env, wine.env, { TRUCE_ISCC: iscc, TRUCE_WINE: join(wine32, "wine") });
  const options = { cwd: project.root, env: wine.env, stdio: "ignore", timeout: 120_000, reject: false } as const;
  return async (path: string, ...flags: string[]) => {
    const args = [path, "/VERYSILENT", "/SUPPRESSMSGBOXES", "/LOG=setup.log", ...flags];
    const { exitCode } = await execa(join(wine32, "wine"), args, options);
    expect(exitCode, project.exists("setup.log") ? project.read("setup.log") : "It wrote no log.").toBe(0);
  };
}

function pluginsIn(common: string): string[] {
  return ["CLAP", "VST3"].flatMap((id) => (existsSync(join(common, id)) ? readdirSync(join(common, id)) : []));
}

async function registered(root: string, appId: string): Promise<string> {
  const args = ["reg", "query", `${root}\\${UNINSTALL_KEY}\\${appId}_is1`];
  return (await execa(wine.program, args, { env: wine.env, stdin: "ignore", reject: false })).stdout;
}

test("a signed suite installs for every user, loads, upgrades and uninstalls", async (context) => {
  needPrograms(context, "osslsigncode", "openssl");
  const project = studio("", {
    ".env": `TRUCE_PFX_PATH=me.p12\nTRUCE_PFX_PASSWORD='${PASSWORD}'\nTRUCE_TIMESTAMP_URL=none`,
  });
  const run = await useInnoSetup(context, project);
  for (const name of ["me", "stranger"]) await throwawayCertificate(project.root, name, PASSWORD);
  const flags = ["package", "--installer", "exe", "--no-per-plugin", "--require-signing"];
  const [{ path: first }] = (await project.json<Packaged>(flags)).packages;
  expect(first).toBe(project.path("target/dist/studio-1.2.3-windows.exe"));

  const common = drive("Program Files", "Common Files");
  writeTree(common, { "VST3/Gain.vst3": "an older plugin, in one file" });
  await run(first, "/ALLUSERS");
  expect(pluginsIn(common)).toEqual(["clap", "vst3"].flatMap((id) => [`Gain.${id}`, `${AWKWARD_STEM}.${id}`]));
  expect(readdirSync(join(common, "VST3/Gain.vst3/Contents"))).toEqual(["arm64-win", "x86_64-win"]);
  const [before, after] = `Maker ${AWKWARD}`.split("é音");
  expect((await registered("HKLM", "com.example.studio")).match(/Publisher.*/)?.[0]).toSatisfy(
    (line: string) => line.includes(before) && line.endsWith(after),
  );
  for (const bundle of [`CLAP/${AWKWARD_STEM}.clap`, `VST3/${AWKWARD_STEM}.vst3`]) {
    const host = await truceHost("windows-x64");
    await execa(wine.program, [host, "check", join(common, bundle)], { env: wine.env, stdin: "ignore" });
  }

  const verify = async (path: string, authority: string) =>
    (await execa("osslsigncode", ["verify", "-CAfile", project.path(authority), "-in", path], { reject: false }))
      .exitCode;
  for (const path of [
    first,
    join(common, "CLAP/Gain.clap"),
    join(common, "VST3/Gain.vst3/Contents/arm64-win/Gain.vst3"),
  ]) {
    expect([await verify(path, "me.pem"), await verify(path, "stranger.pem")]).toEqual([0, 1]);
  }

  project.write({ "package.json": '{ "version": "1.3.0" }' });
  const [{ path: second }] = (await project.json<Packaged>([...flags, "--target", "windows-x64"])).packages;
  await run(second, "/ALLUSERS");
  expect(readFileSync(join(common, "CLAP/Gain.clap")).includes("1.3.0\0")).toBe(true);
  expect(readdirSync(join(common, "VST3/Gain.vst3/Contents"))).toEqual(["x86_64-win"]);
  expect(await registered("HKLM", "com.example.studio")).toMatch(/DisplayVersion +REG_SZ +1\.3\.0/);

  const home = drive("Program Files", `Maker ${AWKWARD_STEM}`, `Studio ${AWKWARD_STEM}`);
  expect(readdirSync(home)).toEqual(["Inter-LICENSE.txt", "unins000.dat", "unins000.exe", "unins000.msg"]);
  expect(await verify(join(home, "unins000.exe"), "me.pem")).toBe(0);
  await run(join(home, "unins000.exe"));
  // An uninstaller hands over to a copy of itself, which removes it last.
  await vi.waitFor(() => expect(existsSync(home)).toBe(false), { timeout: 120_000, interval: 200 });
  expect([pluginsIn(common), await registered("HKLM", "com.example.studio")]).toEqual([
    [],
    expect.not.stringContaining("DisplayName"),
  ]);
});

test("an installer with artwork puts the chosen formats in one user's folders, and keeps their presets", async (context) => {
  const art = (name: string) => readFileSync(join(dirname(needPath(context, "TRUCE_TEST_ISCC")), name));
  const release = new Release();
  const { project } = release;
  const run = await useInnoSetup(context, project);
  const toml = 'installer_icon = "a.ico"\nwelcome_bmp = "b.bmp"\nlicense_rtf = "c.rtf"\npublisher = "Label"';
  project.write({
    "truce.toml": `${project.read("truce.toml")}[windows.packaging]\n${toml}`,
    "a.ico": art("SetupClassicIcon.ico"),
    "b.bmp": art("WizClassicImage.bmp"),
    "c.rtf": "{\\rtf1 Terms}",
  });
  // A prefix that only wine's 64-bit half has set up does not tell 32-bit programs how to make a shortcut.
  for (const value of [
    ["/ve", "/d", "C:\\windows\\syswow64\\shell32.dll"],
    ["/v", "ThreadingModel", "/d", "Both"],
  ]) {
    await execa(wine.program, ["reg", "add", SHORTCUT_CLASS, ...value, "/f"], { env: wine.env, stdio: "ignore" });
  }
  // It is packaged in this process.
  for (const name of [...Object.keys(wine.env), "TRUCE_ISCC", "TRUCE_WINE"]) vi.stubEnv(name, project.env[name]);
  context.onTestFinished(() => void vi.unstubAllEnvs());

  const user = drive("users", userInfo().username);
  const home = `Local/Programs/Example/${AWKWARD_STEM}`;
  // wine links Documents into AppData too.
  const installed = () =>
    Object.entries(filesUnder(join(user, "AppData"))).filter(
      ([path]) => /R&B|gain/.test(path) && !path.includes("VST3 Presets"),
    );
  const components = ["vst3", "lv2", "wclap", "standalone"].map((id) => `c_gain\\${id}`);
  await expectUsersPresetsToLast(release, join(user, "Documents/VST3 Presets", PRESET_FOLDER), {
    install: async () => run(await release.package("windows", "exe"), "/CURRENTUSER", `/COMPONENTS=${components}`),
    async uninstall() {
      const x64 = expect.stringContaining("windows-x64");
      expect(Object.fromEntries(installed().filter(([path]) => !/unins|\.vst3$/.test(path)))).toEqual({
        [`Local/Programs/Common/WCLAP/${AWKWARD_STEM}.wclap/module.wasm`]: x64,
        [`${home}.exe`]: x64,
        [`${home}/Inter-LICENSE.txt`]: expect.stringContaining("OPEN FONT LICENSE"),
        "Roaming/LV2/gain.lv2/gain.dll": x64,
        [`Roaming/Microsoft/Windows/Start Menu/Programs/${AWKWARD_STEM}.lnk`]: expect.any(String),
      });
      expect(await registered("HKCU", "com.example.gain")).toMatch(/Publisher +REG_SZ +Label/);
      await run(join(user, "AppData", home, "unins000.exe"));
      const list = join(user, "Documents/VST3 Presets", PRESET_FOLDER, ".factory-presets");
      const isGone = () => expect([installed(), existsSync(list)]).toEqual([[], false]);
      await vi.waitFor(isGone, { timeout: 120_000, interval: 200 });
    },
  });
});

test("a wrong password stops osslsigncode, and is not shown", async (context) => {
  needPrograms(context, "osslsigncode", "openssl");
  const project = studio();
  await throwawayCertificate(project.root, "me", PASSWORD);
  const env = { TRUCE_PFX_PATH: "me.p12", TRUCE_PFX_PASSWORD: "mistaken", TRUCE_TIMESTAMP_URL: "none" };
  const flags = ["package", "--target", "windows-x64", "-p", "gain", "--no-installer", "--verbose"];
  const { exitCode, output } = await project.truce(flags, { env });
  expect(output).toContain("Signing Gain.clap failed: osslsigncode exited");
  expect([exitCode, output.includes("mistaken"), project.exists("target/dist")]).toEqual([1, false, false]);
});
