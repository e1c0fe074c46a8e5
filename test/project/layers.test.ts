import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { packagePath } from "../../cli/support/package-root.js";

const root = packagePath("cli");
const files = readdirSync(root, { recursive: true }).filter((name) => name.endsWith(".ts"));

function importsOf(file) {
  const { importedFiles } = ts.preProcessFile(readFileSync(join(root, file), "utf8"));
  const local = importedFiles.map(({ fileName }) => fileName).filter((name) => name.startsWith("."));
  return local.map((name) => join(dirname(file), name.replace(/\.js$/, ".ts")));
}

function findCycle(edges) {
  const done = new Set();
  function visit(node, path) {
    if (path.includes(node)) return [...path.slice(path.indexOf(node)), node].join(" > ");
    if (done.has(node)) return undefined;
    done.add(node);
    for (const [from, to] of edges) {
      const cycle = from === node && visit(to, [...path, node]);
      if (cycle) return cycle;
    }
  }
  return edges.map(([from]) => visit(from, [])).find(Boolean);
}

test("finds a cycle", () => {
  expect(findCycle(["ab", "bc", "cb"].map((edge) => [...edge]))).toBe("b > c > b");
});

test("the folders of cli/ have no import cycle, types included", () => {
  const folder = (file) => file.split(sep)[0];
  const edges = files.flatMap((file) => importsOf(file).map((target) => [folder(file), folder(target)]));
  expect(edges.length).toBeGreaterThan(100);
  expect(findCycle(edges.filter(([from, to]) => from !== to))).toBeUndefined();
});
