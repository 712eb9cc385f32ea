/** An owner's questions: where the risk is, what a trade would do, a benchmark and a limit, and how bad it has been. */
import { readFileSync } from "node:fs";
import {
  analyze,
  button,
  expectShown,
  faultsOf,
  field,
  headline,
  numberIn,
  open,
  pick,
  rows,
  settingsFile,
  settingsOf,
  settled,
  trio,
  type,
  upload,
} from "./calculator.ts";
import { expect, root, test } from "./fixture.ts";
import { prices } from "./prices.ts";

const portfolio = { shares: { Ash: 300, Birch: 100 } };
const headlineVaR = (report) => report.comparisons[1].recommended.var;

async function hold(lab, settings, ...tabs) {
  await upload(lab, trio, settingsFile(settings));
  await open(lab, "Portfolio", ...tabs);
}

test("the parts add up to the Overview's figure, by holding and by group", { tag: "@quick" }, async ({ lab }) => {
  const settings = {
    horizon: 10,
    portfolio: { shares: { Ash: 300, Birch: 100, Cedar: -50 }, groups: { Ash: "Pension", Cedar: "Pension" } },
  };
  await hold(lab, settings);
  const report = await analyze([trio], settings);
  expectShown((await rows(lab, "parts")).at(-1)[3], headlineVaR(report));
  const [pension, , total] = await rows(lab, "groups");
  expectShown(pension[4], report.groups[0].levels[1].standAlone.var);
  expectShown(total[2], headlineVaR(report));
  await expect(lab.locator('table[data-id="historical"]')).toHaveCount(0);

  await pick(lab, "Model", "RiskMetrics");
  await settled(lab);
  expectShown((await rows(lab, "parts")).at(-1)[3], report.models[2].levels[1].next.var);
});

test("a copy is changed beside the holdings, and can take their place", async ({ lab }) => {
  await hold(lab, { portfolio }, "What if");
  await button(lab, "Change a copy of the holdings").click();
  await expect(headline(lab)).toContainText("stays at");
  await type(lab, "Shares of Cedar", "250");
  await settled(lab);
  await expect(field(lab, "Shares of Cedar")).toBeFocused();
  const changed = { shares: { ...portfolio.shares, Cedar: 250 } };
  expect(await settingsOf(lab)).toEqual({ portfolio, alternatives: [{ label: "Trade 1", portfolio: changed }] });
  const [now, after] = await rows(lab, "alternatives");
  expectShown(now[1], headlineVaR(await analyze([trio], { portfolio })));
  expectShown(after[1], headlineVaR(await analyze([trio], { portfolio: changed })));

  await button(lab, "Make it my holdings").click();
  await settled(lab);
  expect(await settingsOf(lab)).toEqual({
    portfolio: changed,
    alternatives: [{ label: "Earlier holdings", portfolio }],
  });
});

test("a question about a copy is answered in that copy", async ({ lab }) => {
  await upload(lab, trio, settingsFile({ alternatives: [{ portfolio: { weights: { Ash: 60, Birch: 40 } } }] }));
  await lab.getByRole("tab", { name: "Portfolio" }).click();
  await lab.getByRole("tab", { name: "What if" }).click();
  await button(lab, "They are in percent").click();
  await settled(lab);
  expect(await settingsOf(lab)).toEqual({ alternatives: [{ portfolio: { weights: { Ash: 0.6, Birch: 0.4 } } }] });
});

test("one click tries the best hedge, and leaves the holdings as they are", async ({ lab }) => {
  await hold(lab, { portfolio }, "What if");
  await expect(headline(lab)).toContainText("The best single hedge is to sell");
  await button(lab, "Try: Best hedge in Ash").click();
  await expect(headline(lab)).toContainText(/“Best hedge in Ash” the 99% VaR falls by/);
  await expect(headline(lab)).toBeInViewport();
  expect(await settingsOf(lab)).toEqual({ portfolio });

  await button(lab, "Keep it as a copy").click();
  await settled(lab);
  expect((await settingsOf(lab)).alternatives[0].portfolio.shares.Birch).toBe(100);
  expect(await rows(lab, "alternatives")).toHaveLength(2);
});

test.describe("with foreign shares", () => {
  test.use({ fragment: "sample=franc" });

  test("one click hedges the currency", async ({ lab }) => {
    await open(lab, "Portfolio", "What if");
    await button(lab, "Try: USD hedged").click();
    await expect(headline(lab)).toContainText("USD hedged");
    const franc = { name: "franc.csv", data: readFileSync(`${root}web/samples/franc.csv`) };
    const sharesAlone = await analyze([franc], { portfolio: { weights: { NYSE: 1 }, value: 1_000_000 } });
    // A loan hedges what the shares are worth today, and not their gain or loss.
    expect(numberIn((await rows(lab, "alternatives"))[1][1]) / headlineVaR(sharesAlone)).toBeCloseTo(1, 2);
  });
});

