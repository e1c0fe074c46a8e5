import { cpSync } from "node:fs";
import { basename, join } from "node:path";
import { planBundles } from "../build/build.js";
import type { Bundle } from "../build/bundle.js";
import { packagedFormats } from "../formats/choice.js";
import { bundleIdentifier } from "../formats/macos-bundle.js";
import { presetsBeside } from "../formats/outside-presets.js";
import { hostTarget, type Os } from "../native/targets.js";
import { fileStem } from "../project/names.js";
import type { Project } from "../project/project.js";
import { UserError } from "../support/errors.js";
import { replaceWith } from "../support/files.js";
import type { Reporter } from "../support/reporter.js";
import { isAppleBundle, type Order, type ShippedBundle } from "./installers/installer.js";
import { type Platform, resolvePlatforms, usualTargets } from "./platforms.js";
import { chooseProducts, type ProductChoice } from "./products.js";
import { releaseDate } from "./release-date.js";
import { findRoutes, namedInstallers, type Route, ZIP } from "./routes.js";
import { macosSigning } from "./signing/apple.js";
import { windowsSigning } from "./signing/authenticode.js";
import type { Signing } from "./signing/signing.js";
import { type Step, Tools } from "./steps.js";

export interface PackageRequest extends ProductChoice {
  formats: string[] | undefined;
  targets: string[];
  hostOnly: boolean;
  installers: string[];
  scope: Order["scope"] | undefined;
  signing: "off" | "optional" | "required";
  notarize: boolean;
  dryRun: boolean;
}

export interface PlannedPackage {
  /** In target/dist. */
  path: string;
  /** The bundle_id of its plugin or suite. */
  product: string;
  platform: string;
  installer: string;
  /** With a certificate: its bundles, and the installer itself where it is one. */
  signed: boolean;
  notarized: boolean;
}

export interface Plan {
  /** To build first. */
  bundles: Bundle[];
  steps: Step[];
  /** `made` is where the steps leave it. */
  packages: (PlannedPackage & { made: string })[];
  /** Each installer that this machine cannot make. */
  skipped: string[];
}

/** Settles everything and writes nothing, so that whatever is wrong with a request shows before a long build. */
export async function planPackages(project: Project, request: PackageRequest, reporter: Reporter): Promise<Plan> {
  const products = chooseProducts(project, request);
  const formats = packagedFormats(project, request.formats, (message) => reporter.warn(message));
  const targets = targetNames(request);
  const scope = request.scope ?? project.config.packaging?.preferred_scope ?? "ask";
  const date = await releaseDate(project);
  const tools = new Tools(project.settings, reporter);
  const plugins = products.flatMap((product) => product.plugins.map(({ bundleId }) => bundleId));

  const plan: Plan = { bundles: [], steps: [], packages: [], skipped: [] };
  const shortfalls: string[] = [];
  for (const platform of resolvePlatforms(targets)) {
    const { os } = platform;
    const routes = await findRoutes(project, tools, { os, names: request.installers, probe: !request.dryRun });
    const signing = await findSigning(project, tools, request, os, routes);
    plan.skipped.push(...routes.flatMap(({ skipped }) => skipped ?? []));
    if (signing.shortfall !== undefined) shortfalls.push(signing.shortfall);
    if (signing.installerIdentity && request.notarize && project.config.macos?.packaging?.notarize === undefined) {
      reporter.warn("macOS blocks a .pkg that is not notarized. Set notarize = true, or false, in [macos.packaging].");
    }

    // This machine's own bundles are where a plain `truce build` leaves them.
    const every = planBundles(project, { plugins, formats, targets: targets.length > 0 ? namesOf(platform) : [] });
    const built = every.filter(({ format, target }) => format.binary !== "wasm" || target === platform.targets[0]);
    const shipped = await Promise.all(built.map((bundle) => ship(project, bundle, signing)));
    plan.bundles.push(...built);
    plan.steps.push(...shipped.flatMap(({ steps }) => steps));

    for (const product of products) {
      const bundles = shipped.map(({ bundle }) => bundle).filter(({ plugin }) => product.plugins.includes(plugin));
      const lockedScope = os === "linux" || scope === "ask" ? "" : `-${scope}`;
      const stem = `${product.bundleId}-${fileStem(product.version)}-${platform.name}${lockedScope}`;
      const order: Order = { project, product, platform, scope, bundles, date, stem };
      for (const route of routes) addPackage(plan, order, route, signing, tools);
    }
    for (const { label, prefersSystem } of scope === "user" ? formats : []) {
      if (prefersSystem?.[os]) reporter.warn(`${prefersSystem[os]}, where a --user installer puts the ${label}.`);
    }
  }

  if (shortfalls.length + plan.skipped.length > 0 && request.signing === "required") {
    throw new UserError(`--require-signing: ${[...shortfalls, ...plan.skipped].join(" ")}`);
  }
  if (shortfalls.length > 0) reporter.warn(`${shortfalls.join(" ")} Pass --no-sign if that is what you want.`);
  for (const skipped of plan.skipped) reporter.warn(skipped);
  return plan;
}

