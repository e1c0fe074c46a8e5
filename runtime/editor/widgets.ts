// A label that is left out is the name of what the widget shows. An empty one shows nothing.
import { FilePort, filePorts } from "../plugin/files";
import { Meter, meters } from "../plugin/meter";
import { Param } from "../plugin/params";
import { Part, PartKind, Setting } from "./part";

export class Widget extends Part {
  /** Pins it to a cell, counting from 0 at its section's top left. Other widgets fill the cells that are left. */
  at(col: i32, row: i32): Widget {
    this.set(Setting.Col, col);
    this.set(Setting.Row, row);
    return this;
  }

  /** Its width in cells. */
  cols(cols: i32): Widget {
    this.set(Setting.Cols, cols);
    return this;
  }

  /** Its height in cells. */
  rows(rows: i32): Widget {
    this.set(Setting.Rows, rows);
    return this;
  }
}

export function knob(param: Param, label: string | null = null): Widget {
  return new Widget(PartKind.Knob, label, [Param.indexOf(param)]);
}

/** Two cells wide. It stands up when it is given more rows than columns. */
export function slider(param: Param, label: string | null = null): Widget {
  return new Widget(PartKind.Slider, label, [Param.indexOf(param)]);
}

/** For a parameter with two values. */
export function toggle(param: Param, label: string | null = null): Widget {
  return new Widget(PartKind.Toggle, label, [Param.indexOf(param)]);
}

/** For an `enumParam`. It is two cells wide when its choices need that. */
export function dropdown(param: Param, label: string | null = null): Widget {
  return new Widget(PartKind.Dropdown, label, [Param.indexOf(param)]);
}

/** One bar for each meter. They lie down when the widget is given more columns than rows. */
export function meterBars(shown: Meter[], label: string | null = null): Widget {
  const indices = new Array<i32>(shown.length);
  for (let i = 0; i < shown.length; i++) indices[i] = meters.indexOf(shown[i]);
  return new Widget(PartKind.Meter, label, indices);
}

/** Two parameters under one handle, in two cells by two. */
export function xyPad(x: Param, y: Param, label: string | null = null): Widget {
  return new Widget(PartKind.XyPad, label, [Param.indexOf(x), Param.indexOf(y)]);
}

/** Three cells wide. */
export function filePicker(port: FilePort, label: string | null = null): Widget {
  return new Widget(PartKind.FilePicker, label, [filePorts.indexOf(port)]);
}

/** What `draw` draws on: as wide as its section, and two cells high. Give each of several its own `id`, from an enum. */
export function canvas(id: i32 = 0, label: string = ""): Widget {
  return new Widget(PartKind.Canvas, label, [id]);
}
