// Compiles cli/ for npm: after `npm ci` in a checkout, for an install from git, and before `npm pack`.
import { spawnSync } from "node:child_process";
import { existsSync, realpathSync } from "node:fs";

function npm(args) {
  const { status } = spawnSync(`npm ${args}`, { shell: true, stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

// npm also runs this for each project that links to us, which must leave a working truce-ts as it is.
const { npm_config_local_prefix: project = ".", npm_lifecycle_event: event } = process.env;
const isForAnother = event === "prepare" && realpathSync(project) !== realpathSync(".");

if (existsSync("cli") && !(isForAnother && existsSync("dist/main.js"))) npm("run build");
