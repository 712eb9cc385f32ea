import { spawnSync } from "node:child_process";
import { cpSync, writeFileSync } from "node:fs";
import { expect, frozen, root, test } from "./fixture.ts";

/** What callers write, as opposed to what they are given. */
const written = /^(InputFile|AnalyzeOptions|Portfolio|\w*Settings)$/;

test("a program compiled against the types of version 1 still compiles", () => {
  const names = [...frozen("types-v1.d.mts").matchAll(/^export (?:type|interface) (\w+)/gm)].map(([, name]) => name);
  expect(names).toContain("TestName");
  const check = (name) =>
    written.test(name)
      ? `type ${name} = [Fits<Old.${name}, Now.${name}>, Fits<keyof Old.${name}, keyof Now.${name}>];`
      : `type ${name} = Fits<Now.${name}, Open<Old.${name}>>;`;
  const program = `
    import type * as Old from "./old.mjs";
    import type * as Now from "./now.mjs";
    type Fits<A extends B, B> = [A, B];
    // A list of words may grow, but may lose none that a program compares with.
    type Open<T> = T extends string ? string : T extends object ? { [K in keyof T]: Open<T[K]> } : T;
    type Words = [
      Fits<Old.LevelReport["fault"], Now.LevelReport["fault"]>,
      Fits<Old.Verdict | Old.Zone | Old.Side | Old.TestName, Now.Verdict | Now.Zone | Now.Side | Now.TestName>,
    ];
    type Values = Fits<keyof typeof Old, keyof typeof Now>;
    ${names.map(check).join("\n")}`;
  const path = (name) => test.info().outputPath(name);
  cpSync(`${root}web/tests/frozen/types-v1.d.mts`, path("old.d.mts"));
  cpSync(`${root}dist/varlab.d.mts`, path("now.d.mts"));
  writeFileSync(path("program.mts"), program);
  const flags = ["--ignoreConfig", "--strict", "--noEmit", "--module", "nodenext", "--target", "es2022"];
  const tsc = spawnSync(`${root}node_modules/.bin/tsc`, [...flags, path("program.mts")], { encoding: "utf8" });
  expect([tsc.stdout, tsc.status]).toEqual(["", 0]);
});
