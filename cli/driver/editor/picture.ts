// Screenshots, as PNG files and against each other.
import { existsSync, readFileSync, rmSync } from "node:fs";
import { PNG } from "pngjs";
import { concerning, UserError } from "../../support/errors.js";
import { writeAtomically } from "../../support/files.js";

export interface Picture {
  width: number;
  height: number;
  /** Red, green, blue and alpha, in rows from the top. */
  pixels: Uint8Array;
}

export interface Leniency {
  /** How many pixels may differ. The default is 0. */
  tolerance?: number;
  /** A pixel differs when a channel is off by more than this, out of 255. The default is 0. */
  pixelThreshold?: number;
}

const PNG_RGB = 2;
const MARK = [255, 0, 96, 255];
/** More than any screenshot has, and few enough to decode. */
export const MOST_PIXELS = 64 * 2 ** 20;

export function writePicture(path: string, { width, height, pixels }: Picture): void {
  const png = Object.assign(new PNG(), { width, height, data: Buffer.from(pixels) });
  // Flat colours compress best with no filter, and with zlib's usual strategy.
  writeAtomically(path, PNG.sync.write(png, { colorType: PNG_RGB, filterType: 0, deflateStrategy: 0 }));
}

/** `renew` says how to write the file afresh. */
function readPicture(path: string, renew: string): Picture {
  if (!existsSync(path)) throw new UserError(`${path}: there is no such picture to compare with. ${renew}`);
  const bytes = concerning(path, () => readFileSync(path));
  try {
    if (bytes.readUInt32BE(16) * bytes.readUInt32BE(20) > MOST_PIXELS) throw new RangeError("Too large");
    const { width, height, data } = PNG.sync.read(bytes);
    return { width, height, pixels: data };
  } catch {
    throw new UserError(`${path}: this is not a PNG screenshot, or it is damaged. ${renew}`);
  }
}

/** The new picture, dimmed, with each pixel that differs marked. */
function difference(actual: Picture, expected: Picture, threshold: number): { count: number; picture: Picture } {
  const { width, height } = actual;
  const pixels = actual.pixels.map((level, index) => (index % 4 === 3 ? 255 : level / 3));
  let count = 0;
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const [here, there] = [4 * (y * width + x), 4 * (y * expected.width + x)];
      let differs = x >= expected.width || y >= expected.height;
      for (let channel = 0; channel < 4 && !differs; channel++) {
        differs = Math.abs((actual.pixels[here + channel] ?? 0) - (expected.pixels[there + channel] ?? 0)) > threshold;
      }
      if (differs) pixels.set(MARK, here);
      count += Number(differs);
    }
  }
  return { count, picture: { width, height, pixels } };
}

/** Says how the picture differs from the file, if it does, and then leaves x.diff.png beside x.png. */
export function comparePicture(
  actual: Picture,
  path: string,
  renew: string,
  { tolerance = 0, pixelThreshold = 0 }: Leniency,
): string | undefined {
  const expected = readPicture(path, renew);
  const diffPath = `${path.replace(/\.png$/i, "")}.diff.png`;
  const { count, picture } = difference(actual, expected, pixelThreshold);
  const [size, expectedSize] = [actual, expected].map(({ width, height }) => `${width} x ${height}`);
  if (size === expectedSize && count <= tolerance) {
    rmSync(diffPath, { force: true });
    return undefined;
  }
  writePicture(diffPath, picture);
  const how =
    size === expectedSize
      ? `${count} of ${actual.width * actual.height} pixels differ`
      : `the editor is ${size} pixels, and this file ${expectedSize}`;
  return `${path}: ${how}. See ${diffPath}. ${renew}`;
}
