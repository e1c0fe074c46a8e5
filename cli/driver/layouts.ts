import type { Layout } from "../compiler/manifest.js";
import type { PluginProgram } from "../host/program.js";
import { UserError } from "../support/errors.js";

/** Whatever is given must match. */
export interface LayoutWish {
  /** A name, or a position in `busLayouts()` with flexible inputs spelt out. */
  layout?: string | number;
  channels?: number;
  sidechainChannels?: number;
}

/** Of the main input, or of the main output when there is no input. */
function mainChannels({ inputs, outputs }: Layout): number {
  return (inputs[0] ?? outputs[0])?.channels ?? 0;
}

export function describeLayout({ name, inputs, outputs }: Layout): string {
  const counts = (buses: Layout["inputs"]) => buses.map(({ channels }) => channels).join("+") || "0";
  return `"${name}" (${counts(inputs)} in, ${counts(outputs)} out)`;
}

/** The position of the first layout that fits the wish, and `preference` too where one does. */
export function chooseLayout({ name, manifest }: PluginProgram, wish: LayoutWish, preference: LayoutWish = {}): number {
  const fits = (layout: Layout, index: number, wanted: LayoutWish): boolean =>
    [undefined, index, layout.name].includes(wanted.layout) &&
    [undefined, mainChannels(layout)].includes(wanted.channels) &&
    [undefined, layout.inputs[1]?.channels ?? 0].includes(wanted.sidechainChannels);
  for (const extra of [preference, { channels: preference.channels }, {}]) {
    const found = manifest.layouts.findIndex(
      (layout, index) => fits(layout, index, wish) && fits(layout, index, extra),
    );
    if (found >= 0) return found;
  }
  const wanted = Object.entries(wish).flatMap(([key, value]) =>
    value === undefined ? [] : `${key}(${JSON.stringify(value)})`,
  );
  const offered = manifest.layouts.map(describeLayout).join(", ");
  throw new UserError(`${name} has no layout for ${wanted.join(" and ")}. It offers ${offered}.`);
}
