// Nothing of macOS runs here, so tools that we did not write read what we make for it.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { writeTree } from "../../cli/support/files.js";
import { AWKWARD, AWKWARD_STEM, Rehearsal, studio } from "../packaging/studio.js";
import { needPrograms } from "./shipping-tools.js";

const project = studio();
const build = () => project.build("-p", "odd", "--target", "macos-universal");
const output = async (program: string, ...args: string[]) => (await execa(program, args)).stdout;

test.for(["x86_64", "arm64"])(
  "LLVM reads the %s half as a signed bundle with only its entry points",
  async (cpu, context) => {
    needPrograms(context, "llvm-objdump", "xmllint");
    const exported: Record<string, string[]> = {
      clap: ["_clap_entry"],
      vst3: ["_GetPluginFactory", "_bundleEntry", "_bundleExit"],
    };
    for (const { binary, format, path } of await build()) {
      const dump = (flag: string) => output("llvm-objdump", "--macho", `--arch=${cpu}`, flag, binary);
      const headers = await dump("--private-headers");
      expect(headers).toMatch(/MH_MAGIC_64 .* BUNDLE .* NOUNDEFS DYLDLINK TWOLEVEL\n/);
      expect(headers).toMatch(/platform macos\n.*\n *minos 11\.0\n.*cmd LC_CODE_SIGNATURE/s);
      expect(headers.match(/(?<= name )\S+/g)).toEqual(["/usr/lib/libSystem.B.dylib"]);
      const symbols = (await dump("--exports-trie")).match(/(?<=^0x\w+ +)\S+/gm) ?? [];
      expect(symbols.filter((name) => !/^__(_dso_handle|mh_)/.test(name)).sort()).toEqual(exported[format]);

      const value = (key: string) =>
        output(
          "xmllint",
          "--xpath",
          `string(//key[.='${key}']/following-sibling::*[1])`,
          join(path, "Contents/Info.plist"),
        );
      expect([await value("CFBundleName"), await value("CFBundleExecutable")]).toEqual([AWKWARD, AWKWARD_STEM]);
      await output("xmllint", "--noout", join(path, "Contents/_CodeSignature/CodeResources"));
    }
  },
);

test("the installer's sources are well-formed, and preinstall removes only its own bundle", async (context) => {
  needPrograms(context, "xmllint", "shellcheck", "unzip");
  const rehearsal = new Rehearsal();
  const [{ path }] = (await rehearsal.package("--target macos --no-per-plugin --no-sign --no-installer")).packages;
  await output("unzip", "-q", path, "-d", rehearsal.project.root);
  const source = (name: string) => rehearsal.project.path("studio-1.2.3-macos", name);
  const text = (file: string, xpath: string) => output("xmllint", "--xpath", xpath, source(file));
  expect(await text("distribution.xml", "string(//title)")).toBe(`Studio ${AWKWARD} 1.2.3`);
  expect(await text("distribution.xml", "count(//line[@choice = //choice/@id])")).toBe("6");
  expect(await text("distribution.xml", "count(//choice/pkg-ref[@id = /*/pkg-ref/@id])")).toBe("4");
  expect(await text("components/odd-clap.plist", "string(//string)")).toBe(`${AWKWARD_STEM}.clap`);

  const folder = rehearsal.project.path("Plug-Ins");
  writeTree(folder, { [`${AWKWARD_STEM}.clap/old`]: "com.example.odd\0", "Other.clap": "" });
  await output("shellcheck", source("scripts/odd-clap/preinstall"), source("scripts/odd-vst3/postinstall"));
  await output(source("scripts/odd-clap/preinstall"), "studio.pkg", folder, "/");
  expect(readdirSync(folder)).toEqual(["Other.clap"]);
});
