/** Each lesson's text makes claims about its sample. These tests are those claims. */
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

test("var", async () => {
  const [{ days, ratio, tests }] = at(await run("var"), 0);
  expect([days, ratio > 2, tests.independence.verdict]).toEqual([4547, true, "reject"]);
});

test("es", async () => {
  const { calculate } = await library();
  const [one, , pair, , heavy] = builtInLessons.es.steps.map(({ problem }) => problem);
  const risk = async (problem) => (await calculate(problem)).levels.map((level) => [level.var, tenths(level.es)]);
  expect([await risk(one), await risk(pair)]).toEqual([[[0, 80]], [[100, 103.2]]]);
  const esOverVar = async (problem) => risk(problem).then(([[, es], [valueAtRisk]]) => es / valueAtRisk);
  within(await esOverVar(heavy), 1.105, 1.115);
  within(await esOverVar({ ...heavy, distribution: "normal", nu: undefined }), 1, 1.01);
});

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
  expect(at(report, 1)[1].tests.independence.verdict).toBe("reject");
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
  for (const { basel } of report.models) within(basel.worstUse, 1.5, 1.7);
});

test("portfolio", async () => {
  const report = await run("portfolio");
  for (const index of [0, 1, 2]) within(at(report, index)[0].meanVar / at(report, index)[2].meanVar, 0.99, 1.01);
  const [[normal90, historical90, drawn90], [normal99, historical99, drawn99]] = [at(report, 0), at(report, 2)];
  expect([historical90.meanVar < normal90.meanVar, historical99.meanVar > normal99.meanVar]).toEqual([true, true]);
  expect(each([normal90, drawn90, normal99, drawn99], "fault")).toEqual(["too few", "too few", "too many", "too many"]);

  const { assets, total } = report.decomposition.levels[2].parametric;
  expect(assets[report.decomposition.assets.indexOf("SPI")].component.var / total.var).toBeGreaterThan(0.9);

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
  expect(at(oneDay, 0)[2].tests.independence.verdict).toBe("reject");

  await lab.getByRole("combobox", { name: "Lesson" }).selectOption("extremes");
  await expect(lab.getByText("Step 1 of 3")).toBeVisible();
  await lab.getByRole("tab", { name: "Backtest" }).click();
  await lab.getByRole("tab", { name: "Regimes" }).click();
  const column = (n) => lab.getByRole("table", { name: "Extreme markets" }).locator(`tbody td:nth-child(${n})`);
  await expect(column(3)).toHaveText(["20", "20", "20"]);
  await type(lab, "Horizon, in days", "1");
  await expect(column(3)).toHaveText(["200", "200", "200"]);
  await expect(column(4)).toHaveText(["26", /^1[0-2]$/, /^1[0-2]$/]);
  await lab.getByRole("button", { name: "Restore the lesson's settings" }).click();
  await expect(field(lab, "Horizon, in days")).toHaveValue("10");
});

const rounded = (...values) => values.map(Math.round);

test("currency", async () => {
  const { portfolio } = parseLesson(builtInLessons.currency).settings;
  const withLoan = async (loan) => {
    const positions = [portfolio.positions[0], { ...portfolio.positions[1], amount: -loan }];
    return run("currency", { portfolio: { ...portfolio, positions } });
  };
  const parametric = ({ levels }) => levels[0].parametric;
  const { positions, decomposition } = await run("currency");
  within(-positions[1].value / positions[0].value, 0.999, 1.001);
  const { assets, total } = parametric(decomposition);
  expect(rounded(assets[0].standAlone.var, total.var, assets[1].standAlone.var)).toEqual([32_410, 24_844, 17_034]);
  expect(assets[1].component.var).toBeLessThan(0);
  expect(Math.abs(parametric(decomposition.factors).assets[1].component.var)).toBeLessThan(5);

  expect(Math.round(parametric((await withLoan(0)).decomposition.factors).assets[1].standAlone.var)).toBe(16_351);
  const totals = [];
  for (const loan of [287_000, 700_000, 1_148_000])
    totals.push(parametric((await withLoan(loan)).decomposition).total.var);
  expect(rounded(...totals)).toEqual([27_673, 24_403, 27_163]);
});

