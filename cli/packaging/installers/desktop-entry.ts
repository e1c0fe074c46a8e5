import { renderTemplate } from "../../support/templates.js";
import { type Tree, textFile } from "../archive/tree.js";
import { hasEditor } from "../stamp.js";
import { oneLine, type ShippedBundle } from "./installer.js";

/** Undefined for a bundle that is no program. */
export function desktopEntryName({ plugin, format }: ShippedBundle): string | undefined {
  return format.binary === "app" ? `${plugin.id}.desktop` : undefined;
}

const value = (text: string) => text.replaceAll("\\", "\\\\");

/** What puts a program in a Linux desktop's menu. install.sh spells its Exec line in the same way. */
export async function desktopEntry(bundle: ShippedBundle, folder: string, program: string): Promise<Tree> {
  const name = desktopEntryName(bundle);
  if (name === undefined) return [];
  const text = await renderTemplate("installers/linux/app.desktop", {
    name: value(oneLine(bundle.plugin.name)),
    comment: value(oneLine(bundle.plugin.config.description ?? "")),
    program: value(program),
    command: value(`"${program.replace(/["`$\\]/g, "\\$&").replaceAll("%", "%%")}"`),
    // With no window, a terminal is the only way to stop it.
    terminal: !hasEditor(bundle),
  });
  return [textFile(`${folder}/${name}`, text)];
}
