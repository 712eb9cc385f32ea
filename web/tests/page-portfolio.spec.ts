import {
  button,
  choose,
  expectOverview,
  field,
  numberIn,
  open,
  pick,
  rows,
  settingsOf,
  settled,
  trio,
  type,
  upload,
} from "./calculator.ts";
import { expect, test } from "./fixture.ts";
import { prices } from "./prices.ts";

async function expectHoldings(page, portfolio) {
  await open(page, "Overview");
  await expectOverview(page, [trio], { portfolio });
  await open(page, "Portfolio");
}

test("holdings are weights or shares, with shorts and series left out", async ({ lab }) => {
  await upload(lab, trio);
  await open(lab, "Portfolio");
  await lab.getByRole("checkbox", { name: "Birch" }).uncheck();
  await expectHoldings(lab, { weights: { Ash: 0.5, Cedar: 0.5 } });

  await pick(lab, "Held as", "Weights, bought once and held");
  await type(lab, "Value of the portfolio", "50000");
  await type(lab, "Weight of Ash", "70");
  await expect(lab.getByText("weights that add to 120%")).toBeVisible();
  await type(lab, "Weight of Birch", "-20");
  await expectHoldings(lab, { weights: { Ash: 0.7, Birch: -0.2, Cedar: 0.5 }, value: 50_000, rebalance: "never" });

  await pick(lab, "Held as", "Numbers of shares");
  await type(lab, "Shares of Cedar", "-40");
  const [, ash, birch] = trio.data.trim().split("\n").at(-1).split(",");
  await expectHoldings(lab, { shares: { Ash: 35_000 / ash, Birch: -10_000 / birch, Cedar: -40 } });
});

test("500 series can be searched, and their holdings pasted", async ({ lab }) => {
  const names = Array.from({ length: 500 }, (_, i) => `Share ${i + 1}`);
  await upload(lab, { name: "wide.csv", data: prices({ names, days: 221 }) });
  await lab.getByRole("tab", { name: "Portfolio" }).click();
  await lab.getByRole("searchbox").fill("share 437");
  await expect(field(lab, "Weight of Share 437")).toHaveValue("0.2");

  await lab.getByText("Paste a list of holdings").click();
  const list = lab.getByLabel("On each line");
  await list.fill("Share 437\t60%\nShare 2 forty");
  await button(lab, "Use this list").click();
  await expect(lab.getByText(/^Line 2 should be/)).toBeVisible();
  await list.fill("Share 437\t60%\nShare 2, 40");
  await button(lab, "Use this list").click();
  await settled(lab);
  expect((await settingsOf(lab)).portfolio).toEqual({ weights: { "Share 437": 0.6, "Share 2": 0.4 } });
});

test("typed shocks and a chosen period stress today's holdings", async ({ lab }) => {
  await upload(lab, trio);
  await type(lab, "Position", "90000");
  await open(lab, "Portfolio", "Stress");
  await type(lab, "One shock to every series, %", "-10");
  await type(lab, "Shock to Cedar", "5");
  await field(lab, "Stressed from").fill("2015-03-02");
  await field(lab, "Stressed to").fill("2015-12-31");
  await settled(lab);
  // 30,000 in each: two lose 3,000 and one gains 1,500.
  await expect(lab.locator("varlab-view")).toContainText("4,500");
  await expect(lab.locator("varlab-view")).toContainText("2015-03-02");
});

test("columns of profit and loss are shown in the multiples that are used", async ({ lab }) => {
  const lines = Array.from({ length: 60 }, (_, day) => `${((day * 37) % 41) - 20},${((day * 53) % 47) - 23}`);
  const desks = { name: "desks.csv", data: `Rates PnL,Credit PnL\n${lines.join("\n")}\n` };
  await upload(lab, desks);
  await open(lab, "Portfolio");
  await expect(field(lab, "Multiple of Rates PnL")).toHaveValue("1");
  await type(lab, "Multiple of Credit PnL", "2");
  await settled(lab);
  expect((await settingsOf(lab)).portfolio).toEqual({ shares: { "Rates PnL": 1, "Credit PnL": 2 } });
});

const position = (page, number) => page.getByRole("group", { name: `Position ${number}`, exact: true });

test("weights turn into amounts of money, and back", async ({ lab }) => {
  await upload(lab, trio);
  await type(lab, "Position", "90000");
  await open(lab, "Portfolio");
  await pick(lab, "Held as", "Amounts of money and other positions");
  await type(position(lab, 2), "Value", "10k");
  await button(lab, "Remove position 3").click();
  const positions = [
    { type: "asset", series: "Ash", value: 30_000 },
    { type: "asset", series: "Birch", value: 10_000 },
  ];
  await expectHoldings(lab, { positions });
  await pick(lab, "Held as", "Weights, rebalanced daily");
  await expectHoldings(lab, { weights: { Ash: 0.75, Birch: 0.25 }, value: 40_000 });
});

