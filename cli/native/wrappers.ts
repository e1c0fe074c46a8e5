import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { packagePath } from "../support/package-root.js";
import { wrapperFlags } from "./flags.js";
import type { Machine } from "./targets.js";
import type { CompiledObject, LinkRequest, Toolchain, Unit } from "./toolchain.js";

/** Every plugin carries these, and is built for size apart from the files that each block runs through. */
const SMALL_FOLDERS = ["core", "editor", "presets", "window", "clap"];
const HOT_FILES = ["block.c", "bypass.c", "events.c", "events_in.c", "outbox.c", "play.c", "process.c", "samples.c"];

/** Compiles every C file directly in wrappers/<folder>/. */
export async function compileWrappers(
  toolchain: Toolchain,
  machine: Machine,
  folder: string,
  debug: boolean,
  defines: string[] = [],
): Promise<CompiledObject[]> {
  const units = readdirSync(packagePath("wrappers", folder))
    .filter((name) => name.endsWith(".c"))
    .sort()
    .map(
      (name): Unit => ({
        name,
        flags: [...wrapperFlags(debug, !SMALL_FOLDERS.includes(folder) || HOT_FILES.includes(name)), ...defines],
        includes: ["wrappers"],
        source: { packaged: `wrappers/${folder}/${name}` },
      }),
    );
  return toolchain.compileAll(machine, units, `Preparing wrappers/${folder} for ${machine.name} (once)`);
}

/** Readies a machine's C library, and gives the objects that a link needs beside it. Only Windows has any. */
export async function prepareRuntime(
  toolchain: Toolchain,
  machine: Machine,
  kind: LinkRequest["kind"],
): Promise<CompiledObject[]> {
  if (machine.os !== "windows") return toolchain.prepareLibc(machine).then(() => []);
  const folders = ["windows", kind === "library" ? "windows/library" : "windows/executable"];
  return (await Promise.all(folders.map((folder) => compileWrappers(toolchain, machine, folder, false)))).flat();
}

/** The path of truce-host, our own small host. */
export async function buildHost(toolchain: Toolchain, machine: Machine): Promise<string> {
  const parts = [
    ...["host", "window"].map((folder) => compileWrappers(toolchain, machine, folder, false)),
    prepareRuntime(toolchain, machine, "executable"),
  ];
  const objects = (await Promise.all(parts)).flat();
  const fileName = machine.os === "windows" ? "truce-host.exe" : "truce-host";
  const request: LinkRequest = { machine, kind: "executable", fileName, objects, debug: false };
  const folder = await toolchain.cache.entry(toolchain.linkKey(request), async (staged) => {
    writeFileSync(join(staged, fileName), await toolchain.link(request), { mode: 0o755 });
  });
  return join(folder, fileName);
}
