import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { CLAP, clapFeatures } from "../../cli/formats/clap.js";
import { VST3, vst3Subcategories } from "../../cli/formats/vst3.js";
import { resolveTargets } from "../../cli/native/targets.js";
import { loadProject } from "../../cli/project/project.js";
import { pluginProject } from "../support/index.js";

async function pluginWith(options: Parameters<typeof pluginProject>[1]) {
  return (await loadProject(pluginProject("", options).root, () => {})).plugins[0];
}

afterEach(() => vi.unstubAllEnvs());

test.each([
  ["x86_64-unknown-linux-gnu", "linux-x64", "", "Contents/x86_64-linux/A-B.so"],
  ["aarch64-unknown-linux-gnu", "linux-arm64", "", "Contents/aarch64-linux/A-B.so"],
  ["x86_64-pc-windows-msvc", "windows-x64", "", "Contents/x86_64-win/A-B.vst3"],
  ["aarch64-pc-windows-msvc", "windows-arm64", "", "Contents/arm64-win/A-B.vst3"],
  ["x86_64-apple-darwin", "macos-x64", "Contents/MacOS/A-B", "Contents/MacOS/A-B"],
  ["aarch64-apple-darwin", "macos-arm64", "Contents/MacOS/A-B", "Contents/MacOS/A-B"],
  ["universal-apple-darwin", "macos-universal", "Contents/MacOS/A-B", "Contents/MacOS/A-B"],
])("the layout for %s", async (triple, name, clapBinary, vst3Binary) => {
  const plugin = await pluginWith({ name: "A/B" });
  const targets = resolveTargets([triple, name]);
  expect(targets.map((target) => target.name)).toEqual([name]);
  expect(CLAP.binaryPath(plugin, targets[0])).toBe(clapBinary);
  expect(VST3.binaryPath(plugin, targets[0])).toBe(vst3Binary);
});

test("Info.plist keeps text as text, and ids and versions as Apple wants them", async () => {
  const plugin = await pluginWith({ name: "R&B <é>", bundleId: "r_b", toml: 'version = "1.2.3-beta.1"' });
  const plist = (await CLAP.otherFiles(plugin, resolveTargets(["macos-arm64"])[0], { presets: [] }))[
    "Contents/Info.plist"
  ];
  const pairs = [...plist.matchAll(/<key>(\w+)<\/key>\s*<string>([^<]*)<\/string>/g)];
  expect(Object.fromEntries(pairs.map(([, key, value]) => [key, value]))).toMatchObject({
    CFBundleName: "R&#38;B &#60;é&#62;",
    CFBundleExecutable: "R&#38;B -é",
    CFBundleIdentifier: "com.example.r-b.clap",
    CFBundleVersion: "1.2.3",
    LSMinimumSystemVersion: "11.0",
  });
});

test.each([
  ["linux", "user", "/h/.clap", "/h/.vst3"],
  ["linux", "system", "/usr/lib/clap", "/usr/lib/vst3"],
  ["macos", "user", "/h/Library/Audio/Plug-Ins/CLAP", "/h/Library/Audio/Plug-Ins/VST3"],
  ["macos", "system", "/Library/Audio/Plug-Ins/CLAP", "/Library/Audio/Plug-Ins/VST3"],
  ["windows", "user", "/local/Programs/Common/CLAP", "/local/Programs/Common/VST3"],
  ["windows", "system", "/common/CLAP", "/common/VST3"],
] as const)("the install folders of %s, %s", (os, scope, clap, vst3) => {
  const env = { HOME: "/h", USERPROFILE: "/h", LOCALAPPDATA: "/local", COMMONPROGRAMFILES: "/common" };
  for (const [name, value] of Object.entries({ ...env, TRUCE_SYSTEM_ROOT: "" })) vi.stubEnv(name, value);
  expect([CLAP.installDir(os, scope), VST3.installDir(os, scope)]).toEqual([join(clap), join(vst3)]);
});

test.each([
  ["effect", "", "audio-effect stereo mono", "Fx|Tools"],
  [
    "effect",
    'clap_features = ["reverb", "stereo"]\nvst3_subcategory = "Reverb"',
    "audio-effect reverb stereo mono",
    "Fx|Reverb",
  ],
  ["instrument", 'vst3_subcategory = "Instrument|Synth"', "instrument synthesizer stereo mono", "Instrument|Synth"],
  ["instrument", 'clap_features = ["sampler"]', "instrument sampler stereo mono", "Instrument|Synth"],
  ["analyzer", "", "analyzer audio-effect stereo mono", "Fx|Analyzer"],
])("what hosts file %s with %j under", async (category, toml, features, subcategories) => {
  const plugin = await pluginWith({ category, toml });
  expect(clapFeatures(plugin, [2, 1, 6]).join(" ")).toBe(features);
  expect(vst3Subcategories(plugin)).toBe(subcategories);
});
