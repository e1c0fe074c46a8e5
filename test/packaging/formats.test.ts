// Every format, through every installer that needs no outside tool.
import { mkdirSync, readFileSync, rmSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { unzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { bundlePlace, resolvePlace } from "../../cli/formats/folders.js";
import { FORMATS } from "../../cli/formats/index.js";
import { loadProject } from "../../cli/project/project.js";
import { writeTree } from "../../cli/support/files.js";
import { expectUsersPresetsToLast, filesUnder, PRESET_FOLDER, Release } from "./release.js";
import { AWKWARD, AWKWARD_STEM as STEM } from "./studio.js";

const PRESET = { "Pad.vstpreset": "1" };

function unzipped(path: string): Record<string, string> {
  const files = Object.entries(unzipSync(readFileSync(path))).filter(([name]) => !name.endsWith("/"));
  return Object.fromEntries(files.map(([name, bytes]) => [name.replace(/^.*?\//, ""), Buffer.from(bytes).toString()]));
}

test("installers and `truce install` agree on every format's folder", async () => {
  const [plugin] = (await loadProject(new Release().project.root, () => {})).plugins;
  for (const format of FORMATS) {
    for (const os of ["linux", "windows", "macos"] as const) {
      for (const scope of ["user", "system"] as const) {
        const vendor = format.binary === "app" && os === "windows" ? "Example" : "";
        expect(resolvePlace(bundlePlace(format, plugin, os, scope))).toBe(join(format.installDir(os, scope), vendor));
      }
    }
  }
});

test.each(["11.0.0", "1.0.0-rc.1"])("bundles of version %s are not packaged as 1.0.0", async (built) => {
  const release = new Release();
  await release.build(built);
  release.project.write({ "package.json": '{ "version": "1.0.0" }' });
  await expect(release.package("linux-x64", "tar")).rejects.toThrow(
    `was built as version ${built}, and the package is for 1.0.0`,
  );
  expect(release.project.exists("target/dist")).toBe(false);
});

test.each(["linux-x64", "windows", "macos"])("for %s, the font's licence ships with an editor only", async (target) => {
  const release = new Release();
  for (const [kind, count] of [
    ["editor", 1],
    ["headless", 0],
  ] as const) {
    await release.build("1.0.0", {}, kind);
    const texts = Object.values(unzipped(await release.package(target, "zip")));
    expect(texts.filter((text) => text.includes("SIL OPEN FONT LICENSE Version 1.1"))).toHaveLength(count);
  }
});

test("a Windows package holds WebAssembly once, and says where each thing goes", async () => {
  const release = new Release();
  await release.build("1.0.0", PRESET);
  const files = unzipped(await release.package("windows", "zip"));
  expect(Object.keys(files).filter((path) => path.endsWith(".wasm"))).toHaveLength(1);
  expect(files["README.txt"]).toContain(`${STEM}.exe to C:\\Program Files\\Example\n`);
  expect(files["README.txt"]).toContain("presets/gain-vst3 to C:\\ProgramData\\VST3 Presets\\Example\\R&B");
});

describe.runIf(process.platform === "linux")("on Linux", () => {
  async function installScript(release: Release, ...args: string[]) {
    const { home, systemRoot, sandbox } = release.project;
    const folder = join(sandbox, "download");
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder);
    await execa("tar", [
      "-xzf",
      await release.package(`linux-${process.arch}`, "tar"),
      "--strip-components=1",
      "-C",
      folder,
    ]);
    const env = { HOME: home, DESTDIR: systemRoot, XDG_DATA_HOME: undefined };
    return execa(join(folder, "install.sh"), args, { env, reject: false });
  }

  test("`truce install` keeps a user's presets", async () => {
    const release = new Release();
    const { project } = release;
    await expectUsersPresetsToLast(release, join(project.home, ".vst3/presets", PRESET_FOLDER), {
      install: () => project.json(["install", "--no-build", ...FORMATS.map(({ id }) => `--${id}`)]),
      async uninstall() {
        expect(statSync(join(project.home, ".local/bin", STEM)).mode & 0o111).toBe(0o111);
        await project.json(["uninstall"]);
      },
    });
    expect(Object.keys(filesUnder(project.home)).filter((path) => !path.endsWith(".vstpreset"))).toEqual([]);
  });

  test("`truce install` moves the factory presets when the vendor's name changes", async () => {
    const release = new Release();
    await release.build("1.0.0", PRESET);
    await release.project.json(["install", "--no-build", "--vst3"]);
    release.project.edit("truce.toml", 'name = "Example"', 'name = ".."');
    await release.project.json(["install", "--no-build", "--vst3"]);
    const folder = PRESET_FOLDER.replace("Example", "_");
    const paths = Object.keys(filesUnder(join(release.project.home, ".vst3/presets")));
    expect(paths).toEqual([`${folder}/.factory-presets`, `${folder}/Pad.vstpreset`]);
  });

  test("where two names are one file, as after a change of case on macOS, neither is stale", async () => {
    const release = new Release();
    const { project } = release;
    await release.build("1.0.0");
    await project.json(["install", "--no-build", "--clap"]);
    project.edit("truce.toml", "R&B", "r&b");
    symlinkSync(`${STEM}.clap`, join(project.home, ".clap", `${STEM.replace("R&B", "r&b")}.clap`));
    expect(await project.json(["uninstall", "--stale"])).toMatchObject({ removed: [] });
  });

  test("install.sh keeps a user's presets", async () => {
    const release = new Release();
    await expectUsersPresetsToLast(release, join(release.project.home, ".vst3/presets", PRESET_FOLDER), {
      install: () => installScript(release, "--all"),
      uninstall: () => installScript(release, "--uninstall"),
    });
    expect(Object.keys(filesUnder(release.project.home)).filter((path) => !path.endsWith(".vstpreset"))).toEqual([]);
  });

  test("a .pkg's script keeps a user's presets, and a release with none takes the factory's away", async () => {
    const release = new Release();
    const { home, root } = release.project;
    async function install() {
      await release.package("macos", "zip");
      const script = join(root, "target/package/macos/gain/scripts/gain-vst3/postinstall");
      await execa(script, ["gain.pkg", `${home}/Library/Audio/Plug-Ins/VST3`, home]);
    }
    const uninstall = () => release.build("3.0.0").then(install);
    await expectUsersPresetsToLast(release, join(home, "Library/Audio/Presets", PRESET_FOLDER), { install, uninstall });
  });

  test("install.sh --system and the .deb put the same files in place, with the app in the menu", async () => {
    const release = new Release();
    await release.build("1.0.0", PRESET);
    await installScript(release, "--system");
    const { [`usr/share/vst3/presets/${PRESET_FOLDER}/.factory-presets`]: _, ...files } = filesUnder(
      release.project.systemRoot,
    );
    expect(Object.keys(files)).toEqual([
      `usr/bin/${STEM}`,
      `usr/lib/clap/${STEM}.clap`,
      "usr/lib/lv2/gain.lv2/gain.so",
      expect.stringMatching(/^usr\/lib\/vst3\/.*\.so$/),
      `usr/lib/wclap/${STEM}.wclap/module.wasm`,
      "usr/share/applications/com.example.gain.desktop",
      `usr/share/vst3/presets/${PRESET_FOLDER}/Pad.vstpreset`,
    ]);
    const entry = files["usr/share/applications/com.example.gain.desktop"];
    expect(entry).toContain(`\nName=${AWKWARD}\n`);
    expect(entry).toContain('\nExec="/usr/bin/R&B\'s -\\\\$HOME- \\\\`id\\\\` -é音- {#x} {app}; 100%%"\n');

    const deb = readFileSync(await release.package(`linux-${process.arch}`, "deb"));
    // The last member of the archive, after its header of 60 bytes.
    const at = deb.indexOf("data.tar.gz");
    const input = deb.subarray(at + 60, at + 60 + Number(deb.toString("latin1", at + 48, at + 58)));
    const folder = release.project.path("deb");
    mkdirSync(folder);
    await execa("tar", ["-xz", "-C", folder], { input });
    const licence = { "usr/share/doc/com-example-gain/Inter-LICENSE.txt": expect.stringContaining("Inter") };
    expect(filesUnder(folder)).toEqual({ ...files, ...licence });
  });

  test("a plugin whose id only starts with ours is another maker's", async () => {
    const release = new Release();
    const { home, root } = release.project;
    await release.build("1.0.0");
    const theirs = {
      [`.clap/${STEM}.clap`]: "com.example.gain-pro\0",
      [`Applications/${STEM}.app/x`]: "com.example.gain-pro\0",
    };
    writeTree(home, theirs);
    expect((await installScript(release, "--all")).stderr).toContain("another maker's plugin");
    await installScript(release, "--uninstall");
    await release.package("macos", "zip");
    const preinstall = join(root, "target/package/macos/gain/scripts/gain-standalone/preinstall");
    await expect(execa(preinstall, ["gain.pkg", join(home, "Applications")])).rejects.toThrow("another maker");
    const clapScript = preinstall.replace("gain-standalone", "gain-clap");
    await expect(execa(clapScript, ["gain.pkg", join(home, ".clap")])).rejects.toThrow("another maker");
    expect(filesUnder(home)).toEqual(theirs);
  });
});
