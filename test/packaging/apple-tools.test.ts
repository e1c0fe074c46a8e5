// Apple's tools run only on macOS. These stand-ins show the order of the calls, their arguments and what a failure does.
import { existsSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { Release } from "./release.js";
import { type Packaged, Rehearsal } from "./studio.js";

const IDENTITIES = { TRUCE_SIGNING_IDENTITY: "App: Me", TRUCE_INSTALLER_SIGNING_IDENTITY: "Installer: Me" };
const PASSWORD = "abcd-efgh-ijkl-mnop";
const APPLE_ID = { APPLE_ID: "me@example.com", TEAM_ID: "TEAM", APP_SPECIFIC_PASSWORD: PASSWORD };
const FLAGS = "--target macos -p gain";
const PKG = "target/package/macos/gain-1.2.3-macos.pkg";

function mac(status = "Accepted", toml = "", files = {}): Rehearsal {
  const rehearsal = new Rehearsal(`[macos.packaging]\nnotarize = true\n${toml}`, files);
  rehearsal.standIn("xattr");
  rehearsal.standIn(
    "codesign",
    'if (args[0] === "--force") fs.writeFileSync(args.at(-1) + "/Contents/signature", "");',
  );
  rehearsal.standIn(
    "pkgbuild",
    'fs.writeFileSync(args.at(-1), fs.readdirSync(args[1], { recursive: true }).sort().join("\\n"));',
  );
  rehearsal.standIn("productbuild", 'fs.copyFileSync("packages/gain-clap.pkg", args.at(-1));');
  rehearsal.standIn(
    "xcrun",
    `if (args[1] === "submit") console.log(JSON.stringify({ id: "42", status: "${status}" }));
     if (args[1] === "log") console.log("The binary is not signed.", args.join(" "));`,
  );
  return rehearsal;
}

describe.skipIf(process.platform === "win32")("with stand-ins for Apple's tools", () => {
  test("bundles are signed, packed, assembled, notarized and stapled, in that order", async () => {
    const rehearsal = mac("Accepted", 'license_html = "terms.html"', { "terms.html": "<p>Terms</p>" });
    const { packages, warnings } = await rehearsal.package(`${FLAGS} --require-signing`, IDENTITIES);
    const signing = (bundle: string) => [
      `xattr -cr ${bundle}`,
      `codesign --force --sign App: Me --options runtime --timestamp ${bundle}`,
      `codesign --verify --strict ${bundle}`,
    ];
    const packing = (id: string) =>
      `pkgbuild --root bundles/gain-${id} --component-plist components/gain-${id}.plist --scripts scripts/gain-${id} ` +
      `--identifier com.example.gain.${id}.pkg --version 1.2.3 ` +
      `--install-location /Library/Audio/Plug-Ins/${id.toUpperCase()} --ownership recommended packages/gain-${id}.pkg`;
    expect(rehearsal.transcript()).toEqual([
      ...signing("target/package/signed/macos-universal/Gain.clap"),
      ...signing("target/package/signed/macos-universal/Gain.vst3"),
      packing("clap"),
      packing("vst3"),
      "productbuild --sign Installer: Me --timestamp --distribution distribution.xml --package-path packages " +
        `--resources resources ${PKG}`,
      `xcrun notarytool submit ${PKG} --keychain-profile TRUCE_NOTARY --wait --timeout 120m --output-format json`,
      `xcrun stapler staple ${PKG}`,
    ]);
    expect([packages, warnings]).toMatchObject([[{ installer: "pkg", signed: true, notarized: true }], []]);
    expect(readFileSync(packages[0].path, "utf8")).toContain("Gain.clap/Contents/signature");

    const { project } = rehearsal;
    expect(project.exists("target/bundles/macos-universal/Gain.clap/Contents/signature")).toBe(false);
    expect(project.read("target/package/macos/gain/resources/license_html.html")).toBe("<p>Terms</p>");
    expect(project.read("target/package/macos/gain/distribution.xml")).toContain('<license file="license_html.html"');
  });

  test("an app gets its entitlement, a plain folder's binary is signed, and WebAssembly is left alone", async () => {
    const release = new Release();
    await release.build("1.2.3");
    const { bin, project } = mac();
    const flags = "package --target macos --formats lv2,wclap,standalone --no-build --dry-run".split(" ");
    const { steps } = await release.project.json<Packaged>(flags, {
      env: { ...project.env, ...IDENTITIES, PATH: bin },
    });
    const commands = (flag: string) => steps.flatMap(({ command }) => (command?.includes(flag) ? command : []));
    expect(commands("--force")).toEqual([
      expect.stringMatching(/runtime --identifier com\.example\.gain\.lv2 --timestamp \S+gain\.lv2\/gain\.so$/),
      expect.stringMatching(/runtime --entitlements \S+app\.entitlements --timestamp .*\.app"$/),
    ]);
    expect(commands("--install-location").map((line) => line.match(/--component-plist|(?<=location )\S+/g))).toEqual([
      ["/Library/Audio/Plug-Ins/LV2"],
      ["/Library/Audio/Plug-Ins/WCLAP"],
      ["--component-plist", "/Applications"],
    ]);
  });

  test("an Apple ID with no password is refused, and a .pkg that nobody asked to notarize draws a warning", async () => {
    const rehearsal = mac();
    const { stderr } = await rehearsal.attempt(FLAGS, { ...IDENTITIES, APPLE_ID: "me@example.com" });
    expect(stderr).toContain("APPLE_ID is set, but APP_SPECIFIC_PASSWORD is not");
    rehearsal.project.edit("truce.toml", "notarize = true", "");
    expect((await rehearsal.package(FLAGS, IDENTITIES)).warnings).toEqual([expect.stringContaining("not notarized")]);
  });

  test.each([
    ["--ask", 'enable_currentUserHome="true" enable_localSystem="true"', false],
    ["--user", 'enable_currentUserHome="true" enable_localSystem="false"', true],
    ["--system", 'enable_currentUserHome="false" enable_localSystem="true"', false],
  ])("%s sets the domains", async (flag, domains, needsNoPassword) => {
    const rehearsal = mac();
    await rehearsal.package(`${FLAGS} ${flag} --no-sign`);
    const distribution = rehearsal.project.read("target/package/macos/gain/distribution.xml");
    expect(distribution).toContain(domains);
    expect(distribution.includes('auth="None"')).toBe(needsNoPassword);
  });

  test.each([
    ["--no-sign", IDENTITIES, "pkgbuild productbuild", 0],
    ["--no-notarize", IDENTITIES, "xattr codesign codesign pkgbuild productbuild", 0],
    ["--no-installer", IDENTITIES, "xattr codesign codesign", 0],
    ["--dry-run", IDENTITIES, "", 0],
    ["--ask", { TRUCE_SIGNING_IDENTITY: "App: Me" }, "xattr codesign codesign pkgbuild productbuild", 1],
    ["--ask", {}, "pkgbuild productbuild", 1],
  ])("%s with %j runs: %s", async (flag, env, programs, warningCount) => {
    const rehearsal = mac();
    const { packages, warnings } = await rehearsal.package(`${FLAGS} --formats clap ${flag}`, env);
    const called = rehearsal.calls().map(({ program }) => program);
    expect([called.join(" "), warnings.length]).toEqual([programs, warningCount]);
    expect(packages[0].notarized).toBe(flag === "--dry-run");
  });

  test("a rejection shows Apple's log without the password, and publishes nothing", async () => {
    const rehearsal = mac("Invalid");
    const { exitCode, output } = await rehearsal.attempt(`${FLAGS} --verbose`, { ...IDENTITIES, ...APPLE_ID });
    expect(output).toMatch(
      /Apple found gain-1\.2\.3-macos\.pkg Invalid \(submission 42\).*\n {2}The binary is not signed/,
    );
    expect(output).not.toContain(PASSWORD);
    expect(rehearsal.transcript().at(-1)).toBe(
      `xcrun notarytool log 42 --apple-id me@example.com --team-id TEAM --password ${PASSWORD}`,
    );
    expect([exitCode, rehearsal.project.exists(PKG), rehearsal.project.exists("target/dist")]).toEqual([
      1,
      true,
      false,
    ]);
  });

  test.each([
    ["codesign", "true", /Signing Gain\.clap failed: codesign exited with code 3/],
    ["pkgbuild", "true", /Packing Gain\.clap failed/],
    ["productbuild", "true", /Assembling gain-1\.2\.3-macos\.pkg failed/],
    ["xcrun", "true", /notarytool exited with code 3 and gave no verdict/],
    ["xcrun", 'args[0] === "stapler"', /Stapling gain-1\.2\.3-macos\.pkg failed/],
  ])("a failure of %s (when %s) stops there and keeps the last release", async (program, when, message) => {
    const released = "target/dist/gain-1.2.3-macos.pkg";
    const rehearsal = mac("Accepted", "", { [released]: "last release" });
    const accepted = 'console.log(JSON.stringify({ id: "42", status: "Accepted" }))';
    rehearsal.standIn(program, `if (${when}) { console.error("no luck"); process.exit(3); } ${accepted}`);
    const { exitCode, stderr } = await rehearsal.attempt(FLAGS, IDENTITIES);
    expect(stderr).toMatch(message);
    expect([exitCode, stderr.endsWith("\n  no luck"), rehearsal.calls().at(-1)?.program]).toEqual([1, true, program]);
    expect(rehearsal.project.read(released)).toBe("last release");
  });

  test("rcodesign gets its password in a private file, which is then removed", async () => {
    const rehearsal = new Rehearsal("", {
      "me.p12": "",
      ".env": `TRUCE_P12_PATH=me.p12\nTRUCE_P12_PASSWORD=${PASSWORD}`,
    });
    const check = `fs.readFileSync(args[4], "utf8") === "${PASSWORD}" && (fs.statSync(args[4]).mode & 0o77) === 0`;
    rehearsal.standIn("rcodesign", `process.exit(${check} ? 0 : 1);`);
    await rehearsal.package(`${FLAGS} --formats clap`);
    const [{ args, env }] = rehearsal.calls();
    expect(JSON.stringify([args, env])).not.toContain(PASSWORD);
    expect([args[3], existsSync(args[4])]).toEqual(["--p12-password-file", false]);
  });
});
