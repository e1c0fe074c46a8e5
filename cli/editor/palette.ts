// Every colour of the editor, derived from the theme's five. A colour is 0xTTRRGGBB, where TT is transparency.
import type { Theme } from "../compiler/editor-info.js";

const [BLACK, WHITE] = [0x000000, 0xffffff];
const DARK: Theme = { background: 0x14161b, surface: 0x1e2128, text: 0xe9ebf0, accent: 0x4fc3f0, warning: 0xff6e5a };
const LIGHT = { text: 0x1d2129, accent: 0x0a7fc2, warning: 0xd23b28 };

const channels = (color: number): number[] => [16, 8, 0].map((shift) => (color >> shift) & 0xff);

function mix(from: number, to: number, share: number): number {
  const targets = channels(to);
  return channels(from).reduce(
    (color, own, n) => (color << 8) | Math.round(own + ((targets[n] ?? 0) - own) * share),
    0,
  );
}

function isLight(color: number): boolean {
  const [red = 0, green = 0, blue = 0] = channels(color);
  return 0.3 * red + 0.59 * green + 0.11 * blue > 140;
}

const faded = (color: number, opacity: number): number => color | (Math.round(255 * (1 - opacity)) << 24);

/** What the author leaves out suits what they chose, so a light background alone gives a light theme. */
export function completeTheme(chosen: Partial<Theme>): Theme {
  const ground = chosen.background ?? chosen.surface;
  if (ground === undefined) return { ...DARK, ...chosen };
  const light = isLight(ground);
  const background = chosen.background ?? mix(ground, BLACK, light ? 0.06 : 0.3);
  return { ...DARK, ...(light && LIGHT), background, surface: mix(ground, WHITE, light ? 0.6 : 0.045), ...chosen };
}

/** In the order of `Shade` in runtime/panel/description.ts. */
export function shadesOf({ background, surface, text, accent, warning }: Theme): number[] {
  const light = isLight(surface);
  const raised = (dark: number, bright: number): number =>
    light ? mix(surface, WHITE, bright) : mix(surface, text, dark);
  const derived = {
    dimText: mix(surface, text, light ? 0.68 : 0.6),
    grid: faded(text, 0.09),
    header: surface,
    outline: mix(surface, text, light ? 0.13 : 0.055),
    well: light ? mix(surface, WHITE, 0.7) : mix(background, BLACK, 0.3),
    track: mix(surface, text, light ? 0.18 : 0.14),
    capTop: raised(0.19, 1),
    capBottom: light ? mix(surface, text, 0.08) : mix(surface, text, 0.07),
    shadow: faded(BLACK, light ? 0.25 : 0.5),
    popup: raised(0.05, 0.8),
    field: raised(0.05, 0.7),
  };
  return [background, surface, text, accent, warning, ...Object.values(derived)];
}
