import { Align, Canvas, Color, Spectrum, withAlpha } from "truce-ts/editor";

const LOWEST_HZ: f64 = 16;
const HIGHEST_HZ: f64 = 22000;
const RANGE_DB: f64 = 21;
/** The spectrum's levels at the bottom and the top. */
const QUIET_DB: f64 = -66;
const LOUD_DB: f64 = 12;
/** The room for labels, under the graph and to its right. */
const AXIS_HEIGHT: f64 = 18;
const AXIS_WIDTH: f64 = 30;
/** Curves have a point about every two pixels. */
const POINTS = 360;
const LABELLED_HZ: i32[] = [20, 50, 100, 200, 500, 1000, 2000, 5000, 10000];

/** Anything that the graph can plot. */
export interface Response {
  /** In dB. */
  gainAt(sampleRate: f64, hz: f64): f64;
}

/** Decibels against frequency, on a canvas. */
export class Graph {
  private readonly width: f64;
  private readonly height: f64;

  constructor(private readonly canvas: Canvas) {
    this.width = canvas.width - AXIS_WIDTH;
    this.height = canvas.height - AXIS_HEIGHT;
  }

  grid(): void {
    const canvas = this.canvas;
    for (let decade = 10; decade <= 10000; decade *= 10) {
      for (let hz = decade; hz < 10 * decade && hz < HIGHEST_HZ; hz += decade) {
        const x = Math.round(this.xOf(hz)) + 0.5;
        const isLabelled = LABELLED_HZ.includes(hz);
        canvas.line(x, 0, x, this.height, withAlpha(canvas.gridColor, isLabelled ? 1 : 0.4));
        const label = hz < 1000 ? `${hz}` : `${hz / 1000}k`;
        if (isLabelled) canvas.text(label, x, this.height + AXIS_HEIGHT / 2, canvas.dimTextColor, 10, Align.Center);
      }
    }
    for (let db = -18; db <= 18; db += 6) {
      const y = Math.round(this.yOf(db)) + 0.5;
      canvas.line(0, y, this.width, y, canvas.gridColor);
      canvas.text(db > 0 ? `+${db}` : `${db}`, canvas.width - 6, y, canvas.dimTextColor, 10, Align.Right);
    }
  }

  spectrum(spectrum: Spectrum): void {
    const canvas = this.canvas;
    spectrum.analyse(canvas.sampleRate);
    canvas.moveTo(0, this.height);
    for (let point = 0; point <= POINTS; point++) {
      const x = (this.width * point) / POINTS;
      const share = (spectrum.levelAt(this.hzAt(x)) - QUIET_DB) / (LOUD_DB - QUIET_DB);
      canvas.lineTo(x, this.height * (1 - max(share, 0)));
    }
    canvas.lineTo(this.width, this.height);
    canvas.fill(withAlpha(canvas.textColor, 0.07));
  }

  /** One band's share of the whole. */
  shade(response: Response, color: Color): void {
    this.trace(response);
    this.canvas.lineTo(this.width, this.yOf(0));
    this.canvas.lineTo(0, this.yOf(0));
    this.canvas.fill(withAlpha(color, 0.22));
  }

  curve(response: Response): void {
    this.trace(response);
    this.canvas.stroke(this.canvas.textColor, 2);
  }

  dot(hz: f64, db: f64, color: Color): void {
    this.canvas.circle(this.xOf(hz), this.yOf(db), 3.5, color);
  }

  private trace(response: Response): void {
    const canvas = this.canvas;
    for (let point = 0; point <= POINTS; point++) {
      const x = (this.width * point) / POINTS;
      const hz = min(this.hzAt(x), canvas.sampleRate / 2);
      canvas.lineTo(x, this.yOf(max(response.gainAt(canvas.sampleRate, hz), -RANGE_DB)));
    }
  }

  private xOf(hz: f64): f64 {
    return (this.width * Math.log(hz / LOWEST_HZ)) / Math.log(HIGHEST_HZ / LOWEST_HZ);
  }

  private hzAt(x: f64): f64 {
    return LOWEST_HZ * Math.pow(HIGHEST_HZ / LOWEST_HZ, x / this.width);
  }

  private yOf(db: f64): f64 {
    return (this.height * (1 - db / RANGE_DB)) / 2;
  }
}