test("a foreign option is built from a file, and a missing rate names its position", async ({ lab }) => {
  await upload(lab, { name: "abroad.csv", data: prices({ names: ["Ash", "SEKEUR"], days: 301 }) });
  await open(lab, "Portfolio");
  await button(lab, "Add option").click();
  for (const _ of ["Ash", "SEKEUR"]) await button(lab, "Remove position 1").click();
  await type(position(lab, 1), "Currency", "eur");
  await settled(lab);
  await button(position(lab, 1), "Use strike").click();
  await expect(field(lab, "Results in")).toHaveValue("SEK");
  await expect(lab.getByRole("combobox", { name: "EUR is quoted as" })).toHaveValue("inverse");
  await button(lab, "Add cash").click();
  await type(position(lab, 2), "Currency", "GBP");
  await expect(lab.getByText("Position 2 (Cash in GBP) is in GBP, and no exchange rate").first()).toBeVisible();
  await button(lab, "Remove position 2").click();
  await open(lab, "Delta and gamma");
  expect((await rows(lab, "valuations")).map(([name]) => name)).toEqual(["Delta", "Delta-gamma", "Full revaluation"]);
  expect((await settingsOf(lab)).portfolio).toMatchObject({
    currency: "SEK",
    rates: { EUR: { series: "SEKEUR", inverse: true } },
    positions: [{ type: "option", series: "Ash", currency: "EUR", strike: expect.any(Number) }],
  });
});

test("an option is entered as it is quoted, and the page says whether time passes", async ({ lab }) => {
  const file = { name: "share.csv", data: prices({ names: ["Ash"], days: 301 }) };
  const lastDate = file.data.trim().split("\n").at(-1).split(",")[0];
  const daysOn = (days) => new Date(Date.parse(lastDate) + days * 864e5).toISOString().slice(0, 10);
  const option = async () => (await settingsOf(lab)).portfolio.positions[1];
  const shown = async (column) => numberIn((await rows(lab, "positions"))[1][column]);
  await upload(lab, file);
  await open(lab, "Portfolio");
  await button(lab, "Add option").click();
  await type(position(lab, 2), "Interest rate, %", "5");
  await settled(lab);
  const european = await shown(1);
  await pick(position(lab, 2), "Exercise", "American");
  await settled(lab);
  expect(await shown(1)).toBeGreaterThan(1.01 * european);

  await button(position(lab, 2), "Use expiry date").click();
  await settled(lab);
  await button(position(lab, 2), "Use price").click();
  await settled(lab);
  expect(await option()).toMatchObject({ exercise: "american", expiry: daysOn(91) });
  expect(await shown(2)).toBeCloseTo(20, 2);
  const { price } = await option();
  await type(position(lab, 2), "Price", String(2 * price));
  await settled(lab);
  expect(await shown(1)).toBeCloseTo(200 * price, 0);
  await button(position(lab, 2), "Use volatility").click();
  await settled(lab);
  expect((await option()).volatility).toBeGreaterThan(0.35);
  expect(await shown(1)).toBeCloseTo(200 * price, 0);

  await expect(lab.getByText("Time passes: in 1 day")).toBeVisible();
  await open(lab, "Overview");
  await expect(lab.getByText("as the positions age")).toBeVisible();
  await open(lab, "Portfolio");
  await lab.getByRole("checkbox", { name: "Let the positions age" }).uncheck();
  await open(lab, "Overview");
  await expect(lab.getByText("with time standing still")).toBeVisible();
  await expectOverview(lab, [file], {
    portfolio: { positions: (await settingsOf(lab)).portfolio.positions, ageing: false },
  });

  await open(lab, "Portfolio");
  await field(position(lab, 2), "Expiry date").fill(daysOn(-3));
  await expect(
    lab.getByText(/Position 2 \(share put at 100%\) has its expiry on .*already past/).first(),
  ).toBeVisible();
});

test("negative yields become a bond on a curve, which can be shifted", async ({ lab }) => {
  const lines = Array.from({ length: 81 }, (_, day) => {
    const [level, slope] = [((day * 37) % 41) / 400, ((day * 53) % 47) / 900];
    return `${new Date(Date.UTC(2020, 0, 1 + day)).toISOString().slice(0, 10)},${(level - 0.6).toFixed(3)},${(level + slope - 0.3).toFixed(3)}`;
  });
  await choose(lab, "Open files", [{ name: "bund.csv", data: `Date,6M,10Y\n${lines.join("\n")}\n` }]);
  await lab.getByRole("tab", { name: "Portfolio" }).click();
  await expect(lab.locator("varlab-app")).not.toHaveAttribute("data-state", "busy");
  await button(lab, "Add bond").click();
  await button(lab, "Use curve").click();
  await expect(field(lab, "Maturity of 6M")).toHaveValue("0.5");
  await open(lab, "Yield curve");
  const dv01 = numberIn((await rows(lab, "curve")).at(-1)[3]);
  await open(lab, "Stress");
  await type(lab, "Parallel shift in yields, percentage points", "0.01");
  await settled(lab);
  expect(numberIn((await rows(lab, "shocked-positions"))[0][1]) / dv01).toBeCloseTo(1, 2);
});

test("any two assets can be chosen as the pair, after a model has been on show", async ({ lab }) => {
  await upload(lab, trio);
  await open(lab, "Overview");
  await open(lab, "Portfolio", "Correlations");
  await pick(lab, "First of a pair", "Cedar");
  await pick(lab, "Second", "Birch");
  await expect(lab.getByRole("heading", { name: "Cedar and Birch", exact: true })).toBeVisible();
});
