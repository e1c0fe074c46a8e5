import { Raster, type Xy } from "./raster.js";
import { type Harmonics, LOWEST_HERTZ, type Point } from "./spectrum.js";

export interface Plot {
  name: string;
  /** For a name that the font cannot write. */
  bundleId: string;
  sampleRate: number;
  /** An instrument has none. */
  response: { title: string; points: Point[] } | undefined;
  spectrum: { title: string; points: Point[]; harmonics: Harmonics };
}

const [WIDTH, HEADER, CHART] = [1200, 44, 400];
const MARGIN = { left: 80, right: 32, top: 44, bottom: 56 };
const [PAPER, INK, FAINT, GRID, FINE_GRID, TRACE, MARK] = [
  0xffffff, 0x1c2024, 0x60646c, 0xcdced6, 0xeeeef2, 0x0d74ce, 0xcc4e00,
] as const;
const SPECTRUM_RANGE = 120;

/** Decibels against a logarithmic frequency. */
class Chart {
  private readonly left = MARGIN.left;
  private readonly right = WIDTH - MARGIN.right;
  private readonly top: number;
  private readonly bottom: number;

  constructor(
    private readonly raster: Raster,
    position: number,
    private readonly highest: number,
    private readonly scale: { low: number; high: number; step: number },
  ) {
    this.top = HEADER + position * CHART + MARGIN.top;
    this.bottom = HEADER + (position + 1) * CHART - MARGIN.bottom;
  }

  place({ hertz, db }: Point): Xy {
    const { low, high } = this.scale;
    const across = Math.log(Math.max(hertz, LOWEST_HERTZ) / LOWEST_HERTZ) / Math.log(this.highest / LOWEST_HERTZ);
    const down = Math.min(Math.max((high - db) / (high - low), 0), 1);
    return [this.left + across * (this.right - this.left), this.top + down * (this.bottom - this.top)];
  }

  drawAxes(title: string, unit: string): void {
    const { raster, left, right, top, bottom, scale } = this;
    const rule = (x0: number, y0: number, x1: number, y1: number, colour: number) => {
      const crisp = (x: number, y: number): Xy => [Math.floor(x) + 0.5, Math.floor(y) + 0.5];
      raster.line([crisp(x0, y0), crisp(x1, y1)], 1, colour);
    };
    for (let decade = 10; decade < this.highest; decade *= 10) {
      for (let digit = 1; digit < 10; digit++) {
        const hertz = digit * decade;
        if (hertz < LOWEST_HERTZ || hertz > this.highest) continue;
        const [x] = this.place({ hertz, db: 0 });
        const isNamed = [1, 2, 5].includes(digit);
        rule(x, top, x, bottom, isNamed ? GRID : FINE_GRID);
        if (isNamed) raster.text(hertz < 1000 ? `${hertz}` : `${hertz / 1000}k`, [x, bottom + 20], 14, FAINT, 0.5);
      }
    }
    for (let db = scale.high; db >= scale.low; db -= scale.step) {
      const [, y] = this.place({ hertz: 0, db });
      rule(left, y, right, y, GRID);
      raster.text(`${db > 0 ? "+" : ""}${db} ${unit}`, [left - 8, y + 5], 13, FAINT, 1);
    }
    rule(right, top, right, bottom, GRID);
    raster.text(title, [left, top - 14], 16, INK);
    raster.text("Frequency (Hz)", [(left + right) / 2, bottom + 42], 14, FAINT, 0.5);
  }

  /** Where several points share a column of pixels, it shows the highest. */
  drawTrace(points: Point[], width: number): void {
    const columns = new Map<number, Xy>();
    for (const point of points) {
      const place = this.place(point);
      const column = Math.floor(place[0]);
      if (place[1] < (columns.get(column)?.[1] ?? Number.POSITIVE_INFINITY)) columns.set(column, place);
    }
    this.raster.line([...columns.values()], width, TRACE);
  }
}

function drawResponse(raster: Raster, highest: number, { title, points }: NonNullable<Plot["response"]>): void {
  const levels = points.map(({ db }) => db);
  const peak = Math.max(...levels);
  const depth = Math.min(peak - Math.min(...levels), 72);
  const step = [3, 6].find((size) => depth <= 5 * size) ?? 12;
  const high = step * Math.ceil(peak / step + 0.25);
  const low = Math.min(high - 4 * step, step * Math.floor((peak - depth) / step - 0.25));
  const chart = new Chart(raster, 0, highest, { low, high, step });
  chart.drawAxes(title, "dB");
  chart.drawTrace(points, 2);
}

function drawSpectrum(raster: Raster, position: number, highest: number, spectrum: Plot["spectrum"]): void {
  const high =
    20 * Math.max(0, Math.ceil(spectrum.points.reduce((peak, { db }) => Math.max(peak, db + 6), 0) / 20 - 0.01));
  const low = high - SPECTRUM_RANGE;
  const chart = new Chart(raster, position, highest, { low, high, step: 20 });
  chart.drawAxes(spectrum.title, "dBFS");
  chart.drawTrace(spectrum.points, 1.5);
  for (const [index, level] of spectrum.harmonics.levels.entries()) {
    const [x, y] = chart.place(level);
    if (level.db > low) raster.text(`${index + 1}`, [x, y - 6], 13, MARK, 0.5);
  }
}

/** A PNG file. */
export function drawPlot({ name, bundleId, sampleRate, response, spectrum }: Plot): Buffer {
  const raster = new Raster(WIDTH, HEADER + (response ? 2 : 1) * CHART, PAPER);
  raster.text(`${raster.canWrite(name) ? name : bundleId} at ${sampleRate} Hz`, [MARGIN.left, 34], 22, INK);
  if (response) drawResponse(raster, sampleRate / 2, response);
  drawSpectrum(raster, response ? 1 : 0, sampleRate / 2, spectrum);
  return raster.toPng();
}
