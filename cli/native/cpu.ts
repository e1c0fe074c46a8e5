import { cpus } from "node:os";
import { UserError } from "../support/errors.js";
import { didYouMean } from "../support/suggest.js";
import { hostTarget, type Machine } from "./targets.js";
import type { Toolchain } from "./toolchain.js";

/** The CPU level of a plugin's audio path. */
export interface CpuPlan {
  /** zig's name. */
  cpu: string;
  /** Carry a baseline path too, and pick at load time. */
  dispatch: boolean;
  /** What "native" stands for, since a cache may be shared between machines. */
  model?: string;
}

const X64_LEVEL = /^(?:x86_64_)?(v[234])$/;

/** `requested` is the value of --target-cpu. */
export async function planCpu(
  toolchain: Toolchain,
  machine: Machine,
  requested: string | undefined,
  debug: boolean,
): Promise<CpuPlan> {
  // --target-cpu is for the native formats of the same build.
  if (requested === undefined || machine.arch === "wasm32") {
    return machine.arch === "x64" && !debug ? { cpu: "x86_64_v3", dispatch: true } : alone("baseline");
  }
  // clang and rustc write "x86-64-v3" where zig writes "x86_64_v3".
  const name = requested.toLowerCase().replaceAll("-", "_");
  if (name === "baseline") return alone(name);

  const level = X64_LEVEL.exec(name)?.[1];
  // A level says nothing about arm64, and one build may cover both kinds of machine.
  if (level !== undefined) return alone(machine.arch === "x64" ? `x86_64_${level}` : "baseline");

  if (name === "native") {
    if (machine.arch === hostTarget().machines[0].arch) return { ...alone(name), model: cpus()[0]?.model };
    throw new UserError(`--target-cpu native means this machine's CPU, which cannot run ${machine.name}. Name a CPU.`);
  }

  const known = await knownCpus(toolchain, machine);
  if (known.includes(name)) return alone(name);
  throw new UserError(
    `Unknown CPU "${requested}" for ${machine.name}.${didYouMean(name, known)} ` +
      `Use baseline, v2, v3, v4, native, or one of: ${known.join(", ")}.`,
  );
}

function alone(cpu: string): CpuPlan {
  return { cpu, dispatch: false };
}

/** zig lists them, indented, when it is asked for one that it lacks. */
async function knownCpus(toolchain: Toolchain, machine: Machine): Promise<string[]> {
  const { stdout, stderr } = await toolchain.zig(["cc", "-target", machine.triple, "-mcpu=none", "-c", "none.c"]);
  return `${stdout}\n${stderr}`.match(/(?<=^ )\w+(?=\r?$)/gm) ?? [];
}
