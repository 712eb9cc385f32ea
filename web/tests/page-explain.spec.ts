import { acme, analyze, field, headline, numberIn, open, pick, rows, save, settled, upload } from "./calculator.ts";
import { expect, test } from "./fixture.ts";

/** The numbers in the line of a worked formula that has them put in, and its result. */
async function worked(scope, start) {
  const formula = scope.locator("math").filter({ hasText: start }).last();
  const lines = await formula.locator("mtr").evaluateAll((rows) => rows.map((row) => row.textContent));
  const numbers = (line) => line.match(/(?<=\()−[\d.]+(?=\))|\d[\d,.]*/g).map(numberIn);
  return { inputs: numbers(lines.at(-2)), result: numbers(lines.at(-1))[0] };
}

test("the numbers that explain a clicked day reproduce its VaR", { tag: "@quick" }, async ({ lab }) => {
  await upload(lab, acme);
  const { dates, models } = await analyze([acme]);
  await lab.locator("varlab-chart .plot.days").click();
  const explained = lab.locator(".explained");
  const day = dates.indexOf(await field(explained, "Date").inputValue());
  expect(day).toBeGreaterThan(0);

  for (const { label, levels } of models.filter(({ members }) => !members)) {
    await pick(explained, "Model", label);
    await settled(lab);
    const { inputs, result } = await worked(explained, /^VaR/);
    const [sigma, quantile] = inputs.slice(-2);
    const mean = inputs.at(-3) ?? 0;
    expect(-mean + sigma * quantile, label).toBeCloseTo(levels[1].var[day], 7);
    expect(result, label).toBeCloseTo(levels[1].var[day], 7);
  }
  await pick(explained, "Model", "Blend");
  await settled(lab);
  const members = (await rows(explained, "members")).map((row) => numberIn(row[2]));
  expect((members[0] + members[1] + members[2]) / 3).toBeCloseTo(models[5].levels[1].var[day], 7);
});

test("a day's window, saved as CSV, gives its RiskMetrics VaR in a few lines", async ({ lab }) => {
  await upload(lab, acme);
  const { dates, models } = await analyze([acme]);
  await open(lab, "Forecast", "Explain a day");
  await pick(lab, "Model", "RiskMetrics");
  await field(lab, "Date").fill(dates[41]);
  await lab.getByRole("button", { name: "Previous day" }).click();
  await expect(headline(lab)).toContainText(dates[40]);

  const { text } = await save(lab, "CSV", "The window");
  const squares = text
    .trim()
    .split(/\r?\n/)
    .slice(1)
    .map((line) => Number(line.split(",")[1]) ** 2);
  const start = squares.reduce((sum, square) => sum + square) / squares.length;
  const variance = squares.reduce((before, square) => 0.94 * before + 0.06 * square, start);
  expect(2.3263478740408408 * Math.sqrt(variance)).toBeCloseTo(models[2].levels[1].var[40], 10);
});
