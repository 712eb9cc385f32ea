/** Names, sizes and data leave in a lesson, a link, a snippet or a report only when ticked. */

import {
  button,
  download,
  drop,
  faultsOf,
  open,
  pick,
  settingsFile,
  settingsOf,
  settled,
  tool,
  trio,
  type,
  upload,
} from "./calculator.ts";
import { expect, test } from "./fixture.ts";

const portfolio = { shares: { Ash: 4321, Cedar: -876 } };
const mine = settingsFile({ models: ["constant/normal"], portfolio });
const secrets = /Ash|Cedar|4321|876\b/;
const holdingsBox = (scope) => scope.getByLabel("Include my holdings and names");

async function write(page) {
  await page.getByRole("combobox", { name: "Lesson" }).selectOption({ label: "Write a lesson…" });
  const editor = page.locator("varlab-lesson-editor");
  await editor.getByRole("textbox", { name: "Text, in" }).fill("Look.");
  return editor;
}

/** The lesson in each of the three things that the editor makes. */
async function exportsOf(page, editor) {
  const { bytes } = await download(page, button(editor, "Export as SCORM"));
  return [
    decodeURIComponent(await editor.getByRole("link", { name: "Link to it" }).getAttribute("href")),
    /<script type="application\/json">.*/.exec(bytes.toString())[0],
    (await download(page, button(editor, "Save the lesson"))).text,
  ];
}

test("a lesson has the holdings only when ticked, and is not exported with other answers", async ({ lab }) => {
  await upload(lab, trio, mine);
  await open(lab, "Portfolio", "Correlations");
  await pick(lab, "First of a pair", "Cedar");
  const editor = await write(lab);
  for (const text of await exportsOf(lab, editor)) expect(text).not.toMatch(secrets);
  await expect(editor.getByText("Ash 4,321 shares and Cedar -876 shares")).toBeVisible();
  await holdingsBox(editor).check();
  for (const text of await exportsOf(lab, editor)) expect(text).toMatch(/"Ash": ?4321/);
  expect(await faultsOf(lab)).toEqual([]);

  // The tick was for the holdings that were listed.
  await open(lab, "Holdings and risk");
  await type(lab, "Shares of Birch", "5");
  await expect(holdingsBox(editor)).not.toBeChecked();
  await editor.getByRole("textbox", { name: "Question" }).fill("What is it?");
  await pick(editor, "The student answers with", "The VaR");
  await button(editor, "Link to it").click();
  await expect(editor.getByRole("alert")).toContainText("The answers to its exercises depend on your holdings");
});

const hiddenIn = (report) => /<meta name="varlab-report" content='(.*)'>/.exec(report)[1];

async function report(page) {
  await open(page, "Report");
  return (await download(page, button(page, "Save the report"))).text;
}

test("a report hides no holdings unless ticked, and no figure beyond those that it shows", async ({ lab }) => {
  await upload(lab, trio, mine);
  expect(hiddenIn(await report(lab))).not.toMatch(secrets);
  await open(lab, "Calculator");
  await (await tool(lab, "VaR and ES", "Add to the report")).click();
  const stated = await report(lab);
  expect(stated).not.toMatch(/Ash|Cedar|4321/);
  await drop(lab.locator("varlab-app"), { name: "report.html", data: stated });
  await expect(lab.getByText("Added report.html")).toBeVisible();
  expect((await settingsOf(lab)).portfolio).toEqual(portfolio);

  await open(lab, "Overview");
  const title = await lab.locator('varlab-table:has([data-id="next"]) h3').textContent();
  await (await tool(lab, title, "Add to the report")).click();
  await expect(lab.getByText("Added: see Report")).toBeVisible();
  const without = await report(lab);
  const { settings, draft } = JSON.parse(hiddenIn(without).replaceAll("&#39;", "'"));
  expect([settings.portfolio, draft.items[1].source.settings.portfolio]).toEqual([undefined, undefined]);
  expect(draft.items.flatMap(({ table }) => table.rows.flat()).filter((cell) => "value" in cell)).toEqual([]);
  await drop(lab.locator("varlab-app"), { name: "report.html", data: without });
  await expect(lab.getByText("It was saved without its holdings")).toBeVisible();
  expect((await settingsOf(lab)).portfolio).toEqual(portfolio);

  await holdingsBox(lab.locator("varlab-hand-in")).check();
  expect(hiddenIn(await report(lab))).toContain('"Ash":4321');
});

test("a list that is opened while a lesson is written goes in as holdings, and never as a file", async ({ lab }) => {
  const editor = await write(lab);
  await upload(lab, trio, { name: "broker.csv", data: "Account,Stock,Shares\nSecret,Ash,4321\nSecret,Cedar,-876" });
  await expect(editor.getByText("Ash 4,321 shares and Cedar -876 shares")).toBeVisible();
  await editor.getByLabel("Include my data").check();
  await holdingsBox(editor).check();
  const { text } = await download(lab, button(editor, "Save the lesson"));
  expect(text).toMatch(/"Ash": ?4321/);
  expect(text).not.toMatch(/Secret|broker\.csv/);
});

test("a position that was typed on a sample stays out of a link and a widget until ticked", async ({ lab }) => {
  await type(lab, "Position", "765,432");
  await settled(lab);
  await (await tool(lab, "Forecast loss", "Embed this…")).click();
  for (const opening of [undefined, "Share a link"]) {
    if (opening) {
      await open(lab, "Report");
      await button(lab, opening).click();
    }
    const dialog = lab.getByRole("dialog");
    await expect(dialog.locator("textarea").first()).toHaveValue(/1000000/);
    await holdingsBox(dialog).check();
    await expect(dialog.locator("textarea").first()).toHaveValue(/765432/);
    await button(dialog, "Close").click();
  }
});

for (const sample of [true, false]) {
  test(`copies, groups and an amount stay out of a link until ticked, ${sample ? "on a sample" : "on own data"}`, async ({
    lab,
  }) => {
    const series = sample ? "S&P 500" : "Ash";
    const settings = {
      portfolio: { shares: { [series]: 4321 }, groups: { [series]: "Granny" } },
      alternatives: [{ label: "Takeover", portfolio: { shares: { [series]: 8765 } } }],
      benchmark: { shares: { [series]: 2468 } },
      limit: { amount: 13579, share: 0.125 },
      stress: { episodes: [{ label: "Divorce", from: "2015-03-02" }] },
    };
    await upload(lab, ...(sample ? [] : [trio]), settingsFile(settings));
    await open(lab, "Report");
    await button(lab, "Share a link").click();
    const dialog = lab.getByRole("dialog");
    const link = dialog.locator("textarea").first();
    await expect(link).toHaveValue(/0\.125/);
    const words = ["4321", "Granny", "Takeover", "8765", "2468", "13579", "Divorce"];
    for (const word of words) expect(await link.inputValue()).not.toContain(word);
    await holdingsBox(dialog).check();
    for (const word of words) await expect(link).toHaveValue(new RegExp(word));
  });
}
