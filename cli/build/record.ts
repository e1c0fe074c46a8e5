import { LV2 } from "../formats/lv2.js";
import { recordShipped } from "../lock/lock.js";
import type { Project } from "../project/project.js";
import type { Bundle } from "./bundle.js";
import { compileCached } from "./compile.js";

/** Puts packaged bundles in truce.lock. Gives whether that changed it. */
export async function recordBundles(project: Project, bundles: Bundle[], accept: boolean): Promise<boolean> {
  const plugins = [...new Set(bundles.map(({ plugin }) => plugin))];
  const shipped = plugins.map(async (plugin) => ({
    plugin,
    manifest: (await compileCached(project, plugin)).manifest,
  }));
  const asLv2 = bundles.some(({ format }) => format === LV2);
  return recordShipped(project, await Promise.all(shipped), { asLv2, accept });
}
