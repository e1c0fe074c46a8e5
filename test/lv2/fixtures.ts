// One project for the LV2 tests. The plugins of test/wrappers are cached already.
import { readFileSync } from "node:fs";
import { beforeAll } from "vitest";
import { type Bundle, Scratch } from "../support/index.js";

export const AWKWARD = `Déjà "vu" 高 🎛 <a> \\n $x %s & {y} #z '`;
export const HOME_URI = "https://example.com/a%20b/lv2";

const TOML = `
[vendor]
name = ${JSON.stringify(`Exämple ${AWKWARD}`)}
id = "com.example"
url = "https://example.com/a b/"
email = "help@example.com"

[[plugin]]
name = "Effect"
bundle_id = "effect"
category = "effect"
source = "effect.ts"
clap_features = ["delay"]

[[plugin]]
name = "Clock"
bundle_id = "clock"
category = "effect"
source = "clock.ts"

[[plugin]]
name = "Echo"
bundle_id = "echo"
category = "midi"
source = "echo.ts"
midi_input_ports = 2
midi_output_ports = 2

[[plugin]]
name = "Sampler 高"
lv2_name = ${JSON.stringify(AWKWARD)}
description = "Two\\nlines"
bundle_id = "sampler"
category = "effect"
source = "sampler.ts"
state_version = 2

[plugin.presets]
factory_dir = "sampler-presets"
`;

const PRESET = `name = ${JSON.stringify(AWKWARD)}
uuid = "7d4e1d7c-3b0a-4c55-9a53-0d6f4f6a1e01"
category = "Läute / Bells"

[params]
level = 0.1
`;

const source = (path: string) => readFileSync(new URL(path, import.meta.url), "utf8");

export const project = new Scratch({
  "truce.toml": TOML,
  "package.json": '{ "version": "1.2.3" }',
  "sampler.ts": source("plugins/sampler.ts"),
  "sampler-presets/quiet.preset": PRESET,
  ...Object.fromEntries(["effect", "clock", "echo"].map((n) => [`${n}.ts`, source(`../wrappers/plugins/${n}.ts`)])),
});

const bundles: Bundle[] = [];

beforeAll(async () => {
  bundles.push(...(await project.build("--lv2")));
});

export function bundleOf(plugin: "effect" | "clock" | "echo" | "sampler"): Bundle {
  const found = bundles.find((bundle) => bundle.plugin === plugin);
  if (found === undefined) throw new Error(`${plugin} was not built.`);
  return found;
}
