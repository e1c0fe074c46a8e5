import { CLAP } from "./clap.js";
import type { Format } from "./format.js";
import { LV2 } from "./lv2.js";
import { STANDALONE } from "./standalone.js";
import { VST3 } from "./vst3.js";
import { WCLAP } from "./wclap.js";

/** Each gets a flag of its own id on every command that takes formats. */
export const FORMATS: Format[] = [CLAP, VST3, LV2, WCLAP, STANDALONE];

/** For a project with no formats in [build]. */
export const USUAL_FORMATS: Format[] = [CLAP, VST3];

/** Flags of Rust truce that we know but cannot serve. */
export const UNSUPPORTED_FORMATS = {
  vst2: "VST2",
  au2: "AU v2",
  au3: "AU v3",
  auval: "AU v2",
  auval3: "AU v3",
  aax: "AAX",
  ios: "iOS",
};
