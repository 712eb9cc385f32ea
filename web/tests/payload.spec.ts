import { readFileSync } from "node:fs";
import { expect, test } from "@playwright/test";
import { directJumps } from "../build/jumps.ts";
import { mergeSegments } from "../build/segments.ts";
import { jsonChunks } from "../cli/json.ts";
import { lengthen, shorten } from "../engine/idioms.ts";
import { fromText, toText } from "../engine/payload.ts";
import { fromPlanes, toPlanes } from "../engine/planes.ts";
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

// That they change no result is held by the Go tests, which run in wasm with these jumps.
test("the engine's jumps are still those that can be made direct", () => {
  const direct = directJumps(engine());
  expect(WebAssembly.validate(direct)).toBe(true);
  expect(direct.length).toBeLessThan(0.98 * engine().length);
});

test("bytes come back from their idioms, however many values they use", () => {
  const next = random(5);
  for (const [length, values] of [
    [0, 1],
    [1, 1],
    [999, 1],
    [999, 3],
    [5000, 256],
  ]) {
    const bytes = Uint8Array.from({ length }, () => next() * values);
    expect(lengthen(shorten(bytes), length)).toEqual(bytes);
  }
});

test("an answer with doubles is written as JSON would write it, in planes and in chunks", () => {
  const long = Array.from({ length: 25_001 }, (_, i) => (i % 7 === 0 ? Number.NaN : -i / 3));
  const answer = (list) => ({ 'a"': [{ long: list(long), none: list([]) }, [], null, "é"], b: {}, c: [1, 2] });
  const [doubles, json] = [answer((values) => Float64Array.from(values)), JSON.stringify(answer((values) => values))];
  expect(JSON.stringify(fromPlanes(toPlanes(doubles)))).toBe(json);
  expect([...jsonChunks(doubles)].join("")).toBe(`${json}\n`);
});
