// Hosts such as Ardour and Qtractor call setlocale, after which the C library reads and writes 0,5 for a half.
import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { execa } from "execa";
import { beforeAll, expect, test } from "vitest";
import which from "which";
import { linkFlags } from "../../cli/native/flags.js";
import { resolveTargets } from "../../cli/native/targets.js";
import { wavBytes } from "../dsp/wav-bytes.js";
import { type Bundle, pluginProject, testToolchain } from "../support/index.js";
import { pluginWith } from "../trust/support.js";
import { Host } from "../wrappers/host.js";
import { missingPackage } from "./availability.js";

const ADOPT_LOCALE = `#include <locale.h>
#include <stdio.h>
__attribute__((constructor)) static void adopt(void) { setlocale(LC_ALL, ""); fprintf(stderr, "half: %.1f\\n", 0.5); }
`;
const source = pluginWith(
  'cutoff: FloatParam = floatParam({ id: "cutoff", min: 0, max: 4096, initial: 0.375, unit: "Hz", decimals: 1 });',
  "for (let i = 0; i < buffer.frames; i++) buffer.output(0)[i] = <f32>this.cutoff.value;",
);
const project = pluginProject(source, { files: { "adopt.c": ADOPT_LOCALE, "in.wav": wavBytes([[0], [0]]) } });
const env = { LOCPATH: project.root, LC_ALL: "de_DE.UTF-8", LD_PRELOAD: project.path("adopt.so") };
let bundles: Bundle[];
let hasLocale: boolean;

beforeAll(async () => {
  const defining = execa("localedef", ["-i", "de_DE", "-f", "UTF-8", project.path(env.LC_ALL)], { reject: false });
  bundles = await project.build("--clap", "--vst3", "--lv2");
  const [machine] = resolveTargets([])[0].machines;
  const flags = ["-target", machine.triple, ...linkFlags(machine, "library", false)];
  await (await testToolchain()).zig(["cc", "-fPIC", "-o", "adopt.so", "adopt.c", ...flags], project.root);
  hasLocale = !(await defining).failed;
});

test.for(["clap", "vst3"])("%s shows, reads and saves values as it does anywhere", async (format, context) => {
  if (!hasLocale) missingPackage(context, "de_DE", "Install the package locales.");
  const { path } = bundles.find((bundle) => bundle.format === format);
  const host = await Host.start(path, { env });
  const plugin = await host.create();
  const seen = [
    await plugin.format("cutoff", 16),
    await plugin.parse("cutoff", "1.5 kHz"),
    await plugin.parse("cutoff", "2,5K"),
  ];
  const state = await plugin.save();
  await host.close();
  expect(host.stderr).toContain("half: 0,5");
  expect(seen).toEqual([expect.stringMatching(/^16\.0/), 1500, 2500]);
  expect(state).toEqual(await Host.with(path, async (plain) => (await plain.create()).save()));
});

test("lilv reads an LV2's fractions", async (context) => {
  if (!hasLocale) missingPackage(context, "de_DE", "Install the package locales.");
  if (!(await which("lv2apply", { nothrow: true }))) missingPackage(context, "lv2apply", "Install lilv-utils.");
  const options = { cwd: project.root, env: { ...env, LV2_PATH: dirname(bundles[0].path) } };
  const { stdout: uri } = await execa("lv2ls", options);
  const { stderr } = await execa("lv2apply", ["-i", "in.wav", "-o", "out.wav", uri], options);
  expect(stderr).toContain("half: 0,5");
  const written = readFileSync(project.path("out.wav"));
  expect(written.readFloatLE(written.length - 8)).toBe(0.375);
});
