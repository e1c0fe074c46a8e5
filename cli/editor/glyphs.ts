// The table of glyphs in a description: those that every editor has, and those that this one's texts need.
import { encodeOutline, type Face, MISSING_SHAPE, type Shape, shapeOf } from "./font.js";
import type { Packer } from "./packer.js";

export const FACES = {
  body: { weight: 500, tracking: 0 },
  title: { weight: 600, tracking: 0 },
  section: { weight: 600, tracking: 0.06 },
} satisfies Record<string, Face>;

const ASCII = Array.from({ length: 95 }, (_, n) => String.fromCharCode(32 + n));
/** For the names of files and presets, which the build cannot know: the letters of most of Europe, and some signs. */
const ALWAYS =
  "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ" +
  "ĂăĄąĆćČčĎďĘęĚěĞğİıŁłŃńŇňŐőœŘřŚśŞşŠšŤťŮůŰűŹźŻżŽžȘșȚț" +
  "°·×–—‘’“”…−\u00a0";
/** Other faces' glyphs take codes from a private area of Unicode. */
const FIRST_PRIVATE = 0x10f000;
const UNSEEN = /[\p{Default_Ignorable_Code_Point}\p{Cc}]/u;

export class GlyphTable {
  private readonly shapes = new Map<number, Shape>([[0, MISSING_SHAPE]]);
  private readonly privateCodes = new Map<string, number>();

  constructor() {
    this.include([...ASCII, ...ALWAYS].join(""));
  }

  /** Gives the characters that the font lacks. */
  include(text: string): string[] {
    return [...new Set(text + text.normalize())].filter((character) => {
      const code = character.codePointAt(0) ?? 0;
      // The panel shows control characters as spaces, and joins these marks to their letters.
      if (this.shapes.has(code) || code < 32 || (code >= 0x300 && code < 0x340)) return false;
      const shape = UNSEEN.test(character) ? { advance: 0, contours: [] } : shapeOf(character, FACES.body);
      if (shape) this.shapes.set(code, shape);
      return !shape;
    });
  }

  /** The text in codes that stand for the glyphs of another face. */
  restyle(text: string, face: Face): string {
    const restyleOne = (character: string): string => {
      const key = JSON.stringify([character, face]);
      const shape = shapeOf(character, face);
      if (!shape) return character;
      const code = this.privateCodes.get(key) ?? FIRST_PRIVATE + this.privateCodes.size;
      this.privateCodes.set(key, code);
      this.shapes.set(code, shape);
      return String.fromCodePoint(code);
    };
    return [...text.normalize()].map(restyleOne).join("");
  }

  /** The fields of `Glyph` in runtime/panel/raster/text.ts, for each in turn. */
  encode(packer: Packer): number[] {
    return [...this.shapes].flatMap(([code, shape]) => {
      const [letter = 0, mark = 0, ...more] = [...String.fromCodePoint(code).normalize("NFD")].map(
        (part) => part.codePointAt(0) ?? 0,
      );
      const isAccented = letter < 128 && mark >= 0x300 && more.length === 0;
      const shared = isAccented
        ? (this.shapes.get(letter)?.contours ?? []).map((points) => JSON.stringify(points))
        : [];
      const own = shape.contours.filter((points) => !shared.includes(JSON.stringify(points)));
      const hasBase = isAccented && own.length + shared.length === shape.contours.length;
      const { x, y, steps } = encodeOutline(hasBase ? own : shape.contours);
      const spelling = isAccented ? letter | ((mark - 0x2ff) << 7) : 0;
      return [code, shape.advance, hasBase ? letter : 0, spelling, packer.list(steps), x, y];
    });
  }
}
