import { UserError } from "../support/errors.js";
import { TruceCommand } from "./shared/base.js";
import { SUMMARIES } from "./shared/overview.js";

export default class Screenshot extends TruceCommand {
  static override summary = SUMMARIES.screenshot;

  async run(): Promise<never> {
    throw new UserError("truce screenshot is not supported yet.");
  }
}
