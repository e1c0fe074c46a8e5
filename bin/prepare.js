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

function build() {
  // For a global install from git, npm leaves out our own dependencies, and unless told not to, it links to a clone
  // that it then deletes.
  if (process.env.npm_config_global === "true" && !existsSync("node_modules/typescript")) {
    if (process.env.npm_config_install_links !== "true") {
      // pnpm passes its --global on to the npm that prepares our clone, which would then install that clone.
      console.error(`To install truce-ts globally from git:
  with npm, add --install-links
  with pnpm, run npm pack <url>, and add the tarball that it writes
In a checkout, run npm ci first.`);
      process.exit(1);
    }
    npm("ci --global=false --prefix . --include=dev --omit=optional --ignore-scripts");
  }
  npm("run build");
}

if (existsSync("cli") && !(isForAnother && existsSync("dist/main.js"))) build();
