// The numbers of wrappers/window/window.h.

export const InputKind = { down: 0, move: 1, up: 2, leave: 3, wheel: 4, key: 5, lost: 6 } as const;

/** By the names of the DOM's `KeyboardEvent.key`. Any other key is its Unicode code point. */
export const KEYS = {
  Backspace: 8,
  Tab: 9,
  Enter: 13,
  Escape: 27,
  Delete: 127,
  ArrowLeft: 0x110000,
  ArrowRight: 0x110001,
  ArrowUp: 0x110002,
  ArrowDown: 0x110003,
  Home: 0x110004,
  End: 0x110005,
} as const;

/** `command` is Control, or Command on macOS. */
export const Modifier = { shift: 1, command: 2, alt: 4 } as const;

export interface Input {
  kind: (typeof InputKind)[keyof typeof InputKind];
  /** In pixels from the top left. */
  x?: number;
  y?: number;
  /** In notches of the wheel, positive away from the user. */
  amount?: number;
  key?: number;
  modifiers?: number;
  /** From any start, on the clock that `tick` is given. */
  milliseconds: number;
}

/** The number for a name in `KEYS` or for one character. Undefined for any other key, such as "F5". */
export function keyNumber(key: string): number | undefined {
  if (Object.hasOwn(KEYS, key)) return KEYS[key as keyof typeof KEYS];
  return [...key].length === 1 ? key.codePointAt(0) : undefined;
}
