import { basename, resolve } from "node:path";
import { Controls } from "../driver/controls.js";
import { comparePicture, writePicture } from "../driver/editor/picture.js";
import { EditorSession, loadEditorKit } from "../driver/editor/session.js";
import { Guard } from "../driver/guard.js";
import { type Signal, wav } from "../driver/inputs.js";
import { Journal } from "../driver/journal.js";
import { chooseLayout } from "../driver/layouts.js";
import { choosePlugin, loadProgram } from "../driver/load.js";
import { type Preparation, prepareHost } from "../driver/prepare.js";
import { BlockRunner, type Rig } from "../driver/runner.js";
import type { PluginProgram } from "../host/program.js";
import type { Project } from "../project/project.js";
import { readSettings } from "../render/settings.js";
import { UserError } from "../support/errors.js";
import type { Reporter } from "../support/reporter.js";
import type { ScreenshotRequest } from "./request.js";
import { holdChord, TEST_SIGNAL } from "./test-signal.js";

const DEFAULT_SAMPLE_RATE = 48000;

export interface ScreenshotOptions {
  /** Which of the project's plugins, when it has several. */
  plugin: string | undefined;
  reporter: Reporter;
  /** Receives the plugin's `console.log`. */
  log(text: string): void;
}

export interface Screenshot {
  plugin: string;
  /** Absolute. */
  out: string;
  width: number;
  height: number;
}

/** The values of `--set` are left for later, so that the editor can tell when they change a preset. */
function newRig(program: PluginProgram, start: Preparation, signal: Signal, journal: Journal): Rig<Float32Array> {
  const guard = new Guard(program);
  const layout = chooseLayout(program, {}, { channels: signal.channels === 1 ? undefined : signal.channels });
  return {
    host: prepareHost(program, journal, guard, { ...start, values: new Map() }),
    controls: new Controls(program, guard),
    guard,
    journal,
    root: process.cwd(),
    sampleRate: signal.sampleRate ?? DEFAULT_SAMPLE_RATE,
    blockSize: 512,
    layout,
    capture: { audio: false, outputEvents: false, meters: false, blockSnapshots: false },
    signals: program.manifest.layouts[layout]?.inputs.length ? [signal] : [],
    newChannel: (frames) => new Float32Array(frames),
  };
}

/** Writes the file, or with `check` compares with it and throws when it differs. */
export async function screenshot(
  project: Project,
  request: ScreenshotRequest,
  { plugin: chosen, reporter, log }: ScreenshotOptions,
): Promise<Screenshot> {
  const warn = (message: string): void => reporter.warn(message);
  const plugin = choosePlugin(project, chosen, (id) => `truce screenshot -p ${id}`);
  const signal =
    request.input === undefined ? TEST_SIGNAL : wav(request.input).open({ root: ".", sampleRate: undefined, warn });
  const program = await loadProgram(project, plugin, { reporter });
  const start = await readSettings(project, plugin, program, request);
  const rig = newRig(program, start, signal, new Journal({ log, warn }));
  const { host } = rig;
  const { params, filePorts } = program.manifest;
  if (request.input !== undefined && rig.signals.length === 0) {
    throw new UserError(`${plugin.name} has no audio input for ${request.input}. Use --play, which plays a chord.`);
  }

  const name = start.state?.name;
  const preset = name === undefined ? undefined : { name, values: params.map((_, index) => host.getParam(index)) };
  for (const [index, value] of start.values) host.setParam(index, value);
  const fileNames = filePorts.map((_, port) => basename(host.filePath(port)));
  const kit = await loadEditorKit({ project, plugin, program }, reporter, [name, ...fileNames].join(""));

  const runner = new BlockRunner(rig);
  if (program.noteInputPorts > 0) runner.script(holdChord);
  runner.advance(Math.round(request.seconds * rig.sampleRate));
  const session = new EditorSession(rig, kit, preset);
  const picture = session.picture(...session.scaled(request.scale));

  if (request.check) {
    const difference = comparePicture(picture, request.out, "To write it afresh, leave out --check.", request);
    if (difference) throw new UserError(difference);
  } else writePicture(request.out, picture);
  return { plugin: plugin.bundleId, out: resolve(request.out), width: picture.width, height: picture.height };
}
