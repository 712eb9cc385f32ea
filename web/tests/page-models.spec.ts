import {
  acme,
  analyze,
  button,
  expectOverview,
  expectShown,
  field,
  open,
  pick,
  rows,
  settingsFile,
  settingsOf,
  settled,
  sp500,
  trio,
  type,
  upload,
} from "./calculator.ts";
import { expect, test } from "./fixture.ts";

const cell = (page, name) => page.locator(`[data-name="${name}"]`);
const listed = (page, name) =>
  page
    .getByRole("list", { name: "Named and chosen models" })
    .getByRole("listitem")
    .filter({ has: page.getByRole("checkbox", { name, exact: true }) });
const usual = ["constant/normal", "constant/empirical", "ewma/normal", "garch/t", "garch/gpd"];

test("every cell can be ticked, and gives a forecast", async ({ lab }) => {
  await upload(lab, trio);
  await type(lab, "Window, in days", "390");
  await open(lab, "Models");
  const boxes = lab.locator("varlab-grid").getByRole("checkbox");
  await expect(boxes).toHaveCount(121);
  await boxes.evaluateAll((all) => {
    for (const box of all) if (!box.checked) box.click();
  });
  await listed(lab, "Regime switching").getByRole("checkbox").check();
  await open(lab, "Overview");
  expect(new Set((await settingsOf(lab)).models).size).toBe(123);
  const shown = await rows(lab, "next");
  for (const _page of [2, 3]) {
    await button(lab.locator("varlab-table").first(), "Next").click();
    shown.push(...(await rows(lab, "next")));
  }
  expect(shown.filter((row) => /^\d+\.\d\d%$/.test(row[3]))).toHaveLength(123);
});

test("a ticked cell takes options, and may be chosen twice", async ({ lab }) => {
  await upload(lab, acme);
  await open(lab, "Models");
  await cell(lab, "constant/normal").getByRole("checkbox").uncheck();
  await button(lab, "Options of RiskMetrics").click();
  await type(lab, "Decay λ", "0.97");
  await button(lab, "Add again with other options").click();
  await field(lab, "Fit from the data").check();
  await pick(lab, "Mean", "ARMA");
  await type(lab, "Label", "Mine");
  await lab.getByText("How it works").click();
  await expect(lab.locator("varlab-help math").first()).toContainText("λ");
  await open(lab, "Overview");
  const mine = { model: "ewma/normal", lambda: "fit", mean: { ar: 1, ma: 0 }, label: "Mine" };
  await expectOverview(lab, [acme], {
    models: [usual[1], { model: "ewma/normal", lambda: 0.97 }, usual[3], usual[4], "blend", mine],
  });
});

test("only a model of one series is offered a removed mean", async ({ lab }) => {
  await upload(lab, trio);
  await open(lab, "Models");
  const removed = lab.getByRole("combobox", { name: "Mean", exact: true }).getByRole("option", { name: "Removed" });
  await button(lab, "Options of RiskMetrics").click();
  await expect(removed).toHaveCount(1);
  await cell(lab, "ccc/normal").getByRole("checkbox").check();
  await lab.getByRole("button", { name: /^Options of CCC/ }).click();
  await expect(lab.getByRole("combobox", { name: "Mean", exact: true })).toBeVisible();
  await expect(removed).toHaveCount(0);
});

test("the blend averages the models that are ticked as its members", async ({ lab }) => {
  await upload(lab, { ...sp500, name: "own.csv" });
  await open(lab, "Models");
  await cell(lab, "range/normal").getByRole("checkbox").check();
  await button(lab, "Options of Blend").click();
  const members = lab.getByRole("group", { name: "Members" });
  for (const name of ["Historical simulation", "Range GARCH with normal"]) await members.getByLabel(name).check();
  await open(lab, "Overview");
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
  await settled(lab);
  const verdicts = lab.locator('[data-id="verdicts"] td:nth-child(2) .verdict');
  const tones = await verdicts.evaluateAll((all) => all.map(({ dataset }) => dataset.tone));
  await open(lab, "Models");
  await button(lab, "Run every cell").click();
  await settled(lab);
  await expect(lab.locator("varlab-grid [data-tone] .said")).toHaveCount(77);
  // The grid shortens the table's words, and keeps their tone.
  for (const [i, name] of usual.entries()) await expect(cell(lab, name)).toHaveAttribute("data-tone", tones[i]);
});