test("duration", async () => {
  const [rise, fall] = [
    await run("duration", { stress: { parallel: 0.03 } }),
    await run("duration", { stress: { parallel: -0.03 } }),
  ];
  const [{ value, duration, dv01, theta }] = rise.positions;
  expect([Math.round(value), tenths(duration), ...rounded(0.3 * dv01, theta / 252)]).toEqual([938_574, 8.3, 234, 428]);
  const [linear, convex, full] = at(rise, 0).map(({ next }) => next.var);
  within(linear / full, 1.015, 1.025);
  within(convex / full, 0.999, 1.001);
  expect(rounded(rise.stress.shock.loss, -fall.stress.shock.loss)).toEqual([189_317, 300_980]);
  within((300 * dv01) / -fall.stress.shock.loss, 0.75, 0.8);
});

test("straddle", async () => {
  const report = await run("straddle", { stress: { volatility: 0.2 } });
  const [delta, deltaGamma, full] = at(report, 0);
  const [call, put] = report.positions;
  expect(rounded(-call.value - put.value, delta.next.var, full.next.var)).toEqual([16_006, -120, 5268]);
  expect(rounded((call.theta + put.theta) / 252)).toEqual([397]);
  expect(rounded((100 * delta.violations) / delta.days, (100 * deltaGamma.next.var) / full.next.var)).toEqual([
    39, 105,
  ]);
  const [{ date, loss }] = report.stress.worstDays;
  expect([date, ...rounded(loss, report.stress.shock.loss / 1000)]).toEqual(["1987-10-19", 74_657, 21]);
  expect(full.verdict).toBe("reject");
});

test("crashes", async () => {
  const report = await run("crashes");
  const [gaussian, t] = report.models;
  const rho = ({ fit }) => fit.params["NYSE/USD exchange rate.rho"].toFixed(2);
  expect([report.data.observations, rho(gaussian), rho(t)]).toEqual([1261, "0.25", "0.25"]);
  const ratio = (level) => t.levels[level].next.var / gaussian.levels[level].next.var;
  within(ratio(0), 0.98, 1);
  within(ratio(1), 1.035, 1.065);
});

test.describe(() => {
  test.use({ fragment: "lesson=crashes" });
  test("crashes, as counted", async ({ lab }) => {
    await lab.getByRole("button", { name: "Show the answer" }).click();
    const rows = lab.getByRole("table", { name: "The number of days on which both crash" }).getByRole("row");
    await expect(rows.nth(1).locator("th, td")).toHaveText(["10%", "35", "24.6", "28.1", "12.6"]);
    await expect(rows.nth(4).locator("th, td")).toHaveText(["1%", "0", "0.6", "1.2", "0.1"]);
  });
});

test("factors", async () => {
  const { explained, assets } = (await run("factors")).models[0].fit.factors;
  expect(explained.slice(0, 3).map((share) => tenths(100 * share))).toEqual([91.7, 5.7, 1.8]);
  const signs = (factor) => assets.map(({ betas }) => Math.sign(betas[factor])).join();
  expect([0, 1, 2].map(signs)).toEqual(["1,1,1,1", "-1,1,1,1", "1,-1,1,1"]);

  const hedged = await run("factors", builtInLessons.factors.steps[2].settings);
  const [, two, one, all] = at(hedged, 0).map(({ next }) => next.var);
  expect(rounded(100 * (1 - one / all))).toEqual([20]);
  within(two / all, 0.98, 1.02);
  const [level, slope] = each(hedged.models[3].fit.factors.factors, "share");
  expect([level < 0.02, Math.round(100 * slope)]).toEqual([true, 87]);
});

test("a lesson runs on the student's own file, and can go back to its sample", async ({ lab }) => {
  await upload(lab, { name: "mine.csv", data: prices({ names: ["A", "B"] }) });
  await expect(lab.getByRole("combobox", { name: "Data" })).toHaveValue("");
  await lab.getByRole("combobox", { name: "Lesson" }).selectOption("portfolio");
  await expect(lab.getByText("The text describes other data")).toBeVisible();
  await ready(lab);
  const inputs = await lab
    .locator("varlab-app")
    .evaluate(({ lab }) => [lab.inputs.files[0].name, lab.settings.portfolio]);
  expect(inputs).toEqual(["mine.csv", { value: 1_000_000, rebalance: "never" }]);
  await lab.getByRole("button", { name: "Use the lesson's data" }).click();
  await expect(lab.getByRole("combobox", { name: "Data" })).toHaveValue("swx");
});
