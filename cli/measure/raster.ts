// A picture of filled outlines, with smooth edges.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import opentype from "opentype.js";
import { PNG } from "pngjs";

export type Xy = [x: number, y: number];
/** 0xRRGGBB. */
export type Colour = number;

const FONT = "@fontsource/inter/files/inter-latin-400-normal.woff";
const ROWS_PER_PIXEL = 5;
const CURVE_STEPS = [0.25, 0.5, 0.75, 1];

export class Raster {
  private readonly png: PNG;
  private readonly font: opentype.Font;

  constructor(width: number, height: number, background: Colour) {
    this.png = new PNG({ width, height });
    this.png.data.fill(Buffer.of(background >> 16, (background >> 8) & 255, background & 255, 255));
    this.font = opentype.parse(new Uint8Array(readFileSync(createRequire(import.meta.url).resolve(FONT))).buffer);
  }

  line(points: Xy[], width: number, colour: Colour): void {
    const pieces = points.slice(1).map(([x, y], index): Xy[] => {
      const [fromX, fromY] = points[index] ?? [x, y];
      const scale = width / 2 / (Math.hypot(x - fromX, y - fromY) || 1);
      const [dx, dy] = [(x - fromX) * scale, (y - fromY) * scale];
      return [
        [fromX - dx + dy, fromY - dy - dx],
        [x + dx + dy, y + dy - dx],
        [x + dx - dy, y + dy + dx],
        [fromX - dx - dy, fromY - dy + dx],
      ];
    });
    this.fill(pieces, colour);
  }

  canWrite(text: string): boolean {
    return [...text].every((character) => this.font.charToGlyphIndex(character) > 0);
  }

  /** `y` is the baseline. `align` is the share of the text that lies left of `x`. */
  text(text: string, [x, y]: Xy, size: number, colour: Colour, align = 0): void {
    const glyphs = [...text].map((character) => this.font.charToGlyph(character));
    const advance = ({ advanceWidth = 0 }: opentype.Glyph) => (advanceWidth * size) / this.font.unitsPerEm;
    let left = x - align * glyphs.reduce((sum, glyph) => sum + advance(glyph), 0);
    const outlines: Xy[][] = [];
    for (const glyph of glyphs) {
      for (const step of glyph.getPath(left, y, size).commands) {
        if (step.type === "M") outlines.push([]);
        const outline = outlines.at(-1) ?? [];
        if (step.type === "Q") {
          const [fromX, fromY] = outline.at(-1) ?? [step.x, step.y];
          const along = (t: number, a: number, b: number, c: number) => (1 - t) * ((1 - t) * a + 2 * t * b) + t * t * c;
          outline.push(
            ...CURVE_STEPS.map((t): Xy => [along(t, fromX, step.x1, step.x), along(t, fromY, step.y1, step.y)]),
          );
        } else if (step.type !== "Z") outline.push([step.x, step.y]);
      }
      left += advance(glyph);
    }
    this.fill(outlines, colour);
  }

  toPng(): Buffer {
    return PNG.sync.write(this.png);
  }

  /** By the non-zero rule. */
  private fill(outlines: Xy[][], colour: Colour): void {
    const { width, height, data } = this.png;
    const rows = new Map<number, { x: number; turn: number }[]>();
    for (const outline of outlines) {
      for (const [index, [x1, y1]] of outline.entries()) {
        const [x0, y0] = outline.at(index - 1) ?? [x1, y1];
        const [top, bottom] = [Math.max(0, Math.min(y0, y1)), Math.min(height, Math.max(y0, y1))];
        for (let row = Math.ceil(top * ROWS_PER_PIXEL - 0.5); row + 0.5 < bottom * ROWS_PER_PIXEL; row++) {
          const x = x0 + ((x1 - x0) * ((row + 0.5) / ROWS_PER_PIXEL - y0)) / (y1 - y0);
          const crossings = rows.get(row) ?? [];
          rows.set(row, crossings);
          crossings.push({ x: Math.min(Math.max(x, 0), width), turn: Math.sign(y1 - y0) });
        }
      }
    }

    const coverage = new Map<number, number>();
    for (const [row, crossings] of rows) {
      let [winding, from] = [0, 0];
      for (const { x, turn } of crossings.sort((a, b) => a.x - b.x)) {
        for (let column = Math.floor(from); winding !== 0 && column < x; column++) {
          const pixel = Math.floor(row / ROWS_PER_PIXEL) * width + column;
          const covered = (Math.min(x, column + 1) - Math.max(from, column)) / ROWS_PER_PIXEL;
          coverage.set(pixel, (coverage.get(pixel) ?? 0) + covered);
        }
        [winding, from] = [winding + turn, x];
      }
    }
    for (const [pixel, share] of coverage) {
      for (let part = 0; part < 3; part++) {
        const [under, over] = [data[4 * pixel + part] ?? 0, (colour >> (16 - 8 * part)) & 255];
        data[4 * pixel + part] = Math.round(under + (over - under) * share);
      }
    }
  }
}
