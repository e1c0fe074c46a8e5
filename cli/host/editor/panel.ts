// The panel's wasm, with its text and bytes as JavaScript values: wrappers/editor/panel.h.
import { findMenu, MENU_STEPS, type MenuRow, type Menus, ROW_KINDS } from "./menu.js";

/** What the build makes for one plugin's editor. It survives `postMessage`. */
export interface PanelProgram {
  module: WebAssembly.Module;
  description: Uint8Array;
}

export interface Rectangle {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** runtime/panel/host.ts explains each. */
export interface PanelHost {
  menus: Menus;
  beginEdit(index: number): void;
  edit(index: number, normalised: number): number;
  endEdit(index: number): void;
  valueText(index: number): string;
  typeValue(index: number, text: string): boolean;
  resetValue(index: number): void;
  drawCanvas(canvas: number, width: number, height: number, capacity: number): Uint8Array | undefined;
  present(area: Rectangle, pixels: Uint32Array): void;
}

export interface PanelExports {
  memory: WebAssembly.Memory;
  start(): void;
  reserve(size: number): number;
  open(hasSettings: number): void;
  naturalWidth(): number;
  naturalHeight(): number;
  resize(width: number, height: number): void;
  setValue(index: number, normalised: number): void;
  input(kind: number, x: number, y: number, amount: number, key: number, modifiers: number, time: number): number;
  wantsKeys(): number;
  paint(milliseconds: number, canvasesAreStale: number): void;
}

export function startPanel({ module, description }: PanelProgram, host: PanelHost): PanelExports {
  const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];
  const bytesAt = (address: number, size: number) => new Uint8Array(panel.memory.buffer, address, size);
  const read = (address: number, size: number): string => decoder.decode(bytesAt(address, size));
  const write = (text: string, address: number, capacity: number): number => {
    const { written } = encoder.encodeInto(text, bytesAt(address, capacity - 1));
    bytesAt(address, capacity)[written] = 0;
    return written;
  };
  const menu = (id: number) => findMenu(host.menus, id);
  const rows = new Map<number, MenuRow[]>();

  const imports = {
    beginEdit: host.beginEdit,
    edit: host.edit,
    endEdit: host.endEdit,
    resetValue: host.resetValue,
    valueText: (index: number, text: number, capacity: number) => write(host.valueText(index), text, capacity),
    typeValue: (index: number, text: number, size: number) => host.typeValue(index, read(text, size)),
    drawCanvas: (canvas: number, width: number, height: number, address: number, capacity: number) => {
      const drawing = host.drawCanvas(canvas, width, height, capacity);
      if (drawing) bytesAt(address, capacity).set(drawing);
      return drawing?.length ?? -1;
    },
    menuTitle: (id: number, address: number, capacity: number) => {
      const { text, isProblem = false } = menu(id).title();
      write(text, address, capacity);
      return isProblem;
    },
    menuOpen: (id: number) => {
      const opened = menu(id).open();
      rows.set(id, opened);
      return opened.length;
    },
    menuRow: (id: number, row: number, address: number, capacity: number) => {
      const { text, kind } = rows.get(id)?.[row] ?? { text: "", kind: "heading" };
      write(text, address, capacity);
      return ROW_KINDS.indexOf(kind);
    },
    menuChoose: (id: number, row: number) => MENU_STEPS.indexOf(menu(id).choose(row)),
    menuEnter: (id: number, text: number, size: number) =>
      MENU_STEPS.indexOf(menu(id).enter?.(read(text, size)) ?? "close"),
    present: (x: number, y: number, width: number, height: number, pixels: number) =>
      host.present({ x, y, width, height }, new Uint32Array(panel.memory.buffer, pixels, width * height)),
  };
  const panel = new WebAssembly.Instance(module, { host: imports }).exports as unknown as PanelExports;
  panel.start();
  bytesAt(panel.reserve(description.length), description.length).set(description);
  panel.open(Number(host.menus.settings !== undefined));
  return panel;
}
