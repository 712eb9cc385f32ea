import { crc32 } from "node:zlib";
import { expect, ready, test } from "./fixture.ts";

const price = (t, phase = 0) => (100 + 10 * Math.sin(t / 9 + phase) + Math.sin(t * t)).toFixed(2);
const iso = (t) => new Date(Date.UTC(2024, 0, 1 + Math.floor(t / 5) * 7 + (t % 5))).toISOString().slice(0, 10);
const table = (header, row, rows = 120) => [header, ...Array.from({ length: rows }, (_, t) => row(t))].join("\n");

/** The first twelve days of each month, so that day and month can be swapped. */
const ambiguous = table("Date,Close", (t) => `${(t % 12) + 1}/${Math.floor(t / 12) + 1}/2024,${price(t)}`);

async function give(page, files) {
  await ready(page);
  const list = Object.entries(files).map(([name, data]) => ({ name, mimeType: "text/csv", buffer: Buffer.from(data) }));
  await page.locator("input[type=file][multiple]").first().setInputFiles(list);
  await page.getByRole("tab", { name: "Data" }).click();
  await expect(page.getByRole("heading", { name: list[0].name })).toBeVisible();
  return page.locator("varlab-data");
}

const inputOf = (page) => page.locator("varlab-app").evaluate((app) => app.lab.settings.input);

/** A zip archive without compression. */
function zip(parts) {
  const entries = [];
  const directory = [];
  const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
  for (const [name, text] of Object.entries(parts)) {
    const data = Buffer.from(text);
    const shared = [Buffer.alloc(10), words(crc32(data), data.length, data.length, name.length)];
    const offset = Buffer.concat(entries).length;
    directory.push(words(0x02014b50), Buffer.alloc(2), ...shared, Buffer.alloc(10), words(offset), Buffer.from(name));
    entries.push(words(0x04034b50), ...shared, Buffer.from(name), data);
  }
  const [body, index] = [Buffer.concat(entries), Buffer.concat(directory)];
  const count = Object.keys(parts).length * 0x10001;
  return Buffer.concat([body, index, words(0x06054b50, 0, count, index.length, body.length), Buffer.alloc(2)]);
}

function workbook(sheets) {
  const cell = (text) => `<c t="inlineStr"><is><t>${text}</t></is></c>`;
  const row = (line) => `<row>${line.split(",").map(cell).join("")}</row>`;
  const each = (tag) => Object.keys(sheets).map(tag).join("");
  return zip({
    "xl/workbook.xml": each((name) => `<sheet name="${name}" r:id="${name}"/>`),
    "xl/_rels/workbook.xml.rels": each((name) => `<Relationship Id="${name}" Type="/worksheet" Target="${name}.xml"/>`),
    ...Object.fromEntries(
      Object.entries(sheets).map(([name, text]) => [
        `xl/${name}.xml`,
        `<sheetData>${text.split("\n").map(row).join("")}</sheetData>`,
      ]),
    ),
  });
}

test("the preview shows how a download was read, and another column can be chosen", async ({ lab }) => {
  const row = (t) => [iso(t), price(t, 1), t === 50 ? "0" : price(t), 900 + t * t].join(";").replaceAll(".", ",");
  const panel = await give(lab, { "dax.csv": table("Kurse\nDatum;Eröffnung;Schluss;Volumen", row) });
  await expect(panel.locator(".headline")).toHaveText("dax: 119 rows of prices, 2024-01-01 to 2024-06-14.");
  await expect(panel.getByRole("columnheader")).toHaveText(["Row", "Dates", "Not used", "Series", "Not used"]);
  await expect(panel.getByText("Prices of zero were taken as gaps: dax on 2024-03-11.")).toBeVisible();
  await expect(panel.getByLabel("Decimal mark").locator(":checked")).toHaveText("Comma");
  await expect(panel.getByLabel("Header").locator(":checked")).toHaveText("Row 2");

  await panel.getByRole("checkbox", { name: "Schluss" }).uncheck();
  await panel.getByRole("checkbox", { name: "Eröffnung" }).check();
  await expect(panel.locator(".headline")).toContainText("Eröffnung: 120 rows");
  expect(await inputOf(lab)).toEqual({ columns: ["Eröffnung"] });

  await panel.getByRole("button", { name: "Undo all corrections" }).click();
  await expect(panel.locator(".headline")).toContainText("dax: 119 rows");
  expect(await inputOf(lab)).toBeUndefined();
});

