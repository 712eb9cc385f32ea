import { button, choose, expectOverview, open, settingsOf, settled, trio, upload } from "./calculator.ts";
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

const scaled = (factors) =>
  file("Date,Ash,Birch", ([date, ...prices], t) =>
    [date, ...factors(t).map((factor, i) => (factor * prices[i]).toFixed(4))].join(),
  );
const jumpy = scaled((t) => [t < 380 ? 4 : 1, t === 200 ? 1.6 : 1]);
const spots = (lab) => lab.getByRole("list", { name: "Questions about the data" });

async function openAsked(lab, asked) {
  await choose(lab, "Open files", [asked]);
  await settled(lab, "problem");
}

test("jumps are one question with a chart of each, and the answers stay in the settings", async ({ lab }) => {
  await openAsked(lab, jumpy);
  await expect(spots(lab).getByRole("img")).toHaveCount(2);
  await expect(spots(lab)).toContainText("as in a split of 4 for 1");

  await lab.getByRole("tab", { name: "Data" }).click();
  await button(spots(lab), "It was a split").click();
  await expect(spots(lab).getByRole("img")).toHaveCount(1);
  await button(spots(lab), "It is real").click();
  await settled(lab);
  const jumps = [
    { series: "Ash", date: cells[381][0], answer: "adjust" },
    { series: "Birch", date: cells[201][0], answer: "keep" },
  ];
  expect((await settingsOf(lab)).input).toEqual({ jumps });
  await open(lab, "Overview");
  await expectOverview(lab, [scaled((t) => [1, t === 200 ? 1.6 : 1])], { input: { jumps: "keep" } });

  await open(lab, "Data");
  await button(lab, "Ask about the jumps again").first().click();
  await button(spots(lab), "Take them all out").click();
  await settled(lab);
  expect((await settingsOf(lab)).input.jumps.map(({ answer }) => answer)).toEqual(["adjust", "adjust"]);
});

test("a file of yields becomes a bond with one click", async ({ lab }) => {
  await openAsked(
    lab,
    file("Date,CMT_5Y", ([date, price]) => `${date},${(price / 40).toFixed(3)}`),
  );
  await button(spots(lab), "A 5-year bond on own").click();
  await settled(lab);
  expect((await settingsOf(lab)).portfolio.positions).toMatchObject([{ type: "bond", years: 5 }]);
  await expect(lab.getByText("as the positions age")).toBeVisible();
});

test("the holdings can be changed while mixed currencies are asked about", async ({ lab }) => {
  await openAsked(lab, { name: "own.csv", data: trio.data.replace("Ash,Birch,Cedar", "SAP.DE,BMW.DE,VOLV-B.ST") });
  await button(lab, "Change the holdings").click();
  await lab.getByRole("checkbox", { name: "VOLV-B.ST" }).uncheck();
  await settled(lab);
  await expect(spots(lab)).toBeHidden();
});

test("what rests on a late listing is said beside the headline", async ({ lab }) => {
  await upload(
    lab,
    file("Date,Ash,Birch", ([date, old, late], t) => `${date},${old},${t < 300 ? "" : late}`),
  );
  await expect(lab.getByText("first 300 of the 399 days are estimated")).toBeInViewport();
  await button(lab, `Use only the dates from ${cells[301][0]}`).click();
  await settled(lab);
  await expect(lab.getByText("days are estimated")).toBeHidden();
});
