// truce-ts as users get it: installed outside the checkout, read-only, for a user who is not root and has no C compiler.
// Needs the npm registry. With TRUCE_TEST_PNPM, the path of a pnpm, it tries every way to install, which takes minutes.
import { chownSync, cpSync, existsSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { execa } from "execa";
import { beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import which from "which";
import { packagePath } from "../../cli/support/package-root.js";
import { missingPackage } from "../hosts/availability.js";
import { Scratch } from "../support/index.js";

const PNPM = process.env.TRUCE_TEST_PNPM;
const NOBODY = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : undefined;
/** What the launchers that npm and pnpm write need. */
const PROGRAMS = ["node", "npm", "sh", "env", "sed", "dirname", "uname"];
const WAYS = ["tarball", "git"].flatMap((source) =>
  ["npm", "pnpm"].flatMap((manager) => ["global", "local"].map((place) => ({ source, manager, place }))),
);

const { sandbox } = new Scratch();
const at = (...parts: string[]) => join(sandbox, ...parts);
const sources: Record<string, string> = {};
let packed: string[];
let registry: string;

function ownFolder(path: string): string {
  mkdirSync(path, { recursive: true });
  if (NOBODY) chownSync(path, NOBODY.uid, NOBODY.gid);
  return path;
}

beforeAll(async () => {
  await execa("chmod", ["755", sandbox]);
  mkdirSync(at("bin"));
  for (const program of [...PROGRAMS, ...(PNPM ? [PNPM] : [])])
    symlinkSync(await which(program), at("bin", basename(program)));
  registry = (await execa("npm", ["config", "get", "registry"])).stdout;

  const options = { cwd: packagePath() };
  const { stdout } = await execa("npm", ["pack", "--json", "--ignore-scripts", "--pack-destination", sandbox], options);
  const [{ filename, files }] = JSON.parse(stdout);
  sources.tarball = at(filename);
  packed = files.map(({ path }) => path);
  if (!PNPM) return;

  for (const path of (await execa("git", ["ls-files", "-z", "-co", "--exclude-standard"], options)).stdout.split(
    "\0",
  )) {
    if (path && path !== "node_modules") cpSync(packagePath(path), at("repository", path));
  }
  const commit = "git init -q && git add -A && git -c user.name=Test -c user.email=test@example.com commit -qm All";
  await execa(commit, { shell: true, cwd: at("repository") });
  const { stdout: head } = await execa("git", ["rev-parse", "HEAD"], { cwd: at("repository") });
  // pnpm builds a package from git only when it is allowed to by its commit.
  sources.git = `git+file://${at("repository")}#${head}`;
});

test("the package holds nothing that only we need", () => {
  const ours = /^(cli|test|bench|scripts)\/|(^|\/)(\.|target\/|node_modules\/)|^wrappers\/.*\.(?![ch]$)/;
  expect(packed.filter((path) => ours.test(path))).toEqual([]);
});

/** Gives the `truce` command. */
async function install({ source, manager, place }: (typeof WAYS)[number], folder: string): Promise<string> {
  const bin = place === "global" ? join(folder, "bin") : join(folder, "node_modules", ".bin");
  mkdirSync(folder, { recursive: true });
  const flags = {
    npm: ["install", "--prefer-offline", "--install-links", "--prefix", folder],
    pnpm: [
      "add",
      "--store-dir",
      at("store"),
      `--allow-build=truce-ts@${sources.git}`,
      ...(place === "global" ? ["--global-dir", folder] : []),
    ],
  }[manager];
  const env = { PNPM_HOME: bin, PATH: `${bin}:${at("bin")}:${process.env.PATH}` };
  let spec = sources[source];
  // As docs/cli.md says, since pnpm cannot prepare a clone for a global install.
  if (source === "git" && manager === "pnpm" && place === "global") {
    const { stdout } = await execa("npm", ["pack", "--silent", spec], { cwd: folder });
    spec = join(folder, stdout.split("\n").at(-1));
  }
  await execa(manager, [...flags, ...(place === "global" ? ["--global"] : []), spec], { cwd: folder, env });
  await execa("chmod", ["-R", "a-w", folder]);
  return join(bin, "truce");
}

describe.skipIf(process.platform !== "linux").each(PNPM ? WAYS : WAYS.slice(0, 1))(
  "$source, $manager, $place",
  (way) => {
    const folder = at(Object.values(way).join("-"));
    const home = join(folder, "home");
    let truce: string;

    function start(program: string, args: string[], cwd = join(home, "my-gain")) {
      const env = {
        ...{ HOME: home, PATH: `${dirname(truce)}:${at("bin")}`, NO_COLOR: "1", npm_config_registry: registry },
        ...{ TRUCE_CACHE_DIR: ownFolder(at("cache")), npm_config_cache: ownFolder(at("npm")) },
        NODE_EXTRA_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS,
      };
      return execa(program, args, { cwd, env, extendEnv: false, all: true, stdin: "ignore", ...NOBODY });
    }

    beforeAll(async () => {
      truce = await install(way, join(folder, "installed"));
      await start(truce, ["new", "my-gain"], ownFolder(home));
      return () => execa("chmod", ["-R", "u+w", folder]);
    }, 900_000);

    test("builds, installs, validates and draws, and the project's tests pass", async () => {
      const building = async () => {
        await start(truce, ["build"]);
        await start(truce, ["install"]);
        await start(truce, ["validate"]);
        await start(truce, ["screenshot", "--out", "editor.png"]);
      };
      await Promise.all([building(), start(way.manager, ["install"])]);
      expect([".clap", ".vst3"].map((name) => readdirSync(join(home, name)))).toEqual([
        ["MyGain.clap"],
        ["MyGain.vst3"],
      ]);
      expect(existsSync(join(home, "my-gain", "editor.png"))).toBe(true);
      expect((await start(way.manager, ["test"])).all).toMatch(/Tests +3 passed/);
    }, 900_000);

    test("serves the preview", async () => {
      const server = start(truce, ["run", "--no-open", "--port", "0"]);
      const ended = server.catch(() => {});
      onTestFinished(async () => {
        server.kill("SIGINT");
        await ended;
      });
      let output = "";
      server.all.on("data", (text) => {
        output += text;
      });
      const url = await vi.waitFor(() => /http:\S+/.exec(output)?.[0] ?? expect.fail(output), 200_000);
      const page = await (await fetch(url)).text();
      const parts = [...page.matchAll(/(?:src|href)="([^"#:]+)"/g)].map(([, path]) => new URL(path, url));
      expect(parts.length).toBeGreaterThan(1);
      for (const part of parts) expect((await fetch(part)).status, part.pathname).toBe(200);
    });

    test("zsh completes commands and flags", async (context) => {
      const zsh = (await which("zsh", { nothrow: true })) ?? missingPackage(context, "zsh", "Install the package zsh.");
      await start(truce, ["autocomplete", "zsh"]);
      const setup = (await start(truce, ["autocomplete", "script", "zsh"])).stdout;
      // Completion needs a terminal, which zpty gives to a second shell.
      const script = `zmodload zsh/zpty
      zpty shell "PATH=$2 $0 -fi"
      zpty -w shell "$1"
      zpty -w shell $'print -r -- DONE$((1+1))'
      zpty -r shell seen '*DONE2*'
      zpty -w shell $'truce vali\\t--time\\t\\C-aprint -r -- GOT$((1+1)) \\C-e END'
      zpty -r shell seen '*GOT2*END*'
      print -r -- $seen`;
      const { stdout } = await start(zsh, ["-fc", script, zsh, `bindkey -e; ${setup.trim()}`, "/usr/bin:/bin"]);
      expect(stdout).toContain("GOT2 truce validate --timeout");
    });
  },
);
