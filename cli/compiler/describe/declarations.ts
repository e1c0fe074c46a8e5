// Collects what a plugin declares while it is constructed: the other end of runtime/engine/manifest.ts.
import { meterId, paramId } from "../../project/ids.js";
import type { Bus, FilePortInfo, Layout, MeterInfo, ParamInfo } from "../manifest.js";
import { nth } from "../wasm/ir.js";
import type { Place } from "./layout-parts.js";

const KINDS = ["float", "int", "bool", "enum"] as const;
const SCALES = ["linear", "log", "skewed"] as const;

/** With the `file:line` that declared it. */
export interface Declared<Info> {
  info: Info;
  place: Place;
}

export class Declarations {
  readonly params: (Declared<ParamInfo> & { smoothMs: number })[] = [];
  readonly meters: Declared<MeterInfo>[] = [];
  readonly filePorts: Declared<FilePortInfo>[] = [];
  /** Their sizes. */
  readonly feeds: Declared<number>[] = [];
  readonly layouts: Layout[] = [];
  /** Addresses of the arrays that hold the audio. */
  readonly channelViews: number[] = [];
  wide = false;
  inPlace = false;

  constructor(
    private readonly readString: (address: number) => string,
    private readonly currentPlace: () => Place,
  ) {}

  receive(call: string, args: number[]): void {
    const number = (index: number): number => nth(args, index);
    const text = (index: number): string => this.readString(number(index));
    const flag = (index: number): boolean => number(index) !== 0;
    const named = (): { key: string; name: string } => ({ key: text(0), name: text(1) || text(0) });

    if (call === "declareParam") {
      const info: ParamInfo = {
        id: paramId(text(0)),
        ...named(),
        unit: text(2),
        group: tidyGroup(text(3)),
        kind: nth(KINDS, number(4)),
        scale: SCALES[number(5)] ?? "linear",
        min: number(6),
        max: number(7),
        initial: number(8),
        skew: number(9),
        choices: [],
        automatable: flag(11),
        hidden: flag(12),
      };
      this.params.push({ info, smoothMs: number(10), place: this.currentPlace() });
    } else if (call === "declareChoice") this.params.at(-1)?.info.choices.push(text(0));
    else if (call === "declareMeter") {
      const range = { min: number(3), max: number(4), initial: number(5) };
      const info = { id: meterId(this.meters.length), ...named(), unit: text(2), ...range };
      this.meters.push({ info, place: this.currentPlace() });
    } else if (call === "declareFilePort") {
      const info: FilePortInfo = { id: paramId(text(0)), ...named(), kind: flag(2) ? "sound" : "raw" };
      this.filePorts.push({ info, place: this.currentPlace() });
    } else if (call === "declareLayout") this.layouts.push({ name: text(0), inputs: [], outputs: [] });
    else if (call === "declareBus") {
      this.layouts.at(-1)?.[flag(1) ? "outputs" : "inputs"].push({ name: text(0), channels: number(2) });
    } else if (call === "declareSamples") [this.wide, this.inPlace] = [flag(0), flag(1)];
    else if (call === "declareChannel") this.channelViews.push(number(0));
    else if (call === "declareFeed") this.feeds.push({ info: number(0), place: this.currentPlace() });
  }

  namedLayouts(): Layout[] {
    return this.layouts.map((layout) => ({ ...layout, name: layout.name || layoutName(layout) }));
  }
}

function tidyGroup(path: string): string {
  const names = path.split("/").map((name) => name.trim());
  return names.filter(Boolean).join("/");
}

function layoutName({ inputs, outputs }: Layout): string {
  const widthOf = ({ channels }: Bus): string => ["Mono", "Stereo"][channels - 1] ?? `${channels} channels`;
  const [from, to] = [inputs, outputs].map((buses) => buses.map(widthOf).join(" + "));
  return from && to && from !== to ? `${from} to ${to}` : from || to || "No audio";
}
