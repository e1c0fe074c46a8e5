import { existsSync } from "node:fs";
import { resolve, sep } from "node:path";
import { planBundles } from "../build/build.js";
import type { Format, Scope } from "../formats/format.js";
import { hostTarget } from "../native/targets.js";
import { type Project, selectPlugins } from "../project/project.js";
import { removeAtomically } from "../support/files.js";
import type { Reporter } from "../support/reporter.js";
import type { Installation } from "./install.js";
import { elevated, explainRefusal, installedPath, installedPresets, isOurs, isSameFile, SCOPES } from "./places.js";
import { removePresets } from "./presets.js";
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
  const receipts = readReceipts(project);
  const everyCurrent = planBundles(project, { formats }).flatMap((bundle) =>
    scopes.map((scope) => {
      const { plugin, format } = bundle;
      const path = installedPath(bundle, scope);
      const presets = receipts.find((receipt) => receipt.path === path)?.presets ?? installedPresets(bundle, scope);
      return { plugin: plugin.bundleId, format: format.id, scope, path, presets, pluginId: plugin.id };
    }),
  );
  const chosen = plugins && selectPlugins(project, plugins).map(({ bundleId }) => bundleId);
  const isChosen = ({ plugin }: Installation) => chosen?.includes(plugin) ?? true;
  const current = everyCurrent.filter(isChosen);

  const stale = receipts.filter(isChosen).flatMap((receipt) => {
    const { scope, path } = receipt;
    const folder = formats.find(({ id }) => id === receipt.format)?.installDir(hostTarget().os, scope);
    // The folder is checked too, since the receipt is a file that anyone could have written.
    if (!scopes.includes(scope) || folder === undefined || !resolve(path).startsWith(resolve(folder) + sep)) return [];
    if (everyCurrent.some((each) => isSameFile(each.path, path))) return [];
    // A bundle's name can change while its presets' folder stays.
    const isShared = everyCurrent.some((each) => isSameFile(each.presets, receipt.presets) && existsSync(each.path));
    return isShared ? { ...receipt, presets: undefined } : receipt;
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
    for (const { path, presets } of installations.filter((each) => each.scope === scope)) {
      try {
        if (presets !== undefined) removePresets(presets);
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
