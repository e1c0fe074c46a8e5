import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import { basename, join } from "node:path";
import pLimit from "p-limit";
import type { Bundle } from "../build/bundle.js";
import type { Format } from "../formats/format.js";
import { installedPath, SCOPES } from "../install/places.js";
import { hostTarget } from "../native/targets.js";
import { Toolchain } from "../native/toolchain.js";
import { buildHost } from "../native/wrappers.js";
import type { Project } from "../project/project.js";
import { digestTree } from "../support/digest.js";
import { UserError } from "../support/errors.js";
import type { Reporter } from "../support/reporter.js";
import { checkInHost } from "./host-check.js";
import type { Outcome } from "./outcome.js";
import { type FoundValidator, findValidator, howToGet, runValidator } from "./validators.js";

export interface ValidateOptions {
  /** The formats whose outside validator must be there. */
  required: Format[];
  skipGuiTests: boolean;
  /** For our own checks of one bundle. */
  timeoutMs: number;
  reporter: Reporter;
  /** Brings the bundles up to date. It runs once it is known that they can be validated. */
  prepare(): Promise<unknown>;
}

export interface Verdict extends Outcome {
  plugin: string;
  format: string;
  path: string;
  /** "truce-host", or an outside validator's name. */
  tester: string;
}

/** Tests the bundles in target/bundles/, for this machine. Installed copies are only compared with them. */
export async function validate(project: Project, bundles: Bundle[], options: ValidateOptions): Promise<Verdict[]> {
  const { reporter, timeoutMs } = options;
  const validators = await findValidators(project, new Set(bundles.map(({ format }) => format)), options);
  await options.prepare();
  const host = await buildHost(await Toolchain.open(project.settings, { reporter }), hostTarget().machines[0]);

  async function test(bundle: Bundle): Promise<Verdict[]> {
    const { plugin, format, path } = bundle;
    const binary = join(path, format.binaryPath(plugin, bundle.target));
    const subject = { plugin: plugin.bundleId, format: format.id, path };
    const label = (tester: string) => `Testing ${basename(path)} with ${tester}`;
    warnOfInstalledCopies(bundle, reporter);

    const { interrupted, ...own } = await reporter.step(label("truce-host"), () =>
      checkInHost(format.check?.({ path, binary }) ?? [host, "check", path], { timeoutMs, reporter }),
    );
    const { validator } = format;
    if (validator === undefined) return [{ ...subject, tester: "truce-host", ...own }];
    const found = validators.get(format);
    const outside: Outcome =
      found === undefined || interrupted
        ? { status: "skipped", details: [found ? "the plugin hangs or crashes" : "not installed"] }
        : await reporter.step(label(validator.name), () => runValidator(validator, found, path, options));
    return [
      { ...subject, tester: "truce-host", ...own },
      { ...subject, tester: validator.name, ...outside },
    ];
  }

  // Validators time some of their tests, so they are not crowded.
  const limit = pLimit(Math.ceil(availableParallelism() / 4));
  return (await Promise.all(bundles.map((bundle) => limit(test, bundle)))).flat();
}

async function findValidators({ settings }: Project, formats: Set<Format>, { required, reporter }: ValidateOptions) {
  const validators = new Map<Format, FoundValidator | undefined>();
  for (const format of formats) {
    if (format.validator === undefined) continue;
    const found = await findValidator(format.validator, settings);
    validators.set(format, found);
    if (found !== undefined) continue;
    const message = `${format.validator.name} is not installed. ${howToGet(format.validator)}`;
    if (required.includes(format)) throw new UserError(message);
    reporter.warn(message);
  }
  return validators;
}

function warnOfInstalledCopies(bundle: Bundle, reporter: Reporter): void {
  const copies = SCOPES.map((scope) => ({ scope, path: installedPath(bundle, scope) })).filter(({ path }) =>
    existsSync(path),
  );
  if (copies.length > 1) {
    reporter.warn(
      `${basename(bundle.path)} is installed in both scopes (${copies.map(({ path }) => path).join(" and ")}), and ` +
        "a host loads only one. Remove the other with truce uninstall --user or --system.",
    );
  }
  for (const { scope, path } of copies) {
    if (digestTree(path) === digestTree(bundle.path)) continue;
    reporter.warn(`${path} differs from the build that is tested here. Update it with: truce install --${scope}`);
  }
}
