// What a plugin's memory looks like once it is active, in two instances that were set up differently.
import { GLOBAL_EXPORT_PREFIX } from "../frontend/fields.js";
import type { Manifest } from "../manifest.js";
import { DeadlineError, withDeadline } from "../run/deadline.js";
import { explainFault } from "../run/fault.js";
import { PluginInstance } from "../run/instance.js";
import { nth } from "../wasm/ir.js";
import { DEADLINE_SECONDS, type Subject } from "./describe.js";

/** These are guesses: native code checks each one that it relies on, and has a general path for when one fails. */
export class Snapshot {
  private readonly views: DataView[];
  /** Bytes of memory that every probe had. */
  readonly size: number;

  constructor(private readonly probes: PluginInstance[]) {
    this.views = probes.map((probe) => probe.view());
    this.size = Math.min(...this.views.map((view) => view.byteLength));
  }

  /** The same number for each probe. */
  inEach(value: number): number[] {
    return this.probes.map(() => value);
  }

  /** For each probe, the unsigned integer of `size` bytes at that probe's address. */
  read(addresses: number[], size: number): number[] | undefined {
    if (this.views.some((view, probe) => nth(addresses, probe) < 0 || nth(addresses, probe) + 4 > view.byteLength)) {
      return undefined;
    }
    return this.views.map((view, probe) => view.getUint32(nth(addresses, probe), true) % 2 ** (8 * size));
  }

  global(name: string): number[] {
    return this.probes.map(({ exports }) => {
      return Number((Reflect.get(exports, GLOBAL_EXPORT_PREFIX + name) as WebAssembly.Global).value) >>> 0;
    });
  }
}

/** Undefined when the plugin traps or takes too long, as it may at these extremes. The two probes differ in all that a host can change, bar the layout. */
export function takeSnapshot(subject: Subject, manifest: Manifest, layout: number): Snapshot | undefined {
  const plain = new PluginInstance(subject.module, { assets: subject.assets });
  const varied = new PluginInstance(subject.module, { assets: subject.assets });
  const setUp = () => {
    plain.exports.start();
    plain.exports.activate(44100, 512, layout, 1);
    varied.exports.start();
    varied.exports.activate(48000, 64, layout, 1);
    for (const [index, { min, max, initial }] of manifest.params.entries()) {
      varied.exports.setParam(index, initial === max ? min : max);
    }
    varied.exports.activate(96000, 4096, layout, 1);
  };
  try {
    withDeadline(DEADLINE_SECONDS * 1000, setUp);
  } catch (error) {
    if (error instanceof DeadlineError || explainFault(error, subject.program.lines)) return undefined;
    throw error;
  }
  return new Snapshot([plain, varied]);
}
