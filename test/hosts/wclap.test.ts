// A WCLAP in the WebCLAP project's own host, in an AudioWorklet in Chromium.
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { execa } from "execa";
import { chromium } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import which from "which";
import { decodeState, encodeState } from "../../cli/host/state-format.js";
import { paramId, stateTag } from "../../cli/project/ids.js";
import { Scratch } from "../support/index.js";
import { built } from "../wclap/fixture.js";
import { missingPackage, skipWithout } from "./availability.js";

const HOW_TO_GET = "Set WCLAP_TEST_HOST to a checkout of github.com/WebCLAP/browser-test-host, with its submodules.";
const TYPES: Record<string, string> = { mjs: "text/javascript", wasm: "application/wasm", html: "text/html" };
const TAG = stateTag("com.example.probe");

/** Serves the host, with our own files in front of it. */
async function serve(folders: string[]): Promise<string> {
  const server = createServer(({ url = "" }, response) => {
    const path = folders.map((folder) => join(folder, url)).find((each) => url.includes(".") && existsSync(each));
    response.writeHead(path ? 200 : 404, { "Content-Type": TYPES[url.replace(/.*\./, "")] ?? "application/gzip" });
    response.end(path && readFileSync(path));
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void server.close());
  return `http://127.0.0.1:${(server.address() as { port: number }).port}`;
}

const PAGE = `<script type="module">
  import ClapAudioNode from "./clap-audionode/clap-audionode.mjs";
  window.play = async (state, id) => {
    const context = new OfflineAudioContext(2, 1024, 48000);
    const node = await new ClapAudioNode({ url: "probe.wclap.tar.gz", pluginPath: "/plugin" }).createNode(context);
    const loaded = await node.loadState(new Uint8Array(state));
    const before = await node.getParam(id);
    await node.setParam(id, 0.25);
    const source = new ConstantSourceNode(context, { offset: 0.5 });
    source.connect(node);
    node.connect(context.destination);
    source.start();
    const saved = [...(await node.saveState())];
    const samples = new Set((await context.startRendering()).getChannelData(1));
    return { name: node.descriptor.name, loaded, before, saved, samples: [...samples] };
  };
</script>`;

test("WebCLAP's browser host loads it, restores it with a file that it cannot find, and plays it", async (context) => {
  const host = process.env.WCLAP_TEST_HOST || skipWithout(context, "WebCLAP's browser host", HOW_TO_GET);
  const executablePath =
    which.sync("chromium", { nothrow: true }) ?? missingPackage(context, "Chromium", "Run: apt-get install chromium");
  const site = new Scratch({ "page.html": PAGE, "module.wasm": readFileSync(built.binary) });
  await execa("tar", ["czf", "probe.wclap.tar.gz", "module.wasm"], { cwd: site.root });

  const browser = await chromium.launch({ executablePath, env: { HOME: site.home } });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const failed = new Promise((_, reject) => page.on("pageerror", reject));
  await page.goto(`${await serve([site.root, host])}/page.html`);
  const paths = new Map([[paramId("offset"), "/plugin/offset.bin"]]);
  const state = encodeState(TAG, {
    version: 1,
    values: new Map([[paramId("level"), 1.5]]),
    custom: new Uint8Array(),
    paths,
  });
  const result = await Promise.race([page.evaluate(`play([${state}], ${paramId("level")})`), failed]);

  expect(result).toMatchObject({ name: "Prøbe 高", loaded: 1, before: { value: 1.5 }, samples: [0.5 * 0.25] });
  const saved = decodeState(TAG, Uint8Array.from(result.saved));
  expect([saved.values.get(paramId("level")), saved.paths]).toEqual([0.25, paths]);
});
