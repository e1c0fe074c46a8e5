import type { Files, Format } from "../formats/format.js";
import { bundleIdentifier } from "../formats/macos-bundle.js";
import { CODE_RESOURCES, sealBundle } from "../native/code-signature.js";
import { signedMachOBundle } from "../native/mach-o.js";
import type { Os } from "../native/targets.js";
import { universalBinary } from "../native/universal.js";
import { withVersionResource } from "../native/version-resource.js";
import { versionNumbers } from "../project/names.js";
import type { Plugin } from "../project/plugin.js";
import { digestTree } from "../support/digest.js";
import { packagePath } from "../support/package-root.js";

/** What a system needs done between the link and the bundle. */
export interface Finish {
  /** Plain data that changes whenever `apply` would give something else for the same slices and files. */
  recipe: unknown;
  /** `slices` has a linked binary for each of the target's machines. */
  apply(slices: Buffer[]): Promise<{ binary: Buffer; otherFiles: Files }>;
}

export function finishFor(os: Os, plugin: Plugin, format: Format, otherFiles: Files): Finish {
  if (os === "linux") return { recipe: null, apply: async (slices) => ({ binary: Buffer.concat(slices), otherFiles }) };
  const ownCode = ["dist/native", "templates/CodeResources.hbs"].map((path) => digestTree(packagePath(path)));

  if (os === "windows") {
    const info = versionInfo(plugin, format);
    return {
      recipe: [ownCode, info],
      apply: async (slices) => ({ binary: await withVersionResource(Buffer.concat(slices), info), otherFiles }),
    };
  }
  return {
    recipe: ownCode,
    async apply(slices) {
      const seal = await sealBundle(bundleIdentifier(plugin, format.id), otherFiles);
      const signed = slices.map((slice) => signedMachOBundle(slice, seal));
      const binary = signed.length > 1 ? universalBinary(signed) : Buffer.concat(signed);
      return { binary, otherFiles: { ...otherFiles, [CODE_RESOURCES]: seal.codeResources } };
    },
  };
}

function versionInfo(plugin: Plugin, format: Format) {
  const strings = {
    CompanyName: plugin.vendor.name,
    FileDescription: `${plugin.name} (${format.label})`,
    FileVersion: plugin.version,
    InternalName: plugin.id,
    OriginalFilename: format.bundleName(plugin, "windows"),
    ProductName: plugin.name,
    ProductVersion: plugin.version,
  };
  return { numbers: versionNumbers(plugin.version), strings };
}
