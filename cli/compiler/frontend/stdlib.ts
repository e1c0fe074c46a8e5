// AssemblyScript's standard library, with the two things that truce-ts adds. runtime/globals.d.ts declares them.
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

const root = join(dirname(createRequire(import.meta.url).resolve("assemblyscript/package.json")), "std", "assembly");

const ADDITIONS = "@lazy export let __arraysAreFixed: bool = false;\nexport type Partial<T> = T;\n";

/** By file: the text to find, and what replaces it. */
const PATCHES = new Map<string, [string, string]>([
  // The point in `Array#__set` where a store past the end chooses between failing and growing the array.
  ["array", ["if (index < 0) throw", "if (index < 0 || __arraysAreFixed) throw"]],
  // The allocator's checks of itself would only add to every plugin's size.
  ["rt/common", ["DEBUG = true", "DEBUG = false"]],
]);

const texts = new Map<string, string>();

function load(name: string): string {
  const text = readFileSync(join(root, `${name}.ts`), "utf8");
  const patch = PATCHES.get(name);
  if (!patch) return text;
  if (text.split(patch[0]).length !== 2) throw new Error("This AssemblyScript is not the one that truce-ts pins");
  return text.replace(...patch);
}

const names = new Set(
  readdirSync(root, { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".ts") && !file.endsWith(".d.ts"))
    .map((file) => file.slice(0, -3).replaceAll("\\", "/")),
);

texts.set("truce-additions", ADDITIONS);

/** The files whose exports are global. */
export const GLOBAL_LIBRARIES = [...[...names].filter((name) => !name.includes("/")).sort(), "truce-additions"];

export function stdlibText(name: string): string | undefined {
  if (names.has(name) && !texts.has(name)) texts.set(name, load(name));
  return texts.get(name);
}
