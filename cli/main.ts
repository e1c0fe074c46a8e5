import { overview, SUMMARIES } from "./commands/shared/overview.js";
import { errorCode, plainMessage } from "./support/errors.js";
import { packagePath } from "./support/package-root.js";

/** oclif's own command, which is loaded only when it is asked for. */
const COMPLETION = "autocomplete";

export async function main(argv: string[]): Promise<void> {
  // A reader that has had enough, such as `head`, is no reason to abandon a build.
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", (error) => {
      if (errorCode(error) !== "EPIPE") process.exitCode = 1;
    });
  }

  const asksForHelp = ["help", "--help", "-h"].includes(argv[0] ?? "");
  const args = asksForHelp ? [...argv.slice(1), "--help"] : argv;
  const [command = "--help"] = args;
  if (command === "--help") return console.log(overview());
  if (!["--version", COMPLETION].includes(command) && !Object.hasOwn(SUMMARIES, command))
    return refuse(await unknown(command), argv);

  try {
    await runWithOclif(args);
  } catch (error) {
    // Commands report their own errors, so this one came before any began.
    const message = plainMessage(error);
    if (message === undefined) throw error;
    refuse(message, argv);
  }
}

/** Each setting spares oclif some start-up work: loading semver, starting PowerShell, looking for TypeScript sources. */
async function runWithOclif(args: string[]): Promise<void> {
  process.env.OCLIF_DISABLE_ENGINE_WARNING = "1";
  if (process.platform === "win32") process.env.SHELL ??= process.env.COMSPEC;
  const { run, settings } = await import("@oclif/core");
  settings.enableAutoTranspile = false;
  const pluginAdditions =
    args[0] === COMPLETION ? { core: ["@oclif/plugin-autocomplete"], path: packagePath() } : undefined;
  await run(args, { root: packagePath(), userPlugins: false, devPlugins: false, pluginAdditions });
}

async function unknown(typed: string): Promise<string> {
  const { didYouMean } = await import("./support/suggest.js");
  const names = Object.keys(SUMMARIES);
  return `"${typed}" is not a command.${didYouMean(typed, names)} Start with one of: ${names.join(", ")}.`;
}

function refuse(message: string, argv: string[]): void {
  process.exitCode = 2;
  if (argv.includes("--json")) console.log(JSON.stringify({ error: { message }, warnings: [] }, null, 2));
  else console.error(message);
}
