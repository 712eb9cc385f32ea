import { reassign } from "../page/blocks/colours.ts";
import {
  acme,
  analyze,
  button,
  download,
  drop,
  expectOverview,
  expectSettings,
  expectShown,
  faultsOf,
  headline,
  open,
  pick,
  settingsOf,
  settled,
  sp500,
  trio,
  type,
  upload,
} from "./calculator.ts";
import { expect, test } from "./fixture.ts";
import { prices, random } from "./prices.ts";

const pane = (lab, title) => lab.locator(".pane").filter({ has: lab.getByRole("heading", { name: title }) });
const chart = (lab, id) => lab.locator(`figure[data-id="${id}"] varlab-chart`);
const setSettings = (lab, settings) =>
  lab.locator("varlab-app").evaluate((app, settings) => app.lab.load({ ...app.lab.inputs, settings }), settings);

/** The words that a chart has drawn on its canvas. */
const drawnText = (element) =>
  element.evaluate(({ echart }) =>
    echart
      .getZr()
      .storage.getDisplayList(true)
      .flatMap(({ style }) => style.text ?? []),
  );

test("three questions are answered without scrolling, by the recommended model", { tag: "@quick" }, async ({ lab }) => {
  await lab.setViewportSize({ width: 1280, height: 800 });
  const { comparisons, models } = await analyze([sp500], { portfolio: { value: 1e6 } });
  const { recommended } = comparisons.find(({ level }) => level === 0.99);
  const level = models[recommended.model].levels[1];
  await settled(lab);
  const sections = "Overview Data Portfolio Models Forecast Backtest Diagnostics Calculator Report";
  await expect(lab.getByRole("tab")).toHaveText(sections.split(" "));
  await expect(lab.locator(".pane > .title h3")).toHaveText([
    "How much could I lose?",
    "What does that mean?",
    "Can I trust it?",
  ]);

  const amount = pane(lab, "How much");
  await expect(amount).toContainText("You hold “S&P 500”, worth 1,000,000. For the day after 2020-04-17");
  await expect(amount).toContainText(recommended.reason);
  const figures = await amount.locator(".amount").allTextContents();
  expectShown(figures[0], recommended.var);
  expectShown(figures[1], recommended.es);
  await expect(amount).toContainText(`${(recommended.var / 1e4).toFixed(2)}% of what you hold`);
  await expect(amount.getByText(/interval: [\d,]+ to [\d,]+/)).toHaveCount(2);
  await expect(headline(lab)).toContainText(`no more than ${figures[0]}; on the other one, ${figures[1]} on average`);
  await expect(pane(lab, "Can I trust")).toContainText(level.esFinding);

  // Only the zoom slider, under the axis, may lie below the window.
  const { y, height } = await chart(lab, "violations").locator("canvas").boundingBox();
  expect(y + height - 30).toBeLessThanOrEqual(800);
});

test("a dropped file's headline comes before the other models, and uses its highs and lows", async ({ lab }) => {
  await settled(lab);
  await lab.evaluate(() => {
    window.drawn = [];
    addEventListener("varlab-drawn", (event) => drawn.push(event.composedPath()[0].shadowRoot.textContent));
  });
  const own = { ...sp500, name: "own.csv" };
  await drop(lab.locator("varlab-app"), own);
  await expect(pane(lab, "How much")).toContainText("You hold “own”");
  const { comparisons } = await expectOverview(lab, [own]);
  const first = (await lab.evaluate(() => drawn)).find((text) => text.includes("“own”"));
  expect(first).toContain(`${(100 * comparisons[1].recommended.var).toFixed(2)}%`);
  expect(first).toContain("in the highs and lows of the last 2,500 and 500 days");
  expect(first).not.toContain("Conditional POT");
});

test("one click makes the whole sample the window, and another takes that back", async ({ lab }) => {
  await upload(lab, acme);
  await lab.getByRole("checkbox", { name: "Use all" }).check();
  await expectSettings(lab, { window: "all" });
  const { comparisons } = await analyze([acme], { window: 600 });
  expectShown(await lab.locator(".amount").first().textContent(), comparisons[1].recommended.var);
  await lab.getByRole("checkbox", { name: "Use all" }).uncheck();
  await expectSettings(lab, {});
});

