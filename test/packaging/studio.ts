import { chmodSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { PlannedPackage } from "../../cli/packaging/plan.js";
import { packagePath } from "../../cli/support/package-root.js";
import { type Files, Scratch } from "../support/index.js";

/** Every character that means something to a shell, XML, Inno Setup or its preprocessor. */
export const AWKWARD = `R&B's "$HOME" \`id\` <é音> {#x} {app}; 100%`;
/** As a file name. */
export const AWKWARD_STEM = "R&B's -$HOME- `id` -é音- {#x} {app}; 100%";

export interface Packaged {
  packages: PlannedPackage[];
  checksums: string;
  skipped: string[];
  steps: { label: string; command?: string }[];
}

const CREDENTIALS =
  /^(TRUCE_(AZURE|CERT|PFX|P12|NOTARY|SIGN|INSTALLER|ISCC|WINE)|AZURE_|APPLE_ID|TEAM_ID|APP_SPECIFIC)/;

/** Two gains, `gain` and the awkwardly named `odd`, and the suite `studio` of both. */
export function studio(toml = "", files: Files = {}): Scratch {
  const scratch = new Scratch({
    "truce.toml": `[vendor]
name = ${JSON.stringify(`Maker ${AWKWARD}`)}
id = "com.example"
url = "https://example.com/?a=1&b={2}"

[[plugin]]
name = "Gain"
bundle_id = "gain"
category = "effect"

[[plugin]]
name = ${JSON.stringify(AWKWARD)}
bundle_id = "odd"
category = "effect"
description = "Two\\n\\nlines"

[[suite]]
name = ${JSON.stringify(`Studio ${AWKWARD}`)}
bundle_id = "studio"
${toml}
`,
    "package.json": '{ "version": "1.2.3" }\n',
    "src/plugin.ts": readFileSync(packagePath("examples", "gain", "src", "plugin.ts")),
    ...files,
  });
  // Whoever runs the tests may have real credentials set.
  for (const name of Object.keys(process.env)) if (CREDENTIALS.test(name)) scratch.env[name] = undefined;
  Object.assign(scratch.env, { WINEPREFIX: undefined, SOURCE_DATE_EPOCH: undefined });
  return scratch;
}

/** A `studio` with text in place of each binary, for --no-build, and nothing on PATH but its stand-ins. */
export class Rehearsal {
  readonly project: Scratch;
  readonly bin: string;
  private readonly log: string;

  constructor(toml = "", files: Files = {}) {
    this.project = studio(toml, { ...placeholderBundles(), ...files });
    this.bin = join(this.project.sandbox, "bin");
    this.log = join(this.project.sandbox, "calls.jsonl");
    mkdirSync(this.bin);
    Object.assign(this.project.env, { PATH: this.bin, ProgramFiles: this.bin, "ProgramFiles(x86)": this.bin });
  }

  /** A program that records its call, then runs `body`, which sees `args` and `fs`. */
  standIn(name: string, body = ""): string {
    const path = join(this.bin, name);
    const call = `{ program: ${JSON.stringify(name)}, args, cwd: process.cwd(), env: process.env }`;
    writeFileSync(
      path,
      `#!${process.execPath}
const fs = require("node:fs"), args = process.argv.slice(2);
fs.appendFileSync(${JSON.stringify(this.log)}, JSON.stringify(${call}) + "\\n");
${body}\n`,
    );
    chmodSync(path, 0o755);
    return path;
  }

  calls(): { program: string; args: string[]; cwd: string; env: Record<string, string> }[] {
    const lines = existsSync(this.log) ? readFileSync(this.log, "utf8").trimEnd().split("\n") : [];
    return lines.map((line) => JSON.parse(line));
  }

  /** Each call as one line, with the project's folder left out of paths. */
  transcript(): string[] {
    return this.calls().map(({ program, args }) =>
      [program, ...args].join(" ").replaceAll(`${this.project.root}/`, ""),
    );
  }

  package(flags: string, env: Record<string, string> = {}) {
    return this.project.json<Packaged>(["package", "--no-build", ...flags.split(" ")], { env });
  }

  attempt(flags: string, env: Record<string, string> = {}) {
    return this.project.truce(["package", "--no-build", ...flags.split(" ")], { env });
  }
}

function placeholderBundles(): Files {
  const paths = ["Gain", AWKWARD_STEM].flatMap((name) => [
    ...["linux-x64", "linux-arm64", "windows-x64", "windows-arm64"].map((target) => `${target}/${name}.clap`),
    `linux-x64/${name}.vst3/Contents/x86_64-linux/${name}.so`,
    `linux-arm64/${name}.vst3/Contents/aarch64-linux/${name}.so`,
    `windows-x64/${name}.vst3/Contents/x86_64-win/${name}.vst3`,
    `windows-arm64/${name}.vst3/Contents/arm64-win/${name}.vst3`,
    ...["clap", "vst3"].map((format) => `macos-universal/${name}.${format}/Contents/MacOS/${name}`),
  ]);
  return Object.fromEntries(paths.map((path) => [`target/bundles/${path}`, `${path} truce-ts editor 1.2.3\0`]));
}
