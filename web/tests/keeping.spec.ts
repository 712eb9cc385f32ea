/** What the user has typed or opened outlasts whatever they do next. */

import {
  acme,
  analyze,
  button,
  choose,
  download,
  drop,
  expectSettings,
  field,
  open,
  pick,
  settingsFile,
  settingsOf,
  settled,
  tool,
  trio,
  type,
  upload,
} from "./calculator.ts";
import { expect, pageUrl, ready, test } from "./fixture.ts";
import { prices } from "./prices.ts";

const quick = { models: ["constant/normal"], window: 100 };
const position = (page, n) => page.getByRole("group", { name: `Position ${n}`, exact: true });
const portfolioOf = async (page) => (await settingsOf(page)).portfolio;
const nextVar = async (files, settings) => (await analyze(files, settings)).models[0].levels[1].next.var;
const lastPrices = ({ data }) => data.trim().split("\n").at(-1).split(",").slice(1).map(Number);

async function start(page, files, portfolio) {
  await upload(page, ...files, settingsFile({ ...quick, portfolio }));
  await open(page, "Portfolio");
}

test("holdings keep their size and their sign in every form", async ({ lab }) => {
  const [ash, , cedar] = lastPrices(trio);
  await start(lab, [trio], { shares: { Ash: 300, Cedar: -40 } });
  const before = await nextVar([trio], await settingsOf(lab));
  for (const form of ["Weights, rebalanced daily", "Amounts of money and other positions", "Numbers of shares"]) {
    await pick(lab, "Held as", form);
    await settled(lab);
    expect((await nextVar([trio], await settingsOf(lab))) / before, form).toBeCloseTo(1, 8);
    if (form.startsWith("Weights")) expect((await portfolioOf(lab)).value).toBeCloseTo(300 * ash - 40 * cedar, 4);
  }
  expect((await portfolioOf(lab)).shares).toEqual({ Ash: expect.closeTo(300, 6), Cedar: expect.closeTo(-40, 6) });

  await button(lab, "Add cash").click();
  const withCash = await portfolioOf(lab);
  await pick(lab, "Held as", "Numbers of shares");
  await expect(lab.getByRole("alert")).toContainText("Position 3 is of the type “cash”");
  await expect(lab.getByRole("combobox", { name: "Held as" })).toHaveValue("positions");
  expect(await portfolioOf(lab)).toEqual(withCash);
});

test("one short series stays short as a value, and a long one goes to other data as money", async ({ lab }) => {
  await upload(lab, acme, settingsFile({ ...quick, portfolio: { shares: { acme: -50 } } }));
  const value = expect.closeTo(50 * lastPrices(acme)[0], 4);
  await pick(lab, "Stated as", "Value");
  await expectSettings(lab, { ...quick, portfolio: { value, weights: { acme: -1 } } });
  await expect(field(lab, "Position")).toHaveValue(/^-/);
  await pick(lab, "Stated as", "Shares");
  await expectSettings(lab, { ...quick, portfolio: { shares: { acme: expect.closeTo(-50, 6) } } });
  await type(lab, "Position", "50");
  await settled(lab);
  // The second sample has positions of its own in the place of the value.
  for (const sample of ["nyse", "treasury", "sp500"]) {
    await lab.getByRole("combobox", { name: "Data" }).selectOption(sample);
    await expect(lab.getByRole("combobox", { name: "Data" })).toHaveValue(sample);
    await settled(lab);
  }
  await expectSettings(lab, { ...quick, portfolio: { value } });
});

const abroad = { name: "abroad.csv", data: prices({ names: ["Ash", "Birch", "EURUSD"], days: 201 }) };

