/** Each lesson's text makes claims about its sample. These tests are those claims, in the same order. */
import { readFileSync } from "node:fs";
import { parseLesson } from "../embed/lesson.ts";
import { builtInLessons } from "../lessons/index.ts";
import { field, type, upload } from "./calculator.ts";
import { expect, library, ready, root, test } from "./fixture.ts";
import { prices } from "./prices.ts";

async function run(id, changes = {}) {
  const { sample, settings } = parseLesson(builtInLessons[id]);
  const files = [{ name: `${sample}.csv`, data: readFileSync(`${root}web/samples/${sample}.csv`) }];
  return (await library()).analyze(files, { ...settings, ...changes });
}

/** Each model's figures at its index-th level. */
const at = (report, index) => report.models.map((model) => model.levels[index]);
const each = (items, key) => items.map((item) => item[key]);
const tenths = (value) => Math.round(10 * value) / 10;

function within(value, low, high) {
  expect(value).toBeGreaterThan(low);
  expect(value).toBeLessThan(high);
}

test("normal", async () => {
  const report = await run("normal");
  const [normal95, ...others95] = at(report, 0);
  for (const other of others95) within(normal95.next.var / other.next.var, 1, 1.05);
  const [normal, t, historical] = at(report, 3);
  expect(t.next.var / normal.next.var).toBeGreaterThan(4 / 3);
  expect(t.next.es / normal.next.es).toBeGreaterThan(1.5);
  expect([normal.days, normal.violations]).toEqual([4047, 40]);
  expect(Math.max(t.violations, historical.violations)).toBeLessThan(10);

  expect([normal95.violations, Math.round(normal95.expected), Math.round(at(report, 1)[0].ratio)]).toEqual([
    213, 202, 2,
  ]);
  expect(Math.round(report.diagnostics.kurtosis)).toBe(41);
  expect(historical.next.es).toBeCloseTo(Math.max(...report.loss.slice(-1000)), 3);
  expect(each(at(report, 1), "verdict")).toEqual(["reject", "reject", "reject"]);
});

test("volatility", async () => {
  const ghost = (report) => {
    const falls = at(report, 0)[0].var.map((value, day, all) => (day > 0 ? 1 - value / all[day - 1] : 0));
    const day = falls.indexOf(Math.max(...falls));
    return { date: report.dates[day], fall: falls[day], move: Math.abs(report.loss[day - 1]) };
  };
  const report = await run("volatility");
  const crash = report.dates.indexOf("1987-10-19");
  const [constant, ewma, garch] = at(report, 0);
  for (const model of [ewma, garch]) {
    expect(model.var[crash + 1] / model.var[crash]).toBeGreaterThan(2);
    expect(model.var[crash + 120]).toBeLessThan(model.var[crash]);
  }
  expect(constant.var[crash + 500] / constant.var[crash]).toBeGreaterThan(1.5);
  const [long, short] = [ghost(report), ghost(await run("volatility", { window: 250 }))];
  expect([long.date, short.date]).toEqual(["1989-10-11", "1988-10-14"]);
  expect(long.move).toBeLessThan(2500);
  within(long.fall, 0.2, short.fall);

  expect(tenths(ewma.ratio)).toBe(1.9);
  expect(Math.min(constant.ratio, garch.ratio)).toBeGreaterThan(2);
  expect(each(at(report, 0), "zone")).toEqual(["red", "red", "red"]);
});

test("basel", async () => {
  const report = await run("basel");
  const everRed = at(report, 0).map((model) => {
    const days = report.loss.flatMap((loss, day) => (loss > model.var[day] ? [day] : []));
    return days.some((day, i) => days[i + 9] - day < 250);
  });
  expect(everRed).toEqual([true, false, false, false]);

  const [plain, , hullWhite] = report.models;
  expect(at(report, 0).map(({ zone }) => zone === "green")).toEqual([false, false, true, false]);
  expect([hullWhite.levels[0].violations, Math.round(hullWhite.levels[0].expected)]).toEqual([53, 45]);
  within(hullWhite.basel.mean / plain.basel.mean, 0.98, 1.02);
  within(hullWhite.levels[0].meanVar / plain.levels[0].meanVar, 1, 1.1);
  for (const { basel } of report.models) within(basel.worstUse, 1.4, 1.7);
});

