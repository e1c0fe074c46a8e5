import { UserError } from "../support/errors.js";
import { TruceCommand } from "./shared/base.js";
import { SUMMARIES } from "./shared/overview.js";

export default class Dev extends TruceCommand {
  static override summary = SUMMARIES.dev;

  async run(): Promise<never> {
    throw new UserError("truce dev is not supported yet.");
  }
}
