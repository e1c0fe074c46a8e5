// What the flags of `truce run` change in the session that it starts with.
import { resolve } from "node:path";
import { readPortFile } from "../driver/load.js";
import { readStateFile } from "../driver/prepare.js";
import { decodeState, StateError } from "../host/state-format.js";
import { stateTag } from "../project/ids.js";
import type { Plugin } from "../project/plugin.js";
import { HERTZ, readNumber } from "../render/request.js";
import { UserError } from "../support/errors.js";
import { RANGES, type Session, type Settings } from "./shared/session.js";

export interface LaunchFlags {
  "input-file"?: string | undefined;
  "sidechain-file"?: string | undefined;
  "input-enabled"?: "on" | "off" | undefined;
  input?: string | undefined;
  output?: string | undefined;
  "midi-input"?: string | undefined;
  "midi-channel"?: string | undefined;
  "sample-rate"?: string | undefined;
  buffer?: string | undefined;
  "bus-layout"?: string | undefined;
  bpm?: string | undefined;
  state?: string | undefined;
}

const NUMBERS = {
  "sample-rate": "sampleRate",
  buffer: "bufferFrames",
  "bus-layout": "layout",
  "midi-channel": "midiChannel",
  bpm: "bpm",
} as const;
const EXAMPLES = { "sample-rate": "48000", buffer: "256", "bus-layout": "1", "midi-channel": "1", bpm: "120" };

function readSetting(flag: keyof typeof NUMBERS, text: string): number {
  const [low, high] = RANGES[NUMBERS[flag]];
  if (flag === "midi-channel" && /^(omni|all)$/i.test(text)) return 0;
  const value = readNumber(`--${flag}`, text, flag === "sample-rate" ? HERTZ : { "": 1 }, EXAMPLES[flag]);
  const isWhole = flag !== "bpm";
  if (value >= low && value <= high && (!isWhole || Number.isInteger(value))) return value;
  throw new UserError(`--${flag} is "${text}". Give a ${isWhole ? "whole " : ""}number from ${low} to ${high}.`);
}

function soundPath(flag: string, given: string): string {
  const content = readPortFile(given);
  if ("problem" in content) throw new UserError(`--${flag} cannot use ${given}: ${content.problem}.`);
  return resolve(given);
}

function readState(path: string, plugin: Plugin): string {
  const { bytes, label } = readStateFile(path);
  try {
    decodeState(stateTag(plugin.id), bytes);
  } catch (error) {
    throw error instanceof StateError ? new UserError(`${label} ${error.message}.`) : error;
  }
  return Buffer.from(bytes).toString("base64");
}

export function applyFlags(session: Session, flags: LaunchFlags, plugin: Plugin): Session {
  const settings: Settings = { ...session.settings };
  for (const flag of Object.keys(NUMBERS) as (keyof typeof NUMBERS)[]) {
    const text = flags[flag];
    if (text !== undefined) settings[NUMBERS[flag]] = readSetting(flag, text);
  }
  settings.inputDevice = flags.input ?? settings.inputDevice;
  settings.outputDevice = flags.output ?? settings.outputDevice;
  settings.midiDevice = flags["midi-input"] ?? settings.midiDevice;
  settings.usesMidi ||= flags["midi-input"] !== undefined;

  if (flags["input-enabled"] === "on") settings.source = "microphone";
  if (flags["input-enabled"] === "off" && settings.source === "microphone") settings.source = "off";
  if (flags["input-file"] !== undefined) {
    settings.source = "file";
    settings.soundFile = soundPath("input-file", flags["input-file"]);
  }
  if (flags["sidechain-file"] !== undefined) {
    settings.sidechain = "file";
    settings.sidechainFile = soundPath("sidechain-file", flags["sidechain-file"]);
  }
  if (flags.state === undefined) return { ...session, settings };
  return { ...session, settings: { ...settings, preset: "" }, state: readState(flags.state, plugin) };
}
