import { Align, Canvas, Feed, feed, withAlpha } from "truce-ts/editor";

const STEPS = 16;
const FEWEST_KEYS: f64 = 12;
const MARGIN: f64 = 20;
const NAMES: string[] = ["C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"];

/** A piano roll of the latest notes. */
export class Roll {
  /** Each is one more than its note, so that a feed's first zeros are rests. */
  private readonly steps: Feed = feed(STEPS);

  add(note: i32): void {
    this.steps.push(f32(note + 1));
  }

  /** `gate` is the share of a step that a note lasts. */
  draw(canvas: Canvas, gate: f64): void {
    let lowest: f64 = 128;
    let highest: f64 = 0;
    const width = canvas.width / STEPS;
    for (let step = 0; step < STEPS; step++) {
      if (step % 8 >= 4) canvas.fillRect(width * step, 0, width, canvas.height, withAlpha(canvas.gridColor, 0.3));
      if (step > 0) canvas.line(width * step, 0, width * step, canvas.height, withAlpha(canvas.gridColor, 0.6));
      if (this.steps.get(step) > 0) lowest = min<f64>(lowest, this.steps.get(step));
      highest = max<f64>(highest, this.steps.get(step));
    }
    if (highest === 0) {
      canvas.text("Hold a chord", canvas.width / 2, canvas.height / 2, canvas.dimTextColor, 13, Align.Center);
    }

    const keyHeight = (canvas.height - 2 * MARGIN - 10) / max(highest - lowest, FEWEST_KEYS);
    for (let step = 0; step < STEPS; step++) {
      const note = i32(this.steps.get(step)) - 1;
      if (note < 0) continue;
      const x = width * step + 6;
      const y = canvas.height / 2 + 5 - keyHeight * (this.steps.get(step) - (lowest + highest) / 2);
      const color = step === STEPS - 1 ? canvas.textColor : withAlpha(canvas.accent, 0.45 + (0.55 * step) / STEPS);
      canvas.line(x, y, x + (width - 12) * gate, y, color, 7);
      canvas.text(`${NAMES[note % 12]}${note / 12 - 1}`, x - 3, y - 12, canvas.dimTextColor, 9);
    }
  }
}
