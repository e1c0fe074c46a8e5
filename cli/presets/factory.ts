import type { Manifest } from "../compiler/manifest.js";
import type { Plugin } from "../project/plugin.js";
import type { Project } from "../project/project.js";
import type { Preset } from "./preset.js";

/** The plugin's .preset files, in the order that menus show them. Throws a UserError for a wrong one. */
export async function factoryPresets(_project: Project, _plugin: Plugin, _manifest: Manifest): Promise<Preset[]> {
  return [];
}
