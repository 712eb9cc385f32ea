import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, library, ready, root, test } from "./fixture.ts";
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
  await expect.poll(() => lab.locator("varlab-app").evaluate((app) => app.lab.settings.window)).toBe(77);

  await pick(lab, "fund.csv.gz", gzipSync(csv));
  await lab.getByRole("tab", { name: "Data" }).click();
  await expect(lab.locator("varlab-data")).toContainText("120 rows of prices");

  await pick(lab, "old.xls", readFileSync(`${root}internal/input/sheet/workbook/testdata/sheetjs-biff8.xls`));
  await expect(lab.locator("varlab-data")).toContainText("101.123456789");
});

/** Encodes text by looking each character up among the decodings of one byte and of two. */
function encode(text, encoding) {
  if (encoding === "utf-8") return Buffer.from(text);
  if (encoding === "utf-16le") return Buffer.from(text, "utf16le");
  if (encoding === "utf-16be") return Buffer.from(text, "utf16le").swap16();
  const decoder = new TextDecoder(encoding);
  const codes = new Map();
  for (let code = 0xffff; code >= 0; code--) {
    const bytes = code > 0xff ? [code >> 8, code & 0xff] : [code];
    codes.set(decoder.decode(Uint8Array.from(bytes), { stream: true }) + decoder.decode(), bytes);
  }
  return Buffer.from([...text].flatMap((character) => codes.get(character)));
}

const tableOf = (names) => prices({ days: 120, names });

/** The names of the series that the library reads from a file. */
async function namesIn(data, input = {}) {
  const { analyze } = await library();
  const report = await analyze([{ name: "fund.csv", data }], { ...JSON.parse(settings), input }, { workers: 1 });
  return report.data.assets;
}

test("Unicode is detected with or without byte-order marks, and inside an archive", async () => {
  const names = ["Société Générale", "台積電"];
  for (const encoding of ["utf-8", "utf-16le", "utf-16be"]) {
    for (const marks of ["", "\ufeff", "\ufeff\ufeff"]) {
      const data = encode(marks + tableOf(names), encoding);
      expect(await namesIn(data), encoding).toEqual(names);
      expect(await namesIn(gzipSync(data)), encoding).toEqual(names);
    }
  }
});

test("UTF-8 is read where the first accent comes after the part that is examined", async () => {
  const names = ["Nestlé", "Ørsted"];
  expect(await namesIn(Buffer.from(`${"\n".repeat(20_000)}${tableOf(names)}`))).toEqual(names);
});

test("code pages are detected", async () => {
  for (const [encoding, ...names] of [
    ["windows-1252", "Ørsted", "Mærsk"],
    ["windows-1252", "Nestlé (€)", "Telefónica", "Münchener Rück", "L’Oréal"],
    ["windows-1250", "Śnieżka", "Żywiec"],
    ["gbk", "中国石油", "中国银行", "工商银行", "上海汽车"],
    ["big5", "台積電", "中華電信", "國泰金控", "大立光電"],
    ["euc-kr", "삼성전자", "현대자동차", "기아", "한국전력"],
  ]) {
    expect(await namesIn(encode(tableOf(names), encoding)), encoding).toEqual(names);
  }
});

test("input.encoding reads the files that the detector names wrongly", async () => {
  for (const [encoding, ...names] of [
    ["windows-1250", "Komerční banka", "ČEZ"],
    ["windows-1251", "Сбербанк", "Газпром"],
    ["windows-1253", "Εθνική", "Άλφα"],
    ["windows-1254", "Şişecam", "Arçelik"],
    ["windows-1257", "Šiaulių bankas", "Grindeks"],
    ["macintosh", "Société Générale", "Nestlé"],
    ["gbk", "贵州茅台", "招商银行"],
    ["big5", "台積電", "鴻海"],
    ["shift_jis", "トヨタ自動車", "ｿﾆｰ"],
    ["euc-kr", "삼성전자", "현대차"],
    ["utf-8", "Hermès", "Total"],
  ]) {
    const data = encode(tableOf(names), encoding);
    expect(await namesIn(data), `${encoding} is now detected`).not.toEqual(names);
    expect(await namesIn(data, { encoding }), encoding).toEqual(names);
  }
});

test("text that is given as a string is never taken for a code page", async () => {
  const names = ["Hermès", "Total"];
  expect(await namesIn(tableOf(names))).toEqual(names);
});

test("an encoding that cannot be decoded is refused with a remedy", async () => {
  const utf32 = Buffer.from(Uint32Array.from(`\ufeff${csv}`, (character) => character.charCodeAt(0)).buffer);
  await expect(namesIn(utf32)).rejects.toThrow(/rare encoding.*CSV in UTF-8/);
});

test("settings in UTF-8 keep a single dash among English words", () => {
  const label = "The loss of the fund – and the rest of the tail";
  const path = test.info().outputPath("settings.json");
  writeFileSync(path, JSON.stringify({ window: 77, models: [{ model: "constant/normal", label }] }));
  const args = [`${root}dist/cli.mjs`, "-", "--settings", path, "--format", "json", "--workers", "1"];
  expect(spawnSync(process.execPath, args, { input: csv, encoding: "utf8" }).stdout).toContain(label);
});

test("the page says which encoding it used, and lets the user choose another", async ({ lab }) => {
  await pick(lab, "fund.csv", encode(tableOf(["Ørsted", "Mærsk"]), "windows-1252"));
  await lab.getByRole("tab", { name: "Data" }).click();
  await expect(lab.locator("varlab-data")).toContainText("Ørsted");
  const control = lab.getByRole("combobox", { name: "Encoding" });
  await expect(control.locator("option:checked")).toContainText("Western European (1252)");
  await control.selectOption({ label: "Cyrillic (1251)" });
  await expect(lab.locator("varlab-data")).toContainText("Mжrsk");
});