test("a benchmark and a UCITS fund's limits are a few clicks", async ({ lab }) => {
  await hold(lab, { portfolio }, "Benchmark and limit");
  await pick(lab, "Series", "Cedar");
  await settled(lab);
  const settings = { portfolio, benchmark: { weights: { Cedar: 1 } } };
  const report = await analyze([trio], settings);
  expect(headlineVaR(report)).toBe(headlineVaR(await analyze([trio], { portfolio })));
  const [, , benchmarks, ratio, active, beta] = (await rows(lab, "benchmark"))[1];
  const at = report.benchmark.levels[1];
  for (const [text, value] of [
    [benchmarks, at.var],
    [ratio, at.ratio],
    [active, at.activeVar],
    [beta, report.benchmark.beta],
  ])
    expectShown(text, value);

  await button(lab, "Use a UCITS fund's limits").click();
  await expect(headline(lab)).toContainText(/^The 99% VaR over 20 days is .*, within the limit/);
  expect((await settingsOf(lab)).limit).toEqual({ share: 0.2, ratio: 2, level: 0.99, horizon: 20 });
  await type(lab, "% of the value", "1");
  await expect(headline(lab)).toContainText(/above the limit of .* It has been above it in 201 of 201 days/);
  await button(lab, "No limit").click();
  await settled(lab);
  expect(await settingsOf(lab)).toEqual(settings);
});

test("a limit on the Overview's own VaR is drawn there too", async ({ lab }) => {
  await upload(lab, trio, settingsFile({ portfolio, limit: { amount: 1 } }));
  await expect(lab.getByText(/above your limit of 1\.00/)).toBeVisible();
  await expect(lab.getByRole("button", { name: "Breach" })).toBeVisible();
});

test("a benchmark can be taken out of holdings that took in every series", async ({ lab }) => {
  await hold(lab, {}, "Benchmark and limit");
  await pick(lab, "Series", "Cedar");
  await button(lab, "Take it out of the holdings").click();
  await settled(lab);
  expect((await settingsOf(lab)).portfolio).toEqual({ weights: { Ash: 0.5, Birch: 0.5 } });
});

test("a benchmark from a file added later leaves the headline alone", async ({ lab }) => {
  const lines = prices({ names: ["Index"], days: 401, seed: 3 }).split("\n");
  const index = { name: "index.csv", data: lines.filter((_, i) => i % 50 !== 7).join("\n") };
  const settings = { portfolio, benchmark: { weights: { Index: 1 } } };
  await upload(lab, trio, index, settingsFile(settings));
  await open(lab, "Portfolio", "Benchmark and limit");
  expectShown((await rows(lab, "benchmark"))[1][1], headlineVaR(await analyze([trio], { portfolio })));
});

test("the sample's crises are offered, and a chosen period adds up", async ({ lab }) => {
  await open(lab, "Portfolio", "Stress");
  await expect(headline(lab)).toContainText("fell by 56.78%, from 2007-10-09 to 2009-03-09");
  const shareOf = async (name) =>
    (await rows(lab, "episodes"))
      .find(([label]) => label === name)
      .slice(1)
      .join(" ");
  expect(await shareOf("The Covid crash")).toMatch(/^2020-02-19 2020-03-23 .*33\.9/);
  await field(lab, "Stressed from").fill("2020-02-01");
  await field(lab, "Stressed to").fill("2020-03-31");
  await settled(lab);
  expect(await shareOf("Your stressed period")).toMatch(/^2020-01-31 2020-03-31 .*19\.(9|87)/);
});

test("a shock spreads from a series that is not held", async ({ lab }) => {
  await hold(lab, { portfolio }, "Stress");
  await field(lab, "Let the shocks spread to the other holdings").check();
  await type(lab, "Shock to Cedar", "-20");
  await settled(lab);
  const stress = { spread: true, shocks: { Cedar: -0.2 } };
  expectShown((await rows(lab, "shocks")).at(-1)[3], (await analyze([trio], { portfolio, stress })).stress.shock.loss);
  await field(lab, "Let the shocks spread to the other holdings").uncheck();
  await settled(lab);
  expect(await settingsOf(lab)).toEqual({ portfolio });
});

test("every answer fits a phone, and is open to a screen reader", async ({ lab }) => {
  const others = {
    alternatives: [{ portfolio: { shares: { Ash: 5 } } }],
    benchmark: { weights: { Ash: 0.5, Cedar: 0.5 } },
  };
  await hold(lab, { portfolio, ...others, limit: { share: 0.02, ratio: 2 }, stress: { episodes: [{}] } });
  await lab.setViewportSize({ width: 375, height: 700 });
  for (const tab of ["What if", "Benchmark and limit", "Stress"]) {
    await open(lab, tab);
    expect(await faultsOf(lab), tab).toEqual([]);
  }
});
