// wrappers/window/window.h has the same numbers.

export enum Key {
  Backspace = 8,
  Tab = 9,
  Enter = 13,
  Escape = 27,
  Space = 32,
  Delete = 127,
  Left = 0x110000,
  Right = 0x110001,
  Up = 0x110002,
  Down = 0x110003,
  Home = 0x110004,
  End = 0x110005,
}

export enum Modifier {
  Shift = 1,
  Command = 2,
  Alt = 4,
}

/** Windows reports AltGr, which types characters, as Control with Alt. */
export function isShortcut(modifiers: i32): bool {
  return (modifiers & (Modifier.Command | Modifier.Alt)) === Modifier.Command;
}

export function isCharacter(key: i32): bool {
  const isControl = key < Key.Space || (key >= Key.Delete && key < 0xa0);
  return !isControl && key < Key.Left && key >> 11 !== 0xd800 >> 11;
}
