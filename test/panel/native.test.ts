import { execFileSync } from "node:child_process";
import { readFileSync, statSync, writeFileSync } from "node:fs";
import binaryen from "assemblyscript/binaryen";
import { expect, test } from "vitest";
import { translatePanel } from "../../cli/compiler/panel/translate.js";
import { editorUnits, panelFlags } from "../../cli/editor/index.js";
import { resolveTargets } from "../../cli/native/targets.js";
import { SILENT } from "../../cli/support/reporter.js";
import { CACHE_DIR, Scratch, testToolchain } from "../support/index.js";
import { Bench } from "./bench.js";
import { describeManifest, everything, GAIN, knobs } from "./fixtures.js";
import { monkeyAround } from "./monkey.js";

const toolchain = await testToolchain();
const machineOf = (...targets) => resolveTargets(targets)[0].machines[0];
const project = { settings: { path: () => CACHE_DIR } };
const unitsOf = (manifest) =>
  editorUnits(project, { name: "Probe", vendor: { name: "Vendor" } }, manifest, "", SILENT, false);

function unitOf(name: string, text: string) {
  const source = { key: text, headers: ["editor/panel.h", "core/wasm.h"], files: async () => ({ [name]: text }) };
  return { name, flags: panelFlags(false), includes: ["wrappers"], source };
}

async function program(scratch: Scratch, ...units) {
  const machine = machineOf();
  const objects = await toolchain.compileAll(machine, units, "");
  const binary = await toolchain.link({ machine, kind: "executable", fileName: "run", objects, debug: false });
  writeFileSync(scratch.path("run"), binary, { mode: 0o755 });
  return (...args) => execFileSync(scratch.path("run"), args, { encoding: "utf8", timeout: 120_000 }).trim();
}

/** Gives the size of the program. */
async function expectSameNatively(manifest, ...benches: Bench[]): Promise<number> {
  const scratch = new Scratch({});
  const replay = unitOf("replay.c", readFileSync(new URL("replay.c", import.meta.url), "utf8"));
  const run = await program(scratch, ...unitsOf(manifest), replay);
  for (const { tape, hashes } of benches) {
    writeFileSync(scratch.path("tape"), Float64Array.from(tape));
    expect(run(scratch.path("tape")).split("\n").map(Number)).toEqual(hashes);
  }
  return statSync(scratch.path("run")).size;
}

test("native code gives the same pixels and edits as the wasm, and leaves out what a layout lacks", async () => {
  const whole = await expectSameNatively(everything(), monkeyAround(3, 1, 300), monkeyAround(4, 1.61, 300));
  const small = await expectSameNatively(knobs(1), new Bench(knobs(1)));
  expect(whole - small).toBeGreaterThan(5000);
});

/** The bytes of an ELF object's sections that get loaded. */
function loadedSize(elf: Buffer): number {
  const headers = Array.from({ length: elf.readUInt16LE(0x3c) }, (_, n) => elf.readUInt32LE(0x28) + 64 * n);
  return headers.reduce((sum, at) => sum + (elf[at + 8] & 2 ? elf.readUInt32LE(at + 32) : 0), 0);
}

test("the whole panel and a gain's description fit in 42 KB on x86-64", async () => {
  const [object] = await toolchain.compileAll(machineOf("linux-x64"), unitsOf(GAIN).slice(0, 1), "");
  const size = loadedSize(readFileSync(object.path)) + describeManifest(GAIN, "Gain").bytes.length;
  expect(size).toBeGreaterThan(20_000);
  expect(size).toBeLessThanOrEqual(42_000);
});

const FAULTY = `(module (memory 256 256)
  (func $divide (param i32) (result i32) (i32.div_u (i32.const 1) (local.get 0)))
  (func (export "start") (i64.store offset=1024 (i32.const -1) (i64.const -1)))
  (func (export "reserve") (param i32) (result i32)
    (loop $again (br_if $again (i32.eqz (call $divide (local.get 0)))))
    (i32.const 7)))`;

const FAULTY_MAIN = `#include <stdio.h>
#include "editor/panel.h"
static truce_panel_t panel;
int main(void) {
  truce_panel_start(&panel);
  for (unsigned n = 0; n < 3; n++) {
    unsigned result = truce_panel_reserve(&panel, n != 1);
    printf("%u:%d ", result, panel.faulted);
  }
}`;

test("a wild store stays inside the panel, and a trap ends its callers' loops and every later call", async () => {
  const translated = translatePanel(binaryen.parseText(FAULTY).emitBinary());
  const run = await program(new Scratch({}), unitOf("faulty.c", translated), unitOf("main.c", FAULTY_MAIN));
  expect(run()).toBe("7:0 0:1 0:1");
});