test("the distribution follows the level slider, with VaR and ES labelled", async ({ lab }) => {
  await upload(lab, acme);
  await pick(lab, "Model", "RiskMetrics");
  const seen = new Set();
  for (const [key, tail] of [
    ["ArrowLeft", "worst 1.5%"],
    ["Home", "worst 20%"],
  ]) {
    await lab.getByRole("slider", { name: "Confidence level" }).press(key);
    await expect.poll(() => drawnText(chart(lab, "next-distribution"))).toContain(tail);
    const [valueAtRisk, shortfall] = await lab.locator(".amount").allTextContents();
    expect(await drawnText(chart(lab, "next-distribution"))).toEqual(
      expect.arrayContaining([`VaR ${valueAtRisk}`, `ES ${shortfall}`]),
    );
    seen.add(valueAtRisk);
  }
  expect(seen.size).toBe(2);
});

test("the chart shows one model, the others a click away, and the value of a peak that it cuts off", async ({
  lab,
}) => {
  await settled(lab);
  await pick(lab, "Model", "Conditional POT");
  await settled(lab);
  const violations = chart(lab, "violations");
  const lines = () =>
    violations.evaluate(
      ({ echart }) => echart.getOption().series.filter(({ type, data }) => type === "line" && data.length).length,
    );
  expect(await lines()).toBe(2);
  const peak = await violations.evaluate(({ chart }) => Math.max(...chart.data[2].values));
  expect(await drawnText(violations)).toContain(Math.round(peak).toLocaleString("en-US"));
  await button(violations, "Other models").click();
  await expect.poll(lines).toBe(7);
});

test("a zoom keeps its dates through a new window and a visit to another section", async ({ lab }) => {
  await upload(lab, acme);
  const start = () =>
    chart(lab, "violations").evaluate(({ plot, viewpoint }) => Math.round(plot.at(viewpoint.zoom[0]) / 864e5));
  const whole = await start();
  await chart(lab, "violations").getByRole("slider").press("+");
  const zoomed = await start();
  expect(zoomed).toBeGreaterThan(whole);
  await type(lab, "Window, in days", "150");
  await open(lab, "Data", "Overview");
  expect(await start()).toBe(zoomed);
});

test("a model keeps its colour when another is removed", async ({ lab }) => {
  await upload(lab, acme);
  await pick(lab, "Model", "RiskMetrics");
  const colours = async () => {
    await settled(lab);
    const swatches = lab
      .locator('varlab-sidebar li, table[data-id="next"] th')
      .filter({ hasText: "RiskMetrics" })
      .locator(".swatch");
    const line = await chart(lab, "violations").evaluate(({ chart }) => chart.option.series[1].lineStyle.color);
    return [line, ...(await swatches.evaluateAll((all) => all.map(({ dataset }) => `var(--model-${dataset.model})`)))];
  };
  expect(await colours()).toEqual(Array(3).fill("var(--model-2)"));
  await open(lab, "Models");
  await lab.locator('[data-name="constant/normal"] input').uncheck();
  await open(lab, "Overview");
  await pick(lab, "Model", "RiskMetrics");
  expect(await colours()).toEqual(Array(3).fill("var(--model-2)"));
});

test("a colour outlasts new options, and a new model takes a free one", () => {
  const [slow, fast, garch] = [{ model: "ewma/t", lambda: 0.97 }, { model: "ewma/t" }, { model: "garch/t" }];
  const before = reassign([], [slow, fast, garch]);
  const after = reassign(before, [fast, { ...garch, p: 2 }, { model: "caviar" }]);
  expect(after.map(({ colour }) => colour)).toEqual([1, 2, 0]);
});

test("a warned figure is not the headline, and has its warning beside it when chosen", async ({ lab }) => {
  const next = random(5);
  const calm = Array.from({ length: 500 }, () => (0.002 * (next() + next() - 1)).toFixed(6));
  const peg = { name: "peg.csv", data: `Return\n${calm.join("\n")}\n-0.15\n` };
  const settings = { models: ["ewma/normal", "constant/empirical"] };
  const [sound, warned] = (await analyze([peg], settings)).models.map(({ levels }) => levels[1].next);
  await upload(lab, peg);
  await setSettings(lab, settings);
  await settled(lab);
  const amount = pane(lab, "How much");
  expectShown(await amount.locator(".amount").first().textContent(), sound.var);
  await pick(lab, "Model", "Historical simulation");
  await expect(amount.locator('.note[data-tone="warn"]').first()).toHaveText(warned.warnings[0].message);
  await expect(pane(lab, "Can I trust")).toContainText("carries a warning");
});

