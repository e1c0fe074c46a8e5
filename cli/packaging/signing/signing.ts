import { statSync } from "node:fs";
import { UserError } from "../../support/errors.js";
import type { Settings } from "../../support/settings.js";
import type { Step } from "../steps.js";

export interface SignedCopy {
  path: string;
  binary: string;
  /** The plugin's name. */
  title: string;
  isApp: boolean;
  /** For macOS, where the binary is in a plain folder, with no Info.plist to name it. */
  looseIdentifier: string | undefined;
}

/** What can be signed for one system, with the credentials and tools that are here. All of it works in place. */
export interface Signing {
  signBundle?(bundle: SignedCopy): Step[];
  signInstaller?(path: string, title: string): Step[];
  /** For an installer tool that signs by itself. */
  installerIdentity?: string;
  notarize?(path: string): Step[];
  /** What a release needs and will not get, with the fix, in whole sentences. */
  shortfall?: string;
}

/** The value of a setting that `because`, another one, makes necessary. */
export function requiredSetting(settings: Settings, name: string, because: string): string {
  const value = settings.get(name);
  if (value !== undefined) return value;
  throw new UserError(`${because} is set, but ${name} is not. Set it in the environment or .env, or unset ${because}.`);
}

/** The message leaves the value out: it may be a whole certificate, pasted in by mistake. */
export function fileSetting(settings: Settings, name: string): string | undefined {
  const path = settings.path(name);
  try {
    if (path === undefined || statSync(path).isFile()) return path;
  } catch {
    // Reported below.
  }
  throw new UserError(`${name} is not the path of a file. Correct it in the environment or .env, or unset it.`);
}
