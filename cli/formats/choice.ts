import type { Format } from "../formats/format.js";
import { FORMATS, UNSUPPORTED_FORMATS } from "../formats/index.js";
import type { Project } from "../project/project.js";
import { UserError } from "../support/errors.js";
import { didYouMean } from "../support/suggest.js";

const OF_RUST_TRUCE = [...Object.keys(UNSUPPORTED_FORMATS), "au", "standalone"];

/** Those of --formats, else those of [packaging], else all. */
export function packagedFormats(project: Project, typed: string[] | undefined, warn: (text: string) => void): Format[] {
  const names = (typed ?? project.config.packaging?.formats)?.map((name) => name.trim().toLowerCase());
  if (names === undefined) return FORMATS;

  const source = typed ? "--formats" : project.where(["packaging", "formats"]);
  const ids = FORMATS.map(({ id }) => id);
  const choices = `The formats are ${ids.join(", ")}.`;
  for (const name of names.filter((each) => !ids.includes(each))) {
    if (!OF_RUST_TRUCE.includes(name)) {
      throw new UserError(`${source}: unknown format "${name}".${didYouMean(name, ids)} ${choices}`);
    }
    // A truce.toml of Rust truce serves as it is.
    if (typed) throw new UserError(`${source}: ${name} is not supported yet. ${choices}`);
    warn(`${source}: ${name} is not supported yet, and is left out of the packages.`);
  }
  const formats = FORMATS.filter(({ id }) => names.includes(id));
  if (formats.length === 0) throw new UserError(`${source}: there is no format to package. ${choices}`);
  return formats;
}
