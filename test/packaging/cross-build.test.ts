import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { NtExecutable, NtExecutableResource, Resource } from "resedit";
import { expect, test } from "vitest";
import { exampleProject } from "../support/index.js";

const project = exampleProject("gain");
const LC_CODE_SIGNATURE = 0x1d;

test("a Windows binary carries the plugin's name and its current version", async () => {
  const renamed = exampleProject("gain");
  await renamed.build("--clap", "--target", "windows-x64");
  renamed.edit("truce.toml", 'bundle_id = "gain"', 'bundle_id = "gain"\nversion = "2.40000.7-beta.1"');
  const [{ binary }] = await renamed.build("--clap", "--target", "windows-x64");
  const { entries } = NtExecutableResource.from(NtExecutable.from(readFileSync(binary)));
  const [info] = Resource.VersionInfo.fromEntries(entries);
  expect(info.fixedInfo).toMatchObject({ fileVersionMS: 2 * 65536 + 40000, fileVersionLS: 7 * 65536, fileType: 2 });
  expect(info.getStringValues({ lang: 1033, codepage: 1200 })).toMatchObject({
    ProductName: "Example Gain",
    ProductVersion: "2.40000.7-beta.1",
    OriginalFilename: "Example Gain.clap",
  });
});

test.each(["macos-x64", "macos-arm64"])(
  "the signature for %s covers every page and the bundle's files",
  async (target) => {
    const [{ path, binary }] = await project.build("--clap", "--target", target);
    const file = readFileSync(binary);
    let command = 32;
    while (file.readUInt32LE(command) !== LC_CODE_SIGNATURE) command += file.readUInt32LE(command + 4);
    const [start, size] = [file.readUInt32LE(command + 8), file.readUInt32LE(command + 12)];
    expect(start + size).toBe(file.length);

    const directory = file.subarray(start + file.readUInt32BE(start + 16));
    const [hashesAt, pages, limit] = [16, 28, 32].map((field) => directory.readUInt32BE(field));
    const slot = (index: number) => directory.toString("hex", hashesAt + 32 * index, hashesAt + 32 * (index + 1));
    const sha256 = (bytes: Buffer) => createHash("sha256").update(bytes).digest("hex");
    expect([limit, pages]).toEqual([start, Math.ceil(start / 4096)]);
    for (let page = 0; page < pages; page++) {
      expect(slot(page)).toBe(sha256(file.subarray(4096 * page, Math.min(4096 * (page + 1), limit))));
    }
    expect(slot(-1)).toBe(sha256(readFileSync(join(path, "Contents/Info.plist"))));
    expect(slot(-3)).toBe(sha256(readFileSync(join(path, "Contents/_CodeSignature/CodeResources"))));
  },
);
