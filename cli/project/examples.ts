// The example projects that a new project can start from.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { UserError } from "../support/errors.js";
import { quoted } from "../support/literals.js";
import { packagePath } from "../support/package-root.js";
import { didYouMean } from "../support/suggest.js";
import { loadProject } from "./project.js";

const COPIED_FOLDERS = ["src", "test", "assets", "presets", "scripts"];

export interface Example {
  kind: "effect" | "instrument" | "midi";
  /** For the truce.toml template: what it sets apart from its name and ids. */
  settings: { vst3Subcategory: string; exampleKeys: string };
  /** Its code, tests and assets, by their paths from the project's folder. */
  files: Record<string, Uint8Array>;
}

export function exampleNames(): string[] {
  return readdirSync(packagePath("examples"), { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => name)
    .sort();
}

export async function loadExample(name: string): Promise<Example> {
  const names = exampleNames();
  const root = packagePath("examples", name);
  const [plugin] = names.includes(name) ? (await loadProject(root, () => {})).plugins : [];
  if (plugin === undefined) {
    throw new UserError(`There is no example "${name}".${didYouMean(name, names)} They are: ${names.join(", ")}.`);
  }
  const paths = readdirSync(root)
    .filter((folder) => COPIED_FOLDERS.includes(folder))
    .flatMap((folder) => readdirSync(join(root, folder), { recursive: true }).map((path) => `${folder}/${path}`))
    // An example's tsconfig.json points into this package.
    .filter((path) => statSync(join(root, path)).isFile() && !path.endsWith("tsconfig.json"));
  const { category, config } = plugin;
  const lists = Object.entries({ clap_features: config.clap_features, assets: config.assets });
  const lines = lists.flatMap(([key, values]) => (values ? [`${key} = [${values.map(quoted).join(", ")}]`] : []));
  return {
    kind: category === "instrument" || category === "midi" ? category : "effect",
    settings: { vst3Subcategory: config.vst3_subcategory ?? "", exampleKeys: lines.join("\n") },
    files: Object.fromEntries(paths.map((path) => [path, readFileSync(join(root, path))])),
  };
}
