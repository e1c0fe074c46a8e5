// The menus of an editor under test. They leave out the user's presets and folders, which differ between machines.
import { resolve } from "node:path";
import { fileTitle, type Menu, type MenuRow, NO_FILE, NO_PRESET } from "../../host/editor/menu.js";
import type { PluginHost } from "../../host/plugin-host.js";
import { decodeState } from "../../host/state-format.js";
import type { Preset } from "../../presets/preset.js";

export const TYPE_A_PATH = "Type a path…";

export type NamedValues = Pick<Preset, "name" | "values">;

/** With no `loaded` preset, one is known by its values, as after a song is opened. */
export function presetMenu(host: PluginHost, presets: Preset[], loaded: NamedValues | undefined): Menu {
  const isSet = ({ values }: NamedValues): boolean => values.every((value, index) => value === host.getParam(index));
  let current = loaded ?? presets.find(isSet);
  const entries = presets.flatMap((preset, index) =>
    preset.category === (presets[index - 1]?.category ?? "") ? [preset] : [preset.category, preset],
  );
  return {
    title: () => ({ text: current ? `${current.name}${isSet(current) ? "" : " *"}` : NO_PRESET }),
    open: () =>
      entries.map((entry): MenuRow => {
        if (typeof entry === "string") return { text: entry, kind: "heading" };
        return { text: entry.name, kind: entry === current ? "checked" : "item" };
      }),
    choose(row) {
      const entry = entries[row];
      if (typeof entry === "object") {
        host.loadPreset(decodeState(host.program.stateTag, entry.state));
        current = entry;
      }
      return "close";
    },
  };
}

/** A typed path is from `root`. */
export function fileMenu(host: PluginHost, port: number, root: string): Menu {
  const pick = (path: string): "close" => {
    host.setFile(port, path && resolve(root, path));
    return "close";
  };
  return {
    title: () => fileTitle(host.filePath(port), host.fileIsLoaded(port)),
    open: () => [NO_FILE, TYPE_A_PATH].map((text) => ({ text, kind: "item" })),
    choose: (row) => (row === 0 ? pick("") : "askText"),
    enter: pick,
  };
}
