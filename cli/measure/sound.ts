// The measurements that listen to a plugin, and so come out the same on every machine.
import { findLatency, type Latency } from "./latency.js";
import type { Meter } from "./meter.js";
import { loudest, react } from "./reaction.js";
import { findHarmonics, type Harmonics, type Point, powerSpectrum } from "./spectrum.js";
import { burst, impulse, type Playing, tone } from "./stimuli.js";
import { findTail, INFINITE_TAIL, type Tail } from "./tail.js";

export interface Sound {
  latency: Latency;
  tail: Tail;
  /** Of the loudest channel, for a plugin that hears sound and gives some. */
  impulseResponse: Float32Array | undefined;
  /** Likewise, for a sine or a held note. */
  spectrum: { points: Point[]; harmonics: Harmonics } | undefined;
}

const USUAL_LISTENING_SECONDS = 5;
const LONGEST_LISTENING_SECONDS = 60;
/** Keeps a high sample rate from filling the memory. */
const MOST_LISTENING_FRAMES = 6_000_000;
const TONE_SETTLING_SECONDS = 0.25;
const SPECTRUM_SECONDS = 0.5;

/** Listens again, for longer, if the sound has not ended or the plugin says that it has not. */
async function hearTail(meter: Meter, playing: Playing): Promise<{ tail: Tail; silence: number }> {
  const { sampleRate } = playing;
  const longest = Math.min(LONGEST_LISTENING_SECONDS * sampleRate, MOST_LISTENING_FRAMES);
  let silence = Math.min(USUAL_LISTENING_SECONDS * sampleRate, longest);
  for (;;) {
    const reaction = await react(meter, burst(playing, silence));
    const tail = findTail(reaction, playing);
    const isEndless = reaction.tail === INFINITE_TAIL;
    const promised = reaction.latency + (isEndless ? 0 : reaction.tail) + sampleRate;
    const wanted = Math.min(longest, Math.max(promised, tail.unfinished && !isEndless ? 4 * silence : 0));
    if (wanted <= silence) return { tail, silence: Math.min(silence, (tail.measured ?? 0) * 2 + sampleRate) };
    silence = wanted;
  }
}

async function hearSpectrum(meter: Meter, playing: Playing, hertz: number, delay: number): Promise<Sound["spectrum"]> {
  const { sampleRate } = playing;
  const size = 2 ** Math.ceil(Math.log2(SPECTRUM_SECONDS * sampleRate));
  const { stimulus, end } = tone(playing, hertz, Math.ceil(delay + TONE_SETTLING_SECONDS * sampleRate) + size);
  const { channels } = await meter.record(stimulus);
  const samples = loudest(channels.map((channel) => channel.subarray(end - size, end)));
  const points = samples && powerSpectrum(samples, sampleRate);
  return points && { points, harmonics: findHarmonics(points, hertz) };
}

/** `hertz` is the pitch of the sine or the note. */
export async function measureSound(meter: Meter, playing: Playing, hertz: number): Promise<Sound> {
  const { path } = playing;
  const { tail, silence } = await hearTail(meter, playing);
  const reaction = await react(meter, impulse(playing, silence));
  const latency = findLatency(reaction, path);
  return {
    latency,
    tail,
    impulseResponse: path === "audio" ? loudest(reaction.channels) : undefined,
    spectrum: path === "notes" ? undefined : await hearSpectrum(meter, playing, hertz, latency.measured ?? 0),
  };
}
