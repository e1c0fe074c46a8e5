import { UserError } from "../support/errors.js";
import { TruceCommand } from "./shared/base.js";
import { SUMMARIES } from "./shared/overview.js";

export default class Preset extends TruceCommand {
  static override summary = SUMMARIES.preset;

  async run(): Promise<never> {
    throw new UserError("truce preset is not supported yet.");
  }
}
