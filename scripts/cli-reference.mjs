// Writes docs/commands.md from the commands' own definitions. With --check, fails when the page is out of date.
import { readFileSync, writeFileSync } from "node:fs";
import { COMMANDS } from "../dist/commands/index.js";
import { SUMMARIES } from "../dist/commands/shared/overview.js";

const PAGE = new URL("../docs/commands.md", import.meta.url);

const prose = (text) => text.replaceAll("<", "&lt;");
const cell = (text) => prose(text).replaceAll("|", "\\|").replaceAll("\n", " ");

function flagRow([name, flag]) {
  const value = flag.type === "option" ? ` ${flag.helpValue ?? `<${flag.options?.join("|") ?? "value"}>`}` : "";
  const spelling = `${flag.char ? `-${flag.char}, ` : ""}--${flag.allowNo ? "[no-]" : ""}${name}${value}`;
  const notes = [
    flag.summary ?? flag.description,
    flag.required && "Required.",
    flag.multiple && "Repeatable.",
    flag.type === "option" && flag.default !== undefined && `Default: ${flag.default}.`,
  ];
  return `| \`${spelling.replaceAll("|", "\\|")}\` | ${cell(notes.filter(Boolean).join(" "))} |`;
}

function section(name) {
  const { summary, description, examples = [], args = {}, flags = {} } = COMMANDS[name];
  const rows = [
    ...Object.entries(args).map(
      ([key, arg]) => `| \`${arg.required ? `<${key}>` : `[${key}]`}\` | ${cell(arg.description)} |`,
    ),
    ...Object.entries(flags)
      .filter(([, flag]) => !flag.hidden)
      .map(flagRow),
  ];
  return [
    `## ${name}`,
    prose([summary, description].filter(Boolean).join(" ")),
    ["```sh", ...examples, "```"].join("\n"),
    ...(rows.length > 0 ? [["| Argument | Meaning |", "|-|-|", ...rows].join("\n")] : []),
  ].join("\n\n");
}

const head = `# Commands

\`npm run docs\` writes this page from the commands. [Command line](cli.md) has what they share, and the details.`;
const text = `${[head, ...Object.keys(SUMMARIES).map(section)].join("\n\n")}\n`;

if (!process.argv.includes("--check")) writeFileSync(PAGE, text);
else if (readFileSync(PAGE, "utf8") !== text) {
  console.error("docs/commands.md is out of date. Run: npm run docs");
  process.exitCode = 1;
}
