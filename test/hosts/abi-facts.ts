// Compares two sets of C declarations: the same expressions are compiled and printed once with each.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { expect } from "vitest";
import { Scratch, testToolchain } from "../support/index.js";

/** A C expression in our terms, and the same in the other set's. */
export type Fact = [ours: string, theirs: string];

export function headersIn(folder: string): string[] {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" });
  return names.filter((name) => /(?<!align_\w+)\.h$/.test(name)).map((name) => join(folder, name));
}

export function textOf(headers: string[]): string {
  return headers.map((path) => readFileSync(path, "utf8").replace(/\/\/.*/g, "")).join("\n");
}

/** The members of each struct that has no struct inside it, by the name of its type. */
export function structsIn(text: string): Map<string, string[]> {
  const structs = new Map<string, string[]>();
  for (const [, tag, body = "", names] of text.matchAll(/^(?:typedef struct|struct (\w+)) \{([^{}]*)\}([\w, ]*);/gm)) {
    const members = body.split(";").flatMap((declaration) => {
      const call = /\(\*(\w+)\)/.exec(declaration)?.[1];
      return call ?? declaration.split(",").flatMap((part) => /(\w+)(\[\w+\])?\s*$/.exec(part)?.[1] ?? []);
    });
    for (const name of tag ? [`${tag}_t`] : (names?.match(/\w+/g) ?? [])) structs.set(name, members);
  }
  return structs;
}

export function layoutFacts(
  ours: string,
  theirs: string,
  members: string[],
  renamed: Record<string, string> = {},
): Fact[] {
  const place = (type: string, member: string) => `offsetof(${type}, ${member})`;
  const size = (type: string, member: string) => `sizeof(((${type} *)0)->${member})`;
  const each = (member: string) =>
    [place, size].map((measure): Fact => [measure(ours, member), measure(theirs, renamed[member] ?? member)]);
  return [[`sizeof(${ours})`, `sizeof(${theirs})`], ...members.flatMap(each)];
}

async function evaluate(prelude: string, headers: string[], expressions: string[]): Promise<string[]> {
  const source = [
    ...["stdbool", "stddef", "stdint", "stdio", "string"].map((name) => `#include <${name}.h>`),
    prelude,
    ...headers.map((path) => `#include "${path}"`),
    "int main(void) {",
    ...expressions.map((expression) => `printf("%lld\\n", (long long)(${expression}));`),
    "}",
  ];
  const scratch = new Scratch({ "facts.c": source.join("\n") });
  // DPF's interfaces inherit by naming a struct inside another, which is an extension of Microsoft's.
  const flags = ["-O2", "-w", "-fms-extensions"];
  const { ok, stderr } = await (await testToolchain()).zig(["cc", ...flags, "facts.c", "-o", "facts"], scratch.root);
  expect(ok, stderr).toBe(true);
  return (await execa(scratch.path("facts"))).stdout.split("\n");
}

export async function expectAgreement(facts: Fact[], ours: string[], theirs: string[], prelude = "") {
  const [actual, expected] = await Promise.all(
    [ours, theirs].map(async (headers, side) => {
      const values = await evaluate(
        prelude,
        headers,
        facts.map((fact) => fact[side] ?? ""),
      );
      return facts.map(([expression], i) => `${expression} = ${values[i]}`);
    }),
  );
  expect(actual).toEqual(expected);
}
