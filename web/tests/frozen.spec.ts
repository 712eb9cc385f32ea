import { readFileSync } from "node:fs";
import { button, download } from "./calculator.ts";
import { expect, frozen, library, pageUrl, ready, root, test } from "./fixture.ts";

const swx = [{ name: "SWX.csv", data: readFileSync(`${root}web/samples/swx.csv`) }];
const inputsOf = (page) =>
  page.locator("varlab-app").evaluate(({ lab }) => ({ sample: lab.inputs.sample, settings: lab.settings }));

test("a version 1 settings file runs, and loads into the page", async ({ lab }) => {
  const settings = JSON.parse(frozen("settings-v1.json"));
  const { models, ...rest } = settings;
  const report = await (await library()).analyze(swx, settings);
  expect(report.settings).toMatchObject(rest);
  expect(report.settings.models.slice(1)).toMatchObject(models.slice(1));

  const files = [`${root}web/samples/swx.csv`, `${root}web/tests/frozen/settings-v1.json`];
  await lab.locator("varlab-source input[type=file]").first().setInputFiles(files);
  await expect(lab.getByRole("rowheader", { name: "Short history" }).first()).toBeVisible();
  expect((await inputsOf(lab)).settings).toEqual(settings);
});

test("a version 1 workspace opens whole", { tag: "@quick" }, async ({ lab }) => {
  const { content } = JSON.parse(frozen("workspace-v1.json"));
  await lab
    .locator("varlab-source input[type=file]")
    .first()
    .setInputFiles(`${root}web/tests/frozen/workspace-v1.json`);
  await expect(lab.getByText("Opened the workspace")).toBeVisible();
  await ready(lab);
  expect(await inputsOf(lab)).toEqual({ settings: content.settings });
  await expect(lab.getByText("129 days of 3 series")).toBeVisible();
  await expect(lab.getByRole("tab", { selected: true })).toHaveText(["Forecast", "Explain a day"]);
  await expect(lab.getByRole("combobox", { name: "Model" }).locator(":checked")).toHaveText("Slow decay");
  await expect(lab.getByRole("textbox", { name: "Confidence level" })).toHaveValue("90%");
  await lab.getByRole("tab", { name: "Report" }).click();
  await expect(lab.getByRole("textbox", { name: "Title" })).toHaveValue("Week 3");
  const { text } = await download(lab, button(lab, "Save the report"));
  expect(text).toContain("<math");
  expect(text).toContain('data-id="basel-rules"');
});

test("a version 1 link opens", async ({ lab }) => {
  await lab.goto(pageUrl + frozen("link-v1.txt"));
  await expect(lab.getByRole("heading", { name: /buy-and-hold/ })).toBeVisible();
  await ready(lab);
  expect(await inputsOf(lab)).toMatchObject({
    sample: "swx",
    settings: { window: 400, portfolio: { shares: { SPI: 2 } } },
  });
  await expect(lab.getByRole("tab")).toHaveText(["Overview", "Report"]);
  await expect(lab.getByRole("textbox", { name: "Confidence level" })).toBeDisabled();
  await expect(lab.locator("[data-scheme=dark]").first()).toBeVisible();
});

test("a version 2 lesson opens, and a seed gives the numbers that it always has", async ({ lab }) => {
  await lab.goto(`${pageUrl}#lesson=${encodeURIComponent(frozen("lesson-v2.json"))}`);
  await expect(lab.getByText("Text such as <b>this</b> stays text.")).toBeVisible();
  await expect(lab.getByRole("tab", { selected: true })).toHaveText(["Overview"]);
  expect(await inputsOf(lab)).toMatchObject({ sample: "swx", settings: { levels: [0.9, 0.99], window: 500 } });
  // The field for the answer comes last, and moves the buttons down.
  await expect(lab.getByRole("textbox", { name: "Your answer" })).toBeVisible();
  await lab.getByRole("button", { name: "Next", exact: true }).click();
  await lab.getByLabel("Your seed").fill("s1234567");
  await lab.getByLabel("Your seed").press("Enter");
  await expect(lab.getByText("You hold 2,000,000 at 1.3% a day.")).toBeVisible();
});

test("a version 1 lesson opens as one step", { tag: "@quick" }, async ({ lab }) => {
  await lab.goto(`${pageUrl}#lesson=${encodeURIComponent(frozen("lesson-v1.json"))}`);
  await expect(lab.getByText("Text such as <b>this</b> stays text.")).toBeVisible();
  await ready(lab);
  expect(await inputsOf(lab)).toMatchObject({ sample: "swx", settings: { levels: [0.9] } });
  await expect(lab.getByText("They lower the VaR.")).toBeHidden();
  await lab.getByText("Show the answer").click();
  await expect(lab.getByText("They lower the VaR.")).toBeVisible();
  await expect(lab.locator("varlab-steps")).toContainText(/Shares against bonds.*index alone.*What do bonds change/s);
  await expect(lab.getByRole("button", { name: "Next", exact: true })).toBeHidden();
  await expect(lab.getByRole("tab")).toHaveText(["Overview", "Portfolio"]);
  await expect(lab.getByRole("slider", { name: /Window/ })).toBeDisabled();
});

test("a version 1 lesson without settings, text or question keeps its sample's settings and its answer", async ({
  lab,
}) => {
  const lesson = { title: "Bare", text: [], answer: "Nothing much." };
  for (const link of [
    `lesson=${JSON.stringify({ ...lesson, sample: "swx" })}`,
    `sample=swx&lesson=${JSON.stringify(lesson)}`,
  ]) {
    await lab.goto("about:blank");
    await lab.goto(`${pageUrl}#${encodeURI(link)}`);
    await lab.getByText("Show the answer").click();
    await expect(lab.getByText("Nothing much.")).toBeVisible();
    expect(await inputsOf(lab)).toMatchObject({ sample: "swx", settings: { portfolio: { weights: { SII: 0.2 } } } });
    await expect(lab.getByText("The text describes")).toBeHidden();
  }
});

test("a stored widget and a stored lesson find the table of verdicts on the Overview", async ({ page }) => {
  const steps = [{ text: "Look.", view: "backtest", show: "verdicts" }];
  const lesson = JSON.stringify({ version: 2, title: "Old", sample: "swx", panels: ["backtest"], steps });
  for (const fragment of ["sample=swx&widget=backtest/verdicts", `lesson=${encodeURIComponent(lesson)}`]) {
    await page.goto("about:blank");
    await page.goto(`${pageUrl}#${fragment}`);
    await expect(page.locator('table[data-id="verdicts"]')).toBeVisible();
  }
});
