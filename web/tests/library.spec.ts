import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { atRest } from "./calculator.ts";
import { expect, library, root } from "./fixture.ts";
import { prices, random } from "./prices.ts";
import { test } from "./site.ts";

const file = { name: "fund.csv", data: prices({ days: 1500, names: ["A", "B"] }) };
const quick = { window: 250, models: ["constant/empirical", "garch/normal"] };
const slow = { window: 250, models: [{ model: "constant/montecarlo", paths: 1_000_000 }] };

function varlab(args, input = file.data) {
  return spawnSync(process.execPath, [`${root}dist/cli.mjs`, ...args], { input, encoding: "utf8", maxBuffer: 1e9 });
}

/** Seeded settings, with enough days for several blocks and enough work for the steps to be split. */
function randomCase(seed) {
  const next = random(seed * 2654435761);
  const pick = (...values) => values[Math.floor(next() * values.length)];
  const shock = () =>
    pick("normal", "t", "skewt", "cornish-fisher", "empirical", "age", "bootstrap", "gpd", "montecarlo");
  const model = (...rows) => ({
    model: `${pick(...rows)}/${shock()}`,
    paths: 500,
    diversified: pick(true, true, false),
  });
  const settings = {
    window: pick(200, 333),
    refit: pick(1, 1, 3),
    horizon: pick(1, 1, 5),
    scaling: pick("sqrt", "simulate"),
    side: pick("loss", "both"),
    returns: pick("simple", "log"),
    portfolio: pick({}, { shares: { A: 3, B: -1 } }, { value: 1000, rebalance: "never" }),
    seed,
    models: [model("constant", "ewma"), model("garch", "gjr", "egarch", "aparch"), model("ccc", "dcc", "sumdiff")],
  };
  return { files: [{ name: "fund.csv", data: prices({ days: pick(900, 1100), names: ["A", "B"], seed }) }], settings };
}

test("the Report is the same, byte for byte, for 1, 2 and 3 workers and from its own settings", async () => {
  const { analyze } = await library();
  for (let seed = 1; seed <= 6; seed++) {
    const { files, settings } = randomCase(seed);
    // Another number of workers is another engine, with nothing in its cache.
    const report = await analyze(files, settings, { workers: 1 });
    const others = [
      await analyze(files, settings, { workers: 3 }),
      await analyze(files, report.settings, { workers: 2 }),
    ];
    for (const other of others)
      expect(JSON.stringify(other) === JSON.stringify(report), JSON.stringify(settings)).toBe(true);
    expect(report.models[2].levels[0].var.length).toBeGreaterThan(100);
  }
});

test("a buffer that the caller reuses is read as it was at each call", async () => {
  const { analyze } = await library();
  const [first, second] = [1, 2].map((seed) => prices({ seed }).padEnd(20_000, "\n"));
  const reused = { name: "a.csv", data: Buffer.from(first) };
  const before = analyze([reused], quick);
  reused.data.write(second);
  const after = analyze([reused], quick);
  expect((await before).loss).toEqual((await analyze([{ name: "a.csv", data: first }], quick)).loss);
  expect((await after).loss).toEqual((await analyze([{ name: "a.csv", data: second }], quick)).loss);
});

test("a long run can be cancelled, and the next one works", async () => {
  const { analyze, InputError } = await library();
  await expect(analyze([file], slow, { signal: AbortSignal.timeout(1500) })).rejects.toMatchObject({
    name: "AbortError",
  });
  expect((await analyze([file], quick)).models).toHaveLength(2);
  await expect(analyze([file], { window: -1 })).rejects.toBeInstanceOf(InputError);
});

test("in a browser, a worker that runs out of memory is replaced and the Report is unharmed", async ({
  host,
  site,
}) => {
  await host.goto(site.page(""));
  await host.evaluate(
    async ([url, files]) => {
      Object.assign(window, { notices: [], varlab: await import(url) });
      await window.varlab.analyze(files, { models: ["constant/normal"] }, { workers: 1 });
    },
    [`${site.dist}varlab.mjs`, [file]],
  );
  await host.workers()[0].evaluate(() => {
    self.varlabCall = () => new ArrayBuffer(2 ** 52);
  });
  const json = await host.evaluate(
    async ([files, settings]) => {
      const onNotice = (text) => window.notices.push(text);
      return JSON.stringify(await window.varlab.analyze(files, settings, { workers: 1, onNotice }));
    },
    [[file], quick],
  );
  expect(json === JSON.stringify(await (await library()).analyze([file], quick))).toBe(true);
  expect(await host.evaluate("notices")).toEqual([expect.stringMatching(/array buffer.*replaced/i)]);
});

test("the page tells the user of a dead worker, and keeps their data and settings", async ({ lab }) => {
  await atRest(lab);
  await lab.workers()[0].evaluate(() => {
    self.varlabCall = () => new ArrayBuffer(2 ** 52);
  });
  await lab.getByRole("textbox", { name: "Confidence level" }).fill("97.5");
  await lab.keyboard.press("Enter");
  await expect(lab.getByText(/A worker stopped.*replaced/)).toBeVisible();
  await expect(lab.getByRole("combobox", { name: "Data" })).toHaveValue("sp500");
  await expect(lab.locator("varlab-app")).toHaveAttribute("data-state", "ready");
});

test("the command prints the whole Report through a pipe, and the other formats", async () => {
  const info = test.info();
  writeFileSync(info.outputPath(file.name), file.data);
  writeFileSync(info.outputPath("settings.json"), `\ufeff${JSON.stringify(quick)}`);
  const args = [info.outputPath(file.name), "--settings", info.outputPath("settings.json")];
  const report = await (await library()).analyze([file], quick);
  const json = varlab([...args, "--format", "json"]);
  expect(json.stdout.length).toBeGreaterThan(2 ** 17);
  expect([json.status, json.stderr, json.stdout === `${JSON.stringify(report)}\n`]).toEqual([0, "", true]);
  expect(varlab(args).stdout).toContain(report.models[1].label);
  const csv = varlab(["-", "--settings", JSON.stringify(quick), "--format", "csv"]).stdout.split(/\r?\n/);
  expect(
    csv[1]
      .split(",")
      .slice(0, 2)
      .map((cell, i) => (i ? Number(cell) : cell)),
  ).toEqual([report.dates[0], report.loss[0]]);
  expect(varlab(["--help"]).stdout).toContain("Usage: varlab");
});

for (const [args, message] of [
  [[], /at least one file/],
  [["absent.csv"], /absent.csv: there is no such file/],
  [["-", "--format", "xml"], /table, json or csv/],
  [["-", "--fast"], /--fast/],
  [["-", "--workers", "many"], /workers must be a whole number/],
  [["-", "--settings", "{window: 5}"], /not valid JSON/],
  [["-", "--settings", '{"windw": 5}'], /windw/],
  [
    ["-", "--settings", '{"portfolio": {"weights": {"A": 60, "B": 40}}}'],
    /in percent: {"portfolio":{"weights":{"A":0.6,"B":0.4}}}/,
  ],
  [["-", "--settings", '{"window": 1e999}'], /window is Infinity/],
]) {
  test(`varlab ${args.join(" ")} exits with 2 and a plain message`, () => {
    const { status, stdout, stderr } = varlab(args);
    expect([status, stdout]).toEqual([2, ""]);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/\n\s+at /);
  });
}
