import { appIcon } from "../formats/app-icon.js";
import type { Files, Format } from "../formats/format.js";
import { bundleIdentifier } from "../formats/macos-bundle.js";
import { CODE_RESOURCES, INFO_PLIST, sealBundle } from "../native/code-signature.js";
import { signedMachO } from "../native/mach-o.js";
import type { Os } from "../native/targets.js";
import { universalBinary } from "../native/universal.js";
import { withVersionResource } from "../native/version-resource.js";
import { versionNumbers } from "../project/names.js";
import type { Plugin } from "../project/plugin.js";
import { digest, digestTree } from "../support/digest.js";
import { packagePath } from "../support/package-root.js";

/** What a system needs done between the link and the bundle. */
export interface Finish {
  /** Plain data that changes whenever `apply` would give something else for the same slices and files. */
  recipe: unknown;
  /** `slices` has a linked binary for each of the target's machines. */
  apply(slices: Buffer[]): Promise<{ binary: Buffer; otherFiles: Files }>;
}

export function finishFor(os: Os, plugin: Plugin, format: Format, otherFiles: Files): Finish {
  if (os === "linux" || format.binary === "wasm")
    return { recipe: null, apply: async (slices) => ({ binary: Buffer.concat(slices), otherFiles }) };
  const ownCode = ["dist/native", "templates/CodeResources.hbs"].map((path) => digestTree(packagePath(path)));

  if (os === "windows") {
    const info = versionInfo(plugin, format);
    const icon = info.isApp ? appIcon(plugin, "windows_icon") : undefined;
    return {
      recipe: [ownCode, info, icon && digest(icon)],
      apply: async (slices) => ({ binary: await withVersionResource(Buffer.concat(slices), info, icon), otherFiles }),
    };
  }
  return {
    recipe: ownCode,
    async apply(slices) {
      const identifier = bundleIdentifier(plugin, format.id);
      // A plain folder is no bundle to macOS, so its binary is signed alone.
      const seal = INFO_PLIST in otherFiles ? await sealBundle(identifier, otherFiles) : undefined;
      const signed = slices.map((slice) => signedMachO(slice, seal ?? { identifier }));
      const binary = signed.length > 1 ? universalBinary(signed) : Buffer.concat(signed);
      return { binary, otherFiles: seal ? { ...otherFiles, [CODE_RESOURCES]: seal.codeResources } : otherFiles };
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
  return { numbers: versionNumbers(plugin.version), strings, isApp: format.binary === "app" };
}
