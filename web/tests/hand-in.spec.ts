import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { parseDraft } from "../page/export/draft.ts";
import { fitted } from "../page/export/fit.ts";
import {
  acme,
  analyze,
  button,
  download,
  drop,
  expectSettings,
  expectShown,
  faultsOf,
  open,
  pick,
  rows,
  settingsOf,
  settled,
  sp500,
  tool,
  trio,
  type,
  upload,
} from "./calculator.ts";
import { expect, frozen, pageUrl, ready, test } from "./fixture.ts";
import { prices } from "./prices.ts";

async function add(page, title) {
  await (await tool(page, title, "Add to the report")).click();
  await expect(page.getByText("Added: see Report").last()).toBeVisible();
}

async function openReport(page) {
  await open(page, "Report");
  const { file, text } = await download(page, button(page, "Save the report"));
  const path = test.info().outputPath("report.html");
  await file.saveAs(path);
  const report = await page.context().newPage();
  await report.goto(pathToFileURL(path).href);
  return { report, saved: { name: "report.html", data: text } };
}

const captions = (page) => page.getByRole("textbox", { name: "Caption" });
const valuesOf = (fields) => fields.evaluateAll((all) => all.map(({ value }) => value));
const overflowing = (report) =>
  report.locator(".scroll").evaluateAll((all) => all.filter((box) => box.scrollWidth > box.clientWidth).length);

test("a wide table is split into parts that keep every cell and repeat the rows' headings", () => {
  const columns = [{ title: "Series" }, { title: "Model" }, ...Array(30).fill({ title: "VaR", numeric: true })];
  const row = (model) => ["Ash", model, ...Array.from({ length: 30 }, (_, i) => `${model}.${i}00%`)];
  const cells = [row("1"), row("2")].map((texts) => texts.map((text) => ({ text, value: 1 })));
  const parts = fitted({ id: "t", title: "T", columns, rows: cells });
  expect(parts.length).toBeGreaterThan(2);
  for (const { rows } of parts) expect(rows[1].slice(0, 2)).toEqual(cells[1].slice(0, 2));
  expect(parts.flatMap(({ rows }) => rows[1].slice(2))).toEqual(cells[1].slice(2));
});

test("a saved draft may hold no markup but a formula's", () => {
  const draft = (mathml) => {
    const methods = { data: [], design: [], notes: [], models: [{ text: "", mathml }], tests: [], references: [] };
    const source = { files: [], settings: {}, view: {}, methods };
    return { items: [{ caption: "", context: "", warnings: [], remarks: [], source }] };
  };
  expect(parseDraft(draft('<math display="block"><mi>x</mi></math>')).items).toHaveLength(1);
  for (const markup of ["<img src=x>", '<math onclick="x">', '<mi href="x">']) {
    expect(() => parseDraft(draft(markup))).toThrow("damaged");
  }
});

test("the methods of every definition can be saved and read back", async ({ lab }) => {
  await settled(lab);
  const answers = await lab.locator("varlab-app").evaluate(({ lab }, file) => {
    const listed = lab.catalogue.models.filter(({ readsFile }) => !readsFile);
    const [{ volatility, shock }] = listed;
    const models = listed.filter(
      (model) => !model.volatility || model.volatility === volatility || model.shock === shock,
    );
    const inputs = { files: [file], settings: { models: models.map(({ name }) => name) } };
    return Promise.all(["backtest", "compare", "diagnostics"].map((of) => lab.ask({ view: "methods", of }, inputs)));
  }, sp500);
  const sources = answers.map((methods) => ({ files: [], settings: {}, view: {}, methods }));
  const items = sources.map((source) => ({ caption: "", context: "", warnings: [], remarks: [], source }));
  expect(parseDraft({ items })).toEqual({ items });
});