test("a ticked name shows the model's own VaR and verdict, and the Overview is not repeated", async ({ lab }) => {
  await upload(lab, acme);
  await open(lab, "Models");
  await expect(lab.locator("varlab-view")).toHaveCount(0);
  await expect(listed(lab, "Hull-White")).toContainText("EWMA × empirical");
  await listed(lab, "Hull-White").getByRole("checkbox").check();
  await listed(lab, "Variance-covariance").getByRole("checkbox").uncheck();
  await cell(lab, "gjr/t").getByRole("checkbox").check();
  await settled(lab);
  await expect(cell(lab, "ewma/empirical").getByRole("checkbox")).toBeChecked();
  await expect(cell(lab, "gjr/t").locator(".said")).toBeVisible();

  const { models } = await analyze([acme], await settingsOf(lab));
  const said = await Promise.all(models.map(({ label }) => listed(lab, label).textContent()));
  await open(lab, "Overview");
  const verdicts = await rows(lab, "verdicts");
  expect(said).toHaveLength(7);
  for (const [i, { levels }] of models.entries()) {
    expectShown(/VaR ([\d.]+%)/.exec(said[i])[1], levels[1].next.var);
    expect(said[i]).toContain(verdicts[i][1]);
  }
});

test("the last model cannot be unticked, in the list or in the grid", async ({ lab }) => {
  await upload(lab, acme, settingsFile({ models: ["ewma/normal"] }));
  await open(lab, "Models");
  for (const place of [listed(lab, "RiskMetrics"), cell(lab, "ewma/normal")]) {
    await place.getByRole("checkbox").click();
    await expect(lab.getByText("At least one model is needed.")).toBeVisible();
    await expect(place.getByRole("checkbox")).toBeChecked();
  }
});

/** The words that stick out of their cell, or are broken in the middle. */
function misfits(cells) {
  return cells.flatMap((cell) => {
    const box = cell.getBoundingClientRect();
    const texts = document.createTreeWalker(cell, NodeFilter.SHOW_TEXT);
    const found = [];
    while (texts.nextNode()) {
      for (const { 0: word, index } of texts.currentNode.data.matchAll(/[^\s-]+/g)) {
        const range = new Range();
        range.setStart(texts.currentNode, index);
        range.setEnd(texts.currentNode, index + word.length);
        const { left, right, bottom } = range.getBoundingClientRect();
        const outside = left < box.left - 0.5 || right > box.right + 0.5 || bottom > box.bottom + 1;
        if (outside || new Set([...range.getClientRects()].map(({ top }) => top)).size > 1) found.push(word);
      }
    }
    return found;
  });
}

test("every label fits its cell, on a desk and on a phone", async ({ lab }) => {
  await upload(lab, trio);
  await type(lab, "Window, in days", "390");
  await open(lab, "Models");
  for (const judged of [false, true]) {
    if (judged) await button(lab, "Run every cell").click();
    await settled(lab);
    for (const width of [375, 1280]) {
      await lab.setViewportSize({ width, height: 800 });
      expect(await lab.locator("varlab-models :is(.cell, th, li)").evaluateAll(misfits)).toEqual([]);
    }
    const hidden = await lab.locator("varlab-grid .scroll").evaluate((box) => box.scrollWidth - box.clientWidth);
    expect(hidden).toBe(0);
  }
});

test("the grid fits a desk with a scroll bar, whatever the verdicts", async ({ lab }) => {
  await lab.setViewportSize({ width: 1280 - 17, height: 800 });
  await upload(lab, sp500, settingsFile({ from: "2016-01-01", refit: 20, models: ["constant/normal"] }));
  await open(lab, "Models");
  await button(lab, "Run every cell").click();
  await expect(lab.locator("varlab-grid .said")).toHaveCount(88);
  expect(await lab.locator("varlab-grid .scroll").evaluate((box) => box.scrollWidth - box.clientWidth)).toBe(0);
});

test("the file's own VaR and ES columns are backtested", async ({ lab }) => {
  const { dates, loss, models } = await analyze([acme], { models: ["ewma/normal"], levels: [0.975] });
  const [{ var: risk, es, violations }] = models[0].levels;
  const lines = dates.map((date, i) => [date, -loss[i], risk[i], es[i]].join(","));
  await upload(lab, { name: "desk.csv", data: `Date,Return,Limit,Tail\n${lines.join("\n")}` });
  await open(lab, "Models");
  await listed(lab, "Given forecasts").getByRole("checkbox").click();
  await lab.getByRole("group", { name: "Forecasts 1" }).getByLabel("Level").fill("97.5");
  await pick(lab, "VaR column", "Limit");
  await pick(lab, "ES column", "Tail");
  await button(lab, "Backtest these columns").click();
  await expect(lab.getByRole("group", { name: "Options of Given" })).toContainText("forecasts end with the data");
  await open(lab, "Overview");
  const [given, ...others] = await rows(lab, "verdicts");
  expect([given[2], given[3], others]).toEqual([String(violations), "7.5", []]);
});
