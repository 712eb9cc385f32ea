import { matchNames, renameSeries, seriesNamedIn } from "../page/state/opening/series-names.ts";
import {
  acme,
  button,
  choose,
  expectSettings,
  faultsOf,
  field,
  pick,
  settingsFile,
  trio,
  type,
  upload,
} from "./calculator.ts";
import { expect, test } from "./fixture.ts";
import { prices } from "./prices.ts";

const quick = { models: ["constant/normal"], window: 100 };
const share = (name, seed, days = 300) => ({ name, data: prices({ days, seed }) });
const pair = [share("AAPL.csv", 2), share("MSFT.csv", 3)];
const held = { ...quick, from: "2015-02-02", portfolio: { shares: { AAPL: 10, MSFT: -4 } } };

test("a name is matched with its copy, and never by a guess", () => {
  const match = (wanted, found) => Object.fromEntries(matchNames(wanted, found));
  expect(match(["AAPL", "MSFT", "KO"], ["AAPL (1)", "msft - Copy", "PEP"])).toEqual({
    AAPL: "AAPL (1)",
    MSFT: "msft - Copy",
  });
  expect(match(["AAPL (1).csv"], ["AAPL(2).xlsx"])).toEqual({ "AAPL (1).csv": "AAPL(2).xlsx" });
  expect(match(["A"], ["A (1)", "A"])).toEqual({ A: "A" });
  expect(match(["A", "A (1)"], ["A (1)"])).toEqual({ "A (1)": "A (1)" });
  expect(match(["A"], ["A (1)", "A (2)"])).toEqual({});
  expect(match(["A", "A (1)"], ["A (2)"])).toEqual({});
  expect(match(["Bond (2030)"], ["Bond (2035)"])).toEqual({});
});

test("positions, exchange rates, curves, shocks and sweeps follow their series", () => {
  const book = (mark) => ({
    portfolio: {
      currency: "USD",
      rates: { GBP: { series: `fx${mark}`, inverse: true } },
      curves: { UST: { yields: { 2: `short${mark}`, 10: `long${mark}` }, par: true } },
      positions: [
        { type: "cash", currency: "GBP", amount: 5 },
        { type: "option", series: `index${mark}`, volatility: `vix${mark}`, name: "index" },
        { type: "option", series: `index${mark}`, volatility: 0.2 },
      ],
    },
    stress: { shocks: { [`index${mark}`]: -0.1, GBP: 0.2 } },
    sweep: [{ series: [`index${mark}`] }, { window: [100, 200] }],
  });
  expect(seriesNamedIn(book("")).sort()).toEqual(["fx", "index", "long", "short", "vix"]);
  expect(renameSeries(book(""), (name) => `${name} (1)`)).toEqual(book(" (1)"));
  const { portfolio } = renameSeries(book(""), (name) => (["vix", "long"].includes(name) ? undefined : name));
  expect(portfolio.positions).toEqual(book("").portfolio.positions.toSpliced(1, 1));
  expect(portfolio.curves.UST.yields).toEqual({ 2: "short" });
});

test("groups, copies and the benchmark follow their series, and are never kept in part", () => {
  const owned = (mark) => ({
    portfolio: { shares: { [`a${mark}`]: 1 }, groups: { [`a${mark}`]: "a" } },
    alternatives: [{ label: "a", portfolio: { shares: { [`a${mark}`]: 1, [`b${mark}`]: 2 } } }],
    benchmark: { weights: { [`c${mark}`]: 1 } },
  });
  expect(renameSeries(owned(""), (name) => `${name} (1)`)).toEqual(owned(" (1)"));
  expect(renameSeries(owned(""), (name) => (name === "a" ? name : undefined))).toEqual({
    portfolio: owned("").portfolio,
  });
});

