// Fits a file's channels to a plugin's buses.
import type { Layout } from "../compiler/manifest.js";
import { nth } from "../compiler/wasm/ir.js";
import { plural } from "../driver/sound/sound.js";
import type { PluginProgram } from "../host/program.js";
import { UserError } from "../support/errors.js";

export interface Routing {
  /** A position in the manifest's layouts. */
  layout: number;
  /** For each copy of the plugin, the file's channel for each channel of its main input, or undefined for silence. */
  copies: (number | undefined)[][];
  /** Of the output file, which has the main output of each copy in turn. */
  outputChannels: number;
  warnings: string[];
}

const inputWidth = ({ inputs }: Layout, bus = 0): number => inputs[bus]?.channels ?? 0;

/** The narrowest main input that holds the file; failing that, mono for each channel, or else the widest. */
function chooseWidth(layouts: Layout[], channels: number): number {
  const widths = layouts.map((layout) => inputWidth(layout)).sort((a, b) => a - b);
  return widths.find((width) => width >= channels) ?? (widths.includes(1) ? 1 : Math.max(...widths));
}

/** A count is undefined when there is no such file. */
export function planRouting(
  { name, manifest }: PluginProgram,
  channels: number | undefined,
  sidechain: number | undefined,
): Routing {
  const { layouts } = manifest;
  const usual = nth(layouts, 0);
  if (usual.outputs.length === 0) throw new UserError(`${name} has no audio output, so there is nothing to render.`);
  if (channels !== undefined && usual.inputs.length < 1) {
    throw new UserError(`${name} has no audio input. Leave out --input, and play it with --midi.`);
  }
  if (sidechain !== undefined && usual.inputs.length < 2) {
    throw new UserError(`${name} has no sidechain. Leave out --sidechain, or add a second input in busLayouts().`);
  }

  const width = channels === undefined ? inputWidth(usual) : chooseWidth(layouts, channels);
  const fitting = layouts.filter((layout) => inputWidth(layout) === width);
  const chosen = fitting.find((layout) => inputWidth(layout, 1) === sidechain) ?? nth(fitting, 0);
  const count = channels === undefined ? 1 : Math.ceil(channels / width);
  const sourceOf = (position: number) => (channels === 1 ? 0 : position < (channels ?? 0) ? position : undefined);
  const outputs = nth(chosen.outputs, 0).channels;

  const warnings: string[] = [];
  if (count > 1) {
    warnings.push(
      `${name} has no layout of ${channels} channels, so ${count} copies of it play ${plural(width, "channel")} each.`,
    );
  }
  const keyed = inputWidth(chosen, 1);
  if (sidechain !== undefined && keyed > 1 && sidechain > keyed) {
    warnings.push(`The sidechain of ${name} takes the first ${keyed} of the file's ${sidechain} channels.`);
  }
  return {
    layout: layouts.indexOf(chosen),
    copies: Array.from({ length: count }, (_, copy) =>
      Array.from({ length: width }, (_, channel) => sourceOf(copy * width + channel)),
    ),
    // Channels that only filled up the last copy are left out again.
    outputChannels: count > 1 && outputs === width ? (channels ?? 0) : count * outputs,
    warnings,
  };
}
