// Where each parameter, meter and file port is in the editor.
import type { WidgetKind } from "../../compiler/editor-info.js";
import type { Manifest } from "../../compiler/manifest.js";
import { nth } from "../../compiler/wasm/ir.js";
import { type Placement, type Rect, valueTextRect } from "../../editor/layout.js";
import { shownParams } from "../../host/params.js";
import { UserError } from "../../support/errors.js";
import { findById } from "../controls.js";

/** In logical pixels, before any scrolling. */
export interface Control extends Rect {
  kind: WidgetKind | "presets";
  label: string;
  /** Of the parameters, meters or file port that it shows. */
  ids: string[];
}

export interface Target {
  control: Control;
  /** The header never scrolls. */
  isInHeader: boolean;
  /** Where the value of each of its ids is typed. */
  valueRects: Rect[];
}

export function listTargets(manifest: Manifest, { widgets, header }: Placement): Target[] {
  const params = shownParams(manifest);
  const onPage = widgets.map((placed): Target => {
    const { info, x, y, width, height } = placed;
    const owners = info.kind === "filePicker" ? manifest.filePorts : params;
    const ids = info.kind === "canvas" ? [] : info.targets.map((index) => nth<{ key: string }>(owners, index).key);
    const takesText = ["knob", "slider", "xyPad"].includes(info.kind);
    return {
      control: { kind: info.kind, label: info.label, ids, x, y, width, height },
      isInHeader: false,
      valueRects: takesText ? ids.map((_, axis) => valueTextRect(placed, axis)) : [],
    };
  });
  const presets = { ...header.presets, x: header.settings.x + header.settings.width - header.presets.width };
  const buttons: Control[] = [
    { kind: "toggle", label: "Bypass", ids: ["bypass"], ...header.bypass },
    { kind: "presets", label: "Presets", ids: ["presets"], ...presets },
  ];
  return [...onPage, ...buttons.map((control) => ({ control, isInHeader: true, valueRects: [] }))];
}

/** A control of its own comes before a pad that it shares. */
export function findTarget(targets: Target[], id: string, kind: string | undefined, pluginName: string): Target {
  const keys = [...new Set(targets.flatMap(({ control }) => control.ids))];
  findById(
    keys.map((key) => ({ key, name: key })),
    id,
    "control for",
    `The editor of ${pluginName}`,
  );
  const showing = targets.filter(({ control }) => control.ids.includes(id));
  const [found] = showing
    .filter(({ control }) => kind === undefined || control.kind === kind)
    .sort((a, b) => a.control.ids.length - b.control.ids.length);
  if (found) return found;
  throw new UserError(`"${id}" has no ${kind}. It has: ${showing.map(({ control }) => control.kind).join(", ")}.`);
}
