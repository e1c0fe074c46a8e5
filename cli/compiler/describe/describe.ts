// Runs a plugin at build time to learn what it declares.
import { UserError } from "../../support/errors.js";
import type { Program } from "../analysis/program.js";
import type { EditorHooks } from "../frontend/editor-hooks.js";
import type { Manifest, Traits } from "../manifest.js";
import { DeadlineError, withDeadline } from "../run/deadline.js";
import { authorFrames, explainFault, formatFault } from "../run/fault.js";
import { PluginInstance } from "../run/instance.js";
import { formatLocation } from "../wasm/source-map.js";
import { unusualCharacters } from "./characters.js";
import { checkCounts, checkDeclarations } from "./check.js";
import { Declarations } from "./declarations.js";
import { readEditor } from "./editor.js";
import { LayoutParts, type Place } from "./layout-parts.js";

export interface Subject {
  program: Program;
  module: WebAssembly.Module;
  assets: ReadonlyMap<string, Uint8Array>;
  /** The plugin's source file, for messages that have no better place. */
  file: string;
}

export interface Description {
  manifest: Manifest;
  channelViews: number[];
  warnings: string[];
}

export const DEADLINE_SECONDS = 20;
const LAYOUT_SECONDS = 5;
const INFINITE_TAIL = 0x7fffffff;

/** Returns the fault's text if the plugin traps. */
function attempt(
  { program, file }: Subject,
  stage: string,
  work: () => void,
  seconds = DEADLINE_SECONDS,
): string | undefined {
  try {
    withDeadline(seconds * 1000, work);
    return undefined;
  } catch (error) {
    if (error instanceof DeadlineError) {
      throw new UserError(`${file}: error: ${stage} ran for ${seconds} s. Look there for an endless loop.`);
    }
    const fault = explainFault(error, program.lines);
    if (!fault) throw error;
    return fault.frames.length > 0 ? formatFault(fault) : `${file}: ${fault.reason}`;
  }
}

function readTraits(program: Program, { wide, inPlace }: Declarations): Traits {
  const overrides = (hook: string): boolean => program.types.pluginMembers.has(hook);
  return {
    wide,
    inPlace,
    reportsLatency: overrides("latency"),
    reportsTail: overrides("tail"),
    savesState: overrides("saveState"),
    loadsState: overrides("loadState") || overrides("migrateState"),
    resetsRealtime: overrides("resetRealtime"),
    endsNotes: program.has("~lib/truce-ts/plugin/event-output/EventOutput#noteEnd"),
    readsTransport: program.has("~lib/truce-ts/plugin/transport/has"),
    usesRawMemory: program.usesRawMemory,
  };
}

function placeOfLayouts({ program, file }: Subject): string {
  const hook = program.module.functions.find(({ name }) => /^[^~].*#busLayouts$/.test(name));
  const locations = hook?.body?.flat.map((statement) =>
    "at" in statement ? program.lines.at(statement.at) : undefined,
  );
  const location = locations?.find(Boolean);
  return location ? formatLocation(location) : file;
}

export function describePlugin(subject: Subject, hooks: EditorHooks): Description {
  const { program, module, assets, file } = subject;
  const currentPlace = (): Place => {
    const trace = new Error();
    return {
      toString() {
        const [frame] = authorFrames(trace.stack ?? "", program.lines);
        return frame ? formatLocation(frame.location) : file;
      },
    };
  };
  const readString = (address: number): string => instance.readString(address);
  const declarations = new Declarations(readString, currentPlace);
  const parts = new LayoutParts(readString, currentPlace);
  const instance: PluginInstance = new PluginInstance(module, {
    assets,
    declare: (call, args) => {
      declarations.receive(call, args);
      checkCounts(declarations);
      parts.receive(call, args);
    },
  });
  const { exports } = instance;

  const failure = attempt(subject, "constructing the plugin", () => exports.start());
  checkDeclarations(declarations, placeOfLayouts(subject));
  if (failure) throw new UserError(`${failure}\nThe plugin failed while it was being constructed.`);

  if (hooks.layout) {
    const problem = attempt({ ...subject, file: hooks.layout }, "layout()", () => exports.layout?.(), LAYOUT_SECONDS);
    if (problem) throw new UserError(`${problem}\nThe plugin failed in layout(), which runs before reset().`);
  }

  const warnings: string[] = [];
  const controls = {
    params: declarations.params.map(({ info }) => info),
    meters: declarations.meters.map(({ info }) => info),
    filePorts: declarations.filePorts.map(({ info }) => info),
  };
  const characters = unusualCharacters(program.module);
  const manifest: Manifest = {
    ...controls,
    feeds: declarations.feeds.map(({ info }) => info),
    editor: readEditor({ parts, controls, draw: hooks.draw, characters, file }, (warning) => warnings.push(warning)),
    layouts: declarations.namedLayouts(),
    initialLatency: 0,
    initialTail: 0,
    traits: readTraits(program, declarations),
  };
  const resetFailure = attempt(subject, "reset()", () => {
    exports.activate(44100, 512, 0, 1);
    manifest.initialLatency = exports.latency();
    manifest.initialTail = exports.tail() === INFINITE_TAIL ? 0xffffffff : exports.tail();
  });
  if (resetFailure) warnings.push(`${resetFailure}\nThe plugin fails when it is activated, and will be silent.`);
  return { manifest, channelViews: declarations.channelViews, warnings };
}
