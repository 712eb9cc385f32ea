/** What the tests of the page share: files, and the steps a user takes. */

import { readFileSync } from "node:fs";
import axe from "axe-core";
import { expect, library, root } from "./fixture.ts";
import { prices } from "./prices.ts";

export const acme = { name: "acme.csv", data: prices({ days: 601 }) };
export const trio = { name: "trio.csv", data: prices({ names: ["Ash", "Birch", "Cedar"], days: 401, seed: 7 }) };
export const sp500 = { name: "S&P 500.csv", data: readFileSync(`${root}web/samples/sp500.csv`, "utf8") };
export const nyse = { name: "NYSE.csv", data: readFileSync(`${root}web/samples/nyse.csv`, "utf8") };

export const analyze = async (files, settings = {}) => (await library()).analyze(files, settings);

export const settled = (page, state = "ready") =>
  expect(page.locator("varlab-app")).toHaveAttribute("data-state", state);

/** How many answers are ready, once the looking ahead has ended. */
export const foreseen = (page) =>
  page.locator("varlab-app").evaluate(({ lab }) => !lab.lookahead.work && lab.lookahead.answers.size);

/** Waits until the overview has the level's two nearest stops too, and so no worker has anything to do. */
export const atRest = (page) => expect.poll(() => foreseen(page)).toBe(2);

export const button = (scope, name) => scope.getByRole("button", { name, exact: true });
export const field = (scope, name) => scope.getByLabel(name, { exact: true }).and(scope.locator(":not([type=range])"));
export const headline = (page) => page.locator(".headline").first();
export const settingsOf = (page) => page.locator("varlab-app").evaluate((app) => app.lab.settings);

export async function choose(page, label, files) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button(page, label).click()]);
  await chooser.setFiles(files.map(({ name, data }) => ({ name, mimeType: "text/plain", buffer: Buffer.from(data) })));
}

export async function upload(page, ...files) {
  await choose(page, "Open files", files);
  await settled(page);
}

export async function type(scope, label, text) {
  await field(scope, label).fill(text);
  await field(scope, label).press("Enter");
}

export const pick = (scope, name, label) => scope.getByRole("combobox", { name, exact: true }).selectOption({ label });

export async function open(page, ...tabs) {
  for (const name of tabs) await page.getByRole("tab", { name, exact: true }).click();
  await settled(page);
}

/** The text of each cell in the body of a table. */
export async function rows(scope, id) {
  const lines = scope.locator(`table[data-id="${id}"] tbody tr`);
  await lines.first().waitFor();
  return lines.evaluateAll((all) => all.map((line) => [...line.cells].map((cell) => cell.textContent)));
}

export async function download(page, control) {
  await page.waitForTimeout(125); // Chromium silently drops a frame's downloads beyond ten a second
  const [file] = await Promise.all([page.waitForEvent("download"), control.click()]);
  const bytes = readFileSync(await file.path());
  return { file, name: file.suggestedFilename(), bytes, text: bytes.toString().replace(/^\ufeff/, "") };
}

/** Opens the menu of the first table or chart whose title starts so, and gives one of its entries. */
export async function tool(scope, title, entry) {
  await scope
    .getByRole("button", { name: `Export ${title}` })
    .first()
    .click();
  return scope.getByRole("group", { name: "Export", exact: true }).getByRole("button", { name: entry });
}

export const save = async (page, format, title) => download(page, await tool(page, title, format));

export const numberIn = (text) => Number(text.replace(/[,%]/g, "").replace("−", "-")) / (text.endsWith("%") ? 100 : 1);

/** A printed figure must be the engine's, rounded to the digits shown. */
export function expectShown(text, value) {
  const decimals = (/\.(\d+)/.exec(text)?.[1].length ?? 0) + (text.endsWith("%") ? 2 : 0);
  expect(Math.abs(numberIn(text) - value), `${text} for ${value}`).toBeLessThanOrEqual(0.5001 * 10 ** -decimals);
}

/** Checks the overview's two tables against the engine's Report for these files and settings. */
export async function expectOverview(page, files, settings = {}, level = 0.99) {
  const report = await analyze(files, settings);
  await settled(page);
  const [next, verdicts] = [await rows(page, "next"), await rows(page, "verdicts")];
  expect(next.map(([label]) => label)).toEqual(report.models.map(({ label }) => label));
  for (const [i, { levels }] of report.models.entries()) {
    const figures = levels.flatMap(({ next }) => [next.var, next.es]);
    for (const [j, figure] of figures.entries()) expectShown(next[i][j + 1], figure);
    const tested = levels.find((each) => each.level === level);
    expectShown(verdicts[i][2], tested.violations);
    expectShown(verdicts[i][3], report.loss.length * (1 - level));
    // The Basel zone is for one-day forecasts at 99% alone.
    const oneDay = report.data.period === "day" && report.settings.horizon === 1;
    expect(verdicts[i][5]).toBe(oneDay && level === 0.99 ? (report.models[i].basel?.zone ?? "–") : undefined);
  }
  return report;
}

export async function drop(target, ...files) {
  const dataTransfer = await target.evaluateHandle(
    (_, files) => {
      const transfer = new DataTransfer();
      for (const { name, bytes } of files) transfer.items.add(new File([new Uint8Array(bytes)], name));
      return transfer;
    },
    files.map(({ name, data }) => ({ name, bytes: [...Buffer.from(data)] })),
  );
  await target.dispatchEvent("drop", { dataTransfer });
}

export const settingsFile = (settings) => ({ name: "settings.json", data: JSON.stringify(settings) });

/** Waits until the page runs on exactly these settings. */
export async function expectSettings(page, settings, state = "ready") {
  await expect.poll(() => settingsOf(page)).toEqual(settings);
  await settled(page, state);
}

/** What axe finds serious or critical, and sideways scrolling. */
export async function faultsOf(page) {
  if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() =>
    window.axe.run({ resultTypes: ["violations"], rules: { "target-size": { enabled: true } } }),
  );
  const grave = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  const overflow = await page.evaluate(
    () => document.documentElement.scrollWidth > document.documentElement.clientWidth,
  );
  return [
    ...grave.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)),
    ...(overflow ? ["scrolls sideways"] : []),
  ];
}
