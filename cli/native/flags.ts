// Every flag that the C compiler and the linker get. All of them are part of the cache keys.
import type { Machine } from "./targets.js";

/**
 * zig reads -O1, -O2 and -O3 alike as "release" and gives clang -O2, so the level is repeated to clang directly.
 * A debug build is "release" to zig as well, which keeps its sanitizer out and needs no second libc.
 */
function optimise(level: 0 | 2 | 3 | "z", debug: boolean): string[] {
  // Generic classes repeat the same code for each element type, and zig's linker cannot fold it.
  const folding = level === "z" ? ["-Xclang", "-fmerge-functions"] : [];
  return ["-O2", "-Xclang", `-O${level}`, ...folding, ...(debug ? ["-g"] : ["-g0", "-fomit-frame-pointer"])];
}

const COMMON = ["-std=c11", "-fPIC", "-fvisibility=hidden", "-ffunction-sections", "-fdata-sections"];

// The same bits as the wasm gives in V8, and a real frame for each call, so that runaway recursion meets its limit.
const EXACT = ["-ffp-contract=off", "-fno-math-errno", "-fno-optimize-sibling-calls"];
const UNINSTRUMENTED = ["-fno-sanitize=all", "-fno-stack-protector"];

/** `hot` code runs in every block. The rest is built for size. */
export function wrapperFlags(debug: boolean, hot = true): string[] {
  return [...COMMON, ...optimise(hot ? 2 : "z", debug), "-mcpu=baseline", "-Wall", "-Wextra", "-Werror"];
}

/** For tables, assets and translated code. `hot` is the audio path, and `cpu` a name that zig knows. */
export function generatedFlags(unit: { hot: boolean; cpu: string; dispatch: boolean; debug: boolean }): string[] {
  const level = unit.debug ? 0 : unit.hot ? 3 : "z";
  return [
    ...COMMON,
    ...optimise(level, unit.debug),
    `-mcpu=${unit.cpu}`,
    ...EXACT,
    ...UNINSTRUMENTED,
    ...(unit.dispatch ? ["-DTRUCE_CPU_DISPATCH"] : []),
  ];
}

/** Unwind tables are a sixth of a small plugin, and C never unwinds. Windows and macOS need theirs all the same. */
export function machineFlags({ os }: Machine, flags: string[]): string[] {
  // A module is a program rather than a library, so its addresses are fixed.
  if (os === "wasi") return [...flags.filter((flag) => flag !== "-fPIC"), "-msimd128"];
  return os === "linux" && !flags.includes("-g")
    ? [...flags, "-fno-asynchronous-unwind-tables", "-fno-unwind-tables", "-fno-plt"]
    : flags;
}

/** An `executable` is a program for the terminal, and an `app` one with a window. */
export type LinkKind = "library" | "executable" | "app" | "wasm";

const WINDOWS_SUBSYSTEMS: Partial<Record<LinkKind, string>> = { executable: "console", app: "windows" };
const UCRT_PARTS = [
  "convert",
  "environment",
  "filesystem",
  "heap",
  "math",
  "private",
  "runtime",
  "stdio",
  "string",
  "time",
  "utility",
];
const WINDOWS_LIBRARIES = [
  "gdi32",
  "kernel32",
  "shell32",
  "user32",
  ...UCRT_PARTS.map((part) => `api-ms-win-crt-${part}-l1-1-0`),
];

export function linkFlags({ os }: Machine, kind: LinkKind, debug: boolean): string[] {
  const subsystem = WINDOWS_SUBSYSTEMS[kind];
  const isShared = kind === "library" && os !== "wasi";
  const system = {
    linux: ["-Wl,--gc-sections", "-Wl,-z,defs", "-Wl,--hash-style=gnu", "-lpthread", "-ldl", "-lm"],
    // wrappers/windows/ takes the place of the standard start-up code.
    windows: [
      "-Wl,--gc-sections",
      "-nostdlib",
      ...(subsystem ? ["-Wl,--entry,mainCRTStartup", `-Wl,--subsystem,${subsystem}`] : []),
      ...WINDOWS_LIBRARIES.map((name) => `-l${name}`),
    ],
    // The padding leaves room for the load command of a code signature.
    macos: ["-Wl,-dead_strip", "-Wl,-headerpad,0x100"],
    // A WCLAP host puts its own structures in the module's memory, and its own functions in the module's table.
    wasi: ["-mexec-model=reactor", "-rdynamic", "-Wl,--export=malloc,--export-table"],
  };
  return ["-O2", ...(isShared ? ["-shared"] : []), ...(debug ? [] : ["-s"]), ...system[os]];
}
