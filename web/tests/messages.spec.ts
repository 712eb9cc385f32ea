/** What the page says is true of what it shows, and can be seen. */
import { spawnSync } from "node:child_process";
import { pathToFileURL } from "node:url";
import {
  acme,
  button,
  choose,
  download,
  drop,
  field,
  headline,
  open,
  save,
  settingsFile,
  tool,
  trio,
  type,
  upload,
} from "./calculator.ts";
import { expect, ready, root, test } from "./fixture.ts";
import { prices } from "./prices.ts";

test("a shocked currency is not blamed for another mistake", async ({ lab }) => {
  await lab.getByRole("combobox", { name: "Data" }).selectOption("franc");
  await expect(lab.getByText("Holdings: 1 position")).toBeVisible();
  await open(lab, "Portfolio", "Stress");
  await lab.getByLabel(/^Shock to USD/).fill("-10");
  await lab.keyboard.press("Enter");
  await open(lab, "Holdings and risk");
  await button(lab, "Add cash").click();
  await type(lab.getByRole("group", { name: "Position 2", exact: true }), "Currency", "GBP");
  await expect(lab.getByRole("alert")).toContainText("no exchange rate takes that to CHF");
});

test("after Stop, a part of the new answer is not called the last good one", async ({ lab }) => {
  await ready(lab);
  const slow = {
    horizon: 10,
    scaling: "simulate",
    models: ["constant/normal", { model: "egarch/montecarlo", paths: 1e6 }],
  };
  await drop(
    lab.locator("varlab-app"),
    settingsFile({ ...slow, models: [{ model: "constant/normal", paths: 200 }, "garch/t", slow.models[1]] }),
  );
  await button(lab, "Run it anyway").click();
  await expect(lab.getByText("Still to come")).toBeVisible();
  await button(lab, "Stop").click();
  await expect(lab.getByText("Incomplete result.")).toBeVisible();
  await expect(lab.getByText(/Last good result|Still to come/)).toHaveCount(0);
});

test("an explained day keeps its date when the window changes", async ({ lab }) => {
  await upload(lab, acme, settingsFile({ window: 100, models: ["constant/normal"] }));
  await lab.locator("varlab-chart .plot.days").click();
  const explained = lab.locator(".explained");
  const date = await field(explained, "Date").inputValue();
  await type(lab, "Window, in days", "150");
  await expect(explained).toContainText("150 returns");
  await expect(headline(explained)).toContainText(date);
});

test("a report describes each table by what it shows, and starts a long one where it stands", async ({ lab }) => {
  const names = Array.from({ length: 30 }, (_, i) => `S${i + 1}`);
  const settings = {
    levels: [0.975],
    horizon: 10,
    window: 100,
    models: ["constant/normal"],
    sweep: [{ series: names.slice(0, 5) }],
  };
  await upload(lab, { name: "wide.csv", data: prices({ names, days: 401 }) }, settingsFile(settings));
  for (const [tabs, title] of [
    [["Backtest", "Basel"], "Violations of the 99% VaR"],
    [["Sweeps"], "Results"],
    [["Portfolio"], "The 97.5% VaR by"],
  ]) {
    await open(lab, ...tabs);
    await (await tool(lab, title, "Add to the report")).click();
    await expect(lab.getByText("Added: see Report")).toBeVisible();
  }
  await open(lab, "Report");
  const path = test.info().outputPath("report.html");
  await (await download(lab, button(lab, "Save the report"))).file.saveAs(path);
  await lab
    .context()
    .newPage()
    .then(async (report) => {
      await report.goto(pathToFileURL(path).href);
      const about = (tables) =>
        report
          .locator("p")
          .filter({ hasText: new RegExp(`^${tables}\\. `) })
          .allTextContents()
          .then(String);
      expect(await about("Table 1")).toMatch(/forecast at 99%\. The horizon is 1 day/);
      expect(await about("Table 2")).toContain("of S1, S2, S3, S4, S5, ");
      expect(await about("Tables 2 and 3")).toMatch(/forecast at 97.5%\. The horizon is 10 days/);
      expect(await about("Tables 1 and 3")).toContain("30 series are weighted equally");
      await expect(report.locator('figure:has([data-id="parts"])')).toHaveCSS("break-inside", "auto");
    });
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 375, height: 667 } });
  test("the error of a file comes into view", async ({ lab }) => {
    await ready(lab);
    await lab.getByRole("button", { name: /Data and settings/ }).click();
    await choose(lab, "Open files", [{ name: "login.csv", data: "<html><p>Please sign in</p></html>" }]);
    await expect(lab.getByRole("alert").filter({ hasText: "login.csv" })).toBeInViewport({ ratio: 0.9 });
  });
});

const steering = "A\u001b[31m\u009b\u0007";

test("control characters in a name reach neither an SVG nor the terminal", async ({ lab }) => {
  const positions = [
    { type: "asset", series: "Ash", value: 1, name: steering },
    { type: "asset", series: "Birch", value: 2 },
  ];
  await upload(lab, trio, settingsFile({ models: ["constant/normal"], portfolio: { positions } }));
  await open(lab, "Portfolio");
  const { text } = await save(lab, "Save as SVG", "Each position");
  const errors = (svg) => new DOMParser().parseFromString(svg, "image/svg+xml").querySelectorAll("parsererror").length;
  expect(await lab.evaluate(errors, text)).toBe(0);

  for (const position of [{ name: steering }, { name: steering, value: 1, volatility: 0.1 }]) {
    const args = [`${root}dist/cli.mjs`, "--problem", JSON.stringify({ positions: [position] })];
    const { stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
    expect(stdout + stderr).toContain("[31m");
    expect((stdout + stderr).replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
  }
});
