// All that a description is made from. It is plain data, so that it can key the cache without loading the font.
import type { EditorInfo } from "../compiler/editor-info.js";
import type { Manifest, MeterInfo, ParamInfo } from "../compiler/manifest.js";
import { normalise, settableParams } from "../host/params.js";

/** Positions are normalised. */
export interface ValueFacts {
  /** 0 for a continuous one. */
  steps: number;
  /** Where its arc or bar starts. */
  origin: number;
  /** Where a meter turns to the warning colour. */
  limit: number;
  /** The labels of an enum. */
  choices: string[];
  unit: string;
}

export interface EditorContent {
  editor: EditorInfo;
  title: string;
  subtitle: string;
  /** The author's parameters, then bypass. */
  params: ValueFacts[];
  meters: ValueFacts[];
  filePortCount: number;
  /** Anything else that may be shown, such as the names of presets. */
  extraText: string;
}

const NEVER = 2;

/** Pan and boost-or-cut have a middle. A fader from -60 to +6 dB does not. */
function middleOf(zero: number): number {
  return zero > 0.3 && zero < 0.7 ? zero : 0;
}

function paramFacts(param: ParamInfo): ValueFacts {
  return {
    steps: param.kind === "float" ? 0 : Math.min(param.max - param.min, 2 ** 31 - 1),
    origin: param.min < 0 && param.max > 0 ? middleOf(normalise(param, 0)) : 0,
    limit: NEVER,
    choices: param.choices,
    unit: param.unit,
  };
}

/** A meter that rests at its top, as gain reduction does, hangs from there. */
function meterFacts({ min, max, initial, unit }: MeterInfo): ValueFacts {
  const zero = -min / (max - min);
  const origin = initial >= max ? 1 : middleOf(zero);
  const canClip = origin === 0 && unit.startsWith("dB") && min < 0 && max >= 0;
  return { steps: 0, origin, limit: canClip ? zero : NEVER, choices: [], unit };
}

export function editorContent(manifest: Manifest, names: { name: string; vendor: string }, extraText: string) {
  const { editor } = manifest;
  if (!editor) throw new Error("Internal error: a headless plugin has no editor to describe");
  return {
    editor,
    title: editor.title ?? names.name,
    subtitle: editor.subtitle ?? names.vendor,
    params: settableParams(manifest).map(paramFacts),
    meters: manifest.meters.map(meterFacts),
    filePortCount: manifest.filePorts.length,
    extraText: [...new Set(extraText.normalize())].sort().join(""),
  } satisfies EditorContent;
}
