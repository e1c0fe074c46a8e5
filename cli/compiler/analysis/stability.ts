// When each field, global and array of objects may be written, which decides how much a fast variant assumes of it.
import type { Func } from "../wasm/ir.js";
import { exported, nth } from "../wasm/ir.js";
import { arrayMethod, elementsKey, onlyReads } from "./arrays.js";
import { effectsOf, fieldWrittenBy, globalKey } from "./effects.js";
import type { Program } from "./program.js";

export interface Stability {
  /** Keys of which nothing is assumed: the audio thread writes them, or what they hold depends on the user's data. */
  volatile: Set<string>;
  /** Keys that activation writes. The objects there keep their shape, but not their addresses. */
  renewed: Set<string>;
}

/** What runs between one check of the assumptions and the next. */
const AUDIO_EXPORTS = [
  "process",
  "beginBlock",
  "nextSpan",
  "endSpan",
  "setParam",
  "modulateParam",
  "latency",
  "tail",
  "takeFeed",
];
/** These never run in an instance that plays. */
const UNHEARD_EXPORTS = ["layout", "draw", "feedAddress", "setMeter"];
const USER_DATA_HOOK = /#(loadState|migrateState|fileChanged|accept|adapt|unload)$/;

/** Activation sets these the same way each time for a given layout, or so seldom that probing is the better guide. */
const PROBED_ONLY = /^~lib\/(array\/.*\+|truce-ts\/engine\/)/;

/** A constructor only fills in a new object, so it does not count. */
function keysWrittenFrom(program: Program, roots: Func[], withElements: boolean): string[] {
  const keys: (string | undefined)[] = [];
  for (const func of program.reachable(roots, "any")) {
    if (func.name.endsWith("#constructor")) continue;
    for (const statement of func.body?.flat ?? []) {
      if (statement.kind === "setGlobal") keys.push(globalKey(nth(program.module.globals, statement.global)));
      if (statement.kind !== "call") continue;
      const callee = program.func(statement.callee);
      const array = withElements ? arrayMethod(callee) : undefined;
      keys.push(array && !onlyReads(array) ? elementsKey(array) : fieldWrittenBy(program, callee));
    }
  }
  return keys.filter((key): key is string => key !== undefined && !PROBED_ONLY.test(key));
}

export function readStability(program: Program): Stability {
  const { module } = program;
  const audio = AUDIO_EXPORTS.map((name) => exported(module, name));
  const userData = module.functions.filter(({ name }) => USER_DATA_HOOK.test(name));
  const hooks = [...module.exports]
    .filter(([name]) => name !== "start" && !UNHEARD_EXPORTS.includes(name))
    .map(([, func]) => func);
  return {
    volatile: new Set([...effectsOf(program, audio).written, ...keysWrittenFrom(program, userData, true)]),
    renewed: new Set(keysWrittenFrom(program, hooks, false)),
  };
}
