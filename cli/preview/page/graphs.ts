// The scope and the spectrum. The input is drawn faintly behind the output.
import type { AudioGraph } from "./audio.js";
import { element, onFrame } from "./dom.js";

const COLOURS = { grid: "#ffffff12", label: "#8d95a5", input: "#8d95a570", output: "#5cc8ff", fill: "#5cc8ff22" };
const SCOPE_SECONDS = 0.025;
const SCOPE_RANGES = [0.1, 0.2, 0.5, 1];
/** For each reading. Slow, so that the scope keeps its range from one note to the next. */
const PEAK_FALL = 0.995;
const [LOWEST_HERTZ, HIGHEST_HERTZ] = [20, 20000];
const FLOOR_DB = -100;
/** What an analyser's window and scaling take from a sine's level, so that a full one reads 0 dB. */
const ANALYSER_LOSS_DB = 13.6;

interface Sheet {
  pen: CanvasRenderingContext2D;
  width: number;
  height: number;
}

/** Clears a canvas, at the screen's resolution and in CSS pixels. */
function freshSheet(canvas: HTMLCanvasElement): Sheet {
  const { clientWidth: width, clientHeight: height } = canvas;
  canvas.width = Math.round(width * devicePixelRatio);
  canvas.height = Math.round(height * devicePixelRatio);
  const pen = canvas.getContext("2d") as CanvasRenderingContext2D;
  pen.scale(devicePixelRatio, devicePixelRatio);
  Object.assign(pen, { font: "10px Inter, sans-serif", lineJoin: "round", lineWidth: 1.25 });
  return { pen, width, height };
}

function rule({ pen, width, height }: Sheet, at: { x: number } | { y: number }, label: string): void {
  pen.fillStyle = COLOURS.grid;
  if ("x" in at) pen.fillRect(Math.round(at.x), 0, 1, height);
  else pen.fillRect(0, Math.round(at.y), width, 1);
  pen.fillStyle = COLOURS.label;
  pen.textAlign = "x" in at ? "left" : "right";
  if ("x" in at) pen.fillText(label, at.x + 4, height - 5);
  else pen.fillText(label, width - 5, at.y - 3);
}

function trace({ pen }: Sheet, colour: string, points: number, pointAt: (index: number) => [number, number]): void {
  pen.beginPath();
  for (let index = 0; index < points; index++) pen.lineTo(...pointAt(index));
  pen.strokeStyle = colour;
  pen.stroke();
}

function drawScope(sheet: Sheet, input: Float32Array, output: Float32Array, sampleRate: number, range: number): void {
  const { width, height } = sheet;
  const yOf = (sample: number) => (height / 2) * (1 - sample / range);
  rule(sheet, { y: yOf(0) }, "");
  for (const level of [range / 2, -range / 2]) rule(sheet, { y: yOf(level) }, String(level));
  const length = Math.min(Math.round(SCOPE_SECONDS * sampleRate), output.length / 2);
  // The latest rise through zero that leaves room holds a steady wave still.
  const last = output.length - length;
  const rise = output.subarray(0, last).findLastIndex((sample, index) => sample <= 0 && (output[index + 1] ?? 0) > 0);
  const start = rise < 0 ? last : rise;
  trace(sheet, COLOURS.input, length, (i) => [(i * width) / length, yOf(input[start + i] ?? 0)]);
  trace(sheet, COLOURS.output, length, (i) => [(i * width) / length, yOf(output[start + i] ?? 0)]);
}

function drawSpectrum(sheet: Sheet, input: Float32Array, output: Float32Array, sampleRate: number): void {
  const { pen, width, height } = sheet;
  const span = Math.log(HIGHEST_HERTZ / LOWEST_HERTZ);
  const yOf = (decibels: number) => (height + 2) * Math.min(decibels / FLOOR_DB, 1);
  for (const decibels of [-20, -40, -60, -80]) rule(sheet, { y: yOf(decibels) }, String(decibels));
  for (const [label, hertz] of Object.entries({ "100": 100, "1k": 1000, "10k": 10000 })) {
    rule(sheet, { x: (width * Math.log(hertz / LOWEST_HERTZ)) / span }, label);
  }

  const binAt = (x: number) => (LOWEST_HERTZ * Math.exp((span * x) / width) * 2 * output.length) / sampleRate;
  const levelAt = (bins: Float32Array, x: number): number => {
    const level = (bin: number) => Math.max(bins[bin] ?? -200, -200);
    const [from, to] = [binAt(x), binAt(x + 1)];
    let highest = level(Math.floor(from)) * (1 - (from % 1)) + level(Math.floor(from) + 1) * (from % 1);
    for (let bin = Math.ceil(from); bin < to; bin++) highest = Math.max(highest, level(bin));
    return highest + ANALYSER_LOSS_DB;
  };
  trace(sheet, COLOURS.input, width + 1, (x) => [x, yOf(levelAt(input, x))]);
  trace(sheet, COLOURS.output, width + 1, (x) => [x, yOf(levelAt(output, x))]);
  pen.lineTo(width, height + 2);
  pen.lineTo(0, height + 2);
  pen.fillStyle = COLOURS.fill;
  pen.fill();
}

export function runGraphs(audio: AudioGraph): void {
  const { inputAnalyser, outputAnalyser, context } = audio;
  const [input, output] = [new Float32Array(inputAnalyser.fftSize), new Float32Array(outputAnalyser.fftSize)];
  const bins = outputAnalyser.frequencyBinCount;
  // Drawn as often as readings come, and when the page's shape changes.
  let isStale = true;
  let loudest = 0;
  audio.on("readings", ({ readings }) => {
    loudest = Math.max(loudest * PEAK_FALL, ...readings.outputPeaks, ...readings.inputPeaks);
    isStale = true;
  });
  new ResizeObserver(() => {
    isStale = true;
  }).observe(element("scope"));

  onFrame(() => {
    if (!isStale) return;
    isStale = false;
    inputAnalyser.getFloatTimeDomainData(input);
    outputAnalyser.getFloatTimeDomainData(output);
    const range = SCOPE_RANGES.find((each) => each >= loudest) ?? 1;
    drawScope(freshSheet(element("scope")), input, output, context.sampleRate, range);
    inputAnalyser.getFloatFrequencyData(input);
    outputAnalyser.getFloatFrequencyData(output);
    drawSpectrum(
      freshSheet(element("spectrum")),
      input.subarray(0, bins),
      output.subarray(0, bins),
      context.sampleRate,
    );
  });
}
