// Usage: node with-files.mjs <module.wasm> <folder> <state>. Prints the first sample that the state gives.
// Our own host shares no files, so Node's WASI takes the place of its imports.
import { readFileSync } from "node:fs";
import { WASI } from "node:wasi";
import { WclapModule } from "../../dist/formats/wclap/module.js";
import { WclapPlugin } from "../../dist/formats/wclap/plugin.js";

const [binary, folder, state] = process.argv.slice(2);
const wasi = new WASI({ version: "preview1", preopens: { "/plugin": folder } });
const { Instance } = WebAssembly;
WebAssembly.Instance = class {
  constructor(module) {
    WebAssembly.Instance = Instance;
    this.instance = new Instance(module, wasi.getImportObject());
    wasi.initialize(this.instance);
    this.exports = { ...this.instance.exports, _initialize: undefined };
  }
};
const plugin = new WclapPlugin(new WclapModule(readFileSync(binary), console.error));
plugin.load(readFileSync(state));
console.log(String(plugin.activate(48000, 64).play({ frames: 1 }).outputs[0][0]));
