import { readFileSync } from "node:fs";
import { expect, test } from "@playwright/test";
import { mergeSegments } from "../build/segments.ts";
import { fromText, toText } from "../engine/payload.ts";
import { joinModule, splitModule } from "../engine/streams.ts";
import { root } from "./fixture.ts";
import { random } from "./prices.ts";

const engine = () => readFileSync(`${root}.cache/varlab.wasm`);

test("bytes of any length survive as text that is safe in a script", () => {
  const next = random(3);
  for (let length = 0; length < 200; length++) {
    const bytes = Uint8Array.from({ length }, () => next() * 256);
    expect(toText(bytes)).toMatch(/^[!#-;=-[\]-~]*$/);
    expect(fromText(toText(bytes))).toEqual(bytes);
  }
});

test("the engine comes back from its streams unchanged", () => {
  expect(engine().equals(joinModule(splitModule(engine())))).toBe(true);
});

test("merging the data segments leaves the initial memory as it was", async () => {
  const imports = { gojs: new Proxy({}, { get: () => () => {} }) };
  const memoryOf = async (bytes) =>
    Buffer.from((await WebAssembly.instantiate(bytes, imports)).instance.exports.mem.buffer);
  expect((await memoryOf(mergeSegments(engine()))).equals(await memoryOf(engine()))).toBe(true);
});
