// Which formats a command works on when no flag names any.
import type { Project } from "../project/project.js";
import { UserError } from "../support/errors.js";
import { didYouMean } from "../support/suggest.js";
import type { Format } from "./format.js";
import { FORMATS, UNSUPPORTED_FORMATS, USUAL_FORMATS } from "./index.js";

type Warn = (text: string) => void;

const OF_RUST_TRUCE = [...Object.keys(UNSUPPORTED_FORMATS), "au"];

/** Those of [build], else CLAP, VST3 and any that [packaging] ships, so that what is shipped is built and tested. */
export function projectFormats(project: Project, warn: Warn): Format[] {
  const shipped = project.config.packaging?.formats?.map(tidy) ?? [];
  const usual = FORMATS.filter((format) => USUAL_FORMATS.includes(format) || shipped.includes(format.id));
  return configured(project, "build", warn) ?? usual;
}

/** Those of --formats, else those of [packaging], else the project's. */
export function packagedFormats(project: Project, typed: string[] | undefined, warn: Warn): Format[] {
  if (typed === undefined) return configured(project, "packaging", warn) ?? projectFormats(project, warn);
  return resolve(typed, "--formats", (problem) => {
    throw new UserError(`${problem}. ${choices()}`);
  });
}

/** A truce.toml of Rust truce serves as it is, so a format that only Rust truce has is no error there. */
function configured(project: Project, table: "build" | "packaging", warn: Warn): Format[] | undefined {
  const names = project.config[table]?.formats;
  return names && resolve(names, project.where([table, "formats"]), (problem) => warn(`${problem}, and is left out.`));
}

function resolve(given: string[], source: string, unsupported: Warn): Format[] {
  const names = given.map(tidy);
  const ids = FORMATS.map(({ id }) => id);
  for (const name of names.filter((each) => !ids.includes(each))) {
    if (!OF_RUST_TRUCE.includes(name)) {
      throw new UserError(`${source}: unknown format "${name}".${didYouMean(name, ids)} ${choices()}`);
    }
    unsupported(`${source}: ${name} is not supported yet`);
  }
  const formats = FORMATS.filter(({ id }) => names.includes(id));
  if (formats.length === 0) throw new UserError(`${source}: that leaves no format. ${choices()}`);
  return formats;
}

const tidy = (name: string): string => name.trim().toLowerCase();

const choices = (): string => `The formats are ${FORMATS.map(({ id }) => id).join(", ")}.`;
