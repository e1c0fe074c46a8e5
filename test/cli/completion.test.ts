import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { Scratch } from "../support/index.js";

test.skipIf(process.platform === "win32")("bash completes commands and flags", async () => {
  const scratch = new Scratch();
  expect((await scratch.truce(["autocomplete", "bash"])).output).toContain("truce autocomplete script bash");
  const setup = (await scratch.truce(["autocomplete", "script", "bash"])).stdout;
  const complete = (...words) => {
    const script = `${setup}
      COMP_WORDS=(truce "$@"); COMP_CWORD=$#
      $(complete -p truce | sed 's/.*-F \\([^ ]*\\).*/\\1/')
      echo "\${COMPREPLY[@]}"`;
    return execFileSync("bash", ["-c", script, "-", ...words], { encoding: "utf8" }).trim();
  };
  expect(complete("val")).toBe("validate");
  expect(complete("build", "--targ")).toBe("--target-cpu --target");
});
