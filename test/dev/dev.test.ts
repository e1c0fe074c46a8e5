import { existsSync } from "node:fs";
import { expect, it, onTestFinished } from "vitest";
import { startCli } from "../support/index.js";
import { Host } from "../wrappers/host.js";
import { edited, LOGIC, settled, stampProject, until } from "./stamp.js";

it("truce dev installs a shell, and each good save reaches the running instance", async () => {
  const project = stampProject();
  const abandoned = `${LOGIC}-copies/2147483646-0x1-1.lib`;
  project.write({ [abandoned]: "" });
  const dev = startCli(["dev", "--clap"], { cwd: project.root, env: project.env });
  onTestFinished(async () => {
    dev.kill();
    await dev;
  });
  let output = "";
  dev.all.on("data", (text) => {
    output += text;
  });
  const said = (text) => until(`"${text}"`, () => output.includes(text));
  await said("Watching");
  expect(output).toContain("Installed");
  const installed = /Installed (.*)/.exec(output)[1];
  expect(installed.startsWith(project.home)).toBe(true);
  expect(existsSync(project.path(abandoned))).toBe(false);

  await Host.with(installed, async (host) => {
    const plugin = await (await host.create()).activate({ sampleRate: 48000 });
    await plugin.set("gain", 0.5);
    expect(await settled(plugin)).toEqual([0.5, 0]);

    project.write({ "src/plugin.ts": edited(["LEVEL: f32 = 1", "LEVEL: f32 = 0.25"]) });
    await until("the new level", async () => (await settled(plugin))[0] === 0.125);
    await said("Built Probe in");

    project.write({ "src/plugin.ts": edited(["LEVEL: f32 = 1", "LEVEL: f32 = nothing"]) });
    await said("The last good build plays on.");
    expect(output).toMatch(/src\/plugin\.ts:\d+/);
    expect(await settled(plugin)).toEqual([0.125, 1 / 1024]);

    const mono = "  busLayouts(): BusLayout[] { return [BusLayout.mono()]; }\n$&";
    project.write({ "src/plugin.ts": edited(["AudioBuffer,", "$& BusLayout,"], ["  saveState", mono]) });
    await said("Probe must be reloaded");
    await until("the host's log", async () => (await plugin.idle()).log.includes("must be reloaded"));
    expect(await settled(plugin)).toEqual([0.125, 1 / 1024]);
  });

  await Host.with(installed, async (host) => {
    const plugin = await (await host.create()).activate({ sampleRate: 48000 });
    expect((await plugin.process({ inputs: [[1]] })).outputs).toEqual([Float32Array.of(1)]);
  });
});
