// Draws the examples' editors into docs/images/. With --check it compares them instead, and fails if one is stale.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const root = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

/** The values to set, and how many seconds to play. */
const POSES = {
  amp: { set: "channel=Lead lead_bass=7 lead_middle=3.5 lead_treble=6.5 clean_gain=9 master=-9" },
  arpeggiator: { set: "pattern=2 octaves=2 gate=70 latch=on", seconds: 2.2 },
  compressor: { set: "threshold=-24 knee=12 makeup=6 release=90", seconds: 4.15 },
  delay: { set: "feedback=70 ping_pong=85 mix=45" },
  eq: {
    set: "low_cut=on low_cut_freq=32 low_gain=5 low_mid_gain=-7 low_mid_q=2 mid_gain=3 high_mid_gain=-4.5 high_mid_q=4 high_gain=6",
    seconds: 0.1,
  },
  gain: { set: "gain=-6" },
  synth: { set: "resonance=3 attack=40 sustain=55 release=900", seconds: 0.5 },
};

const flags = process.argv.slice(2).filter((argument) => argument.startsWith("--"));
const named = process.argv.slice(2).filter((argument) => !argument.startsWith("--"));
for (const name of named.length > 0 ? named : Object.keys(POSES)) {
  const { set, seconds = 0 } = POSES[name];
  const pose = [...set.split(" ").flatMap((pair) => ["--set", pair]), "--duration", `${seconds}`];
  const command = [root("bin/truce.js"), "screenshot", "--out", root(`docs/images/${name}.png`), ...pose, ...flags];
  const { status } = spawnSync(process.execPath, command, { cwd: root(`examples/${name}`), stdio: "inherit" });
  if (status !== 0) process.exitCode = 1;
}
