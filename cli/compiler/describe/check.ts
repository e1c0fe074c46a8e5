// What a plugin's declarations must satisfy.
import { UserError } from "../../support/errors.js";
import type { Layout, MeterInfo, ParamInfo } from "../manifest.js";
import type { Declarations, Declared } from "./declarations.js";
import type { Place } from "./layout-parts.js";

/** wrappers/core/plugin.h has the limits on buses and channels too. */
const LIMITS = { params: 16384, meters: 256, filePorts: 64, feeds: 16, feedSize: 16384, buses: 16, channels: 64 };
const MOST_PROBLEMS = 10;

function rangeProblem({ min, max, initial }: ParamInfo | MeterInfo): string | undefined {
  if (!Number.isFinite(max - min)) return "needs a finite `min` and `max`";
  if (min >= max) return `has \`min\` ${min} and \`max\` ${max}. Make \`max\` the greater`;
  return initial >= min && initial <= max
    ? undefined
    : `starts at ${initial}. Put \`initial\` between ${min} and ${max}`;
}

function paramProblem(param: ParamInfo, smoothMs: number): string | undefined {
  const { kind, choices } = param;
  if (kind === "enum" && choices.length < 2) return "needs at least two `choices`";
  if (choices.includes("") || new Set(choices).size < choices.length) return "needs its own label for each choice";
  if (kind === "int" && !Number.isInteger(param.initial)) return "needs a whole number as `initial`";
  if (param.scale === "log" && param.min <= 0) return "has a log scale. Make `min` greater than 0, or use `skew`";
  if (!(param.skew > 0 && Number.isFinite(param.skew))) return "needs a `skew` greater than 0";
  if (!(smoothMs >= 0 && smoothMs <= 60000)) return "needs a `smoothMs` from 0 to 60000";
  return rangeProblem(param);
}

function idProblems(declared: Declared<{ id: number; key: string }>[]): string[] {
  const byKey = new Map<string, Place>();
  const byId = new Map<number, string>();
  return declared.flatMap(({ info: { id, key }, place }) => {
    const [sameKey, sameId] = [byKey.get(key), byId.get(id)];
    byKey.set(key, place);
    byId.set(id, key);
    if (key === "") return [`${place}: error: this needs an \`id\`, such as \`id: "gain"\``];
    const problem = (text: string): string[] => [`${place}: error: the id ${JSON.stringify(key)} ${text}`];
    if (!/^[A-Za-z_]\w*$/.test(key)) return problem("must be ASCII letters, digits and _, not starting with a digit");
    if (sameKey) return problem(`is already used at ${sameKey}. Give each its own`);
    return sameId ? problem(`hashes to the same number as "${sameId}". Change the newer of the two`) : [];
  });
}

function layoutProblem(layout: Layout, first: Layout): string | undefined {
  if (layout.inputs.length !== first.inputs.length || layout.outputs.length !== first.outputs.length) {
    return "every layout needs the same number of inputs, and of outputs, because VST3 cannot add or remove a bus";
  }
  for (const buses of [layout.inputs, layout.outputs]) {
    const channels = buses.reduce((sum, bus) => sum + bus.channels, 0);
    if (buses.some((bus) => bus.channels < 1)) return "a bus needs at least one channel";
    if (buses.length > LIMITS.buses) return `a layout may have ${LIMITS.buses} buses each way at most`;
    if (channels > LIMITS.channels) return `a layout may have ${LIMITS.channels} channels each way at most`;
  }
  return undefined;
}

/** `layoutsPlace` stands for every layout, since they come from one function. */
export function checkDeclarations(declarations: Declarations, layoutsPlace: string): void {
  const { params, meters, filePorts, feeds, layouts } = declarations;
  const problems = idProblems([...params, ...meters, ...filePorts]);
  const add = (place: Place, subject: string, problem: string | undefined): void => {
    if (problem) problems.push(`${place}: error: ${subject} ${problem}`);
  };
  for (const { info, place, smoothMs } of params) add(place, `parameter "${info.key}"`, paramProblem(info, smoothMs));
  for (const { info, place } of meters) add(place, `meter "${info.key}"`, rangeProblem(info));
  for (const { info: size, place } of feeds) {
    if (size < 1 || size > LIMITS.feedSize)
      add(place, "this feed", `has ${size} values. Give it 1 to ${LIMITS.feedSize}`);
  }
  for (const layout of layouts) add(layoutsPlace, "in busLayouts(),", layoutProblem(layout, layouts[0] ?? layout));
  refuse(problems);
}

/** For after each declaration, so that a loop which makes far too many ends at once. */
export function checkCounts({ params, meters, filePorts, feeds }: Declarations): void {
  for (const [list, limit, noun] of [
    [params, LIMITS.params, "parameters"],
    [meters, LIMITS.meters, "meters"],
    [filePorts, LIMITS.filePorts, "file ports"],
    [feeds, LIMITS.feeds, "feeds"],
  ] as const) {
    const excess = list[limit];
    if (excess) throw new UserError(`${excess.place}: error: a plugin may have ${limit} ${noun} at most`);
  }
}

/** Throws when there are any. */
export function refuse(problems: string[]): void {
  if (problems.length > 0) throw new UserError([...new Set(problems)].slice(0, MOST_PROBLEMS).join("\n"));
}
