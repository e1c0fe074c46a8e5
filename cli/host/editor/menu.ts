// A list that the editor shows and the user picks from: wrappers/editor/menu.h.

/** In the order of their numbers. */
export const ROW_KINDS = ["item", "checked", "heading", "folder"] as const;
/** `refresh` stays open and reads the rows again. With `askText` the user types a line, which goes to `enter`. */
export const MENU_STEPS = ["close", "refresh", "askText"] as const;

export type MenuStep = (typeof MENU_STEPS)[number];

export interface MenuRow {
  text: string;
  kind: (typeof ROW_KINDS)[number];
}

export interface Menu {
  /** What the closed control shows. It is read on every tick. */
  title(): { text: string; isProblem?: boolean };
  open(): MenuRow[];
  /** A position in what `open` last gave, and never a heading's. */
  choose(row: number): MenuStep;
  enter?(text: string): MenuStep;
}

export interface Menus {
  presets?: Menu | undefined;
  /** An app's own, such as its devices. */
  settings?: Menu | undefined;
  /** By port. */
  files?: readonly (Menu | undefined)[] | undefined;
}

export const NO_PRESET = "Presets";
export const NO_FILE = "No file";

/** What a file port's closed menu shows. */
export function fileTitle(path: string, isLoaded: boolean): ReturnType<Menu["title"]> {
  return { text: path.split(/[\\/]/).at(-1) || NO_FILE, isProblem: path !== "" && !isLoaded };
}

/** `id` is a `MenuId` of runtime/panel/host.ts. A menu that the owner lacks has only its title. */
export function findMenu({ presets, settings, files }: Menus, id: number): Menu {
  const found = id === 0 ? presets : id === 1 ? settings : files?.[id - 2];
  return found ?? { title: () => ({ text: id === 0 ? NO_PRESET : NO_FILE }), open: () => [], choose: () => "close" };
}