test("a warning stands above the figures, and a routine note folds away with a button that answers it", async ({
  lab,
}) => {
  await upload(lab, trio);
  await expect(pane(lab, "How much")).toContainText("equal weights in 3 series (assumed");
  const note = lab.locator(".answerable").filter({ hasText: "as prices" });
  await expect(note).toHaveCount(0);
  await setSettings(lab, { input: { period: "week" } });
  const warning = lab.locator('.note[data-tone="warn"]').filter({ hasText: "taken as a week" });
  expect((await warning.boundingBox()).y).toBeLessThan((await lab.locator(".figures").boundingBox()).y);
  await settled(lab);
  await lab.getByText(/routine note/).click();
  await note.getByRole("button", { name: /profit/i }).click();
  expect((await settingsOf(lab)).input.kind).toBe("pnl");
});

test.describe("the glossary", () => {
  test.use({ hasTouch: true });

  test("explains a term to a mouse, a finger and a keyboard, and in the report", async ({ lab }) => {
    await upload(lab, acme);
    const [term, meaning] = [button(lab, "Kupiec"), lab.getByRole("note").filter({ hasText: "Kupiec's test asks" })];
    await term.hover();
    await expect(meaning).toBeInViewport({ ratio: 1 });
    expect(await faultsOf(lab)).toEqual([]);
    await lab.mouse.move(0, 0);
    await expect(meaning).toBeHidden();
    await term.tap();
    await expect(meaning).toBeVisible();
    await lab.getByRole("heading", { name: "All the models" }).tap();
    await expect(meaning).toBeHidden();
    await term.press("Enter");
    await expect(meaning).toBeVisible();
    await lab.keyboard.press("Escape");
    await expect(meaning).toBeHidden();
    await button(lab.locator("varlab-sidebar"), "Conditional POT").press("Space");
    await expect(lab.getByRole("note")).toContainText("Conditional peaks over threshold");

    await open(lab, "Report");
    const { text } = await download(lab, button(lab, "Save the report"));
    expect(text).toContain("<dt>Basel zone</dt>");
    expect(text.split("<body")[1]).not.toContain("garch/gpd");
  });
});

test("monthly data is worded in months, in the controls too", async ({ lab }) => {
  const rows = prices({ days: 300 }).trim().split("\n").slice(1);
  const monthEnd = (i) => new Date(Date.UTC(1990, i + 1, 0)).toISOString().slice(0, 10);
  await upload(lab, {
    name: "fund.csv",
    data: `Date,Close\n${rows.map((row, i) => monthEnd(i) + row.slice(10)).join("\n")}`,
  });
  await expect(headline(lab)).toContainText("in 99 of 100 months");
  for (const group of await lab.locator("varlab-sidebar summary").all()) await group.click();
  await expect(lab.getByText("Window, in months")).toBeVisible();
  for (const tab of ["Overview", "Forecast", "Diagnostics"]) {
    await open(lab, tab);
    const worded = lab.getByText(/\b(days?|daily|tomorrow)\b/i).filter({ visible: true });
    expect(await worded.allTextContents(), tab).toEqual([]);
  }
});

test("on a phone the figure and the verdicts need no sideways scrolling", async ({ lab }) => {
  await lab.setViewportSize({ width: 375, height: 700 });
  await settled(lab);
  await expect(lab.locator(".amount").first()).toBeInViewport({ ratio: 1 });
  const rightEdges = await lab
    .locator('.amount, .pane .verdict, [data-id="verdicts"] td:nth-child(2)')
    .evaluateAll((all) => all.map((one) => one.getBoundingClientRect().right));
  expect(rightEdges.length).toBeGreaterThan(7);
  expect(Math.max(...rightEdges)).toBeLessThanOrEqual(375);
  expect(await lab.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
});

test("Diagnostics leads with what was found, and folds the rest", async ({ lab }) => {
  await settled(lab);
  await open(lab, "Diagnostics");
  await expect(headline(lab)).toContainText("fat tails");
  await expect(lab.locator("varlab-chart")).toHaveCount(2);
  await lab.locator("summary").getByText("QQ plots").click();
  await expect(lab.locator("varlab-chart")).toHaveCount(4);
});
