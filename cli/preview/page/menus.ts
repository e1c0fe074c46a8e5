// The editor's menus, with the rows of wrappers/presets/menu.c.
import type { FilePortInfo } from "../../compiler/manifest.js";
import { fileTitle, type Menu, type MenuRow, type MenuStep, NO_PRESET } from "../../host/editor/menu.js";
import { chooseFile } from "./dom.js";
import type { PagePlugin } from "./plugin.js";
import type { Presets } from "./presets.js";

type Row = MenuRow & { act?(): void; next?: MenuStep };

const item = (text: string, act?: () => void): Row => ({ text, kind: "item", ...(act && { act }) });
const asking = (text: string): Row => ({ text, kind: "item", next: "askText" });

function menuOf(title: Menu["title"], listRows: () => Row[]): Menu {
  let rows: Row[] = [];
  return {
    title,
    open() {
      rows = listRows();
      return rows;
    },
    choose(row) {
      rows[row]?.act?.();
      return rows[row]?.next ?? "close";
    },
  };
}

export function presetMenu(presets: Presets): Menu {
  let takenName: string | undefined;
  const title = () => ({ text: presets.chosen ? `${presets.chosen.name}${presets.isEdited ? " *" : ""}` : NO_PRESET });
  const listRows = (): Row[] => {
    const name = takenName;
    takenName = undefined;
    if (name !== undefined) {
      const replace = item("Replace the preset", () => void presets.save(name));
      return [{ text: "That name is taken", kind: "heading" }, asking("Use another name…"), replace, item("Cancel")];
    }
    const rows = presets.all.flatMap((preset, index): Row[] => {
      const kind = preset === presets.chosen ? "checked" : "item";
      const row: Row = { text: preset.name, kind, act: () => presets.choose(preset) };
      const isFirst = preset.heading !== (presets.all[index - 1]?.heading ?? "");
      return isFirst ? [{ text: preset.heading, kind: "heading" }, row] : [row];
    });
    return [asking("Save as…"), ...rows];
  };
  const enter = (text: string): MenuStep => {
    const name = text.trim();
    if (presets.isTaken(name)) takenName = name;
    else if (name !== "") void presets.save(name);
    return takenName === undefined ? "close" : "refresh";
  };
  return { ...menuOf(title, listRows), enter };
}

export function choosePortFile(plugin: PagePlugin, { id, kind }: FilePortInfo): void {
  chooseFile(kind === "sound" ? ".wav,.aif,.aiff,.aifc" : "", (file) => plugin.setFile(id, file));
}

export function fileMenu(plugin: PagePlugin, port: FilePortInfo, index: number): Menu {
  const path = () => plugin.state?.paths.get(port.id) ?? "";
  return menuOf(
    () => fileTitle(path(), plugin.filesLoaded[index] ?? false),
    () => [
      item("Choose a file…", () => choosePortFile(plugin, port)),
      ...(path() === "" ? [] : [item("Clear", () => plugin.setFile(port.id, undefined))]),
    ],
  );
}
