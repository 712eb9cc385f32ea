import {
  button,
  choose,
  download,
  expectShown,
  faultsOf,
  field,
  headline,
  open,
  pick,
  rows,
  settingsOf,
  settled,
  trio,
  type,
  upload,
} from "./calculator.ts";
import { expect, library, test } from "./fixture.ts";

const group = (page, name) => page.getByRole("group", { name, exact: true });
const problemOf = (page) => page.locator("varlab-app").evaluate((app) => app.lab.problem);
const refusal = (page) => page.locator("varlab-calculator").getByRole("alert");

async function expectAnswer(page, problem) {
  const [level] = (await (await library()).calculate(problem)).levels;
  await expect.poll(() => problemOf(page)).toEqual(problem);
  await settled(page);
  const [, , valueAtRisk, shortfall] = (await rows(page, "calculated")).find(([name]) => name === "All together");
  expectShown(valueAtRisk, level.var);
  expectShown(shortfall, level.es);
}

test.describe("alone", () => {
  test.use({ fragment: "panels=calculator" });

  test("each kind opens on its classic example, and keeps what was typed", async ({ lab }) => {
    // 2.3263479 × √(200,000² + 50,000² + 2 × 0.3 × 200,000 × 50,000)
    await expect(headline(lab)).toContainText("99% VaR is 512,325");
    await expect(button(lab, "Fill from the open data")).toHaveCount(0);
    await type(lab, "Correlation", "1");
    await expect(headline(lab)).toContainText("581,587");
    await lab.setViewportSize({ width: 375, height: 700 });
    for (const [tab, text] of [
      ["Outcomes", "VaR is 1,000,000 and the ES is 1,032,000"],
      ["A count of violations", "zone is yellow"],
      ["Volatilities", "581,587"],
    ]) {
      await open(lab, tab);
      await expect(headline(lab)).toContainText(text);
      expect(await faultsOf(lab)).toEqual([]);
    }
  });

  test("spreads add the cost of selling out, and go with the tick", async ({ lab }) => {
    const before = await problemOf(lab);
    const tick = lab.getByRole("checkbox", { name: "Add the cost of selling out" });
    await tick.check();
    await type(group(lab, "A"), "Spread, in %", "1");
    await type(group(lab, "A"), "Spread's volatility, in %", "0.5");
    // 5,000,000 × (0.01 + 2.3263479 × 0.005) + 2,500,000 × 0.002
    await expect(headline(lab)).toContainText("Selling out costs 113,159, which makes the VaR 625,484.");
    await expect(lab.getByRole("heading", { name: "The cost of selling out" })).toBeVisible();
    await lab.setViewportSize({ width: 375, height: 700 });
    expect(await faultsOf(lab)).toEqual([]);
    await type(group(lab, "B"), "Spread, in %", "-1");
    await expect(refusal(lab)).toContainText("B needs a spread of 0 or more");
    await tick.uncheck();
    await expectAnswer(lab, before);
  });

  test("options, bonds, yearly figures and a t are typed as people say them", async ({ lab }) => {
    await type(group(lab, "A"), "Value", "-2.5m");
    await type(group(lab, "A"), "Volatility, in %", "25");
    await type(group(lab, "A"), "Mean, in %", "7");
    await pick(group(lab, "B"), "Type", "Bond");
    await type(group(lab, "B"), "Yield volatility, in %", "0.9");
    await button(lab, "Add a position").click();
    await pick(group(lab, "Position 3"), "Type", "Option");
    await type(group(lab, "Position 3"), "Gamma", "-20");
    await pick(lab, "Figures are", "Yearly");
    await pick(lab, "Distribution", "Student t");
    await type(lab, "Horizon, in days", "10");
    await type(lab, "Confidence level", "97.5");
    await expectAnswer(lab, {
      levels: [0.975],
      correlation: 0.3,
      per: "year",
      horizon: 10,
      distribution: "t",
      nu: 5,
      positions: [
        { name: "A", value: -2.5e6, volatility: 0.25, mean: 0.07 },
        { name: "B", value: 5e6, volatility: 0.009, duration: 5 },
        { volatility: 0.01, price: 100, delta: 1000, gamma: -20 },
      ],
    });
  });

  test("impossible input is named beside the form, which keeps it", async ({ lab }) => {
    await settled(lab);
    await button(lab, "Add a position").click();
    await lab.getByLabel("A correlation for each pair").check();
    await type(lab, "Correlation of A and B", "0.9");
    await type(lab, "Correlation of A and Position 3", "-0.9");
    await expect(refusal(lab)).toContainText("These correlations are impossible");
    await expect(field(lab, "Correlation of A and Position 3")).toHaveValue("-0.9");
    await expect(lab.getByText("Last good result.")).toBeVisible();
    expect(await faultsOf(lab)).toEqual([]);
    await button(lab, "Remove B").click();
    await expect(refusal(lab)).toBeHidden();
    expect((await problemOf(lab)).correlation.flat()).toEqual([1, -0.9, -0.9, 1]);

    await open(lab, "Outcomes");
    await type(group(group(lab, "Loan B"), "Outcome 2"), "Probability, in %", "3");
    await expect(refusal(lab)).toContainText("Loan B add up to 0.99 (99%)");
  });

  test("a warning's button changes the problem, and not the settings", async ({ lab }) => {
    await type(lab, "Horizon, in days", "2000");
    const before = await settingsOf(lab);
    await button(lab, "Use lognormal prices").click();
    await expect(lab.getByRole("combobox", { name: "Distribution" })).toHaveValue("lognormal");
    expect(await settingsOf(lab)).toEqual(before);
  });
});

test.describe("beside data", () => {
  test.use({ fragment: `settings=${JSON.stringify({ window: 250, models: ["constant/normal"] })}` });

  test("it is filled from the data, and goes through undo, exports, a workspace and a link", async ({ lab }) => {
    await open(lab, "Calculator");
    await type(lab, "Correlation", "0.5");
    await upload(lab, trio);
    await expect(field(lab, "Correlation")).toHaveValue("0.5");
    await button(lab, "Fill from the open data").click();
    await expect(group(lab, "Cedar")).toBeVisible();
    const filled = await problemOf(lab);
    await expectAnswer(lab, filled);
    await button(lab, "Undo").click();
    await expect(field(lab, "Correlation")).toHaveValue("0.5");
    await button(lab, "Redo").click();

    const json = await download(lab, button(lab, "JSON: save the answer"));
    expect(JSON.parse(json.text)).toEqual(await (await library()).calculate(filled));
    expect((await download(lab, button(lab, "CSV: save the answer"))).text).toContain("Cedar,0.99,");

    const workspace = await download(lab, button(lab, "Save workspace"));
    await button(lab, "Back to the example").click();
    await choose(lab, "Open files", [{ name: workspace.name, data: workspace.text }]);
    await expectAnswer(lab, filled);

    const linkHere = async () => {
      await button(lab, "Share a link").click();
      const link = await lab.getByRole("textbox", { name: "Link" }).inputValue();
      await button(lab, "Close").click();
      return link;
    };
    const link = await linkHere();
    await open(lab, "Report");
    expect(await linkHere()).not.toContain("Cedar");
    await lab.goto("about:blank");
    await lab.goto(link);
    await expectAnswer(lab, filled);
  });
});
