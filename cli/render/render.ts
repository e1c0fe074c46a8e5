// A plugin gives the same output every time, so a render can start again with another build of it: an optimised one
// when it turns out long, and the plain one to learn the line of a trap.
import { join } from "node:path";
import { PluginFault, PluginTimeout } from "../driver/guard.js";
import { choosePlugin, loadProgram } from "../driver/load.js";
import type { Project } from "../project/project.js";
import { Optimiser } from "./optimiser.js";
import { Pass, type PassOptions, type Rendered } from "./pass.js";
import type { RenderRequest } from "./request.js";
import { readSettings } from "./settings.js";
import { Sources } from "./sources.js";

export interface RenderOptions extends Omit<PassOptions, "givesUp"> {
  /** Which of the project's plugins, when it has several. */
  plugin: string | undefined;
  /** How many more seconds a render must look like taking for optimising to pay. */
  patience?: number;
}

const USUAL_PATIENCE_SECONDS = 6;
/** Before this share of the patience has passed, the engine is still warming up. */
const WARM_UP = 0.1;

/** Gives each pass a log that leaves out the lines which an earlier one has shown. */
function logsOnce(log: PassOptions["log"]): () => PassOptions["log"] {
  let shown = 0;
  return () => {
    let seen = 0;
    return (text) => {
      if (++seen > shown) log(text);
      shown = Math.max(shown, seen);
    };
  };
}

/** Plays files through a plugin into a WAV file, which is replaced only when all has gone well. */
export async function render(
  project: Project,
  request: RenderRequest,
  options: RenderOptions,
): Promise<Rendered & { plugin: string }> {
  const { reporter, signal, patience = USUAL_PATIENCE_SECONDS } = options;
  const plugin = choosePlugin(project, options.plugin, (id) => `truce render -p ${id}`);
  // A bad file is reported at once, rather than after the compiler has run.
  new Sources(request, reporter).close();
  const program = await loadProgram(project, plugin, options);
  const preparation = await readSettings(project, plugin, program, request);
  const optimiser = new Optimiser(program.wasm, join(project.targetDir, "cache", `${plugin.bundleId}.optimised`));

  const newLog = logsOnce(options.log);
  const isSlow = (progress: number, seconds: number) =>
    seconds >= WARM_UP * patience && seconds * (1 - progress) > patience * progress;
  let optimised = await optimiser.cached();
  let hasTrapped = false;
  for (;;) {
    const sources = new Sources(request, reporter);
    const module = optimised ?? program.module;
    const givesUp = optimised || hasTrapped ? undefined : isSlow;
    try {
      const rendered = await new Pass({ ...program, module }, request, sources, preparation, {
        reporter,
        signal,
        log: newLog(),
        givesUp,
      }).run();
      if (rendered) return { plugin: plugin.bundleId, ...rendered };
      optimised = await reporter.step(`Optimising ${plugin.name}`, () => optimiser.optimise(signal));
    } catch (error) {
      if (!optimised || !(error instanceof PluginFault) || error instanceof PluginTimeout) throw error;
      reporter.warn(`${error.message.split("\n").at(-1)} Playing up to there again, to find the line.`);
      [optimised, hasTrapped] = [undefined, true];
    } finally {
      sources.close();
    }
  }
}
