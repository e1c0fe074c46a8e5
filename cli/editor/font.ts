// Takes the outlines of chosen characters from Inter, in the form that runtime/panel/raster/text.ts reads.
import { readFileSync } from "node:fs";
import opentype from "opentype.js";
import { fontPath } from "./font-files.js";

/** Outlines are rounded to this many units to the em. */
const EM = 256;
const SUBSETS = ["latin", "latin-ext", "greek", "cyrillic", "vietnamese", "cyrillic-ext", "greek-ext"];

export interface Face {
  weight: number;
  /** Added to each advance, in ems. */
  tracking: number;
}

interface Point {
  x: number;
  y: number;
  isControl: boolean;
}

export interface Shape {
  advance: number;
  /** Each starts on the curve. */
  contours: Point[][];
}

/** What opentype.js has and its published types leave out. */
interface TrueTypeGlyph {
  points?: { x: number; y: number; onCurve: boolean; lastPointOfContour: boolean }[];
}
interface Substituting {
  substitution: { getSingle(feature: string): { sub: number; by: number }[] };
}

const fonts = new Map<string, opentype.Font>();

function loadFont(subset: string, weight: number): opentype.Font {
  const path = fontPath(`files/inter-${subset}-${weight}-normal.woff`);
  const font = fonts.get(path) ?? opentype.parse(new Uint8Array(readFileSync(path)).buffer);
  fonts.set(path, font);
  return font;
}

export function preloadFont({ weight }: Face): void {
  loadFont("latin", weight);
}

function startOnCurve(points: Point[]): Point[] {
  const start = points.findIndex(({ isControl }) => !isControl);
  if (start >= 0) return [...points.slice(start), ...points.slice(0, start)];
  const [first, last] = [points[0], points.at(-1)];
  if (!first || !last) return [];
  return [{ x: (first.x + last.x) / 2, y: (first.y + last.y) / 2, isControl: false }, ...points];
}

/** Rounds each point relative to the contour's first, so that an accent comes out the same over any letter. */
function scaled(points: Point[], scale: number): Point[] {
  const { x: left = 0, y: base = 0 } = points[0] ?? {};
  const place = (own: number, first: number): number => Math.round(first * scale) + Math.round((own - first) * scale);
  return points.map(({ x, y, isControl }) => ({ x: place(x, left), y: place(y, base), isControl }));
}

function shapeAt(font: opentype.Font, index: number, { tracking }: Face): Shape {
  const glyph = font.glyphs.get(index);
  const scale = EM / font.unitsPerEm;
  glyph.getPath(); // parses the points
  const contours: Point[][] = [[]];
  for (const { x, y, onCurve, lastPointOfContour } of (glyph as TrueTypeGlyph).points ?? []) {
    contours.at(-1)?.push({ x, y, isControl: !onCurve });
    if (lastPointOfContour) contours.push([]);
  }
  return {
    advance: Math.round((glyph.advanceWidth ?? 0) * scale + tracking * EM),
    contours: contours.filter(({ length }) => length > 2).map((points) => scaled(startOnCurve(points), scale)),
  };
}

/** Digits of one width keep a changing value from jittering. */
function tabular(font: opentype.Font, index: number): number {
  const { substitution } = font as unknown as Substituting;
  return substitution.getSingle("tnum").find(({ sub }) => sub === index)?.by ?? index;
}

/** Undefined for a character that Inter lacks. */
export function shapeOf(character: string, face: Face): Shape | undefined {
  for (const subset of SUBSETS) {
    const font = loadFont(subset, face.weight);
    const index = font.charToGlyphIndex(character);
    if (index > 0) return shapeAt(font, /\d/.test(character) && face.weight < 600 ? tabular(font, index) : index, face);
  }
  return character === "∞" ? infinitySign(face) : undefined;
}

/** The package's subsets leave this out, and levels need it: an 8 on its side. */
function infinitySign(face: Face): Shape | undefined {
  const turn = ({ x, y, isControl }: Point): Point => ({
    x: Math.round(y * 1.05) + 16,
    y: Math.round(134 - x * 0.78),
    isControl,
  });
  const eight = shapeOf("8", face);
  return eight && { advance: 228, contours: eight.contours.map((points) => points.map(turn)) };
}

const corners = (...pairs: [number, number][]): Point[] => pairs.map(([x, y]) => ({ x, y, isControl: false }));

export const MISSING_SHAPE: Shape = {
  advance: 164,
  contours: [corners([22, 0], [22, 186], [142, 186], [142, 0]), corners([40, 18], [124, 18], [124, 168], [40, 168])],
};

/** Where the outline starts, and its contours as steps from there, with a 0 at the end. */
export function encodeOutline(contours: Point[][]): { x: number; y: number; steps: number[] } {
  const start = contours[0]?.[0] ?? { x: 0, y: 0 };
  let pen = start;
  const stepTo = (point: Point): number[] => {
    const step = [2 * (point.x - pen.x) + Number(point.isControl), point.y - pen.y];
    pen = point;
    return step;
  };
  return { ...start, steps: [...contours.flatMap((points) => [points.length, ...points.flatMap(stepTo)]), 0] };
}
