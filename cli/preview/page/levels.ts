import type { AudioGraph } from "./audio.js";
import { element, setText } from "./dom.js";
import type { Status } from "./status.js";

const FLOOR_DB = -60;
const FALL_DB_PER_READING = 0.8;
const LIMITER_HOLD_MILLISECONDS = 600;
const STUCK_MILLISECONDS = 5000;

function setBar(bar: Element | undefined, share: number): void {
  (bar as HTMLElement | undefined)?.style.setProperty("--level", `${100 * Math.min(Math.max(share, 0), 1)}%`);
}

/** Gives what takes each reading's peaks. */
function levelMeter(id: string): (peaks: number[]) => void {
  const bars = element(id).querySelectorAll(".bar");
  let levels = [FLOOR_DB, FLOOR_DB];
  return (peaks) => {
    levels = peaks.map((peak, side) =>
      Math.max(20 * Math.log10(peak), (levels[side] ?? FLOOR_DB) - FALL_DB_PER_READING, FLOOR_DB),
    );
    for (const [side, level] of levels.entries()) setBar(bars[side], 1 - level / FLOOR_DB);
    const loudest = Math.max(...levels);
    setText(element(`${id}-text`), loudest > FLOOR_DB ? `${loudest.toFixed(1)} dB` : "−∞ dB");
  };
}

/** The peaks, the limiter's light and the CPU load. */
export function runLevels(audio: AudioGraph, status: Status): void {
  const [showInput, showOutput] = [levelMeter("input-level"), levelMeter("output-level")];
  let limitedAt = Number.NEGATIVE_INFINITY;
  let watchdog: number | undefined;
  const watch = () => {
    clearTimeout(watchdog);
    const text = "The audio thread has stopped answering. Look for an endless loop, then open this page in a new tab.";
    if (audio.isRunning) watchdog = window.setTimeout(() => status.raise("stuck", text), STUCK_MILLISECONDS);
  };
  audio.context.addEventListener("statechange", watch);

  audio.on("readings", ({ readings: { inputPeaks, outputPeaks, isLimiting, load } }) => {
    watch();
    status.clear("stuck");
    showInput(inputPeaks);
    showOutput(outputPeaks);
    if (isLimiting) limitedAt = performance.now();
    element("limiter").classList.toggle("on", performance.now() - limitedAt < LIMITER_HOLD_MILLISECONDS);
    setBar(element("load"), load);
    setText(element("load-text"), `${(100 * load).toFixed(load < 0.1 ? 1 : 0)} %`);
  });
}
