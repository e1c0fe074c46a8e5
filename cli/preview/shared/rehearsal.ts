import { EventType, wireEvent } from "../../host/event.js";
import type { PluginProgram } from "../../host/program.js";
import type { SavedState } from "../../host/state-format.js";
import { Timeline } from "../../host/transport.js";
import { Deck, initialState, newStereo, QUANTUM } from "./deck.js";
import type { DeckOrder } from "./protocol.js";

const CHORD = [48, 55, 60, 64, 67, 72].map((note) => wireEvent(EventType.noteOn, { note, value: 0.8 }));
const BLOCKS_IN_ROUND = 8;
const WARM_UP = { tries: 6, rounds: 2, pauseMilliseconds: 60 };
const UNHEARD = { log() {}, report() {} };

export interface Rehearsal {
  /** The order's state as this build takes it, after any migration. */
  state: SavedState;
  /** By port. */
  filesLoaded: boolean[];
  /** How long the audio thread will stall to start a copy. */
  startSeconds: number;
  /** How long it will stall to save the state. */
  saveSeconds: number;
  /** The share of real time that it takes to play. */
  load: number;
}

/**
 * Plays a build where nobody hears it. That throws its first traps, and has the engine compile its code, before the
 * audio thread gets it. Each figure is the best of several, since any one may have been interrupted.
 */
export function rehearse(order: DeckOrder, sampleRate: number, rounds: number): Rehearsal {
  const tone = newStereo();
  for (const channel of tone) channel.set(channel.map((_, i) => 0.25 * Math.sin((2 * Math.PI * i) / QUANTUM)));
  const transport = new Timeline(sampleRate).at(0);
  const events = order.program.noteInputPorts > 0 ? CHORD : [];

  const start = () => new Deck(order, sampleRate, [tone, tone], UNHEARD);
  const deck = start();
  const state = deck.host.saveState();
  const filesLoaded = order.program.manifest.filePorts.map((_, port) => deck.host.fileIsLoaded(port));
  deck.play(events, transport);
  const roundSeconds = quickest(rounds, () => {
    for (let block = 0; block < BLOCKS_IN_ROUND; block++) deck.play([], transport);
  });
  return {
    state,
    filesLoaded,
    startSeconds: quickest(rounds, start),
    saveSeconds: quickest(rounds, () => deck.host.saveState()),
    load: (roundSeconds * sampleRate) / (BLOCKS_IN_ROUND * QUANTUM),
  };
}

/** A rehearsal in the plugin's initial state. */
export function rehearseAfresh(program: PluginProgram, sampleRate: number, rounds: number): Rehearsal {
  const order = { serial: 0, program, isOptimised: false, layout: 0, state: initialState(program), files: new Map() };
  return rehearse(order, sampleRate, rounds);
}

/** An engine compiles hot code again in the background, many times faster. This gives it a moment to. */
export async function warmUp(program: PluginProgram, sampleRate: number, wantedLoad: number): Promise<void> {
  try {
    for (let left = WARM_UP.tries; left > 0; left--) {
      if (rehearseAfresh(program, sampleRate, WARM_UP.rounds).load <= wantedLoad) return;
      await new Promise((resolve) => setTimeout(resolve, WARM_UP.pauseMilliseconds));
    }
  } catch {
    // The rehearsal in the real state reports any trap that matters.
  }
}

/** In seconds. Slow work gets fewer tries. */
function quickest(tries: number, work: () => void): number {
  const deadline = performance.now() + 10 * tries;
  let best = Number.POSITIVE_INFINITY;
  for (let left = tries; left > 0 && performance.now() < deadline; left--) {
    const start = performance.now();
    work();
    best = Math.min(best, performance.now() - start);
  }
  return best / 1000;
}