test("updated and renamed files keep the holdings and settings", async ({ lab }) => {
  const reading = (name) => ({ files: { [name]: { duplicates: "first" } } });
  await upload(lab, ...pair, settingsFile({ ...held, input: reading("AAPL.csv") }));
  await type(lab, "Window, in days", "120");
  await upload(lab, share("AAPL.csv", 2, 301), share("MSFT.csv", 3, 301));
  await expect(lab.getByText("Your holdings and settings were kept.")).toBeVisible();
  await expectSettings(lab, { ...held, window: 120, input: reading("AAPL.csv") });

  await upload(lab, share("AAPL (1).csv", 2, 302), share("MSFT.csv", 3, 302));
  const renamed = { ...held, window: 120, input: reading("AAPL (1).csv") };
  await expectSettings(lab, { ...renamed, portfolio: { shares: { "AAPL (1)": 10, MSFT: -4 } } });
  await expect(lab.getByText("“AAPL (1)” for “AAPL”")).toBeVisible();

  await choose(lab, "Add another file", [share("KO.csv", 4, 302)]);
  await expect(lab.getByText("New, and not held yet: KO.")).toBeVisible();
});

test("the series that takes another's place does so in the benchmark too", async ({ lab }) => {
  await upload(lab, ...pair, settingsFile({ ...held, benchmark: { weights: { MSFT: 1 } } }));
  await type(lab, "Window, in days", "120");
  await choose(lab, "Open files", [share("AAPL.csv", 2), share("Microsoft.csv", 3)]);
  await button(lab, "Use these series").click();
  const portfolio = { shares: { AAPL: 10, Microsoft: -4 } };
  await expectSettings(lab, { ...held, window: 120, portfolio, benchmark: { weights: { Microsoft: 1 } } });
});

test("a series that only a model, the benchmark or a copy names is asked about too", async ({ lab }) => {
  const naming = (name) => [
    { models: ["constant/normal", { model: "factor/normal", factors: [name] }] },
    { benchmark: { weights: { [name]: 1 } } },
    { alternatives: [{ label: "Other", portfolio: { weights: { [name]: 1 } } }] },
  ];
  const own = { ...quick, portfolio: { weights: { Ash: 0.5, Birch: 0.5 } } };
  for (const [i, named] of naming("Cedar").entries()) {
    await upload(lab, trio, settingsFile({ ...own, ...named }));
    await type(lab, "Window, in days", "120");
    await choose(lab, "Open files", [{ ...trio, data: trio.data.replace("Cedar", "Index") }]);
    await expect(lab.getByRole("alert")).toContainText("Your settings name “Cedar”");
    await expect(button(lab, "Start without these holdings")).toBeHidden();
    await button(lab, "Use these series").click();
    await expectSettings(lab, { ...own, window: 120, ...naming("Index")[i] });
  }
});

test("an exchange rate that a model names is no series to ask about", () => {
  const portfolio = { rates: { USD: { series: "USDCHF" } } };
  const models = [{ model: "copula", margins: { NYSE: "t", "USD exchange rate": "normal" } }];
  expect(seriesNamedIn({ portfolio, models })).toEqual(["USDCHF", "NYSE"]);
});

test("where names do not match, the page asks", async ({ lab }) => {
  await upload(lab, ...pair, settingsFile(held));
  await type(lab, "Window, in days", "120");
  const before = { ...held, window: 120 };
  await choose(lab, "Open files", [share("Apple.csv", 2), share("Microsoft.csv", 3)]);
  await expect(lab.getByRole("alert")).toContainText("Your holdings name “AAPL” and “MSFT”");
  await expectSettings(lab, before, "problem");
  expect(await faultsOf(lab)).toEqual([]);
  await pick(lab, "In place of AAPL", "Apple");
  await pick(lab, "In place of MSFT", "Apple");
  await button(lab, "Use these series").click();
  await expect(lab.getByText("“Apple” is chosen twice")).toBeVisible();
  await pick(lab, "In place of MSFT", "Microsoft");
  await button(lab, "Use these series").click();
  await expectSettings(lab, { ...before, portfolio: { shares: { Apple: 10, Microsoft: -4 } } });

  await choose(lab, "Open files", [share("Apple (1).csv", 2, 301)]);
  await button(lab, "Keep Microsoft.csv open too").click();
  await expectSettings(lab, { ...before, portfolio: { shares: { "Apple (1)": 10, Microsoft: -4 } } });
  await button(lab, "Remove Microsoft.csv").click();
  await button(lab, "Leave them out").click();
  await expectSettings(lab, { ...before, portfolio: { shares: { "Apple (1)": 10 } } });

  await choose(lab, "Open files", [trio]);
  await button(lab, "Start without these holdings").click();
  await expectSettings(lab, { ...quick, window: 120 });
});

