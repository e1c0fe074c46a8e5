// The file that a running shell watches: logic_header_t of wrappers/shell/logic.h, then a library.
import { setTimeout } from "node:timers/promises";
import type { Manifest } from "../compiler/manifest.js";
import type { Machine } from "../native/targets.js";
import type { Plugin } from "../project/plugin.js";
import { digestFile, keyOf } from "../support/digest.js";
import { errorCode, isPermissionError } from "../support/errors.js";
import { writeAtomically } from "../support/files.js";
import { packagePath } from "../support/package-root.js";

const KEY_LENGTH = 16;
const ATTEMPTS = 5;

/** All that a shell and a logic library say to each other is declared in these. */
const INTERFACE = [
  "core/core.h",
  "core/event.h",
  "core/params.h",
  "core/plugin.h",
  "editor/editor.h",
  "editor/menu.h",
  "shell/logic.h",
  "window/window.h",
];

export interface LogicKeys {
  /** A shell loads only a build whose `fit` is its own. */
  fit: string;
  params: string;
}

export function logicKeys(plugin: Plugin, manifest: Manifest, machine: Machine): LogicKeys {
  const { id, category, noteInputPorts, noteOutputPorts } = plugin;
  const { layouts, filePorts, editor, params, meters } = manifest;
  const headers = INTERFACE.map((path) => digestFile(packagePath("wrappers", path)));
  const ports = [layouts, noteInputPorts, noteOutputPorts, filePorts.map((port) => port.id)];
  return {
    fit: keyOf(headers, machine.name, id, category, ports, editor !== null).slice(0, KEY_LENGTH),
    params: keyOf(params, meters).slice(0, KEY_LENGTH),
  };
}

function logicFile({ fit, params }: LogicKeys, library: Uint8Array): Buffer {
  let checksum = 0x811c9dc5;
  for (let i = 0; i < library.length; i++) checksum = Math.imul(checksum ^ (library[i] ?? 0), 0x01000193);
  const numbers = Uint32Array.of(library.length, checksum);
  return Buffer.concat([Buffer.from(fit + params), new Uint8Array(numbers.buffer), library]);
}

/** Windows refuses to replace the file in the moment when a shell is reading it. */
export async function writeLogicFile(path: string, keys: LogicKeys, library: Uint8Array): Promise<void> {
  const bytes = logicFile(keys, library);
  for (let attempt = 1; ; attempt++) {
    try {
      return writeAtomically(path, bytes);
    } catch (error) {
      if (attempt === ATTEMPTS || !(isPermissionError(error) || errorCode(error) === "EBUSY")) throw error;
      await setTimeout(7);
    }
  }
}
