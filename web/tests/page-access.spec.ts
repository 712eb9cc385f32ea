import { button, faultsOf, field, headline, open, settingsOf, settled, trio, type, upload } from "./calculator.ts";
import { expect, test } from "./fixture.ts";

const tour = [
  ...["Overview", "Data", "Models", "Forecast", "Explain a day", "Order selection"],
  ...["Backtest", "Comparison", "Basel", "Over time", "Regimes", "Sweeps", "Diagnostics"],
  ...["Portfolio", "Correlations", "Stress", "Report"],
];

for (const [colorScheme, width, stops] of [
  ["light", 1280, tour],
  ["dark", 375, tour],
  ["light", 375, ["Overview", "Models", "Backtest"]],
  ["dark", 1280, ["Overview", "Models", "Backtest"]],
]) {
  test(`axe finds nothing serious, ${colorScheme} at ${width} px`, async ({ lab }) => {
    await upload(lab, trio);
    await lab.emulateMedia({ colorScheme });
    await lab.setViewportSize({ width, height: 800 });
    for (const tab of stops) {
      await open(lab, tab);
      if (tab === "Models") await button(lab, "Options of t-GARCH").click();
      expect.soft(await faultsOf(lab), tab).toEqual([]);
    }

    await open(lab, "Overview");
    if (width < 800) await lab.getByRole("button", { name: "Data and settings" }).click();
    for (const group of await lab.locator("varlab-sidebar summary").all()) await group.click();
    await type(lab, "Window, in days", "9000");
    await settled(lab, "problem");
    expect(await faultsOf(lab), "settings and a problem").toEqual([]);
  });
}

test("the keyboard reaches the sections, the grid and a day's explanation", async ({ lab }) => {
  await upload(lab, trio);
  const press = async (...keys) => {
    for (const key of keys) await lab.keyboard.press(key);
  };
  await lab.getByRole("tab", { name: "Overview" }).focus();
  await press("ArrowRight", "ArrowRight", "ArrowRight", "Enter");
  await settled(lab);
  await press("Tab", "Tab", "Enter");
  await expect(lab.getByRole("group", { name: "Options of Variance-covariance" })).toBeFocused();
  await press("Tab", "Tab", "Enter");
  await expect(button(lab, "Options of Variance-covariance")).toBeFocused();
  await button(lab, "Run every cell").focus();
  await press("Tab", "ArrowDown", "ArrowRight", "Space");
  expect((await settingsOf(lab)).models).toContain("ewma/t");
  await settled(lab);
  await expect(lab.getByRole("status").filter({ hasText: "up to date" })).toBeAttached();

  await open(lab, "Overview");
  await lab.locator("varlab-chart .plot.days").focus();
  await press("ArrowLeft", "Enter");
  await expect(field(lab, "Date")).toHaveValue("2016-07-15");
  await expect(headline(lab.locator(".explained"))).toContainText("2016-07-15");
});