test("with nothing picked, one click gives a short report that restores its settings", async ({ lab }) => {
  await upload(lab, acme);
  await type(lab, "Window, in days", "300");
  await settled(lab);
  const [sentence, verdicts] = [await lab.locator(".headline").first().textContent(), await rows(lab, "verdicts")];
  const { report, saved } = await openReport(lab);
  await expect(report.locator(".headline").first()).toHaveText(sentence);
  expect(await rows(report, "verdicts")).toEqual(verdicts);
  await expect(report.getByText(/Made with VaRlab \d+\.\d+\.\d+ from acme.csv/)).toBeVisible();
  await expect(report.getByText("only the 300 days before it")).toBeVisible();
  await expect(report.getByText((await analyze([acme])).data.notes[0].message).first()).toBeVisible();
  await expect(report.locator(".references")).toContainText("Kupiec, P. H. (1995)");
  const drawn = await report.locator("img").evaluateAll((images) => images.map((image) => image.naturalWidth > 0));
  expect(new Set(drawn)).toEqual(new Set([true]));
  await expect(report.locator("script, link, pre")).toHaveCount(0);
  expect(await faultsOf(report)).toEqual([]);

  await type(lab, "Window, in days", "250");
  await drop(lab.locator("varlab-app"), saved);
  await expectSettings(lab, { window: 300 });
  await drop(lab.locator("varlab-app"), { ...saved, data: saved.data.slice(0, 130) });
  await expect(lab.getByRole("alert")).toContainText("damaged");

  const lines = prices({ days: 60 }).trim().split("\n");
  const cells = lines.map((line) => `<tr><td>${line.replace(",", "<td>")}`).join("");
  await drop(lab.locator("varlab-app"), { name: "web.html", data: `<!doctype html><table>${cells}</table>` });
  await expect(lab.getByRole("listitem").filter({ hasText: "web.html" })).toBeVisible();
});

test("picks keep their figures and settings, in the report and in a workspace", async ({ lab }) => {
  await upload(lab, trio);
  await add(lab, "Losses");
  await open(lab, "Backtest", "Sweeps");
  await button(lab, "Series by models").click();
  await settled(lab);
  const [first, firstSettings] = [await rows(lab, "sweep"), await settingsOf(lab)];
  await add(lab, "Results");
  await lab
    .getByRole("group", { name: "Presets" })
    .getByRole("button", { name: /^Growing/ })
    .click();
  await settled(lab);
  await add(lab, "");
  await type(lab, "Window, in days", "150");

  await open(lab, "Report");
  await type(lab, "Author", "<b>A student</b>");
  const item = (name) => lab.getByRole("listitem", { name });
  await item("Table 1").getByLabel("Comment").fill("The first sweep.");
  await type(item("Table 1"), "Caption", "By series");
  await button(item("Table 1"), "Up").click();
  await button(item("Table 2"), "Remove").click();
  await expect(captions(lab)).toHaveCount(2);
  await button(lab, "Put it back").click();
  await lab.getByLabel("Formulas and assumptions").check();
  await lab.getByLabel("Include my holdings and names: Ash, Birch and Cedar").check();
  expect(await faultsOf(lab)).toEqual([]);
  const order = await valuesOf(captions(lab));

  const { report, saved } = await openReport(lab);
  const numbered = report.locator("figcaption").filter({ hasNotText: "continued" });
  await expect(numbered).toHaveText(["Table 1. By series", /^Figure 1\. Losses/, /^Table 2\./]);
  expect((await rows(report, "sweep"))[0].slice(0, 4)).toEqual(first[0].slice(0, 4));
  for (const text of ["<b>A student</b>", "The first sweep.", "Table 1. Each series is held alone."]) {
    await expect(report.getByText(text)).toBeVisible();
  }
  await expect(report.locator("math").first()).toBeVisible();
  await report.emulateMedia({ media: "print" });
  expect(await overflowing(report)).toBe(0);

  const workspace = await download(lab, button(lab, "Save workspace"));
  for (const file of [{ name: workspace.name, data: workspace.text }, saved]) {
    const page = await lab.context().newPage();
    await page.goto(pageUrl);
    await ready(page);
    await drop(page.locator("varlab-app"), ...(file === saved ? [file, trio] : [file]));
    await expectSettings(page, file === saved ? firstSettings : await settingsOf(lab));
    await open(page, "Report");
    expect(await valuesOf(captions(page))).toEqual(order);
    const { text } = await download(page, button(page, "Save the report"));
    expect(text.split("<body")[1]).toBe(saved.data.split("<body")[1]);
    await page.close();
  }

  await button(item("Table 1"), "Use its settings").click();
  await expectSettings(lab, firstSettings);
  expect(await rows(lab, "sweep")).toEqual(first);
});

