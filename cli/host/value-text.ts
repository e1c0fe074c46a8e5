import { PluginInstance } from "../compiler/run/instance.js";
import type { PluginProgram } from "./program.js";

/** A parameter's text comes from the plugin's own code, run in an instance that never plays. */
export class ValueText {
  private started: PluginInstance | undefined;

  constructor(private readonly program: PluginProgram) {}

  format(index: number, value: number): string {
    return this.ask((speaker) => {
      speaker.exports.formatParam(index, value);
      return speaker.replyText();
    });
  }

  /** NaN when the text is no value. The result may be outside the parameter's range. */
  parse(index: number, text: string): number {
    return this.ask((speaker) => {
      speaker.sendText(text);
      return speaker.exports.parseParam(index);
    });
  }

  private ask<Answer>(question: (speaker: PluginInstance) => Answer): Answer {
    const speaker = this.started ?? new PluginInstance(this.program.module, { assets: this.program.assets });
    if (!this.started) speaker.exports.start();
    // An instance that traps is not asked again.
    this.started = undefined;
    const answer = question(speaker);
    speaker.exports.collect();
    this.started = speaker;
    return answer;
  }
}
