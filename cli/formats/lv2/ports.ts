// A plugin's ports, in the order of wrappers/lv2/ports.h, and the groups that they are in.
import type { Bus, Manifest } from "../../compiler/manifest.js";
import { groupId } from "../../project/ids.js";
import type { Plugin } from "../../project/plugin.js";
import { meterPort, paramPort } from "./controls.js";
import { integer, iri, type Properties, type Statement, type Term, text } from "./turtle.js";
import { partUri } from "./uris.js";

type Side = "in" | "out";

const DIRECTIONS = { in: "lv2:InputPort", out: "lv2:OutputPort" } as const;
const GROUP_DIRECTIONS = { in: "pg:InputGroup", out: "pg:OutputGroup" } as const;
const SPEAKERS: Record<number, { kind: Term; channels: [Term, string][] }> = {
  1: { kind: "pg:MonoGroup", channels: [["pg:center", ""]] },
  2: {
    kind: "pg:StereoGroup",
    channels: [
      ["pg:left", " L"],
      ["pg:right", " R"],
    ],
  },
};
/** Room for a dense block of MIDI, or for the longest path. */
const EVENT_BUFFER_BYTES = 65536;
/** Ardour sizes its delay lines by the port's maximum. */
const LONGEST_LATENCY = 192000;

export class PortList {
  readonly ports: Properties[];
  readonly groups: Statement[] = [];
  readonly mainGroups: Partial<Record<Side, Term>> = {};
  private readonly authorsSymbols: Set<string>;
  private readonly paramGroups = new Map<string, Term>();

  constructor(
    private readonly plugin: Plugin,
    private readonly manifest: Manifest,
  ) {
    const { params, meters, layouts } = manifest;
    this.authorsSymbols = new Set([...params, ...meters].map(({ key }) => key));
    const ports = [
      this.events("in"),
      this.events("out"),
      this.toggle("enabled", "Enabled", "lv2:enabled", 1),
      this.toggle("freewheeling", "Freewheeling", "lv2:freeWheeling", 0),
      this.latency(),
      ...(layouts[0]?.inputs ?? []).flatMap((bus, index) => this.audio("in", bus, index)),
      ...(layouts[0]?.outputs ?? []).flatMap((bus, index) => this.audio("out", bus, index)),
      ...this.moreMidi("in", plugin.noteInputPorts),
      ...this.moreMidi("out", plugin.noteOutputPorts),
      ...params.map((param) => paramPort(param, this.paramGroup(param.group))),
      ...meters.map(meterPort),
    ];
    this.ports = ports.map(({ a, ...rest }, index) => ({ a, "lv2:index": integer(index), ...rest }));
  }

  /** An author may use any symbol that LV2 allows, so ours give way. */
  private symbol(name: string): Term {
    let symbol = `lv2_${name}`;
    while (this.authorsSymbols.has(symbol)) symbol += "_";
    return text(symbol);
  }

  private atomPort(side: Side, symbol: string, name: string, supports: (Term | false)[]): Properties {
    return {
      a: [DIRECTIONS[side], "atom:AtomPort"],
      "lv2:symbol": this.symbol(symbol),
      "lv2:name": text(name),
      "atom:bufferType": "atom:Sequence",
      "atom:supports": supports,
      "lv2:portProperty": "lv2:connectionOptional",
      "rsz:minimumSize": supports.some(Boolean) && integer(EVENT_BUFFER_BYTES),
    };
  }

  private events(side: Side): Properties {
    const hasNotes = (side === "in" ? this.plugin.noteInputPorts : this.plugin.noteOutputPorts) > 0;
    const wantsTime = side === "in" && this.manifest.traits.readsTransport;
    const port = this.atomPort(side, `events_${side}`, `${hasNotes ? "MIDI" : "Events"} ${side}`, [
      // REAPER sends the time only to a port that takes MIDI.
      (hasNotes || wantsTime) && "midi:MidiEvent",
      wantsTime && "time:Position",
      this.manifest.filePorts.length > 0 && "patch:Message",
    ]);
    return { ...port, "lv2:designation": "lv2:control" };
  }

  private moreMidi(side: Side, count: number): Properties[] {
    const numbers = Array.from({ length: count }, (_, index) => index + 1).slice(1);
    return numbers.map((n) => this.atomPort(side, `midi_${side}_${n}`, `MIDI ${side} ${n}`, ["midi:MidiEvent"]));
  }

  private toggle(symbol: string, name: string, designation: Term, initial: number): Properties {
    return {
      a: ["lv2:InputPort", "lv2:ControlPort"],
      "lv2:symbol": this.symbol(symbol),
      "lv2:name": text(name),
      "lv2:designation": designation,
      "lv2:default": integer(initial),
      "lv2:minimum": "0",
      "lv2:maximum": "1",
      "lv2:portProperty": ["lv2:integer", "lv2:toggled", designation !== "lv2:enabled" && "pprops:notOnGUI"],
    };
  }

  private latency(): Properties {
    const { traits, initialLatency } = this.manifest;
    return {
      a: ["lv2:OutputPort", "lv2:ControlPort"],
      "lv2:symbol": this.symbol("latency"),
      "lv2:name": text("Latency"),
      "lv2:designation": "lv2:latency",
      "lv2:minimum": "0",
      "lv2:maximum": integer(traits.reportsLatency ? Math.max(LONGEST_LATENCY, 8 * initialLatency) : 1),
      "units:unit": "units:frame",
      // Older hosts know only reportsLatency.
      "lv2:portProperty": ["lv2:reportsLatency", "lv2:integer", "lv2:connectionOptional", "pprops:notOnGUI"],
    };
  }

  private audio(side: Side, { name, channels }: Bus, index: number): Properties[] {
    const stem = index === 0 ? side : `${side}_bus${index + 1}`;
    const group = iri(partUri(this.plugin, stem));
    const speakers = SPEAKERS[channels];
    const isSidechain = side === "in" && index > 0;
    this.mainGroups[side] ??= group;
    this.groups.push([
      group,
      {
        a: [GROUP_DIRECTIONS[side], speakers?.kind],
        "lv2:symbol": this.symbol(stem),
        "lv2:name": text(name),
        "rdfs:label": text(name),
        "pg:sideChainOf": isSidechain && this.mainGroups.in,
      },
    ]);
    return Array.from({ length: channels }, (_, channel): Properties => {
      const [designation, suffix = ` ${channel + 1}`] = speakers?.channels[channel] ?? [];
      return {
        a: [DIRECTIONS[side], "lv2:AudioPort"],
        "lv2:symbol": this.symbol(`${stem}_${channel + 1}`),
        "lv2:name": text(name + suffix),
        "pg:group": group,
        "lv2:designation": designation,
        "lv2:portProperty": [isSidechain && "lv2:isSideChain", index > 0 && "lv2:connectionOptional"],
      };
    });
  }

  private paramGroup(path: string): Term | undefined {
    if (path === "" || this.paramGroups.has(path)) return this.paramGroups.get(path);
    const slash = path.lastIndexOf("/");
    const parent = this.paramGroup(path.slice(0, Math.max(slash, 0)));
    const stem = `group_${groupId(path).toString(16)}`;
    const group = iri(partUri(this.plugin, stem));
    const name = text(path.slice(slash + 1));
    this.paramGroups.set(path, group);
    this.groups.push([
      group,
      { a: "pg:Group", "lv2:symbol": this.symbol(stem), "lv2:name": name, "rdfs:label": name, "pg:subGroupOf": parent },
    ]);
    return group;
  }
}
