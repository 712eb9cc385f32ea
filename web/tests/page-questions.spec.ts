import { button, expectOverview, open, settingsOf, settled, trio, upload } from "./calculator.ts";
import { expect, test } from "./fixture.ts";

const [, ...rows] = trio.data.trim().split("\n");
const cells = rows.map((row) => row.split(","));
const file = (header, row) => ({ name: "own.csv", data: [header, ...cells.slice(1).map(row)].join("\n") });
const gain = (t, column) => (cells[t + 1][column] / cells[t][column] - 1).toFixed(6);

const factors = file("Date,Market,Size,RF", ([date], t) => `${date},${gain(t, 1)},${gain(t, 2)},0.000${1 + (t >> 7)}`);
const forecasts = file("Date,Return,VaR 97.5%", ([date], t) => `${date},${gain(t, 1)},0.02`);

test("doubtful columns are asked about once, with a chart of each", async ({ lab }) => {
  await upload(lab, factors);
  const question = lab.getByRole("region", { name: "Which columns do you hold?" });
  await expect(question.getByRole("img")).toHaveCount(3);
  await expect(question).toBeInViewport();
  await expect(lab.getByText("RF, which is a risk-free rate")).toHaveCount(1);
  await expect(question.getByRole("checkbox", { name: "RF" })).not.toBeChecked();

  await question.getByRole("checkbox", { name: "Size" }).uncheck();
  await button(question, "Use the ticked columns").click();
  await expect(question).toBeHidden();
  await expectOverview(lab, [factors], { input: { columns: ["Market"] } });
});

test("a file with a VaR column offers to backtest it", async ({ lab }) => {
  await upload(lab, forecasts);
  await button(lab, "Backtest these forecasts").click();
  await settled(lab);
  await expect(lab.getByRole("tab", { name: "Backtest", exact: true })).toHaveAttribute("aria-selected", "true");
  expect((await settingsOf(lab)).models).toEqual([{ model: "given", label: "VaR 97.5%", var: { 0.975: "VaR 97.5%" } }]);
  await expect(button(lab, "Backtest these forecasts")).toBeHidden();
});

test("the Data section charts each series, with the dates of its extremes", async ({ lab }) => {
  await upload(lab, trio);
  await open(lab, "Data");
  const charts = lab.getByRole("list", { name: "Charts of the series" });
  await expect(charts.getByRole("img")).toHaveCount(3);
  const [date] = cells.reduce((low, row) => (Number(row[1]) < Number(low[1]) ? row : low));
  await expect(charts.getByRole("listitem").first()).toContainText(new RegExp(`Low [\\d.,]+ \\(${date}\\)`));
});
