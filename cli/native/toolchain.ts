import { readFileSync, rmSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import pLimit from "p-limit";
import { keyOf } from "../support/digest.js";
import { UserError } from "../support/errors.js";
import { writeTree } from "../support/files.js";
import { packagePath } from "../support/package-root.js";
import type { Reporter } from "../support/reporter.js";
import { type RunResult, run } from "../support/run.js";
import type { Settings } from "../support/settings.js";
import { Cache, userCacheRoot } from "./cache.js";
import { type LinkKind, linkFlags, machineFlags } from "./flags.js";
import { withGrowableTable } from "./growable-table.js";
import { IncludeScanner } from "./includes.js";
import type { Machine } from "./targets.js";
import { findZig, type Zig } from "./zig.js";

export interface ToolchainOptions {
  reporter: Reporter;
  /** Ends running compilers and refuses new ones. */
  signal?: AbortSignal;
  /** Default: the user's cache. */
  cacheRoot?: string;
}

/** One C file to compile. */
export interface Unit {
  /** A file name. */
  name: string;
  flags: string[];
  /** Folders to search for headers, relative to the truce-ts package. */
  includes: string[];
  source: { packaged: string } | GeneratedSource;
}

export interface GeneratedSource {
  /** Changes whenever `files` would give something else. */
  key: string;
  /** What its text includes, as written there. */
  headers: string[];
  /** The unit's text under its name, and whatever it embeds. Called only when the object is not in the cache. */
  files(): Promise<Record<string, string | Uint8Array>>;
}

export interface CompiledObject {
  /** Stands for its content in other cache keys. */
  key: string;
  path: string;
}

export interface LinkRequest {
  machine: Machine;
  kind: LinkKind;
  /** Some formats record it in the binary. */
  fileName: string;
  objects: CompiledObject[];
  debug: boolean;
}

// clang would search these, and they are in no cache key.
const NO_OUTSIDE_PATHS = { CPATH: undefined, C_INCLUDE_PATH: undefined, LIBRARY_PATH: undefined };

/** `zig cc` behind the cache, with as many compilers running as there are cores. */
export class Toolchain {
  private readonly limit = pLimit(availableParallelism());
  private readonly scanner = new IncludeScanner();

  private constructor(
    readonly compiler: Zig,
    readonly cache: Cache,
    private readonly options: ToolchainOptions,
  ) {}

  static async open(settings: Settings, options: ToolchainOptions): Promise<Toolchain> {
    return new Toolchain(await findZig(settings), new Cache(options.cacheRoot ?? userCacheRoot(settings)), options);
  }

  /** Runs zig as it is told, in `cwd`. */
  zig(args: string[], cwd?: string): Promise<RunResult> {
    return this.limit(() => this.runZig(args, cwd));
  }

  /** `label` is shown if any of the units is not in the cache. */
  compileAll(machine: Machine, units: Unit[], label: string): Promise<CompiledObject[]> {
    const keyed = units.map((unit) => ({ unit, key: this.objectKey(machine, unit) }));
    const work = () => Promise.all(keyed.map(({ unit, key }) => this.compile(machine, unit, key)));
    return keyed.every(({ key }) => this.cache.has(key)) ? work() : this.options.reporter.step(label, work);
  }

  linkKey({ machine, kind, fileName, objects, debug }: LinkRequest): string {
    const inputs = objects.map(({ key }) => key);
    return keyOf("link", this.compiler.identity, machine.triple, linkFlags(machine, kind, debug), fileName, inputs);
  }

  /** Returns the binary's bytes. */
  link(request: LinkRequest): Promise<Buffer> {
    const { machine, kind, fileName, objects, debug } = request;
    return this.cache.withScratch(async (folder) => {
      const inputs = objects.map(({ path }) => path);
      const args = ["cc", "-target", machine.triple, "-o", fileName, ...inputs, ...linkFlags(machine, kind, debug)];
      checkSuccess(await this.zig(args, folder), `link ${fileName} for ${machine.name}`);
      const binary = readFileSync(join(folder, fileName));
      return kind === "wasm" ? withGrowableTable(binary) : binary;
    });
  }

  /** zig builds a machine's C library at its first link. An empty link gets that started while other work runs. */
  async prepareLibc(machine: Machine): Promise<void> {
    const flags = linkFlags(machine, "library", false);
    await this.cache.entry(keyOf("libc", this.compiler.identity, machine.triple, flags), (folder) =>
      this.options.reporter.step(`Preparing the C library for ${machine.name} (once, a few seconds)`, async () => {
        writeTree(folder, { "empty.c": "int empty;\n" });
        const args = ["cc", "-target", machine.triple, "-o", "empty.bin", "empty.c", ...flags];
        checkSuccess(await this.zig(args, folder), `prepare the C library for ${machine.name}`);
      }),
    );
  }

  private objectKey(machine: Machine, { name, flags, includes, source }: Unit, scanner = this.scanner): string {
    const searchPath = includes.map((folder) => packagePath(folder));
    const roots =
      "packaged" in source
        ? [packagePath(source.packaged)]
        : source.headers.flatMap((header) => searchPath.map((folder) => join(folder, header)));
    const [text, ours] = ["key" in source ? source.key : null, scanner.key(roots, searchPath)];
    return keyOf(
      "object",
      this.compiler.identity,
      machine.triple,
      name,
      machineFlags(machine, flags),
      includes,
      text,
      ours,
    );
  }

  private async compile(machine: Machine, unit: Unit, key: string): Promise<CompiledObject> {
    const fill = async (folder: string, final: string) => {
      await this.limit(() => this.compileInto(folder, final, machine, unit));
      if (this.objectKey(machine, unit, new IncludeScanner()) === key) return;
      throw new UserError("The wrappers of truce-ts changed during the build. Run it again.");
    };
    return { key, path: join(await this.cache.entry(key, fill), "unit.o") };
  }

  private async compileInto(folder: string, final: string, machine: Machine, unit: Unit): Promise<void> {
    this.options.signal?.throwIfAborted();
    const { name, source } = unit;
    const files = "packaged" in source ? {} : await source.files();
    writeTree(folder, files);

    const input = "packaged" in source ? packagePath(source.packaged) : name;
    const includes = unit.includes.flatMap((include) => ["-I", packagePath(include)]);
    const flags = [...machineFlags(machine, unit.flags), ...includes, `-ffile-prefix-map=${folder}=${final}`];
    const result = await this.runZig(["cc", "-target", machine.triple, ...flags, "-c", input, "-o", "unit.o"], folder);
    checkSuccess(result, `compile ${name} for ${machine.name}`);

    // The C stays for a debugger to show. What it embeds is in the object now.
    for (const file of Object.keys(files)) if (file !== name) rmSync(join(folder, file));
  }

  /** zig keeps a copy of every output in its local cache. Ours does that job, so zig's is thrown away. */
  private runZig(args: string[], cwd: string | undefined): Promise<RunResult> {
    const { program, libDir } = this.compiler;
    const { reporter, signal } = this.options;
    return this.cache.withScratch((local) => {
      const env = {
        ...NO_OUTSIDE_PATHS,
        ZIG_LIB_DIR: libDir,
        ZIG_GLOBAL_CACHE_DIR: join(this.cache.root, "zig"),
        ZIG_LOCAL_CACHE_DIR: local,
      };
      return run(program, args, { cwd, env, reporter, signal });
    });
  }
}

function checkSuccess({ ok, stderr, ending }: RunResult, task: string): void {
  if (ok) return;
  if (/NoSpaceLeft|DiskQuota|No space left/.test(stderr)) {
    throw new UserError(`Cannot ${task}: the disk is full. Free some space, or move the cache with TRUCE_CACHE_DIR.`);
  }
  throw new UserError(`Cannot ${task}: zig ${ending}.\n${stderr.split("\n").slice(0, 40).join("\n")}`.trimEnd());
}
