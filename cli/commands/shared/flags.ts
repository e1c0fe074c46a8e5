import { Flags } from "@oclif/core";
import { projectFormats } from "../../formats/choice.js";
import type { Format, Scope } from "../../formats/format.js";
import { FORMATS, UNSUPPORTED_FORMATS } from "../../formats/index.js";
import type { Project } from "../../project/project.js";
import { UserError } from "../../support/errors.js";
import type { Reporter } from "../../support/reporter.js";

type Given = Record<string, unknown>;

/** One flag for each format, and a hidden one for each that is not supported. Read them with `chosenFormats`. */
export function formatFlags(summary = (format: Format) => `Only ${format.label}, and any other format named.`): object {
  return Object.fromEntries([
    ...FORMATS.map((format) => [format.id, Flags.boolean({ summary: summary(format) })]),
    ...Object.keys(UNSUPPORTED_FORMATS).map((flag) => [flag, Flags.boolean({ hidden: true })]),
  ]);
}

export function namedFormats(flags: Given): Format[] {
  for (const [flag, label] of Object.entries(UNSUPPORTED_FORMATS)) {
    if (!flags[flag]) continue;
    const supported = FORMATS.map((format) => format.label).join(", ");
    throw new UserError(`${label} (--${flag}) is not supported yet. The formats are ${supported}.`);
  }
  return FORMATS.filter(({ id }) => flags[id]);
}

/** The project's own when none is named. */
export function chosenFormats(flags: Given, project: Project, reporter: Reporter): Format[] {
  const named = namedFormats(flags);
  return named.length > 0 ? named : projectFormats(project, (text) => reporter.warn(text));
}

export const pluginFlag = Flags.string({
  char: "p",
  multiple: true,
  helpValue: "<bundle_id>",
  summary: "Only this plugin, by bundle_id, crate or name.",
});

export const compileFlags = {
  debug: Flags.boolean({ summary: "Keep symbols and do not optimise." }),
  "target-cpu": Flags.string({
    helpValue: "<cpu>",
    summary:
      "Build for one CPU: baseline, v2, v3, v4, native or a name. By default x86-64 picks baseline or AVX2 at load.",
  }),
};

export const SHELL_SUMMARY = "Make shell plugins, which load each new build while a host runs. See truce dev.";

export const noBuildFlag = Flags.boolean({ summary: "Use the bundles that are in target/bundles/." });

export function scopeFlags(user: string, system: string) {
  return { user: Flags.boolean({ summary: user, exclusive: ["system"] }), system: Flags.boolean({ summary: system }) };
}

export function chosenScope(flags: { user: boolean; system: boolean }): Scope | undefined {
  if (flags.system) return "system";
  return flags.user ? "user" : undefined;
}
