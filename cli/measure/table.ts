// A measurement in words.
import type { Cost, Part, Stages } from "./cost.js";
import type { Latency } from "./latency.js";
import type { Measurement } from "./measure.js";
import type { Tail } from "./tail.js";

/** Above this, the marks have changed the code too much to pass without a word. */
const MOST_SLOWDOWN = 1.5;

const PATHS = { audio: "noise", instrument: "a chord", notes: "a chord" };
const TAIL_VERDICTS = {
  ok: "ok",
  short: "MISMATCH",
  long: "longer than it need be",
  "kept-alive": "ok, by KeepAlive",
  silent: "",
};

/** Three figures, and never an exponent. */
function figure(value: number): string {
  return value.toLocaleString("en-US", { maximumSignificantDigits: 3, useGrouping: false });
}

function percent(share: number): string {
  return `${share > 0 && share < 1e-6 ? "<0.0001" : figure(100 * share)}%`;
}

function milliseconds(samples: number, sampleRate: number): string {
  return ((1000 * samples) / sampleRate).toFixed(2);
}

function span(samples: number, sampleRate: number): string {
  return `${samples} ${samples === 1 ? "sample" : "samples"} (${milliseconds(samples, sampleRate)} ms)`;
}

function aligned(rows: string[][]): string[] {
  const width = (column: number) => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(width(column)))
      .join("  ")
      .trimEnd(),
  );
}

function costRows({ microsecondsPerSample, passthroughMicrosecondsPerSample, shareOfRealTime, worstBlock }: Cost) {
  const passthrough = figure(passthroughMicrosecondsPerSample);
  return [
    ["CPU", `${figure(microsecondsPerSample)} µs a sample`, `beyond a passthrough's ${passthrough} µs`],
    ["Real time", `${percent(shareOfRealTime)} of one core`],
    ["Worst block", `${figure(worstBlock.microseconds)} µs`, `${percent(worstBlock.shareOfRealTime)} of its time`],
  ];
}

function latencyLength({ measured, peak }: Latency, sampleRate: number): string {
  if (measured === null || peak === null) return "no output";
  if (measured === peak) return span(measured, sampleRate);
  return `${measured} to ${peak} samples (${milliseconds(measured, sampleRate)} to ${milliseconds(peak, sampleRate)} ms)`;
}

function latencyRow(latency: Latency, sampleRate: number): string[] {
  const word = { ok: "ok", mismatch: "MISMATCH", silent: "" }[latency.verdict];
  return ["Latency", latencyLength(latency, sampleRate), `latency() is ${latency.reported}`, word];
}

function tailLength({ measured, unfinished }: Tail, sampleRate: number): string {
  return measured === null ? "no output" : `${unfinished ? "at least " : ""}${span(measured, sampleRate)}`;
}

function stageLines({ functions, samples, slowdown }: Stages): string[] {
  const cells = ({ share, microsecondsPerSample }: Part) => [
    `${(100 * share).toFixed(1)}%`.padStart(6),
    figure(microsecondsPerSample),
  ];
  const rows = functions.flatMap((stage) => [
    [...cells(stage), stage.name, stage.location],
    ...stage.calls.map((call) => [...cells(call), `  in ${call.name}`]),
  ]);
  return [
    "",
    ...aligned([[" Share", "µs a sample", "Stage"], ...rows]),
    `From ${samples} looks at a marked build, which takes ${slowdown.toFixed(2)} times as long.`,
  ];
}

export function tableLines(measurement: Measurement): string[] {
  const { name, path, sampleRate, blockSize, layout, cpu, latency, tail, buffer, harmonics, stages } = measurement;
  const { inputMs, outputMs, totalMs } = buffer;
  const fundamental = harmonics?.levels[0];
  const distortion = harmonics?.thd ?? null;
  const rows = [
    ...costRows(cpu),
    latencyRow(latency, sampleRate),
    ["Tail", tailLength(tail, sampleRate), `tail() is ${tail.reported}`, TAIL_VERDICTS[tail.verdict]],
    [
      "Buffers",
      `${inputMs.toFixed(2)} ms in, ${outputMs.toFixed(2)} ms out`,
      `${totalMs.toFixed(2)} ms with the plugin`,
    ],
    ...(fundamental && distortion !== null
      ? [
          [
            "Harmonics",
            `${percent(distortion)} THD`,
            `${figure(fundamental.hertz)} Hz at ${fundamental.db.toFixed(1)} dBFS`,
          ],
        ]
      : []),
  ];
  return [
    `${name}: ${[layout, `${sampleRate} Hz`, `blocks of ${blockSize}`, `playing ${PATHS[path]}`].filter(Boolean).join(", ")}`,
    "",
    ...aligned(rows),
    ...(stages ? stageLines(stages) : []),
  ];
}

/** What the author should act on. */
export function problems({ latency, tail, stages, sampleRate }: Measurement): string[] {
  const found: string[] = [];
  if (latency.verdict === "silent")
    found.push("Nothing came out, so there is no latency to find. Try --set or --level.");
  if (latency.verdict === "mismatch") {
    found.push(
      `The output is ${latencyLength(latency, sampleRate)} late, but latency() returns ${latency.reported}. ` +
        "Hosts line tracks up by that number, so correct it unless the delay is the effect.",
    );
  }
  if (tail.verdict === "short") {
    found.push(
      `The output goes on for ${tailLength(tail, sampleRate)} after the input, but tail() returns ${tail.reported}. ` +
        "A host may cut it off. Return its length, or INFINITE_TAIL.",
    );
  }
  if (stages && stages.functions.length > 1 && stages.slowdown > MOST_SLOWDOWN) {
    found.push("Marking the stages slows this plugin by much, so small functions look costlier than they are.");
  }
  return found;
}