test("dates that fit both orders are asked about, and the answer can be changed", async ({ lab }) => {
  const panel = await give(lab, { "a.csv": ambiguous });
  await expect(panel.getByRole("cell", { name: "2/1/2024", exact: true })).toBeVisible();
  await expect(panel.getByLabel("Date order").locator(":checked")).toHaveText("Not settled");
  await lab.getByRole("button", { name: "Day first: 2/1/2024 is 2024-01-02" }).click();
  await expect(panel.locator(".headline")).toContainText("2024-01-01 to 2024-10-12");
  await panel.getByLabel("Date order").selectOption({ label: "Month first" });
  await expect(panel.locator(".headline")).toContainText("2024-01-01 to 2024-12-10");
  expect(await inputOf(lab)).toEqual({ dateOrder: "mdy" });
});

test("one file of several is corrected alone, and gaps can be filled", async ({ lab }) => {
  const panel = await give(lab, {
    "a.csv": table("Date,Close", (t) => `${iso(t)},${price(t, 2)}`),
    "b.csv": ambiguous,
  });
  const second = panel.getByRole("region", { name: "b.csv", exact: true });
  await second.getByLabel("Date order").selectOption({ label: "Day first" });
  await expect(panel.getByText(/Aligning on common dates dropped 136 of 188 rows/)).toBeVisible();
  await panel.getByLabel("Missing dates").selectOption({ label: "Carry the last price forward" });
  await expect(panel.locator(".headline")).toHaveText("a, b: 140 rows of prices, 2024-01-01 to 2024-06-14.");
  expect(await inputOf(lab)).toEqual({ fillForward: true, files: { "b.csv": { dateOrder: "dmy" } } });
});

test("another sheet of a workbook can be chosen", async ({ lab }) => {
  const Prices = table("Date,Close", (t) => `${iso(t)},${price(t)}`);
  const Returns = table("Date,Return", (t) => `${iso(t)},${Math.sin(t * t).toFixed(2)}`, 100);
  const panel = await give(lab, { "book.xlsx": workbook({ Prices, Returns }) });
  await expect(panel.locator(".headline")).toContainText("120 rows of prices");
  await panel.getByLabel("Sheet").selectOption({ label: "Returns" });
  await expect(panel.locator(".headline")).toContainText("100 rows of returns");
  await expect(panel.getByLabel("Returns are in").locator(":checked")).toHaveText("Percent (1.0)");
  await ready(lab);
});

test("a file that cannot be opened at all still has its place in the Data section", async ({ lab }) => {
  await give(lab, { "pictures.zip": zip({ "a.png": "x" }) });
  await expect(lab.getByText("a zip archive without a CSV file")).toBeVisible();
});

test("a wide file fits a phone, and its columns can be searched", async ({ lab }) => {
  const names = Array.from({ length: 60 }, (_, i) => `Share${i}`);
  const panel = await give(lab, {
    "wide.csv": table(["Date", ...names].join(), (t) => [iso(t), ...names.map((_, i) => price(t, i))].join()),
  });
  await lab.setViewportSize({ width: 375, height: 700 });
  await panel.getByRole("searchbox", { name: "Find a column" }).fill("share59");
  await panel.getByRole("checkbox").click();
  await expect(panel.locator(".headline")).toContainText("59 series");
  expect(await panel.evaluate((element) => element.scrollWidth)).toBeLessThanOrEqual(375);
});
