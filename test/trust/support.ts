import { truncateSync } from "node:fs";
import { execa } from "execa";
import { packagePath } from "../../cli/support/package-root.js";
import type { Scratch } from "../support/index.js";

export const MEGABYTE = 2 ** 20;

/** A plugin with these members, whose `process` has this body. */
export const pluginWith = (
  members: string,
  body = "",
) => `import { AudioBuffer, BusLayout, EnumParam, EventList, FloatParam, PluginLogic, ProcessContext, ProcessStatus, RawFile, enumParam, floatParam, meter, rawFile } from "truce-ts/plugin";
import { feed, grid, knob, Layout } from "truce-ts/editor";
export default class Probe extends PluginLogic {
  ${members}
  process(buffer: AudioBuffer, events: EventList, context: ProcessContext): ProcessStatus {
    ${body}
    return ProcessStatus.Normal;
  }
}
`;

/** Runs the CLI after shell commands that set its limits. */
export function truceUnder(limits: string, project: Scratch, args: string[]) {
  const command = [process.execPath, packagePath("bin", "truce.js"), ...args];
  const options = { cwd: project.root, env: project.env, all: true, reject: false, stdin: "ignore" } as const;
  return execa("sh", ["-c", `${limits} && exec "$@"`, "-", ...command], options);
}

/** Grows a file with zeros that take no room on the disk. */
export function writeHuge(project: Scratch, path: string, size: number, start: string | Uint8Array = ""): void {
  project.write({ [path]: start });
  truncateSync(project.path(path), size);
}

/** Numbers from 0 to 1, the same for the same seed. */
export function seeded(seed: number): () => number {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}
