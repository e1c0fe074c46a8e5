import { spawnSync } from "node:child_process";
import { homedir, userInfo } from "node:os";
import { join, parse } from "node:path";
import type { Os } from "../native/targets.js";
import { fileStem } from "../project/names.js";
import type { Plugin } from "../project/plugin.js";
import type { Format, Place, Scope } from "./format.js";

const SYSTEM_BASES: Place["base"][] = ["root", "programFiles", "commonFiles", "programData"];

/** Each system keeps its formats side by side: in lower case on Linux, and in upper case elsewhere. */
export function standardPlace(os: Os, scope: Scope, formatId: string): Place {
  const [isUser, upper] = [scope === "user", formatId.toUpperCase()];
  if (os === "linux")
    return isUser ? { base: "home", path: `.${formatId}` } : { base: "root", path: `usr/lib/${formatId}` };
  if (os === "macos") return { base: isUser ? "home" : "root", path: `Library/Audio/Plug-Ins/${upper}` };
  return isUser ? { base: "localAppData", path: `Programs/Common/${upper}` } : { base: "commonFiles", path: upper };
}

export function standardInstallDir(os: Os, scope: Scope, formatId: string): string {
  return resolvePlace(standardPlace(os, scope, formatId));
}

/** For a format whose folders are not the standard ones. */
export function installedAt(place: NonNullable<Format["place"]>): Pick<Format, "place" | "installDir"> {
  return { place, installDir: (os, scope) => resolvePlace(place(os, scope)) };
}

export function below({ base, path }: Place, ...names: string[]): Place {
  return { base, path: [path, ...names].filter(Boolean).join("/") };
}

export function vendorFolder({ name, id }: Plugin["vendor"]): string {
  return fileStem(name) || id;
}

/** The folder that a bundle goes into. On Windows, programs are filed by their maker. */
export function bundlePlace(format: Format, { vendor }: Plugin, os: Os, scope: Scope): Place {
  const place = format.place?.(os, scope) ?? standardPlace(os, scope, format.id);
  return format.binary === "app" && os === "windows" ? below(place, vendorFolder(vendor)) : place;
}

/** On this machine. TRUCE_SYSTEM_ROOT moves the system's folders, as DESTDIR does for make. */
export function resolvePlace({ base, path }: Place): string {
  const folder = join(baseFolder(base), path);
  const root = SYSTEM_BASES.includes(base) && process.env.TRUCE_SYSTEM_ROOT;
  return root ? join(root, folder.slice(parse(folder).root.length)) : folder;
}

function baseFolder(base: Place["base"]): string {
  if (base === "documents") return documentsFolder();
  const { env } = process;
  const folders = {
    root: "/",
    home: homedir(),
    appData: env.APPDATA || join(homedir(), "AppData", "Roaming"),
    localAppData: env.LOCALAPPDATA || join(homedir(), "AppData", "Local"),
    programFiles: env.PROGRAMFILES || "C:/Program Files",
    commonFiles: env.COMMONPROGRAMFILES || "C:/Program Files/Common Files",
    programData: env.PROGRAMDATA || "C:/ProgramData",
  };
  return folders[base];
}

const ASK_FOR_DOCUMENTS =
  "[Console]::OutputEncoding = [Text.Encoding]::UTF8; [Environment]::GetFolderPath('MyDocuments')";
let knownDocuments: string | undefined;

/** OneDrive moves it, and only Windows knows where to. A home that the environment has moved takes it along. */
function documentsFolder(): string {
  if (process.platform === "win32" && homedir() === userInfo().homedir && knownDocuments === undefined) {
    const args = ["-NoProfile", "-NonInteractive", "-Command", ASK_FOR_DOCUMENTS];
    const { status, stdout } = spawnSync("powershell.exe", args, {
      encoding: "utf8",
      timeout: 30_000,
      windowsHide: true,
    });
    knownDocuments = status === 0 ? stdout.trim() : "";
  }
  return knownDocuments || join(homedir(), "Documents");
}
