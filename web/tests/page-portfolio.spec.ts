import { button, expectOverview, field, open, pick, settingsOf, settled, trio, type, upload } from "./calculator.ts";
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
  await expectHoldings(lab, { shares: { Ash: 100, Birch: 100, Cedar: -40 } });
});

test("500 series can be searched, and their holdings pasted", async ({ lab }) => {
  const names = Array.from({ length: 500 }, (_, i) => `Share ${i + 1}`);
  await upload(lab, { name: "wide.csv", data: prices({ names, days: 221 }) });
  await lab.getByRole("tab", { name: "Portfolio" }).click();
  await lab.getByRole("searchbox").fill("share 437");
  await expect(field(lab, "Weight of Share 437")).toHaveValue("0.2");

  await lab.getByText("Paste a list of holdings").click();
  const list = lab.getByLabel("On each line");
  await list.fill("Share 437\t60%\nShare 501\t40");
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
