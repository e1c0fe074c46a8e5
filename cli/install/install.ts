import { cpSync, existsSync } from "node:fs";
import type { Bundle } from "../build/bundle.js";
import type { Scope } from "../formats/format.js";
import { presetsBeside } from "../formats/outside-presets.js";
import type { Project } from "../project/project.js";
import { isPermissionError, UserError } from "../support/errors.js";
import { replaceWith } from "../support/files.js";
import type { Reporter } from "../support/reporter.js";
import { elevated, explainRefusal, installedPath, installedPresets, isOurs, isSameFile, SCOPES } from "./places.js";
import { installPresets, removePresets } from "./presets.js";
import { readReceipts, setReceipt } from "./receipts.js";

export interface InstallOptions {
  /** Undefined lets each format choose. */
  scope: Scope | undefined;
  /** Replace another plugin of the same name. */
  force: boolean;
  reporter: Reporter;
}

export interface Installation {
  plugin: string;
  format: string;
  scope: Scope;
  path: string;
  /** The folder of its factory presets, where that is outside the bundle. */
  presets?: string | undefined;
}

/** Where the bundles would go. Refuses, before anything is built or copied, to replace someone else's plugin. */
export function planInstall(project: Project, bundles: Bundle[], options: InstallOptions): Installation[] {
  return bundles.map((bundle) => {
    const prefersSystem = bundle.format.prefersSystem?.[bundle.target.os] !== undefined;
    return planOne(project, bundle, options.scope ?? (prefersSystem ? "system" : "user"), options.force);
  });
}

function planOne(project: Project, bundle: Bundle, scope: Scope, force: boolean): Installation {
  const { plugin, format } = bundle;
  const path = installedPath(bundle, scope);
  if (!force && existsSync(path) && !isOurs(project, path, plugin.id)) {
    throw new UserError(
      `${path} is another plugin of the same name: its id is not ${plugin.id}. ` +
        `Change name at ${plugin.where("name")}, or replace it with --force.`,
    );
  }
  return { plugin: plugin.bundleId, format: format.id, scope, path, presets: installedPresets(bundle, scope) };
}

/** Copies built bundles in by rename: a running host keeps the copy that it loaded, and a failure keeps the old one. */
export function install(project: Project, bundles: Bundle[], options: InstallOptions): Installation[] {
  const plan = planInstall(project, bundles, options);
  return bundles.map((bundle, index) => {
    const done = installOne(project, bundle, plan[index] as Installation, options);
    setReceipt(project, done.path, { ...done, pluginId: bundle.plugin.id });
    warnOfOtherCopies(project, bundle, done, options.reporter);
    return done;
  });
}

function installOne(project: Project, bundle: Bundle, planned: Installation, options: InstallOptions): Installation {
  const { path, scope } = planned;
  try {
    replaceWith(path, (staged) => cpSync(bundle.path, staged, { recursive: true }));
    placePresets(project, bundle, planned, options.reporter);
    return planned;
  } catch (error) {
    if (isPermissionError(error) && scope === "system" && options.scope === undefined) {
      const reason = bundle.format.prefersSystem?.[bundle.target.os];
      options.reporter.warn(`Installing for this user only, but ${reason}. Run ${elevated("truce install")}.`);
      return installOne(project, bundle, planOne(project, bundle, "user", options.force), options);
    }
    const systemFix = `Run ${elevated("truce install --system --no-build")}, or install with --user.`;
    throw explainRefusal(error, path, scope === "system" ? systemFix : undefined);
  }
}

function placePresets(project: Project, bundle: Bundle, { path, presets }: Installation, reporter: Reporter): void {
  // The folder is named after the vendor and the plugin, and either may have changed.
  const earlier = readReceipts(project).find((receipt) => receipt.path === path)?.presets;
  if (earlier !== undefined && earlier !== presets) removePresets(earlier);
  for (const kept of presets === undefined ? [] : installPresets(presetsBeside(bundle.path), presets)) {
    reporter.warn(`${kept} is your own, so the factory preset of that name is not installed.`);
  }
}

function warnOfOtherCopies(project: Project, bundle: Bundle, done: Installation, reporter: Reporter): void {
  const currentPaths = SCOPES.map((scope) => installedPath(bundle, scope));
  const shadow = currentPaths.find((path) => path !== done.path && existsSync(path));
  if (shadow !== undefined) reporter.warn(`There is also ${shadow}, and a host may load that one instead.`);

  for (const { plugin, format, path } of readReceipts(project)) {
    if (
      plugin !== done.plugin ||
      format !== done.format ||
      currentPaths.some((each) => isSameFile(each, path)) ||
      !existsSync(path)
    )
      continue;
    reporter.warn(`${path} is this plugin under an earlier name. Remove it with: truce uninstall --stale`);
  }
}