test("a warning stays under the table that it is about", async ({ lab }) => {
  await upload(lab, acme);
  await type(lab, "Confidence level", "99.99");
  await pick(lab, "Model", "Historical simulation");
  await settled(lab);
  const warning = await lab.locator('varlab-view .note[data-tone="warn"]').first().textContent();
  await add(lab, "Forecast loss");
  const { report } = await openReport(lab);
  await expect(report.locator("figure")).toContainText(warning.trim());
});

test("a version 1 report opens", async ({ lab }) => {
  await drop(lab.locator("varlab-app"), { name: "report.html", data: frozen("report-v1.html") });
  await expectSettings(lab, { window: 4900, models: ["ewma/normal"] });
  const { report } = await openReport(lab);
  await expect(report.getByRole("heading", { level: 1 })).toHaveText("Week 4");
  await expect(report.locator("figcaption")).toHaveText([/^Table 1\. Forecast loss/, /^Figure 1\. Losses/]);
  expect(await report.locator("img").evaluate((image) => image.naturalWidth)).toBeGreaterThan(0);
});

test("a whole table is copied as a table, and users' text is inert", async ({ page, context }) => {
  const names = ["=1+1", "<b>x</b>", ...Array.from({ length: 52 }, (_, i) => `S${i}`)];
  const file = { name: "many.csv", data: prices({ names, days: 60 }) };
  const holder = test.info().outputPath("holder.html");
  writeFileSync(holder, `<textarea></textarea><iframe width="1200" height="600" src="${pageUrl}"></iframe>`);
  await context.setOffline(true);
  await page.goto(pathToFileURL(holder).href);
  const frame = page.frameLocator("iframe");
  await ready(frame);
  await drop(frame.locator("varlab-app"), file);
  await open(frame, "Diagnostics");
  await (await tool(frame, "Descriptive", "Copy for Word")).click();
  await expect(frame.getByText("Copied", { exact: true })).toBeVisible();

  const box = page.locator("textarea");
  await box.evaluate((node) =>
    node.addEventListener("paste", ({ clipboardData }) => {
      const pasted = new DOMParser().parseFromString(clipboardData.getData("text/html"), "text/html");
      node.cells = [...pasted.querySelector("table").rows].map((row) => [...row.cells].map((cell) => cell.textContent));
    }),
  );
  await box.press("ControlOrMeta+V");
  const lines = (await box.inputValue()).trim().split("\n");
  const [text, cells] = [lines.map((line) => line.split("\t")), await box.evaluate((node) => node.cells)];
  expect(text.map(([name]) => name)).toEqual(["Series", "'=1+1", ...names.slice(1), "Portfolio"]);
  expect(cells[1][0]).toBe("\u00a0=1+1");
  expect(cells.slice(2)).toEqual(text.slice(2));
  expect(text[1][4]).toMatch(/^-\d/);
  const { diagnostics } = await analyze([file], { portfolio: { weights: { S51: 1 } } });
  expectShown(text.at(-2)[7], diagnostics.kurtosis);

  await pick(frame, "Series", "Returns of S51");
  await expect(frame.locator(".headline")).toContainText("Returns of S51:");
});

test("the main chart adds a second level or the other tail", async ({ lab }) => {
  await upload(lab, acme);
  await pick(lab, "Shown in the chart", "With 95%");
  await expect(lab.getByRole("heading", { name: "Losses against the 99% and the 95% VaR" })).toBeVisible();
  await pick(lab, "Shown in the chart", "Both tails");
  await expect(lab.getByText("−VaR of the gain")).toBeVisible();
  await settled(lab);
  await tool(lab, "Losses and gains", "PNG");
  expect(await faultsOf(lab)).toEqual([]);
});
