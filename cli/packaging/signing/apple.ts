import { basename, dirname, join } from "node:path";
import type { Project } from "../../project/project.js";
import { packagePath } from "../../support/package-root.js";
import { firstProgram } from "../../support/programs.js";
import type { Settings } from "../../support/settings.js";
import type { Tools } from "../steps.js";
import { notarySteps } from "./notary.js";
import { fileSetting, type SignedCopy, type Signing } from "./signing.js";

/** codesign's name for the signature that every build already has. */
const AD_HOC = "-";
/** Without it, rcodesign takes the drive of a Windows path for the scope. */
const MAIN_SCOPE = "@main:";
const ONLY_AD_HOC = "The macOS bundles are signed only ad hoc";

/** Without it, the hardened runtime gives an app silence from every input. A plugin has its host's. */
const entitlements = ({ isApp }: SignedCopy, flag: string, scope = "") =>
  isApp ? [flag, scope + packagePath("templates", "installers", "macos", "app.entitlements")] : [];
/** A plain folder cannot be signed, so its binary is. */
const signedPath = (copy: SignedCopy) => (copy.looseIdentifier ? copy.binary : copy.path);
const identifier = ({ looseIdentifier }: SignedCopy, flag: string) => (looseIdentifier ? [flag, looseIdentifier] : []);

export interface AppleWishes {
  /** Whether a .pkg is being made, rather than only a zip. */
  installer: boolean;
  notarize: boolean;
}

export async function macosSigning({ settings }: Project, tools: Tools, wishes: AppleWishes): Promise<Signing> {
  const { signBundle, shortfall } = await bundleSigning(settings, tools);
  const installerIdentity = wishes.installer ? settings.get("TRUCE_INSTALLER_SIGNING_IDENTITY") : undefined;
  const shortfalls = shortfall === undefined ? [] : [shortfall];
  if (wishes.installer && installerIdentity === undefined) {
    shortfalls.push("The macOS installer is not signed. Set TRUCE_INSTALLER_SIGNING_IDENTITY.");
  }

  const xcrun = wishes.notarize && signBundle && installerIdentity && (await firstProgram(["xcrun"]));
  if (wishes.notarize && !xcrun) {
    shortfalls.push("Nothing is notarized, which takes signed bundles in a signed .pkg, and Xcode's xcrun.");
  }
  const notarize = xcrun ? notarySteps(xcrun, settings, tools) : undefined;
  return { signBundle, installerIdentity, notarize, shortfall: shortfalls.join(" ") || undefined };
}

async function bundleSigning(settings: Settings, tools: Tools): Promise<Signing> {
  const identity = settings.get("TRUCE_SIGNING_IDENTITY") ?? AD_HOC;
  const codesign = await firstProgram(["codesign"]);
  if (identity !== AD_HOC && codesign) return withCodesign(codesign, identity, tools);

  const certificate = fileSetting(settings, "TRUCE_P12_PATH");
  if (certificate === undefined) {
    const fix = codesign ? "Set TRUCE_SIGNING_IDENTITY" : "Off macOS, install rcodesign and set TRUCE_P12_PATH";
    return { shortfall: `${ONLY_AD_HOC}. ${fix}.` };
  }
  const program = await firstProgram(["rcodesign"]);
  if (program === undefined) return { shortfall: `${ONLY_AD_HOC}. TRUCE_P12_PATH needs rcodesign on PATH.` };

  const timestampUrl = settings.get("TRUCE_APPLE_TIMESTAMP_URL");
  const options = [
    ...["--p12-file", certificate, "--p12-password-file", { secretFile: settings.get("TRUCE_P12_PASSWORD") ?? "" }],
    ...["--code-signature-flags", "runtime", ...(timestampUrl ? ["--timestamp-url", timestampUrl] : [])],
  ];
  return {
    signBundle(copy) {
      const args = [
        "sign",
        ...options,
        ...entitlements(copy, "-e", MAIN_SCOPE),
        ...identifier(copy, "--binary-identifier"),
        signedPath(copy),
      ];
      return [tools.step(`Signing ${basename(copy.path)}`, { program, args })];
    },
  };
}

/** A bundle holds one binary, so there is no nested code to sign first. */
function withCodesign(codesign: string, identity: string, tools: Tools): Signing {
  // Apple's own: a Python package puts an xattr with other options on PATH.
  const xattr = join(dirname(codesign), "xattr");
  return {
    signBundle(copy) {
      const [name, path] = [basename(copy.path), signedPath(copy)];
      const options = [
        "--options",
        "runtime",
        ...entitlements(copy, "--entitlements"),
        ...identifier(copy, "--identifier"),
        "--timestamp",
      ];
      return [
        // codesign refuses a bundle that carries Finder information.
        tools.step(`Clearing the attributes of ${name}`, { program: xattr, args: ["-cr", copy.path] }),
        tools.step(`Signing ${name}`, { program: codesign, args: ["--force", "--sign", identity, ...options, path] }),
        tools.step(`Verifying ${name}`, { program: codesign, args: ["--verify", "--strict", path] }),
      ];
    },
  };
}
