// Parameters and meters as control ports.
import type { MeterInfo, ParamInfo } from "../../compiler/manifest.js";
import { float, integer, type Properties, type Term, text } from "./turtle.js";

/** By the lower case of what authors write. */
const UNITS = new Map<string, Term>([
  ["db", "units:db"],
  ["hz", "units:hz"],
  ["khz", "units:khz"],
  ["s", "units:s"],
  ["ms", "units:ms"],
  ["%", "units:pc"],
  ["bpm", "units:bpm"],
  ["oct", "units:oct"],
  ["ct", "units:cent"],
  ["cents", "units:cent"],
  ["st", "units:semitone12TET"],
  ["semitones", "units:semitone12TET"],
  ["beats", "units:beat"],
  ["bars", "units:bar"],
  ["samples", "units:frame"],
  ["°", "units:degree"],
]);

function unitOf({ unit, min, max }: ParamInfo | MeterInfo): Term | Properties | undefined {
  // A share of 1 that `format` shows as 100% would read "1%" in a host, which has only the number.
  if (unit === "" || (unit === "%" && Math.max(-min, max) <= 1)) return undefined;
  const own = {
    a: "units:Unit",
    "rdfs:label": text(unit),
    "units:symbol": text(unit),
    "units:render": text(`%f ${unit.replaceAll("%", "%%")}`),
  } as const;
  return UNITS.get(unit.toLowerCase()) ?? own;
}

function control(direction: Term, info: ParamInfo | MeterInfo): Properties {
  return {
    a: [direction, "lv2:ControlPort"],
    "lv2:symbol": text(info.key),
    "lv2:name": text(info.name),
    "lv2:default": float(info.initial),
    "lv2:minimum": float(info.min),
    "lv2:maximum": float(info.max),
    "units:unit": unitOf(info),
  };
}

export function paramPort(param: ParamInfo, group: Term | undefined): Properties {
  const { kind, choices } = param;
  return {
    ...control("lv2:InputPort", param),
    "pg:group": group,
    "lv2:portProperty": [
      // LV2 lets a later version add only optional ports.
      "lv2:connectionOptional",
      kind !== "float" && "lv2:integer",
      kind === "bool" && "lv2:toggled",
      kind === "enum" && "lv2:enumeration",
      param.scale === "log" && "pprops:logarithmic",
      !param.automatable && "pprops:notAutomatic",
      param.hidden && "pprops:notOnGUI",
    ],
    "lv2:scalePoint": choices.map((label, value) => ({ "rdfs:label": text(label), "rdf:value": integer(value) })),
  };
}

export function meterPort(meter: MeterInfo): Properties {
  return { ...control("lv2:OutputPort", meter), "lv2:portProperty": "lv2:connectionOptional" };
}
