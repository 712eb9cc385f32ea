import { pathToFileURL } from "node:url";
import {
  acme,
  analyze,
  button,
  choose,
  download,
  expectOverview,
  field,
  open,
  pick,
  rows,
  save,
  settingsOf,
  settled,
  tool,
  type,
  upload,
} from "./calculator.ts";
import { expect, test } from "./fixture.ts";
import { prices } from "./prices.ts";

async function openReport(page) {
  await open(page, "Report");
  const { file } = await download(page, button(page, "Save the report"));
  const path = test.info().outputPath("report.html");
  await file.saveAs(path);
  const report = await page.context().newPage();
  await report.goto(pathToFileURL(path).href);
  return report;
}

test("tables, charts and forecasts are saved with the engine's figures", async ({ lab }) => {
  await upload(lab, acme);
  const { dates, loss, models } = await analyze([acme]);
  const [shown] = await rows(lab, "next");
  const csv = await save(lab, "CSV", "Forecast loss");
  expect(Number(csv.text.split(/\r?\n/)[1].split(",")[3])).toBeCloseTo(models[0].levels[1].next.var, 12);
  expect((await save(lab, "LaTeX", "Forecast loss")).text).toContain(shown[3].replace("%", "\\%"));
  expect((await save(lab, "Markdown", "Forecast loss")).text).toMatch(new RegExp(`\\| +${shown[3]} +\\|`));
  await pick(lab, "Model", "t-GARCH");
  await settled(lab);
  expect((await save(lab, "PNG", "Losses")).bytes.subarray(1, 4).toString()).toBe("PNG");
  expect((await save(lab, "SVG", "Losses")).text).toMatch(/^<svg.*t-GARCH VaR/s);

  await lab.getByRole("button", { name: "Table behind Losses" }).click();
  expect((await rows(lab, "violations"))[0][0]).toBe(dates[0]);

  await open(lab, "Report");
  const forecasts = await download(lab, button(lab, "Save the forecasts as CSV"));
  const days = forecasts.text
    .trim()
    .split(/\r?\n/)
    .slice(1, -1)
    .map((line) => line.split(","));
  expect(days.map(([date, lost, risk]) => [date, Number(lost), Number(risk)])).toEqual(
    dates.map((date, i) => [date, loss[i], models[0].levels[0].var[i]]),
  );
});

test("settings are saved and loaded, and a bad file changes nothing", async ({ lab }) => {
  await upload(lab, acme);
  await type(lab, "Window, in days", "250");
  await open(lab, "Report");
  const saved = await download(lab, button(lab, "Save settings"));
  expect(JSON.parse(saved.text)).toEqual({ version: 1, window: 250 });

  await type(lab, "Window, in days", "400");
  for (const [data, cause] of [
    ['{"version": 2}', "version"],
    ['{"windw": 1}', "windw"],
    ["a,b", "not a settings file"],
  ]) {
    await choose(lab, "Load settings", [{ name: "other.json", data }]);
    await expect(lab.getByRole("alert")).toContainText(cause);
    expect(await settingsOf(lab)).toEqual({ window: 400 });
  }
  await choose(lab, "Load settings", [{ name: saved.name, data: saved.text }]);
  await expect(field(lab, "Window, in days")).toHaveValue("250");
  await open(lab, "Overview");
  await expectOverview(lab, [acme], { window: 250 });
});

test("users' text stays text in the page, tooltips, report and exports", async ({ lab }) => {
  const names = ["<img src=x onerror=alert(1)>", "__f__alert(1)__f__", "{a}", "=1+1", "50%_&"];
  const file = { name: `${names[0]}.csv`, data: prices({ names, days: 301 }) };
  const label = names.join(" ");
  await upload(lab, file);
  await expect(lab.getByRole("listitem").filter({ hasText: file.name })).toBeVisible();
  await open(lab, "Models");
  await button(lab, "Options of t-GARCH").click();
  await type(lab, "Label", label);
  await open(lab, "Overview");
  await lab.getByRole("combobox", { name: "Model", exact: true }).selectOption("3");
  await settled(lab);
  await lab.locator("varlab-chart .plot.days").hover();
  await expect(lab.locator(".tip")).toContainText(label);
  const svg = (await save(lab, "SVG", "Losses")).text;
  expect(
    await lab.evaluate(
      (text) => new DOMParser().parseFromString(text, "image/svg+xml").documentElement.textContent,
      svg,
    ),
  ).toContain(names[0]);

  await open(lab, "Backtest", "Sweeps");
  await lab.getByRole("button", { name: "Series by models", exact: true }).click();
  for (const name of names) await expect(lab.getByRole("rowheader", { name, exact: true }).first()).toBeVisible();
  const [csv, latex] = [await save(lab, "CSV", "Results by series"), await save(lab, "LaTeX", "Results by series")];
  expect(csv.text).toMatch(/^"?'=1\+1/m);
  expect(latex.text).toContain("50\\%\\_\\&");
  await (await tool(lab, "Results by series", "Add to the report")).click();
  await expect(lab.getByText("Added: see Report")).toBeVisible();
  await open(lab, "Data");
  await expect(lab.getByRole("cell", { name: names[0], exact: true })).toBeVisible();
  await expect(lab.locator("img")).toHaveCount(0);

  const report = await openReport(lab);
  for (const name of names) await expect(report.getByRole("rowheader", { name, exact: true }).first()).toBeVisible();
  await expect(report.locator("img:not([src^='data:'])")).toHaveCount(0);
  await settled(lab);
});
