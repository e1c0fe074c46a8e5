import { existsSync } from "node:fs";
import { basename, dirname } from "node:path";
import { planBundles } from "../build/build.js";
import type { Format, Scope } from "../formats/format.js";
import { hostTarget } from "../native/targets.js";
import { type Project, selectPlugins } from "../project/project.js";
import { removeAtomically } from "../support/files.js";
import type { Reporter } from "../support/reporter.js";
import type { Installation } from "./install.js";
import { elevated, explainRefusal, installedPath, isOurs, SCOPES } from "./places.js";
import { readReceipts, setReceipt } from "./receipts.js";

export interface UninstallOptions {
  /** As typed after -p. */
  plugins: string[] | undefined;
  formats: Format[];
  /** Undefined means both. */
  scope: Scope | undefined;
  /** Only what was installed under names that truce.toml no longer has. */
  staleOnly: boolean;
  reporter: Reporter;
}

/** The installed bundles that are this project's. */
export function planUninstall(project: Project, options: UninstallOptions): Installation[] {
  const { plugins, formats, reporter } = options;
  const scopes = options.scope === undefined ? SCOPES : [options.scope];
  const current = planBundles(project, { plugins, formats }).flatMap((bundle) =>
    scopes.map((scope) => {
      const { plugin, format } = bundle;
      return {
        plugin: plugin.bundleId,
        format: format.id,
        scope,
        path: installedPath(bundle, scope),
        pluginId: plugin.id,
      };
    }),
  );

  const stale = readReceipts(project).filter(({ plugin, format: formatId, scope, path }) => {
    const format = formats.find(({ id }) => id === formatId);
    // The folder is checked too, since the receipt is a file that anyone could have written.
    if (!scopes.includes(scope) || dirname(path) !== format?.installDir(hostTarget().os, scope)) return false;
    if (project.plugins.some((other) => format.bundleName(other, hostTarget().os) === basename(path))) return false;
    return plugins === undefined || selectPlugins(project, plugins).some(({ bundleId }) => bundleId === plugin);
  });

  return [...(options.staleOnly ? [] : current), ...stale].flatMap(({ pluginId, ...found }) => {
    if (!existsSync(found.path)) return [];
    if (isOurs(project, found.path, pluginId)) return [found];
    reporter.warn(`${found.path} stays: it is another plugin of the same name, whose id is not ${pluginId}.`);
    return [];
  });
}

export function uninstall(project: Project, installations: Installation[]): void {
  // The user's own copies go first, since the system's may be refused.
  for (const scope of SCOPES) {
    for (const { path } of installations.filter((each) => each.scope === scope)) {
      try {
        removeAtomically(path);
      } catch (error) {
        throw explainRefusal(
          error,
          path,
          scope === "system" ? `Run ${elevated("truce uninstall --system")}.` : undefined,
        );
      }
      setReceipt(project, path, undefined);
    }
  }
}
