// The widgets of a plugin that has no `layout()`, and the size and label of any widget that is given none.
import type { WidgetKind } from "../editor-info.js";
import type { Manifest, MeterInfo, ParamInfo } from "../manifest.js";
import { nth } from "../wasm/ir.js";
import type { SectionDraft, WidgetDraft } from "./arrange.js";

export type Controls = Pick<Manifest, "params" | "meters" | "filePorts">;

/** Nobody would scroll through more. */
export const MOST_AUTO_PARAMS = 1000;
/** These two keep any automatic layout within the room that cli/editor/description.ts has. */
const MOST_CHOICE_BYTES = 512 << 10;
const LONGEST_LABEL = 60;
const LONGEST_NARROW_CHOICE = 7;
const SIDE = /^(?:(?:l|r|left|right)\b)\s*|\s*\b(?:l|r|left|right)$/i;

const SPANS: Partial<Record<WidgetKind, { cols: number | undefined; rows: number }>> = {
  slider: { cols: 2, rows: 1 },
  xyPad: { cols: 2, rows: 2 },
  filePicker: { cols: 3, rows: 1 },
  canvas: { cols: undefined, rows: 2 },
};

/** "Filter Cutoff" is "Cutoff" in the section "Filter". */
function withoutPrefix(name: string, sectionLabel: string): string {
  const path = sectionLabel.split(" / ");
  const prefix = [path.join(" "), path.join("/"), ...path.toReversed()].find(
    (start) =>
      start !== "" && name.toLowerCase().startsWith(start.toLowerCase()) && /[\s:]/.test(name[start.length] ?? ""),
  );
  return (prefix && name.slice(prefix.length).replace(/^[\s:]+(?:-\s+)?/, "")) || name;
}

function namesOf(kind: WidgetKind, members: number[], { params, meters, filePorts }: Controls): string[] {
  if (kind === "filePicker") return members.map((port) => nth(filePorts, port).name);
  if (kind !== "meter") return members.map((index) => nth(params, index).name);
  const names = members.map((index) => nth(meters, index).name);
  const shared = new Set(names.map((name) => name.replace(SIDE, "") || "Level"));
  return names.length > 1 && shared.size === 1 ? [...shared] : names;
}

/** `members` are indices among the parameters, the meters or the file ports, or a canvas's id. */
export function usualWidget(kind: WidgetKind, members: number[], section: string, controls: Controls): WidgetDraft {
  const names = kind === "canvas" ? [] : namesOf(kind, members, controls);
  const choices = kind === "dropdown" ? nth(controls.params, nth(members, 0)).choices : [];
  const cols = choices.some(({ length }) => length > LONGEST_NARROW_CHOICE) ? 2 : 1;
  return {
    kind,
    label: names.map((name) => withoutPrefix(name, section)).join(" / "),
    targets: kind === "meter" ? members.map((index) => controls.params.length + 1 + index) : members,
    ...(SPANS[kind] ?? { cols, rows: 1 }),
    at: null,
  };
}

function suitableKind({ kind }: ParamInfo): WidgetKind {
  return kind === "bool" ? "toggle" : kind === "enum" ? "dropdown" : "knob";
}

/** The two sides of a level share a widget. */
function pairMeters(meters: MeterInfo[]): number[][] {
  const sideless = ({ name, min, max, unit }: MeterInfo): string => `${[name.replace(SIDE, ""), min, max, unit]}`;
  const pairs: number[][] = [];
  for (const [index, meter] of meters.entries()) {
    const last = pairs.at(-1);
    if (last?.length === 1 && sideless(nth(meters, index - 1)) === sideless(meter)) last.push(index);
    else pairs.push([index]);
  }
  return pairs;
}

function shortened(label: string): string {
  const characters = [...label];
  return characters.length > LONGEST_LABEL ? `${characters.slice(0, LONGEST_LABEL - 1).join("")}…` : label;
}

/** A choice also costs the null that ends it, and its place in the list. */
function choiceBytes({ choices }: ParamInfo): number {
  return choices.reduce((total, choice) => total + Buffer.byteLength(choice.normalize()) + 5, 0);
}

/** `unlisted` are the enums that get a knob, because their choices do not fit in the editor. */
export function autoSections(controls: Controls): { sections: SectionDraft[]; unlisted: ParamInfo[] } {
  const shown = [...controls.params.entries()].filter(([, { hidden }]) => !hidden).slice(0, MOST_AUTO_PARAMS);
  const hasGroups = shown.some(([, { group }]) => group !== "");
  const sections = new Map<string, WidgetDraft[]>();
  const add = (title: string, kind: WidgetKind, members: number[]): void => {
    const label = hasGroups ? title : "";
    const widget = usualWidget(kind, members, label, controls);
    sections.set(label, [...(sections.get(label) ?? []), { ...widget, label: shortened(widget.label) }]);
  };
  const unlisted: ParamInfo[] = [];
  let room = MOST_CHOICE_BYTES;
  for (const [index, param] of shown) {
    const size = choiceBytes(param);
    const fits = size <= room;
    if (fits) room -= size;
    else unlisted.push(param);
    add(param.group.replaceAll("/", " / ") || "Main", fits ? suitableKind(param) : "knob", [index]);
  }
  for (const port of controls.filePorts.keys()) add("Files", "filePicker", [port]);
  for (const pair of pairMeters(controls.meters)) add("Meters", "meter", pair);
  const drafts = [...sections].map(([label, widgets]) => ({
    label: shortened(label),
    cols: undefined,
    accent: null,
    widgets,
  }));
  return { sections: drafts, unlisted };
}
