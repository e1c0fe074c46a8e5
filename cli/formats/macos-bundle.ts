import { OLDEST_MACOS } from "../native/targets.js";
import type { Plugin } from "../project/plugin.js";
import { renderTemplate } from "../support/templates.js";
import type { Files } from "./format.js";

export function macosBinary(plugin: Plugin): string {
  return `Contents/MacOS/${plugin.fileStem}`;
}

/** What a bundle holds beside its binary. `app` makes it an application, whose icon is a file in Resources. */
export async function macosFiles(plugin: Plugin, formatId: string, app?: { icon: string | undefined }): Promise<Files> {
  const type = app ? "APPL" : "BNDL";
  const plist = await renderTemplate("Info.plist", {
    app,
    type,
    name: plugin.name,
    executable: plugin.fileStem,
    identifier: bundleIdentifier(plugin, formatId),
    // Apple allows only numbers and dots here.
    version: /^\d+(\.\d+){0,2}/.exec(plugin.version)?.[0],
    oldestMacos: OLDEST_MACOS,
  });
  return { "Contents/Info.plist": plist, "Contents/PkgInfo": `${type}????` };
}

/** Apple allows only letters, digits, hyphens and dots in it. */
export function bundleIdentifier(plugin: Plugin, formatId: string): string {
  return `${plugin.id}.${formatId}`.replaceAll("_", "-");
}