test("portfolio", async () => {
  const report = await run("portfolio");
  for (const index of [0, 1, 2]) within(at(report, index)[0].meanVar / at(report, index)[2].meanVar, 0.99, 1.01);
  const [[normal90, historical90, drawn90], [normal99, historical99, drawn99]] = [at(report, 0), at(report, 2)];
  expect([historical90.meanVar < normal90.meanVar, historical99.meanVar > normal99.meanVar]).toEqual([true, true]);
  expect(each([normal90, drawn90, normal99, drawn99], "fault")).toEqual(["too few", "too few", "too many", "too many"]);

  const verdicts = ({ models }) => models.map((model) => model.tests.multilevel.verdict).join();
  expect(verdicts(await run("portfolio", { to: "2002-12-31" }))).toBe("reject,reject,reject");
  expect(verdicts(await run("portfolio", { to: "2004-12-31" }))).toBe("reject,pass,reject");
  expect([verdicts(report), historical90.fault]).toEqual(["reject,reject,reject", "too few"]);
  const violated = report.dates.filter((_, day) => report.loss[day] > historical90.var[day]);
  expect(violated.filter((date) => /^200[12]/.test(date)).length).toBeGreaterThan(violated.length / 2);
});

test("extremes", async ({ lab }) => {
  const tenDays = at(await run("extremes"), 0);
  expect([tenDays[0].days, ...each(tenDays, "verdict")]).toEqual([404, "pass", "pass", "pass"]);
  const oneDay = await run("extremes", { horizon: 1 });
  const counts = (index) => at(oneDay, index).map(({ fault }) => (/^too (many|few)/.test(fault) ? fault : "right"));
  expect([counts(0), counts(1)]).toEqual([
    ["too many", "too many", "right"],
    ["too many", "too few", "right"],
  ]);

  await lab.getByRole("combobox", { name: "Lesson" }).selectOption("extremes");
  await lab.getByRole("tab", { name: "Backtest" }).click();
  await lab.getByRole("tab", { name: "Regimes" }).click();
  const column = (n) => lab.getByRole("table", { name: "Extreme markets" }).locator(`tbody td:nth-child(${n})`);
  await expect(column(3)).toHaveText(["20", "20", "20"]);
  if (await field(lab, "Horizon, in days").isHidden()) await lab.getByText("Horizon and side").click();
  await type(lab, "Horizon, in days", "1");
  await expect(column(3)).toHaveText(["200", "200", "200"]);
  await expect(column(4)).toHaveText(["26", /^1[0-5]$/, /^1[0-5]$/]);
  await lab.getByRole("button", { name: "Restore the lesson's settings" }).click();
  await expect(column(3)).toHaveText(["20", "20", "20"]);
});

test("a lesson runs on the student's own file, and can go back to its sample", async ({ lab }) => {
  await upload(lab, { name: "mine.csv", data: prices({ names: ["A", "B"] }) });
  await expect(lab.getByRole("combobox", { name: "Data" })).toHaveValue("");
  await lab.getByRole("combobox", { name: "Lesson" }).selectOption("portfolio");
  await expect(lab.getByText("The text describes other data")).toBeVisible();
  await ready(lab);
  const inputs = await lab.locator("varlab-app").evaluate(({ files, settings }) => [files[0].name, settings.portfolio]);
  expect(inputs).toEqual(["mine.csv", { value: 1_000_000, rebalance: "never" }]);
  await lab.getByRole("button", { name: "Use the lesson's data" }).click();
  await expect(lab.getByRole("combobox", { name: "Data" })).toHaveValue("swx");
});
