import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, ready, root, test } from "./fixture.ts";
import { prices } from "./prices.ts";

const csv = prices({ days: 120 });
const settings = JSON.stringify({ window: 77, models: ["constant/normal"] });
const utf16 = Buffer.from(`\ufeff${settings}`, "utf16le");

async function pick(page, name, buffer) {
  await ready(page);
  const file = { name, buffer, mimeType: "application/octet-stream" };
  await page.locator("input[type=file][multiple]").first().setInputFiles(file);
}

test("the command reads settings in UTF-16, and a gzip file from standard input", () => {
  const path = test.info().outputPath("settings.json");
  const forms = [utf16, Buffer.from(utf16).swap16(), utf16.subarray(2), Buffer.from(`\ufeff\ufeff${settings}`)];
  for (const form of forms) {
    writeFileSync(path, form);
    const args = [`${root}dist/cli.mjs`, "-", "--settings", path, "--format", "json", "--workers", "1"];
    const { stdout, stderr } = spawnSync(process.execPath, args, { input: gzipSync(csv), encoding: "utf8" });
    expect(stderr).toBe("");
    expect(JSON.parse(stdout).settings.window).toBe(77);
  }
});

test("the page opens settings in UTF-16, an xls workbook and a gzip file", async ({ lab }) => {
  await pick(lab, "saved.json", utf16);
  await expect.poll(() => lab.locator("varlab-app").evaluate((app) => app.settings.window)).toBe(77);

  await pick(lab, "fund.csv.gz", gzipSync(csv));
  await lab.getByRole("tab", { name: "Data" }).click();
  await expect(lab.locator("varlab-data")).toContainText("120 rows of prices");

  await pick(lab, "old.xls", readFileSync(`${root}internal/input/sheet/workbook/testdata/sheetjs-biff8.xls`));
  await expect(lab.locator("varlab-data")).toContainText("101.123456789");
});
