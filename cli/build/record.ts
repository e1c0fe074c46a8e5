import { LV2 } from "../formats/lv2.js";
import { recordShipped } from "../lock/lock.js";
import type { Project } from "../project/project.js";
import type { Bundle } from "./bundle.js";
import { builtManifest } from "./compile.js";

/**
 * Puts packaged bundles in truce.lock, and gives whether that changed it. After --no-build, the sources may not be
 * what a bundle was built from, and then it is left out.
 */
export function recordBundles(project: Project, bundles: Bundle[], accept: boolean): boolean {
  const shipped = [...new Set(bundles.map(({ plugin }) => plugin))].flatMap((plugin) => {
    const manifest = builtManifest(project, plugin);
    return manifest ? { plugin, manifest } : [];
  });
  return recordShipped(project, shipped, { asLv2: bundles.some(({ format }) => format === LV2), accept });
}
