import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, test } from "@playwright/test";
import { Reader, readSections, section, writeNumber, writeSections } from "../build/wasm/binary.ts";
import { instruction, op } from "../build/wasm/instructions.ts";
import { withoutLines } from "../build/wasm/lines.ts";
import { shortenIdioms } from "../build/wasm/peephole.ts";
import { jsonChunks } from "../cli/json.ts";
import { root } from "./fixture.ts";

const linked = () => readFileSync(`${root}.cache/varlab.wasm`);
const engine = () => readFileSync(`${root}dist/varlab.wasm`);

async function memoryOf(module) {
  const imports = { gojs: new Proxy({}, { get: () => () => {} }) };
  return Buffer.from((await WebAssembly.instantiate(module, imports)).instance.exports.mem.buffer);
}

test("the engine's initial memory is the linker's, but for the files and lines of its source", async () => {
  test.skip(process.env.VARLAB_PLAIN_WASM === "1", "the rewriter is turned off");
  const [before, after] = [await memoryOf(linked()), await memoryOf(engine())];
  expect(after.equals(withoutLines(before))).toBe(true);
  expect(after.every((byte, i) => byte === before[i] || byte === 0)).toBe(true);
  expect([before, after].map((memory) => memory.includes("wasm/bridge.go"))).toEqual([true, false]);
});

test("the build's check refuses a rewritten engine that gives another figure, or that does not run", async () => {
  const { checkRewritten } = await import(pathToFileURL(`${root}.cache/recorder.mjs`).href);
  const constant = (value) => Buffer.from([op.f64Const, ...new Uint8Array(Float64Array.of(value).buffer)]);
  const [right, wrong, altered] = [constant(Math.SQRT2), constant(Math.SQRT2 + 1e-12), engine()];
  for (let at = altered.indexOf(right); at >= 0; at = altered.indexOf(right, at)) wrong.copy(altered, at);
  await expect(checkRewritten(linked(), altered)).rejects.toThrow(/not give the same Report.*Rewritten: [^\n]*\d{6}/s);
  await expect(checkRewritten(linked(), engine().subarray(0, 999))).rejects.toThrow("VARLAB_PLAIN_WASM=1");
});

test("the engine's idioms are still those that can be shortened", () => {
  test.skip(process.env.VARLAB_PLAIN_WASM === "1", "the rewriter is turned off");
  const codeBytes = (module) => readSections(module).find(({ id }) => id === section.code).contents.length;
  expect(codeBytes(engine())).toBeLessThan(0.8 * codeBytes(linked()));
});

test("numbers come back from LEB128", () => {
  for (const value of [0, 63, 64, 127, 128, 2 ** 31, 2 ** 48 - 1, -1, -64, -65, -(2 ** 31), -(2 ** 48)]) {
    for (const signed of value < 0 ? [true] : [true, false]) {
      expect(new Reader(Uint8Array.from(writeNumber([], value, signed))).number(signed)).toBe(value);
    }
  }
  expect(writeNumber([], -123456, true)).toEqual([0xc0, 0xbb, 0x78]);
});

test("each comparison of integers is negated by the opposite that the rewriting gives it", () => {
  const run = (constant, a, b, code) => {
    const body = [0, constant, a & 127, constant, b & 127, ...code, op.end];
    const sections = [
      { id: 1, contents: [1, 0x60, 0, 1, 0x7f] },
      { id: 3, contents: [1, 0] },
      { id: 7, contents: [1, 1, 0x66, 0, 0] },
      { id: section.code, contents: [1, body.length, ...body] },
    ].map(({ id, contents }) => ({ id, contents: Uint8Array.from(contents) }));
    return new WebAssembly.Instance(new WebAssembly.Module(writeSections(sections))).exports.f();
  };
  for (const [constant, equal] of [
    [op.i32Const, 0x46],
    [op.i64Const, 0x51],
  ]) {
    for (let code = equal; code < equal + 10; code++) {
      const shortened = shortenIdioms([instruction(code), instruction(op.i32Eqz)]).map((each) => each.op);
      expect(shortened).toHaveLength(1);
      for (const a of [-1, 1, 2]) expect(run(constant, a, 1, shortened)).toBe(1 - run(constant, a, 1, [code]));
    }
  }
});

test("an answer with doubles is written in chunks as JSON would write it", () => {
  const long = Array.from({ length: 25_001 }, (_, i) => (i % 7 === 0 ? Number.NaN : -i / 3));
  const answer = (list) => ({ 'a"': [{ long: list(long), none: list([]) }, [], null, "é"], b: {}, c: [1, 2] });
  const [doubles, json] = [answer((values) => Float64Array.from(values)), JSON.stringify(answer((values) => values))];
  expect([...jsonChunks(doubles)].join("")).toBe(`${json}\n`);
});
