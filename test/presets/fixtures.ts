import { readFileSync } from "node:fs";
import { join } from "node:path";
import { vi } from "vitest";
import { decodeState } from "../../cli/host/state-format.js";
import { Workbench } from "../../cli/preset-tools/workbench.js";
import { stateTag } from "../../cli/project/ids.js";
import { loadProject } from "../../cli/project/project.js";
import { SILENT } from "../../cli/support/reporter.js";
import { type Files, pluginProject, type Scratch } from "../support/index.js";

export const TAG = stateTag("com.example.probe");

/** plugins/probe.ts, at state version 2. This process shares its home. */
export function probeProject(files: Files = {}, toml = ""): Scratch {
  const source = readFileSync(new URL("plugins/probe.ts", import.meta.url), "utf8");
  const scratch = pluginProject(source, { toml: `state_version = 2\n${toml}`, files });
  for (const [name, value] of Object.entries(scratch.env)) if (name !== "NODE_ENV") vi.stubEnv(name, value);
  return scratch;
}

export async function openBench(scratch: Scratch, warnings: string[] = []): Promise<Workbench> {
  const project = await loadProject(scratch.root, () => {});
  const reporter = { ...SILENT, warn: (message: string) => void warnings.push(message) };
  return Workbench.open(project, project.plugins[0] as (typeof project.plugins)[0], reporter);
}

export const userDir = ({ home }: Scratch) => join(home, ".local/share/truce/Example/Probe/presets");

export function sample(name: string): Buffer {
  const hex = readFileSync(new URL(`samples/${name}.hex`, import.meta.url), "utf8");
  return Buffer.from(hex.replace(/\s/g, ""), "hex");
}

export const customOf = (state: Uint8Array) => [...decodeState(TAG, state).custom];

export const FULL = `name = "Ünï \\"😀\\" <&> $% 音/色"
uuid = "9a2f6c1e-3b44-4f1d-9b7a-1de0c4a51b22"
category = "Leads"
author = "Zoë"
comment = "Two\\nlines"
tags = ["warm", "a, b"]
state_version = 2
extra = "Aw=="

[params]
level = 0.25
cutoff = 2500
voices = 3
wave = "Carré"
mono = true
`;
export const FULL_NAME = 'Ünï "😀" <&> $% 音/色';
export const FULL_VALUES = [0.25, 2500, 3, 2, 1];
