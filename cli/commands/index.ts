import Build from "./build.js";
import Dev from "./dev.js";
import Doctor from "./doctor.js";
import Install from "./install.js";
import Measure from "./measure.js";
import New from "./new.js";
import Package from "./package.js";
import Preset from "./preset.js";
import Render from "./render.js";
import Run from "./run.js";
import Screenshot from "./screenshot.js";
import type { SUMMARIES } from "./shared/overview.js";
import Uninstall from "./uninstall.js";
import Validate from "./validate.js";

/** package.json points oclif here, which is quicker than its search of the folder. */
export const COMMANDS = {
  build: Build,
  run: Run,
  dev: Dev,
  measure: Measure,
  screenshot: Screenshot,
  preset: Preset,
  doctor: Doctor,
  install: Install,
  new: New,
  package: Package,
  render: Render,
  uninstall: Uninstall,
  validate: Validate,
} satisfies Record<keyof typeof SUMMARIES, unknown>;
