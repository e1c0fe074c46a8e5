import { explainFault, formatFault } from "../../compiler/run/fault.js";
import { nth } from "../../compiler/wasm/ir.js";
import { AuthorLines } from "../../compiler/wasm/source-map.js";
import type { WireEvent } from "../../host/event.js";
import type { Player } from "../../host/player.js";
import { PluginHost } from "../../host/plugin-host.js";
import { type Block, countChannels, type PluginProgram, type Surroundings } from "../../host/program.js";
import type { SavedState } from "../../host/state-format.js";
import type { TransportState } from "../../host/transport.js";
import type { DeckOrder } from "./protocol.js";

/** The frames in a block of Web Audio. */
export const QUANTUM = 128;

export type Stereo = readonly [left: Float32Array, right: Float32Array];

export const newStereo = (): Stereo => [new Float32Array(QUANTUM), new Float32Array(QUANTUM)];

export function initialState({ stateVersion }: PluginProgram): SavedState {
  return { version: stateVersion, values: new Map(), custom: new Uint8Array(0), paths: new Map() };
}

/** One playing copy of a plugin, with stereo on every side whatever its buses. A trap throws out of any method. */
export class Deck {
  readonly host: PluginHost;
  /** The last block of the main output. Silent when the plugin has none. */
  readonly output: Stereo;
  private readonly player: Player;
  private readonly block: Block;

  /** `input` and `sidechain` are read at each `play`. */
  constructor(
    readonly order: DeckOrder,
    sampleRate: number,
    [input, sidechain]: readonly [Stereo, Stereo],
    listener: Omit<Surroundings, "readFile">,
  ) {
    const { program, layout, state, files } = order;
    const readFile = (path: string) => files.get(path) ?? { problem: "the browser has no copy of it" };
    this.host = new PluginHost(program, { ...listener, readFile });
    this.host.loadState({ ...state });
    this.player = this.host.activate({ sampleRate, maxFrames: QUANTUM, layout });

    const buses = nth(program.manifest.layouts, layout);
    const inputs = buses.inputs.flatMap(({ channels }, bus) =>
      Array.from({ length: channels }, (_, channel) => [input, sidechain][bus]?.[channel]),
    );
    const outputs = Array.from({ length: countChannels(buses.outputs) }, () => new Float32Array(QUANTUM));
    const [left = new Float32Array(QUANTUM), right = left] = outputs.slice(0, buses.outputs[0]?.channels);
    this.output = [left, right];
    this.block = { frames: QUANTUM, inputs, outputs };
  }

  /** A parameter that this build lacks is passed over. */
  setParam(id: number, value: number): void {
    const index = this.host.params.findIndex((param) => param.id === id);
    if (index >= 0) this.host.setParam(index, value);
  }

  /** Plays one block, and gives the events that the plugin sent. */
  play(events: readonly WireEvent[], transport: TransportState | null): WireEvent[] {
    this.player.begin(this.block, transport);
    for (const event of events) this.player.push(event);
    return this.player.end();
  }
}

/** What a deck threw, in the author's terms. */
export function describeFault(error: unknown, { program, isOptimised }: DeckOrder): string {
  const fault = explainFault(error, AuthorLines.fromModule(program.module));
  if (!fault) return error instanceof Error ? error.message : String(error);
  return isOptimised ? `${fault.reason}, in optimised code. truce run --debug names the line.` : formatFault(fault);
}
