import { readFileSync } from "node:fs";
import { beforeAll } from "vitest";
import { type Bundle, pluginProject } from "../support/index.js";

export const project = pluginProject(readFileSync(new URL("plugins/probe.ts", import.meta.url), "utf8"), {
  name: "Prøbe 高",
});

export const built = {} as Bundle;

beforeAll(async () => {
  Object.assign(built, (await project.build("--wclap"))[0]);
});
