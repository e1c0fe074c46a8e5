import { EnumParam, enumParam, FloatParam, floatParam, Scale } from "truce-ts/plugin";

function time(id: string, name: string, group: string, initial: f64): FloatParam {
  return floatParam({ id, name, group, min: 1, max: 8000, initial, unit: "ms", scale: Scale.Log, decimals: 0 });
}

/** The parameters that every voice reads. */
export class Patch {
  /** In the order of `Waveform`. */
  wave: EnumParam = enumParam({
    id: "wave",
    name: "Wave",
    group: "Oscillators",
    choices: ["Sine", "Triangle", "Saw", "Square"],
    initial: 2,
  });
  detune: FloatParam = floatParam({
    id: "detune",
    name: "Detune",
    group: "Oscillators",
    max: 50,
    initial: 10,
    unit: "cents",
    decimals: 0,
  });

  cutoff: FloatParam = floatParam({
    id: "cutoff",
    name: "Cutoff",
    group: "Filter",
    min: 40,
    max: 20000,
    initial: 1200,
    unit: "Hz",
    scale: Scale.Log,
    decimals: 0,
    smoothMs: 20,
  });
  resonance: FloatParam = floatParam({
    id: "resonance",
    name: "Resonance",
    group: "Filter",
    min: 0.5,
    max: 10,
    initial: 1,
    scale: Scale.Log,
    decimals: 2,
    smoothMs: 20,
  });
  sweep: FloatParam = floatParam({
    id: "sweep",
    name: "Sweep",
    group: "Filter",
    max: 6,
    initial: 2,
    unit: "oct",
    decimals: 1,
    smoothMs: 20,
  });
  sweepTime: FloatParam = time("sweep_time", "Sweep Time", "Filter", 1200);

  attack: FloatParam = time("attack", "Attack", "Envelope", 5);
  decay: FloatParam = time("decay", "Decay", "Envelope", 800);
  sustain: FloatParam = floatParam({
    id: "sustain",
    name: "Sustain",
    group: "Envelope",
    max: 100,
    initial: 70,
    unit: "%",
    decimals: 0,
  });
  release: FloatParam = time("release", "Release", "Envelope", 400);
}
