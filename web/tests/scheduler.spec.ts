import { expect, test } from "@playwright/test";
import { checkFileSize, Engine, InputError } from "../engine/scheduler/engine.ts";
import { parseAnswer, unpackAnswer } from "../engine/workers/answer.ts";
import { FakeHost } from "./fake-host.ts";

const step = (spec, inputs = [], more = {}) => ({ key: spec, spec, inputs, cost: 1, ...more });
const answer = (...inputs) => step("answer", inputs, { key: "" });
const early = (...inputs) => step("early", inputs, { key: "", partial: true });

function setUp(options = {}, machine = {}) {
  const host = Object.assign(new FakeHost(), machine);
  const engine = new Engine(host, options);
  const ask = (steps, { files = [], warning = undefined, memory = undefined, ...rest } = {}) =>
    engine.ask(files, {}, { view: "test", steps, warning, memory }, rest);
  return { host, engine, ask };
}

test("blocks feed their own block, and are joined in order for the rest", async () => {
  const { ask } = setUp({ workers: 3 });
  const steps = [step("a"), step("b", ["a"], { blocks: 2 }), step("c", ["b"], { blocks: 2 }), answer("c", "a")];
  expect(await ask(steps)).toBe("answer(c0(b0(a()))c1(b1(a())),a())");
});

test("only what the answer needs and the cache lacks is run, earlier steps first", async () => {
  const { host, ask } = setUp({ workers: 1 });
  const shared = [step("unused"), step("fit", [], { blocks: 2 }), step("shape", ["fit"]), step("slow")];
  await ask([...shared, answer("slow", "shape")]);
  expect(host.ran).toEqual(["fit0", "fit1", "shape", "slow", "answer"]);
  host.calls = [];
  await ask([...shared, step("risk", ["shape"]), answer("risk")]);
  expect(host.ran).toEqual(["risk", "answer"]);
});

test("the cache drops what was used longest ago, yet holds all that a large question needs", async () => {
  const { host, ask } = setUp({ workers: 1, cacheBytes: 1200 });
  for (const name of ["a", "b", "c", "a", "d", "a", "b"]) await ask([step(name), answer(name)]);
  expect(host.ran.filter((name) => name !== "answer")).toEqual(["a", "b", "c", "d", "b"]);
  expect(await ask([step("e", [], { blocks: 9 }), answer("e")])).toBe("answer(e0()e1()e2()e3()e4()e5()e6()e7()e8())");
  host.calls = [];
  await ask([step("e", [], { blocks: 9 }), step("f", ["e"]), answer("f")]);
  expect(host.ran).toEqual(["f", "answer"]);
});

test("an uncached question reads the cache, and pushes nothing out of it", async () => {
  const { host, ask } = setUp({ workers: 1, cacheBytes: 1200 });
  await ask([step("fit"), answer("fit")]);
  for (const name of ["a", "b", "c", "d", "a"])
    await ask([step("fit"), step(name, ["fit"]), answer(name)], { uncached: true });
  await ask([step("fit"), answer("fit")]);
  expect(host.ran.filter((name) => name !== "answer")).toEqual(["fit", "a", "b", "c", "d", "a"]);
});

test("concurrent questions share the steps in flight", async () => {
  const { host, ask } = setUp({ workers: 3 });
  const steps = [step("fit", [], { blocks: 4 }), answer("fit")];
  const [first, second] = await Promise.all([ask(steps), ask(steps)]);
  expect(second).toBe(first);
  expect(host.ran.sort()).toEqual(["answer", "answer", "fit0", "fit1", "fit2", "fit3"]);
});

test("a cheap question overtakes a long one", async () => {
  const { host, ask } = setUp({ workers: 1 });
  let cheap: Promise<number>;
  const onProgress = (fraction) => {
    if (fraction >= 0.5) cheap ??= ask([step("quick"), answer("quick")]).then(() => host.ran.length);
  };
  await ask([step("long", [], { blocks: 2000, cost: 2000 }), answer("long")], { onProgress });
  expect(await cheap).toBeLessThan(1900);
});

test("a plan of 20,000 chained calls runs each once", async () => {
  const { host, ask } = setUp();
  host.compute = (
    (real) => (call, thread) =>
      real({ ...call, inputs: [] }, thread)
  )(host.compute);
  const chain = Array.from({ length: 20_000 }, (_, i) => step(`s${i}`, i ? [`s${i - 1}`] : []));
  await ask([...chain, answer("s19999")]);
  expect(host.ran).toHaveLength(20_001);
});

test("a worker is sent the dataset only when it holds another", async () => {
  const { host, ask } = setUp({ workers: 1 });
  const on = (data, key) => ask([step(data), step("uses-data", [], { key, data, blocks: 2 }), answer(key)]);
  await on("x", "1");
  await on("x", "2");
  expect(await on("y", "3")).toBe("answer(uses-data0(y())uses-data1(y()))");
  expect(host.calls.filter((call) => call.data)).toHaveLength(2);
});

