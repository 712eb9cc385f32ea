import {
  acme,
  button,
  choose,
  expectOverview,
  field,
  headline,
  open,
  pick,
  settingsOf,
  settled,
  sp500,
  trio,
  type,
  upload,
} from "./calculator.ts";
import { expect, test } from "./fixture.ts";
import { prices } from "./prices.ts";

test("the opening sample gives the engine's figures", async ({ lab }) => {
  await expectOverview(lab, [sp500], { portfolio: { value: 1e6 } });
});

test("a picked, a dropped and a pasted file give the engine's figures", async ({ lab }) => {
  await upload(lab, acme);
  await expectOverview(lab, [acme]);

  const dataTransfer = await lab.evaluateHandle(({ name, data }) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([data], name));
    return transfer;
  }, trio);
  await headline(lab).dispatchEvent("drop", { dataTransfer });
  await expectOverview(lab, [trio]);

  const cells = prices({ days: 300, seed: 3 }).replaceAll(",", "\t");
  await button(lab, "Paste cells").click();
  await lab.getByRole("dialog").getByRole("textbox").fill(cells);
  await button(lab, "Use these cells").click();
  await expectOverview(lab, [{ name: "cells", data: cells }]);
});

test("several files make a portfolio, to which files can be added", async ({ lab }) => {
  const files = ["a", "b", "c"].map((name, i) => ({ name: `${name}.csv`, data: prices({ days: 301, seed: i + 2 }) }));
  await upload(lab, files[0], files[1]);
  await choose(lab, "Add another file", [files[2]]);
  await expectOverview(lab, files);
  await button(lab, "Remove a.csv").click();
  await expectOverview(lab, files.slice(1));
});

test("settings that belong to the old data do not make a new file fail", async ({ lab }) => {
  await lab.getByRole("combobox", { name: "Data" }).selectOption("swx");
  await type(lab, "Window, in days", "1000");
  await type(lab, "Confidence level", "97.5");
  await lab.getByText("Dates and returns").click();
  await field(lab, "To").fill("2005-12-30");
  await settled(lab);
  await upload(lab, acme);
  await expect(lab.getByText("“Window” is back at its default")).toBeVisible();
  await expectOverview(lab, [acme], { levels: [0.95, 0.975] }, 0.975);
});

test("a bad file or setting is explained, and loses nothing", async ({ lab }) => {
  await upload(lab, trio);
  await open(lab, "Portfolio");
  await type(lab, "Weight of Ash", "50");
  await open(lab, "Overview");
  const [sentence, settings] = [await headline(lab).textContent(), await settingsOf(lab)];

  await choose(lab, "Open files", [{ name: "bad.csv", data: acme.data.replace(/(2015-01-14),.*/, "$1,-4.5") }]);
  await settled(lab, "problem");
  await expect(lab.getByRole("alert")).toContainText("2015-01-14");
  await expect(lab.getByText("Last good result")).toBeVisible();
  await expect(headline(lab)).toHaveText(sentence);
  await button(lab, "Go back to the previous data").click();
  await settled(lab);
  expect(await settingsOf(lab)).toEqual(settings);

  await type(lab, "Window, in days", "5000");
  await expect(lab.getByRole("alert")).toContainText("400");
  await expect(headline(lab)).toHaveText(sentence);
  await button(lab, "Undo the change").click();
  await expect(lab.getByText("Last good result")).toBeHidden();
  await expect(field(lab, "Window, in days")).toHaveValue("");
});

test("dates that fit both orders are asked about", async ({ lab }) => {
  const closes = prices({ days: 144 }).trim().split("\n").slice(1);
  const lines = closes.map((line, i) => `${1 + (i % 12)}/${1 + Math.floor(i / 12)}/2021,${line.split(",")[1]}`);
  const shuffled = lines.map((_, i) => lines[(i * 7) % lines.length]);
  await choose(lab, "Open files", [{ name: "either.csv", data: `Date,Close\n${shuffled.join("\n")}` }]);
  await settled(lab, "problem");
  await lab.getByRole("alert").getByRole("button", { name: /^day/i }).click();
  await expect.poll(() => settingsOf(lab)).toMatchObject({ input: { dateOrder: "dmy" } });
  await expect(lab.getByText("2021-12-12").first()).toBeVisible();
});

test("a position is a value or a number of shares", async ({ lab }) => {
  await upload(lab, acme);
  await type(lab, "Position", "250 000");
  await expect(field(lab, "Position")).toHaveValue("250,000");
  await expectOverview(lab, [acme], { portfolio: { value: 250_000 } });
  await pick(lab, "Stated as", "Shares");
  await type(lab, "Position", "-300");
  await expectOverview(lab, [acme], { portfolio: { shares: { acme: -300 } } });
});
