import { existsSync, realpathSync } from "node:fs";
import { UserError } from "../support/errors.js";
import { writeAtomically } from "../support/files.js";
import { kindOfFile } from "./files.js";
import type { Workbench } from "./workbench.js";

/** Each file's kind goes by its extension. Gives the preset's name. */
export async function convertPreset(bench: Workbench, input: string, output: string): Promise<string> {
  const kind = kindOfFile(output);
  const preset = await bench.read(input);
  const target = existsSync(output) ? realpathSync.native(output) : output;
  if (target === realpathSync.native(input)) {
    throw new UserError(`${output}: the output would replace the file that it is made from. Give it another name.`);
  }
  writeAtomically(target, kind.write(bench.plugin, bench.manifest, preset));
  return preset.name;
}
