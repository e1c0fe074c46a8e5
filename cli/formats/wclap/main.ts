// `node main.js <module.wasm>` runs our checks, and prints what `truce-host check` does. It is a process of its own, so
// that an endless loop can be ended.
import { readFileSync, writeSync } from "node:fs";
import { CHECKS } from "./checks.js";
import { WclapModule } from "./module.js";
import { WclapPlugin } from "./plugin.js";

const print = (line: object) => writeSync(1, `${JSON.stringify(line)}\n`);

/** Each check has a module to itself, since a trap leaves one in no state to go on. */
function passes(name: string, check: (create: () => WclapPlugin) => void): boolean {
  print({ start: name });
  try {
    const module = new WclapModule(readFileSync(process.argv[2] ?? ""), (text) => writeSync(2, text));
    const plugins: WclapPlugin[] = [];
    check(() => {
      const plugin = new WclapPlugin(module);
      plugins.push(plugin);
      return plugin;
    });
    for (const plugin of plugins) plugin.destroy();
    print({ check: name, ok: true, detail: "" });
    return true;
  } catch (error) {
    print({ check: name, ok: false, detail: error instanceof Error ? error.message : String(error) });
    return false;
  }
}

const loads = passes("load", (create) => create());
const results = loads ? Object.entries(CHECKS).map(([name, check]) => passes(name, check)) : [false];
process.exitCode = results.includes(false) ? 1 : 0;