test("shares of a foreign asset, and results in another currency, are converted", async ({ lab }) => {
  const [ash, birch, rate] = lastPrices(abroad);
  const positions = [
    { type: "asset", series: "Ash", value: -9000, currency: "EUR" },
    { type: "asset", series: "Birch", value: 4000 },
  ];
  await start(lab, [abroad], { currency: "USD", rates: { EUR: { series: "EURUSD" } }, positions });
  await button(position(lab, 1), "Use shares").click();
  await expect
    .poll(() => portfolioOf(lab))
    .toMatchObject({ positions: [{ shares: expect.closeTo(-9000 / ash / rate, 6) }, {}] });
  await settled(lab);
  await type(lab, "Results in", "EUR");
  await settled(lab);
  expect(await portfolioOf(lab)).toMatchObject({
    currency: "EUR",
    rates: { USD: { series: "EURUSD", inverse: true } },
    positions: [{ currency: "EUR" }, { currency: "USD", value: expect.closeTo(4000 / rate, 6) }],
  });
  // No rate leads to yen, so the value becomes the shares that it stood for.
  await type(lab, "Results in", "JPY");
  await expect(lab.getByRole("alert")).toContainText("no exchange rate takes that to JPY");
  expect((await portfolioOf(lab)).positions[1]).toEqual({
    type: "asset",
    series: "Birch",
    currency: "USD",
    shares: expect.closeTo(4000 / birch, 6),
  });
});

test("a new option joins equal weights, a double click removes one position, and an empty list none", async ({
  lab,
}) => {
  await start(lab, [trio], { value: 9000 });
  await lab.getByText("Paste a list of holdings").click();
  await button(lab, "Use this list").click();
  await expect(lab.getByText("The list is empty")).toBeVisible();
  await button(lab, "Add option").click();
  const held = async () => (await portfolioOf(lab)).positions.map(({ series, value }) => `${series} ${value}`);
  expect(await held()).toEqual(["Ash 3000", "Birch 3000", "Cedar 3000", "Ash undefined"]);
  await button(lab, "Remove position 1").dblclick({ delay: 60 });
  expect(await held()).toEqual(["Birch 3000", "Cedar 3000", "Ash undefined"]);
});

test("a new bond is priced on the nearest yield, and never on a price", async ({ lab }) => {
  const rows = prices({ names: ["a", "b", "c", "d"], days: 201 })
    .trim()
    .split("\n")
    .slice(1)
    .map((row) => row.split(","));
  const file = (name, header, cells) => ({ name, data: [header, ...rows.map(cells)].join("\n") });
  const share = file("KO.csv", "Date,Open,Close", ([date, a, b]) => [date, a, b]);
  const yields = file("yields.csv", "Date,2Y,5Y,30Y", ([date, , ...all]) => [
    date,
    ...all.map((x) => (x / 30).toFixed(3)),
  ]);
  await start(lab, [share], { shares: { KO: 10 } });
  await button(lab, "Add bond").click();
  await expect(position(lab, 2).getByRole("combobox", { name: "Yield series" })).toHaveValue("");
  await start(lab, [share, yields], { shares: { KO: 10 } });
  await button(lab, "Add bond").click();
  await expect(position(lab, 2).getByRole("combobox", { name: "Yield series" })).toHaveValue("5Y");
});

/** Returns of a fund under a header that says nothing of it. */
function fund(name, seed, scale, days = 300) {
  const rows = prices({ seed, days })
    .trim()
    .split("\n")
    .slice(1)
    .map((row) => row.split(","));
  const lines = rows.slice(1).map(([date, price], i) => `${date},${(scale * (price / rows[i][1] - 1)).toFixed(6)}`);
  return { name, data: ["Date,Return", ...lines].join("\n") };
}

test("a correction goes to an update of its file, and to no other with the same headers", async ({ lab }) => {
  const corrected = { ...quick, input: { percent: true } };
  await upload(lab, fund("fund.csv", 1, 100), settingsFile(corrected));
  await type(lab, "Window, in days", "120");
  await upload(lab, fund("latest.csv", 1, 100, 340));
  await expectSettings(lab, { ...corrected, window: 120 });
  await choose(lab, "Add another file", [fund("other.csv", 2, 1)]);
  await expectSettings(lab, { ...quick, window: 120, input: { files: { "latest.csv": { percent: true } } } });
  await button(lab, "Undo").click();
  await settled(lab);
  await upload(lab, fund("latest (1).csv", 3, 1));
  await expectSettings(lab, { ...quick, window: 120 });
  await expect(lab.getByText("how to read the earlier data were not applied")).toBeVisible();
});

