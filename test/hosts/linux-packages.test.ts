import { existsSync, mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { writeTree } from "../../cli/support/files.js";
import { Release } from "../packaging/release.js";
import { AWKWARD_STEM, type Packaged, Rehearsal, studio } from "../packaging/studio.js";
import { truceHost } from "../support/index.js";
import { needPrograms } from "./shipping-tools.js";

test("install.sh is clean under shellcheck", async (context) => {
  needPrograms(context, "shellcheck");
  const { packages } = await new Rehearsal().package("--target linux-x64 --installer tar");
  expect(packages).toHaveLength(3);
  const everyFormat = new Release();
  await everyFormat.build("1.0.0");
  for (const path of [...packages.map((each) => each.path), await everyFormat.package("linux-x64", "tar")]) {
    const { stdout: input } = await execa("tar", ["-xzOf", path, "--wildcards", "*/install.sh"]);
    expect((await execa("shellcheck", ["-"], { input, reject: false })).stdout).toBe("");
  }
});

test("dpkg installs a .deb whose plugins load, upgrades it, lets a suite replace it, and removes that", async (context) => {
  needPrograms(context, "dpkg");
  const project = studio();
  // Longer than a plain tar header holds.
  const name = "Gain ".repeat(30).trim();
  project.edit("truce.toml", 'name = "Gain"', `name = "${name}"`);
  const root = project.systemRoot;
  const libc =
    "Package: libc6\nStatus: install ok installed\nVersion: 2.17\nArchitecture: amd64\nMaintainer: x\nDescription: x\n";
  writeTree(root, { "var/lib/dpkg/status": libc, "var/lib/dpkg/info/libc6.list": "" });
  mkdirSync(join(root, "var/lib/dpkg/updates"));
  const options = [`--root=${root}`, `--log=${join(root, "log")}`, "--force-not-root", "--force-bad-path"];
  const dpkg = async (...args: string[]) => (await execa("dpkg", [...options, "--refuse-downgrade", ...args])).stdout;
  async function install(version: string, ...flags: string[]) {
    project.write({ "package.json": JSON.stringify({ version }) });
    await dpkg(
      "--install",
      (await project.json<Packaged>(["package", "--installer", "deb", ...flags])).packages[0].path,
    );
  }

  await install("1.0.0-beta.1", "-p", "gain");
  expect(await dpkg("--status", "com-example-gain")).toMatch(/install ok installed.*Version: 1\.0\.0~beta\.1\n/s);
  await install("1.0.0", "-p", "gain");
  expect(await dpkg("--status", "com-example-gain")).toContain("Version: 1.0.0\n");

  await install("1.0.0", "--no-per-plugin");
  expect(await dpkg("--verify", "com-example-studio")).toBe("");
  for (const format of ["clap", "vst3"]) {
    const folder = join(root, "usr/lib", format);
    expect(readdirSync(folder)).toEqual([`${name}.${format}`, `${AWKWARD_STEM}.${format}`]);
    await execa(await truceHost(), ["check", join(folder, `${name}.${format}`)]);
  }
  await expect(install("1.0.0", "-p", "gain")).rejects.toThrow("conflict");
  await dpkg("--remove", "com-example-studio");
  expect(["clap", "vst3"].filter((format) => existsSync(join(root, "usr/lib", format)))).toEqual([]);
});
