// Writes the functions that run for every block, and the fast variants of `process`.
import { readStability } from "../analysis/stability.js";
import type { Snapshot } from "../describe/snapshot.js";
import { exported } from "../wasm/ir.js";
import { Assumptions } from "./assumptions.js";
import { entryPoint } from "./entry-point.js";
import { RAMPING_GLOBAL } from "./globals.js";
import type { Unit } from "./unit.js";

/** The members of truce_audio_path_t, apart from `process` and `verify`. */
const ENGINE_STEPS = ["beginBlock", "nextSpan", "endSpan"];
export const AUDIO_EXPORTS = [...ENGINE_STEPS, "process"];

const SPECIALISED_LAYOUTS = 2;
/** In statements. Further variants must fit in this, so that a large plugin still builds quickly. */
const ROOM_FOR_VARIANTS = 6000;

export interface Specialisation {
  layoutCount: number;
  channelViews: number[];
  snapshotOf(layout: number): Snapshot | undefined;
}

interface Variant {
  name: string;
  assumptions: Assumptions;
  /** The address of its table of pinned values. */
  pins: number;
}

/** In order of worth: the default layout at rest, then while ramping, then the next layout. */
function writeVariants(unit: Unit, { layoutCount, channelViews, snapshotOf }: Specialisation): Variant[] {
  const process = exported(unit.program.module, "process");
  const stability = readStability(unit.program);
  const views = new Set(channelViews);
  const variants: Variant[] = [];
  let [total, last] = [0, 0];
  const add = (snapshot: Snapshot, settled: boolean): Assumptions => {
    const name = `process_variant${variants.length}`;
    let assumptions: Assumptions;
    do {
      assumptions = new Assumptions(unit.program, snapshot, stability, views, settled);
      last = unit.specialise(name, process, assumptions);
    } while (assumptions.contradictThemselves);
    total += last;
    variants.push({ name, assumptions, pins: unit.globals.reserve(4 * assumptions.slotCount) });
    return assumptions;
  };

  for (let layout = 0; layout < Math.min(layoutCount, SPECIALISED_LAYOUTS); layout++) {
    const snapshot = total + last <= ROOM_FOR_VARIANTS ? snapshotOf(layout) : undefined;
    if (!snapshot) break;
    if (layout > 0 || add(snapshot, true).askedAboutRamps) add(snapshot, false);
  }
  return variants;
}

/** Variants that assume the same share a table. */
function writeVerifier(variants: Variant[]): string {
  const rowsOf = ({ assumptions }: Variant) => [...assumptions.rows, "{TRUCE_ASSUME_NO_MORE}"].join(",\n    ");
  const tables = [...new Set(variants.map(rowsOf))];
  const lines = [
    ...tables.map((rows, index) => `static const truce_assumption_t assumed${index}[] = {\n    ${rows}};`),
    "vm->variants = 0;",
    ...variants.map((variant, index) => {
      const holds = `truce_vm_satisfies(vm, assumed${tables.indexOf(rowsOf(variant))}, ${variant.pins})`;
      return `if (vm->size >= ${variant.assumptions.memorySize} && ${holds}) vm->variants |= ${1 << index};`;
    }),
  ];
  return `static void verify(truce_vm_t *vm) {\n  ${lines.join("\n  ")}\n}`;
}

/** Defines `symbol` as a truce_audio_path_t. With no specialisation there is only the general path. */
export function writeAudioPath(unit: Unit, symbol: string, specialisation?: Specialisation): string[] {
  const { module } = unit.program;
  const variants = specialisation ? writeVariants(unit, specialisation) : [];
  const choices = variants.map(({ name, pins, assumptions: { settled, askedAboutRamps } }, index) => {
    const atRest = settled && askedAboutRamps ? ` && !${unit.globalPlace(unit.globals.named(RAMPING_GLOBAL))}` : "";
    return `if ((vm->variants & ${1 << index})${atRest}) return ${name}(vm, mem, (const u32 *)(mem - ${-pins}));`;
  });
  return [
    ...ENGINE_STEPS.map((name) => `static ${entryPoint(unit, name, exported(module, name))}`),
    `static ${entryPoint(unit, "process", exported(module, "process"), choices)}`,
    writeVerifier(variants),
    `const truce_audio_path_t ${symbol} = {${[...AUDIO_EXPORTS, "verify"].join(", ")}};`,
  ];
}
