import {
  acme,
  analyze,
  button,
  expectOverview,
  field,
  open,
  pick,
  rows,
  settingsOf,
  settled,
  sp500,
  trio,
  type,
  upload,
} from "./calculator.ts";
import { expect, test } from "./fixture.ts";

const cell = (page, name) => page.locator(`[data-name="${name}"]`);
const usual = ["constant/normal", "constant/empirical", "ewma/normal", "garch/t", "garch/gpd"];

test("every cell can be ticked, and gives a forecast", async ({ lab }) => {
  await upload(lab, trio);
  await type(lab, "Window, in days", "390");
  await open(lab, "Models");
  const boxes = lab.locator("varlab-grid").getByRole("checkbox");
  await expect(boxes).toHaveCount(100);
  await boxes.evaluateAll((all) => {
    for (const box of all) if (!box.checked) box.click();
  });
  await button(lab, "+ Regime switching").click();
  await settled(lab);
  expect(new Set((await settingsOf(lab)).models).size).toBe(102);
  const shown = await rows(lab, "next");
  for (const _page of [2, 3]) {
    await button(lab.locator("varlab-table").first(), "Next").click();
    shown.push(...(await rows(lab, "next")));
  }
  expect(shown.filter((row) => /^\d+\.\d\d%$/.test(row[3]))).toHaveLength(102);
});

test("a ticked cell takes options, and may be chosen twice", async ({ lab }) => {
  await upload(lab, acme);
  await open(lab, "Models");
  await cell(lab, "constant/normal").getByRole("checkbox").uncheck();
  await cell(lab, "ewma/normal").getByRole("button").click();
  await type(lab, "Decay λ", "0.97");
  await button(lab, "Add again with other options").click();
  await field(lab, "Fit from the data").check();
  await pick(lab, "Mean", "ARMA");
  await type(lab, "Label", "Mine");
  await lab.getByText("How it works").click();
  await expect(lab.locator("varlab-help math").first()).toContainText("λ");
  const mine = { model: "ewma/normal", lambda: "fit", mean: { ar: 1, ma: 0 }, label: "Mine" };
  await expectOverview(lab, [acme], {
    models: [usual[1], { model: "ewma/normal", lambda: 0.97 }, usual[3], usual[4], "blend", mine],
  });
});

test("the blend averages the models that are ticked as its members", async ({ lab }) => {
  await upload(lab, { ...sp500, name: "own.csv" });
  await open(lab, "Models");
  await cell(lab, "range/normal").getByRole("checkbox").check();
  await button(lab.getByRole("group", { name: "Chosen models" }), "Blend").click();
  const members = lab.getByRole("group", { name: "Members" });
  for (const name of ["Historical simulation", "Range GARCH with normal"]) await members.getByLabel(name).check();
  const of = ["constant/empirical", "range/normal"];
  await expectOverview(lab, [sp500], { models: [...usual, { model: "blend", of }, "range/normal"] });
  await expect(lab.locator("varlab-sidebar")).toContainText("Members: Historical simulation, Range GARCH with normal");

  await upload(lab, acme);
  await expect(lab.getByText("“Models” is back at its default")).toBeVisible();
  await expectOverview(lab, [acme]);
});

test("one click gives every cell its verdict, in words", async ({ lab }) => {
  await upload(lab, acme);
  await type(lab, "Window, in days", "400");
  await open(lab, "Models");
  await button(lab, "Run every cell").click();
  await settled(lab);
  await expect(lab.locator("varlab-grid [data-tone] .said")).toHaveCount(70);
  // The grid shortens the table's words, and keeps their tone.
  const verdicts = lab.locator('[data-id="verdicts"] td:nth-child(2) .verdict');
  for (const [i, name] of usual.entries()) {
    await expect(cell(lab, name)).toHaveAttribute("data-tone", await verdicts.nth(i).getAttribute("data-tone"));
  }
});

test("the file's own VaR and ES columns are backtested", async ({ lab }) => {
  const { dates, loss, models } = await analyze([acme], { models: ["ewma/normal"], levels: [0.975] });
  const [{ var: risk, es, violations }] = models[0].levels;
  const lines = dates.map((date, i) => [date, -loss[i], risk[i], es[i]].join(","));
  await upload(lab, { name: "desk.csv", data: `Date,Return,Limit,Tail\n${lines.join("\n")}` });
  await open(lab, "Models");
  await button(lab, "+ Given forecasts").click();
  await lab.getByRole("group", { name: "Forecasts 1" }).getByLabel("Level").fill("97.5");
  await pick(lab, "VaR column", "Limit");
  await pick(lab, "ES column", "Tail");
  await button(lab, "Backtest these columns").click();
  await settled(lab);
  const [given, ...others] = await rows(lab, "verdicts");
  expect([given[2], given[3], others]).toEqual([String(violations), "7.5", []]);
});