const namesOf = ({ targets }: Platform) => targets.map(({ name }) => name);

/** None means this machine. An installer asked for by name brings its system's targets. */
function targetNames({ targets, hostOnly, installers }: PackageRequest): string[] {
  const named = namedInstallers(installers);
  let names = targets;
  if (targets.length === 0 && !hostOnly) {
    const systems = [...new Set(named.length > 0 ? named.map(({ os }) => os) : [hostTarget().os])];
    const usual = systems.map(usualTargets);
    names = usual.length === 1 ? usual.flat() : usual.flatMap((each) => (each.length > 0 ? each : hostTarget().name));
  }
  const platforms = resolvePlatforms(names);
  const stray = named.find(({ os }) => !platforms.some((platform) => platform.os === os));
  if (stray === undefined) return names;
  throw new UserError(`--installer ${stray.id} is for ${stray.os}, which is not a target. Add --target ${stray.os}.`);
}

async function findSigning(
  project: Project,
  tools: Tools,
  request: PackageRequest,
  os: Os,
  routes: Route[],
): Promise<Signing> {
  if (request.signing === "off" || os === "linux") return {};
  if (os === "windows") return windowsSigning(project, tools);
  const installer = routes.some(({ id }) => id !== ZIP);
  const wantsInstaller = installer || routes.some(({ skipped }) => skipped !== undefined);
  const notarize = wantsInstaller && request.notarize && project.config.macos?.packaging?.notarize === true;
  return macosSigning(project, tools, { installer, notarize });
}

/** A copy is signed, once for all the packages that hold it, so that target/bundles stays as the build left it. */
async function ship(
  project: Project,
  built: Bundle,
  signing: Signing,
): Promise<{ bundle: ShippedBundle; steps: Step[] }> {
  const { plugin, format, target } = built;
  const binary = format.binaryPath(plugin, target);
  const at = (path: string) => ({ ...built, path, binary: join(path, binary), presets: presetsBeside(built.path) });
  // No system signs WebAssembly.
  if (signing.signBundle === undefined || format.binary === "wasm") return { bundle: at(built.path), steps: [] };

  const bundle = at(join(project.targetDir, "package", "signed", target.name, basename(built.path)));
  const copy: Step = {
    label: `Copying ${basename(built.path)} for ${target.name}`,
    run: async () => replaceWith(bundle.path, (staged) => cpSync(built.path, staged, { recursive: true })),
  };
  return {
    bundle,
    steps: [
      copy,
      ...signing.signBundle({
        ...bundle,
        title: plugin.name,
        isApp: format.binary === "app",
        looseIdentifier: isAppleBundle(bundle) ? undefined : bundleIdentifier(plugin, format.id),
      }),
    ],
  };
}

function addPackage(plan: Plan, order: Order, route: Route, signing: Signing, tools: Tools): void {
  const { project, product, platform, stem } = order;
  const workshop = join(project.targetDir, "package", platform.name);
  const file = `${stem}.${route.extension}`;
  const [folder, output] = [join(workshop, product.bundleId), join(workshop, file)];
  plan.steps.push(...route.make(order, route.sources(order), { folder, output, signing, tools }));

  const isZip = route.id === ZIP;
  plan.packages.push({
    path: join(project.targetDir, "dist", file),
    made: output,
    product: product.bundleId,
    platform: platform.name,
    installer: route.id,
    signed: Boolean(signing.signBundle && (isZip || signing.signInstaller || signing.installerIdentity)),
    notarized: !isZip && signing.notarize !== undefined,
  });
}
