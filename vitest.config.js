import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const shared = {
  // Most tests run a compiler or two, and the first also builds the target's libc.
  testTimeout: 300_000,
  hookTimeout: 300_000,
  // The examples are projects of their own, with nothing installed in them.
  alias: { "truce-ts/test": fileURLToPath(new URL("cli/driver/index.ts", import.meta.url)) },
};

const unitTests = ["test/**/*.test.ts", "examples/*/test/**/*.test.ts"];

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      { test: { name: "unit", include: unitTests, exclude: ["test/{hosts,long}/**"], ...shared } },
      { test: { name: "hosts", include: ["test/hosts/**/*.test.ts"], ...shared } },
      { test: { name: "long", include: ["test/long/**/*.test.ts"], ...shared } },
    ],
  },
});
