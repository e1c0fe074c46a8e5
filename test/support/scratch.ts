import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { afterAll } from "vitest";
import { writeTree } from "../../cli/support/files.js";
import { packagePath } from "../../cli/support/package-root.js";
import { CACHE_DIR, type CliOptions, type CliResult, runCli } from "./cli.js";

export type Files = Record<string, string | Uint8Array>;

export interface Bundle {
  /** The plugin's bundle_id. */
  plugin: string;
  format: string;
  target: string;
  /** What a host is given. */
  path: string;
  /** The shared library: `path` itself, or a file inside it. */
  binary: string;
  /** False when it was already up to date. */
  changed: boolean;
}

const sandboxes: string[] = [];

// Runs once for each test file that imports this module. Set KEEP_SCRATCH to look at what a test left.
afterAll(() => {
  if (process.env.KEEP_SCRATCH) console.log(sandboxes.join("\n"));
  else for (const sandbox of sandboxes.splice(0)) rmSync(sandbox, { recursive: true, force: true });
});

/** A temporary folder with a home and a system root of its own, in which to run the CLI. */
export class Scratch {
  readonly sandbox = realpathSync(mkdtempSync(join(tmpdir(), "truce-test-")));
  readonly home = join(this.sandbox, "home");
  readonly systemRoot = join(this.sandbox, "system");
  /** The project's folder, where commands run. */
  root = join(this.sandbox, "project");

  readonly env: Record<string, string | undefined> = {
    HOME: this.home,
    USERPROFILE: this.home,
    LOCALAPPDATA: join(this.home, "AppData", "Local"),
    APPDATA: join(this.home, "AppData", "Roaming"),
    XDG_CACHE_HOME: undefined,
    XDG_CONFIG_HOME: undefined,
    XDG_DATA_HOME: undefined,
    TRUCE_SYSTEM_ROOT: this.systemRoot,
    TRUCE_CACHE_DIR: CACHE_DIR,
    NODE_ENV: undefined,
    NO_COLOR: "1",
  };

  constructor(files: Files = {}) {
    sandboxes.push(this.sandbox);
    for (const folder of [this.home, this.systemRoot, this.root]) mkdirSync(folder);
    this.write(files);
  }

  path(...parts: string[]): string {
    return join(this.root, ...parts);
  }

  read(path: string): string {
    return readFileSync(this.path(path), "utf8");
  }

  exists(path: string): boolean {
    return existsSync(this.path(path));
  }

  write(files: Files): void {
    writeTree(this.root, files);
  }

  /** Replaces text that must be there. */
  edit(path: string, from: string, to: string): void {
    const text = this.read(path);
    if (!text.includes(from)) throw new Error(`${path} does not contain ${from}`);
    this.write({ [path]: text.replace(from, () => to) });
  }

  /** Never throws for a failed command. */
  truce(args: string[], options: Partial<CliOptions> = {}): Promise<CliResult> {
    return runCli(args, { cwd: this.root, ...options, env: { ...this.env, ...options.env } });
  }

  /** Runs a command that must succeed, with --json. */
  async json<Result>(args: string[], options: Partial<CliOptions> = {}): Promise<Result & { warnings: string[] }> {
    const { exitCode, stdout, output } = await this.truce([...args, "--json"], options);
    if (exitCode !== 0) throw new Error(`truce ${args.join(" ")} failed:\n${output.replaceAll("\\n", "\n")}`);
    return JSON.parse(stdout);
  }

  /** Bundles in order of target, plugin and format. */
  async build(...flags: string[]): Promise<Bundle[]> {
    return (await this.json<{ bundles: Bundle[] }>(["build", ...flags])).bundles;
  }

  /** Builds one format of the project's first plugin and returns the bundle's path. */
  async bundle(format: "clap" | "vst3", ...flags: string[]): Promise<string> {
    const [first] = await this.build(`--${format}`, ...flags);
    if (first === undefined) throw new Error("The build made no bundle.");
    return first.path;
  }
}

export interface PluginOptions {
  /** Default: "Probe", whose plugin id is com.example.probe. */
  name?: string;
  bundleId?: string;
  /** Default: effect. */
  category?: string;
  /** More lines for the end of truce.toml, which is inside its [[plugin]] table. */
  toml?: string;
  files?: Files;
}

export function pluginToml({ name = "Probe", bundleId = "probe", category = "effect", toml = "" }: PluginOptions = {}) {
  return `[vendor]
name = "Example"
id = "com.example"

[[plugin]]
name = ${JSON.stringify(name)}
bundle_id = "${bundleId}"
category = "${category}"
${toml}
`;
}

/** A project of one plugin, with `source` as its src/plugin.ts. */
export function pluginProject(source: string, options: PluginOptions = {}): Scratch {
  return new Scratch({
    "truce.toml": pluginToml(options),
    "package.json": '{ "version": "1.2.3" }\n',
    "src/plugin.ts": source,
    ...options.files,
  });
}

/** What `truce new <name> --no-standalone <flags>` writes: pass --instrument or --midi for those templates. */
export async function templateProject(name: string, ...flags: string[]): Promise<Scratch> {
  const scratch = new Scratch();
  scratch.root = (await scratch.json<{ path: string }>(["new", name, "--no-standalone", ...flags])).path;
  return scratch;
}

/** A copy of examples/<name>. */
export function exampleProject(name: string): Scratch {
  const scratch = new Scratch();
  const filter = (path: string) => !["target", "node_modules"].includes(basename(path));
  cpSync(packagePath("examples", name), scratch.root, { recursive: true, filter });
  return scratch;
}
