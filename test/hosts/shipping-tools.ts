// The outside tools of the cross-build and installer tests. .ci/packaging-tools.sh and .ci/long install them.
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import type { TestContext } from "vitest";
import which from "which";
import { Scratch } from "../support/index.js";
import { missingPackage } from "./availability.js";

const HOW_TO_GET = "On Debian 12, source .ci/packaging-tools.sh as root, or for test/long/ run .ci/long.";
const WINE64 = "/usr/lib/wine/wine64";
const WINESERVER = "/usr/lib/wine/wineserver64";

export function needPrograms(context: TestContext, ...names: string[]): void {
  for (const name of names) if (which.sync(name, { nothrow: true }) === null) missingPackage(context, name, HOW_TO_GET);
}

/** The path in one of the variables that the script exports. */
export function needPath(context: TestContext, variable: string): string {
  const path = process.env[variable];
  return path !== undefined && existsSync(path) ? path : missingPackage(context, variable, HOW_TO_GET);
}

/** A Windows of its own, made at first use. Call `stop` after the last test. */
export class Wine {
  private readonly scratch = new Scratch();
  private started: Promise<void> | undefined;
  readonly program = WINE64;
  readonly prefix = join(this.scratch.sandbox, "wine");
  readonly env = {
    HOME: this.scratch.home,
    WINEPREFIX: this.prefix,
    WINEDEBUG: "-all",
    // No offer to download .NET or a browser, and no menu entries.
    WINEDLLOVERRIDES: "mscoree,mshtml,winemenubuilder.exe=",
    // File names are UTF-8.
    LC_ALL: "C.UTF-8",
  };

  /** `display` is the environment of an X server, filled in by the first `start`. With none, windows show nowhere. */
  constructor(private readonly display?: { DISPLAY: string }) {}

  /** `wine32` is the folder of wine's 32-bit half, for a test that needs it. */
  start(context: TestContext, wine32?: string): Promise<void> {
    needPrograms(context, WINE64);
    this.started ??= this.boot(wine32);
    return this.started;
  }

  async stop(): Promise<void> {
    if (this.started === undefined) return;
    // These reach only the server of this prefix.
    for (const flag of ["-k", "-w"]) await execa(WINESERVER, [flag], { env: this.env, reject: false });
  }

  /** wine's own services would keep any pipe open, so they are started first, with none, and stay. */
  private async boot(wine32: string | undefined): Promise<void> {
    const quietly = (program: string, ...args: string[]) =>
      execa(program, args, { env: { ...this.env, ...this.display }, stdio: "ignore" });
    mkdirSync(this.prefix);
    await quietly(WINE64, "winecfg", "-v", "win10");
    const driver = this.display ? "x11" : "null";
    await quietly(WINE64, "reg", "add", "HKCU\\Software\\Wine\\Drivers", "/v", "Graphics", "/d", driver, "/f");
    // The driver that needs no display takes effect at the next start.
    await quietly(WINESERVER, "-w");
    await quietly(WINESERVER, "-p600");
    await quietly(WINE64, "cmd", "/c", "exit");
    if (wine32 !== undefined) this.add32BitLibraries(join(wine32, "usr/lib/i386-linux-gnu/wine/i386-windows"));
  }

  /** What wine would have put in the prefix, had its 32-bit half been installed. */
  private add32BitLibraries(libraries: string): void {
    const windows = join(this.prefix, "drive_c/windows");
    const link = (folder: string, name: string) => {
      mkdirSync(join(windows, folder), { recursive: true });
      symlinkSync(join(libraries, name), join(windows, folder, name));
    };
    for (const name of readdirSync(libraries)) link("syswow64", name);

    // An installer's manifest asks for this one. Unless it is found, the installer is told that this is Windows 8.
    for (const name of readdirSync(join(windows, "winsxs")).filter((each) => each.includes("common-controls"))) {
      const manifest = readFileSync(join(windows, "winsxs/manifests", `${name}.manifest`), "utf8");
      const assembly = name.replace("amd64", "x86");
      writeFileSync(join(windows, "winsxs/manifests", `${assembly}.manifest`), manifest.replace("amd64", "x86"));
      link(`winsxs/${assembly}`, "comctl32.dll");
    }
  }
}

/** A self-signed code-signing certificate, as `<name>.pem` and `<name>.p12` in `folder`. */
export async function throwawayCertificate(folder: string, name: string, password: string): Promise<void> {
  const openssl = (...args: string[]) => execa("openssl", args, { cwd: folder, env: { PASSWORD: password } });
  await openssl(
    ...["req", "-x509", "-newkey", "rsa:2048", "-nodes", "-days", "2", "-subj", `/CN=${name}`],
    ...["-addext", "extendedKeyUsage=codeSigning", "-keyout", `${name}.key`, "-out", `${name}.pem`],
  );
  // As Keychain Access exports them, which is all that rcodesign reads.
  const ciphers = ["-keypbe", "PBE-SHA1-3DES", "-certpbe", "PBE-SHA1-3DES", "-macalg", "sha1"];
  await openssl(
    ...["pkcs12", "-export", ...ciphers, "-inkey", `${name}.key`, "-in", `${name}.pem`],
    ...["-passout", "env:PASSWORD", "-out", `${name}.p12`],
  );
}