test("a file is read again only when it is another", async () => {
  const { host, ask } = setUp();
  const read = (file) => ask([step("read", ["FILE"], { key: "read FILE" }), answer("read FILE")], { files: [file] });
  const file = { name: "a", data: "one" };
  expect([await read(file), await read(file)]).toEqual(["answer(read(one))", "answer(read(one))"]);
  file.data = "two";
  expect(await read(file)).toBe("answer(read(two))");
  expect(host.ran.filter((name) => name === "read")).toHaveLength(2);
});

test("an early answer comes only when it is wanted and much remains", async () => {
  const plan = (cost) => [
    step("quick"),
    early("quick"),
    step("slow", [], { cost, blocks: 4 }),
    answer("quick", "slow"),
  ];
  const partials = [];
  const onPartial = (partial) => partials.push(partial);
  await setUp({ workers: 1 }).ask(plan(10), { onPartial });
  expect(partials).toEqual([]);
  await setUp({ workers: 1 }).ask(plan(5000), { onPartial });
  expect(partials).toEqual(["early(quick())"]);
  const { host, ask } = setUp();
  await ask(plan(5000));
  expect(host.ran).not.toContain("early");
});

test("progress rises by cost to 1", async () => {
  const seen = [];
  const steps = [step("a", [], { cost: 399, blocks: 4 }), answer("a")];
  await setUp().ask(steps, { onProgress: (fraction) => seen.push(fraction) });
  expect(seen).toEqual([0.24, 0.49, 0.74, 0.99, 1]);
});

test("a long job waits for consent, which a cached one does not need", async () => {
  const { host, ask } = setUp();
  const steps = [step("slow", [], { cost: 90_000 }), answer("slow")];
  const asked = [];
  const replying = (reply) => ({ warning: { message: "Long." }, confirm: async (w) => asked.push(w.message) && reply });
  await expect(ask(steps, replying(false))).rejects.toMatchObject({ name: "AbortError" });
  expect(host.ran).toEqual([]);
  await ask(steps, replying(true));
  await ask(steps, replying(false));
  expect(asked).toEqual(["Long.", "Long."]);
});

test("much memory is asked about once, and more than the machine has is refused", async () => {
  const { host, ask } = setUp({ workers: 2 }, { memory: 4e9 });
  const asked = [];
  const taking = (fixed, reply = true) =>
    ask([step("a"), answer("a")], {
      memory: { fixed, perWorker: 1e8 },
      confirm: async ({ message }) => asked.push(/[\d.]+ GB/.exec(message)[0]) && reply,
    });
  await expect(taking(1e9, false)).rejects.toMatchObject({ name: "AbortError" });
  await expect(taking(4e9)).rejects.toMatchObject({ code: "memory", message: expect.stringContaining("4.5 GB") });
  expect(host.ran).toEqual([]);
  for (const fixed of [4e8, 1e9, 1.2e9, 2e9]) await taking(fixed);
  expect(asked).toEqual(["1.5 GB", "1.5 GB", "2.5 GB"]);
});

test("transient results serve all their readers, in every question, and are then forgotten", async () => {
  const { host, ask } = setUp();
  const shape = step("shape", [], { blocks: 2, transient: true });
  const reading = (...names) => ask([shape, ...names.map((name) => step(name, ["shape"])), answer(...names)]);
  expect(await Promise.all([reading("a", "b"), reading("c")])).toEqual([
    "answer(a(shape0()shape1()),b(shape0()shape1()))",
    "answer(c(shape0()shape1()))",
  ]);
  host.calls = [];
  await reading("a");
  expect(host.ran).toEqual(["answer"]);
  await reading("d");
  expect(host.ran).toEqual(["answer", "shape0", "shape1", "d", "answer"]);
});

test("large steps keep to one worker, while the others use all", async () => {
  const { host, ask } = setUp({ workers: 3 });
  await ask([
    step("large", [], { blocks: 5, large: true }),
    step("small", [], { blocks: 9 }),
    answer("large", "small"),
  ]);
  const workersOf = (name) => new Set(host.calls.filter(({ spec }) => spec === name).map(({ thread }) => thread)).size;
  expect(workersOf("large")).toBe(1);
  expect(workersOf("small")).toBeGreaterThan(1);
});

test("a question that is asked ahead gives way to others, and leaves a long job alone", async () => {
  const { host, ask } = setUp({ workers: 1 });
  const steps = (name, cost = 1) => [step(name, [], { blocks: 2, cost }), answer(name)];
  await Promise.all([ask(steps("ahead"), { ahead: true }), ask(steps("now"))]);
  expect(host.ran).toEqual(["now0", "now1", "answer", "ahead0", "ahead1", "answer"]);
  await expect(ask(steps("long", 10_000), { ahead: true })).rejects.toMatchObject({ name: "AbortError" });
  expect(host.ran).not.toContain("long0");
});

test("a sparing question leaves a worker idle, unless there is only one", async () => {
  for (const [workers, taken] of [
    [1, 1],
    [2, 1],
    [4, 3],
  ]) {
    const { host, ask } = setUp({ workers });
    await ask([step("warm", [], { blocks: 8 }), answer("warm")]);
    host.hold.add("guess");
    const guess = ask([step("guess", [], { blocks: 8 }), answer("guess")], { sparing: true });
    await expect.poll(() => host.held.length).toBe(taken);
    if (workers > 1) expect(await ask([answer()])).toBe("answer()");
    expect(host.held).toHaveLength(taken);
    host.release();
    await guess;
  }
});