test("a book of positions follows renamed files, also where yields are negative", async ({ lab }) => {
  const yields = prices({ days: 300, names: ["2Y", "10Y"] }).replace(
    /,(\d+\.\d+)/g,
    (_, price) => `,${(price / 100 - 1.02).toFixed(4)}`,
  );
  const book = (series) => ({
    ...quick,
    portfolio: {
      curves: { Bund: { yields: { 2: "2Y", 10: "10Y" } } },
      positions: [
        { type: "asset", series, shares: 10 },
        { type: "bond", face: 1000, coupon: 0.01, years: 5, curve: "Bund" },
      ],
    },
  });
  await upload(lab, pair[0], { name: "bund.csv", data: yields }, settingsFile(book("AAPL")));
  await type(lab, "Window, in days", "120");
  await upload(lab, share("AAPL (1).csv", 2), { name: "bund (1).csv", data: yields });
  await expectSettings(lab, { ...book("AAPL (1)"), window: 120 });
});

test("other data does not inherit how the last was read, or its dates", async ({ lab }) => {
  await upload(lab, acme, settingsFile({ ...quick, to: "2016-06-01", input: { kind: "pnl" } }));
  await type(lab, "Window, in days", "120");
  await upload(lab, trio);
  await expectSettings(lab, { ...quick, window: 120 });
});

test("settings wait for their files, on a sample and on other data", async ({ lab }) => {
  await upload(lab, settingsFile(held));
  await expect(lab.getByText("for a file of your own, with AAPL and MSFT")).toBeVisible();
  await expect(field(lab, "Window, in days")).toHaveValue("100");
  await lab.getByRole("combobox", { name: "Data" }).selectOption("swx");
  await upload(lab, ...pair);
  await expectSettings(lab, held);

  const others = { ...quick, to: "2016-06-01", portfolio: { weights: { Ash: 0.7, Cedar: 0.3 } } };
  await choose(lab, "Open files", [settingsFile(others)]);
  await expect(lab.getByRole("alert")).toContainText("“Ash” and “Cedar”");
  await choose(lab, "Open files", [acme]);
  await expect(lab.getByRole("combobox", { name: "In place of Ash" })).toContainText("acme");
  await upload(lab, trio);
  await expectSettings(lab, others);
});

test("settings that also suit the sample come along whole, and a sample's own find it", async ({ lab }) => {
  const swiss = { ...quick, portfolio: { weights: { SPI: 1 } } };
  await upload(lab, settingsFile(swiss));
  await lab.getByRole("combobox", { name: "Data" }).selectOption("swx");
  await expectSettings(lab, swiss);

  const general = { ...quick, input: { duplicates: "first" }, portfolio: { value: 1e6 } };
  await upload(lab, settingsFile(general));
  await upload(lab, acme);
  await expectSettings(lab, general);
});

test("settings that are refused change nothing, not even the data that came with them", async ({ lab }) => {
  await upload(lab, settingsFile(quick));
  await choose(lab, "Open files", [acme, settingsFile({ window: -1 })]);
  await expect(lab.getByRole("alert")).toContainText("Nothing was changed.");
  await expectSettings(lab, quick);
  await expect(lab.getByRole("combobox", { name: "Data" })).toHaveValue("sp500");
});
