import { UserError } from "../support/errors.js";
import { TruceCommand } from "./shared/base.js";
import { SUMMARIES } from "./shared/overview.js";

export default class Measure extends TruceCommand {
  static override summary = SUMMARIES.measure;

  async run(): Promise<never> {
    throw new UserError("truce measure is not supported yet.");
  }
}
