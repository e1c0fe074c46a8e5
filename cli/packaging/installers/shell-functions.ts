import { PRESET_LIST } from "../../formats/outside-presets.js";
import { renderTemplate } from "../../support/templates.js";

/** What install.sh and the scripts of a .pkg share. */
export async function shellFunctions(): Promise<{ presetFunctions: string; idFunction: string }> {
  return {
    presetFunctions: (await renderTemplate("installers/presets.sh", { list: PRESET_LIST })).trimEnd(),
    idFunction: (await renderTemplate("installers/holds-id.sh", {})).trimEnd(),
  };
}