test("a newer download takes the place of its file, and other data under such a name joins it", async ({ lab }) => {
  const names = () =>
    expect.poll(() => lab.locator("varlab-app").evaluate(({ lab }) => lab.inputs.files.map(({ name }) => name)));
  await upload(
    lab,
    { name: "KO.csv", data: prices({ days: 300 }) },
    settingsFile({ ...quick, portfolio: { shares: { KO: 7 } } }),
  );
  await choose(lab, "Add another file", [{ name: "KO (1).csv", data: prices({ days: 320 }) }]);
  await names().toEqual(["KO (1).csv"]);
  await expectSettings(lab, { ...quick, portfolio: { shares: { "KO (1)": 7 } } });
  await choose(lab, "Add another file", [{ name: "KO (2).csv", data: prices({ days: 320, seed: 5 }) }]);
  await names().toEqual(["KO (1).csv", "KO (2).csv"]);
});

test("the chosen model stays chosen as others come and go", async ({ lab }) => {
  await upload(lab, acme);
  await pick(lab, "Model", "RiskMetrics");
  await open(lab, "Models");
  await lab.locator('[data-name="constant/t"] input').check();
  await lab.locator('[data-name="constant/normal"] input').uncheck();
  await open(lab, "Overview");
  await expect(lab.getByRole("combobox", { name: "Model", exact: true }).locator(":checked")).toHaveText("RiskMetrics");
});

test("a position that is being typed outlasts the reading of a file", async ({ lab }) => {
  await ready(lab);
  await field(lab, "Position").fill("25");
  await drop(lab.locator("varlab-app"), trio);
  await expect(lab.getByText("400 days of 3 series")).toBeVisible();
  await expect(field(lab, "Position")).toBeFocused();
  await expect(field(lab, "Position")).toHaveValue("25");
});

test("a workspace has every form of the calculator, and not a file that could not be read", async ({ lab }) => {
  await upload(lab, acme);
  await open(lab, "Calculator");
  await type(lab, "Correlation", "0.77");
  await open(lab, "A count of violations");
  await choose(lab, "Open files", [{ name: "login.csv", data: "<html><body><p>Please sign in</p></body></html>" }]);
  await settled(lab, "problem");
  const { name, text } = await download(lab, button(lab, "Save workspace"));
  expect(JSON.parse(text).content.files).toEqual([{ name: acme.name, text: acme.data }]);
  await expect(lab.getByText("The workspace holds your work on acme.csv")).toBeVisible();
  const page = await lab.context().newPage();
  await page.goto(pageUrl);
  await ready(page);
  await drop(page.locator("varlab-app"), { name, data: text });
  await open(page, "Volatilities");
  await expect(field(page, "Correlation")).toHaveValue("0.77");
});

test("a newer save of a report brings its comments, and keeps what was typed since", async ({ lab }) => {
  await open(lab, "Calculator");
  await (await tool(lab, "VaR and ES", "Add to the report")).click();
  await open(lab, "Report");
  const saved = async (page, comment) => {
    await page.getByLabel("Comment").fill(comment);
    return { name: "report.html", data: (await download(page, button(page, "Save the report"))).text };
  };
  const [older, newer, newest] = [
    await saved(lab, "A thought."),
    await saved(lab, "A better one."),
    await saved(lab, "The best."),
  ];
  const page = await lab.context().newPage();
  await page.goto(pageUrl);
  await open(page, "Report");
  for (const [file, comment] of [
    [older, "A thought."],
    [newer, "A better one."],
  ]) {
    await drop(page.locator("varlab-app"), file);
    await expect(page.getByLabel("Comment")).toHaveValue(comment);
  }
  await page.getByLabel("Comment").fill("Mine.");
  await page.getByLabel("Comment").blur();
  await drop(page.locator("varlab-app"), newest);
  await expect(page.getByLabel("Comment")).toHaveValue("Mine.\n\nThe best.");
});

test("leaving asks in the recommended frame, and in a browser that needs returnValue", async ({ lab }) => {
  await upload(lab, acme);
  const returnValue = await lab.evaluate(() => {
    const event = Object.defineProperty(new Event("beforeunload"), "returnValue", { value: "", writable: true });
    dispatchEvent(event);
    return event.returnValue;
  });
  expect(returnValue).toBeTruthy();
  await open(lab, "Report");
  await button(lab, "Embed this").click();
  await expect(lab.getByRole("dialog").locator("#iframe")).toHaveValue(/sandbox='[^']*allow-modals/);
});