test("cancelling rejects at once, and the stuck worker is replaced", async () => {
  const { host, ask } = setUp({ workers: 1 });
  host.hold.add("stuck");
  const controller = new AbortController();
  const cancelled = ask([step("stuck"), answer("stuck")], { signal: controller.signal });
  await expect.poll(() => host.ran).toEqual(["stuck"]);
  controller.abort();
  await expect(cancelled).rejects.toMatchObject({ name: "AbortError" });
  expect(host.threads[0].terminated).toBe(false);
  expect(await ask([answer()])).toBe("answer()");
  expect(host.threads.map((thread) => thread.terminated)).toEqual([true, false]);
});

test("a cancelled call that another question needs is left to finish", async () => {
  const { host, ask } = setUp();
  host.hold.add("fit");
  const steps = [step("fit"), answer("fit")];
  const controller = new AbortController();
  const cancelled = ask(steps, { signal: controller.signal });
  await expect.poll(() => host.ran).toEqual(["fit"]);
  const kept = ask(steps);
  controller.abort();
  await expect(cancelled).rejects.toThrow();
  await new Promise((resume) => setTimeout(resume, 300));
  host.release();
  expect(await kept).toBe("answer(fit())");
  expect(host.ran).toEqual(["fit", "answer"]);
});

test("a dead worker is replaced, gets the dataset again, and the user is told", async () => {
  const { host, ask } = setUp({ workers: 1 });
  host.deaths.set("uses-data", 1);
  const notices = [];
  const steps = [step("x"), step("uses-data", [], { data: "x" }), answer("uses-data")];
  expect(await ask(steps, { onNotice: (text) => notices.push(text) })).toBe("answer(uses-data(x()))");
  expect(notices).toEqual([expect.stringMatching(/out of memory.*replaced/)]);
});

test("a call that kills two workers fails its question alone", async () => {
  const { host, ask } = setUp();
  host.deaths.set("fit", 2);
  await expect(ask([step("fit"), answer("fit")])).rejects.toThrow(/stopped twice \(out of memory\)/);
  expect(await ask([answer()])).toBe("answer()");
});

test("the pool makes do with the workers it can get, and says so if there are none", async () => {
  const steps = [step("a", [], { blocks: 3 }), answer("a")];
  const some = setUp({ workers: 3 });
  some.host.capacity = 1;
  expect(await some.ask(steps)).toBe("answer(a0()a1()a2())");
  const none = setUp();
  none.host.capacity = 0;
  await expect(none.ask(steps)).rejects.toThrow(/could not start: no room/);
});

test("a warm-up starts the further workers once the first is up", async () => {
  const { host, engine, ask } = setUp({ workers: 4 });
  engine.warmUp(3);
  expect(host.threads).toHaveLength(1);
  await ask([answer()]);
  expect(host.threads).toHaveLength(3);
  engine.warmUp();
  expect(host.threads).toHaveLength(4);
});

test("idle workers let Node exit, and a bloated one is let go", async () => {
  const { host, ask } = setUp({ workers: 1 });
  await ask([answer()]);
  expect(host.threads).toMatchObject([{ alive: false, terminated: false }]);
  host.compute = (
    (real) => (call, thread) =>
      real(call.spec === "huge" ? { ...call, spec: "answer" } : call, thread)
  )(host.compute);
  await ask([step("huge", [], { key: "" })]);
  expect(host.threads[0].terminated).toBe(true);
});

test("mistakes in the input are InputErrors that name the setting", async () => {
  const { engine, ask } = setUp();
  const error = await ask([step("bad"), answer("bad")]).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error).toMatchObject({ code: "bad", message: "Bad.", setting: "window" });
  const settings = { models: [{ model: "ewma/t", nu: Number.NaN }] };
  await expect(engine.ask([], settings, { view: "report" })).rejects.toMatchObject({ setting: "models.0.nu" });
  await expect(engine.ask([{ name: "a" }], {}, { view: "report" })).rejects.toMatchObject({ code: "files" });
  expect(() => checkFileSize("big.csv", 200_000_001)).toThrow(/big.csv is 201 MB/);
  expect(() => setUp({ workers: 0 })).toThrow(/workers/);
});

test("packed columns become plain arrays, with null for what is not finite", async () => {
  const columns = [[], [1.5, Number.NaN, -1 / 0, 1e-300]].map(
    (values) => new Uint8Array(new Float64Array(values).buffer),
  );
  const json = JSON.stringify({ a: [{ $f64: "1" }], empty: { $f64: "0" }, weights: { $f64: 0.5 } });
  const unpacked = await unpackAnswer(structuredClone(parseAnswer(json, columns)));
  expect(JSON.stringify(unpacked)).toBe('{"a":[[1.5,null,null,1e-300]],"empty":[],"weights":{"$f64":0.5}}');
});
