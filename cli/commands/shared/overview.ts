/** Every command, in the order that a new user meets them. */
export const SUMMARIES = {
  new: "Create a project with a working plugin.",
  run: "Play a plugin in the browser, and hear each edit as you save it.",
  build: "Build the project's plugins into target/bundles/.",
  render: "Play a WAV or MIDI file through a plugin, into a WAV file.",
  screenshot: "Draw a plugin's editor into a PNG file.",
  measure: "Measure a plugin's CPU cost, latency, tail and response.",
  preset: "List, create, convert and import presets.",
  install: "Build the plugins and copy them to where hosts look.",
  dev: "Install a shell plugin, and reload it in the DAW as you save.",
  uninstall: "Remove this project's installed plugins.",
  validate: "Build the plugins and test them in hosts.",
  package: "Build the plugins and make installers in target/dist/.",
  doctor: "Check the toolchain, the validators and the install folders.",
};

/** What `truce --help` prints. It is apart from oclif, which takes several times as long to load as Node to start. */
export function overview(): string {
  const commands = Object.entries(SUMMARIES).map(([name, summary]) => `  ${name.padEnd(10)} ${summary}`);
  return `Write an audio plugin in TypeScript, ship native CLAP, VST3 and LV2.

USAGE
  $ truce <command> [flags]

COMMANDS
${commands.join("\n")}

See truce <command> --help for flags and examples, truce autocomplete for shell completion, and
truce --version for the version.`;
}
