import { readFileSync } from "node:fs";
import { PNG } from "pngjs";
import { assertHasEditor, constant, driver } from "truce-ts/test";
import { describe, expect, test } from "vitest";
import { pluginSource } from "../../compiler/support.js";
import { pluginProject } from "../../support/index.js";
import { desk, seen } from "../fixture.js";

const plugin = driver({ project: desk.root }).sampleRate(48000);
const shoot = (...flags: string[]) => desk.truce(["screenshot", ...flags], { env: { DISPLAY: undefined } });

function read(path: string) {
  const { width, height, data } = PNG.sync.read(readFileSync(desk.path(path)));
  return { width, height, pixels: data };
}

describe("truce screenshot", () => {
  test("draws what a test sees, at twice the size; --check passes, then fails and keeps the file", async () => {
    const editor = (await plugin.openEditor()).pick("presets", "Quiet");
    const expected = editor.type("pan", "0.5").screenshot();
    const pose = ["--out", "new folder/é.png", "--preset", "quiet", "--set", "pan=0.5"];
    expect((await shoot(...pose)).stdout).toContain(
      `Wrote new folder/é.png: ${2 * editor.width} x ${2 * editor.height}`,
    );
    expect(read("new folder/é.png").pixels.equals(expected.pixels)).toBe(true);

    expect((await shoot(...pose, "--check")).exitCode).toBe(0);
    const { exitCode, stderr } = await shoot(...pose, "--set", "mute=on", "--check");
    expect(stderr).toMatch(/pixels differ\. See .*é\.diff\.png\. To write it afresh, leave out --check\./);
    expect(exitCode).toBe(1);
    expect(read("new folder/é.png").pixels.equals(expected.pixels)).toBe(true);
    expect(read("new folder/é.diff.png").width).toBe(expected.width);
  });

  test("--state and --input reach the canvas, and --play gives it something to show", async () => {
    const result = await plugin.sampleRate(32000).input(constant(1)).setParam("gain", 0.5).run();
    result.writeWav("half.wav");
    desk.write({ "a.state": result.plugin.setParam("gain", 0.4).saveState() });
    const [canvas] = (await plugin.openEditor()).controls;
    await shoot("--out", "a.png", "--scale", "1", "--state", "a.state", "--input", "half.wav");
    expect(seen(read("a.png"), canvas)).toMatchObject({ kilohertz: 32, gain: 40, level: 20, newest: 200 });
    await shoot("--out", "a.png", "--scale", "1", "--play");
    expect(seen(read("a.png"), canvas).below500).toBeLessThan(50);
  });

  test.each([
    [["--out", "a.jpg"], "is not a PNG file"],
    [["--out", "b.png", "--scale", "0"], "--scale must be from 0.25 to 8"],
    [["--out", "b.png", "--set", "mode=Throws"], "Desk failed in draw()."],
    [["--out", "junk.png", "--check"], "junk.png: this is not a PNG screenshot"],
  ])("%j is refused, and writes nothing", async (flags, message) => {
    desk.write({ "junk.png": "junk" });
    const { exitCode, stderr } = await shoot(...flags);
    expect(stderr).toContain(message);
    expect(stderr).not.toContain("file://");
    expect([exitCode, desk.exists("b.png"), desk.read("junk.png")]).toEqual([1, false, "junk"]);
  });

  test("a headless plugin has none", async () => {
    const top = 'import { headless, Layout } from "truce-ts/editor";';
    const project = pluginProject(pluginSource({ top, members: "layout(): Layout { return headless(); }" }));
    await expect(assertHasEditor(driver({ project: project.root }))).rejects.toThrow("returns headless()");
    expect((await project.truce(["screenshot", "--out", "a.png"])).stderr).toContain("Probe has no editor");
  });
});
