import { UserError } from "../support/errors.js";
import { TruceCommand } from "./shared/base.js";
import { SUMMARIES } from "./shared/overview.js";

export default class Run extends TruceCommand {
  static override summary = SUMMARIES.run;

  async run(): Promise<never> {
    throw new UserError("truce run is not supported yet.");
  }
}
