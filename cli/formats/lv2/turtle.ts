// Writes Turtle from plain data, so that users' text can only ever be text.

export const PREFIXES = {
  atom: "http://lv2plug.in/ns/ext/atom#",
  bufsz: "http://lv2plug.in/ns/ext/buf-size#",
  doap: "http://usefulinc.com/ns/doap#",
  foaf: "http://xmlns.com/foaf/0.1/",
  lv2: "http://lv2plug.in/ns/lv2core#",
  midi: "http://lv2plug.in/ns/ext/midi#",
  opts: "http://lv2plug.in/ns/ext/options#",
  patch: "http://lv2plug.in/ns/ext/patch#",
  pg: "http://lv2plug.in/ns/ext/port-groups#",
  pprops: "http://lv2plug.in/ns/ext/port-props#",
  pset: "http://lv2plug.in/ns/ext/presets#",
  rdf: "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
  rdfs: "http://www.w3.org/2000/01/rdf-schema#",
  rsz: "http://lv2plug.in/ns/ext/resize-port#",
  state: "http://lv2plug.in/ns/ext/state#",
  time: "http://lv2plug.in/ns/ext/time#",
  ui: "http://lv2plug.in/ns/extensions/ui#",
  units: "http://lv2plug.in/ns/extensions/units#",
  urid: "http://lv2plug.in/ns/ext/urid#",
  work: "http://lv2plug.in/ns/ext/worker#",
  xsd: "http://www.w3.org/2001/XMLSchema#",
};

/** Turtle's own spelling of a name or a literal. Users' text becomes one only through the functions below. */
export type Term = `${keyof typeof PREFIXES}:${string}` | `<${string}>` | `"${string}` | `${number}`;

/** Whatever is false or undefined is left out. Nested properties are a blank node. */
type Value = Term | Properties | false | undefined;
export interface Properties {
  [predicate: string]: Value | Value[];
}
export type Statement = [subject: Term, Properties];

const LARGEST_FLOAT = 3.4028234e38;

/** Turtle has every escape of JSON. Half a surrogate pair is no character, so it is replaced first. */
export const text = (value: string): Term => JSON.stringify(Buffer.from(value).toString()) as Term;

export const optionalText = (value: string | undefined): Term | undefined => (value ? text(value) : undefined);

export const iri = (value: string): Term => `<${value.replace(/[^!-~]|["<>\\^`{|}]/gu, encodeURIComponent)}>`;

export const integer = (value: number): Term => `${value}`;

/** For a port, which holds 32 bits. */
export function float(value: number): Term {
  const digits = String(Math.max(-LARGEST_FLOAT, Math.min(value, LARGEST_FLOAT)));
  return (/[.e]/.test(digits) ? digits : `${digits}.0`) as Term;
}

export const base64 = (bytes: Uint8Array): Term => `"${Buffer.from(bytes).toString("base64")}"^^xsd:base64Binary`;

function writeProperties(properties: Properties, indent: string): string {
  const write = (value: Term | Properties) =>
    typeof value === "string" ? value : `[\n${writeProperties(value, `${indent}  `)}\n${indent}]`;
  const lines = Object.entries(properties).flatMap(([predicate, given]) => {
    const values = [given].flat().flatMap((value) => (value ? write(value) : []));
    return values.length > 0 ? `${indent}${predicate} ${values.join(", ")}` : [];
  });
  return lines.join(" ;\n");
}

export function turtle(statements: Statement[]): string {
  const body = statements.map(([subject, properties]) => `${subject}\n${writeProperties(properties, "  ")} .\n`);
  const used = Object.entries(PREFIXES).filter(([prefix]) => body.some((each) => each.includes(`${prefix}:`)));
  return [used.map(([prefix, uri]) => `@prefix ${prefix}: <${uri}> .\n`).join(""), ...body].join("\n");
}
