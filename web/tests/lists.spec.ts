import {
  analyze,
  button,
  choose,
  download,
  drop,
  faultsOf,
  field,
  headline,
  numberIn,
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
import { prices } from "./prices.ts";

const downloads = ["ASH.csv", "HistoricalData_BIR-B.csv", "cdr_us_d.csv"].map((name, i) => ({
  name,
  data: prices({ days: 401, seed: i + 2 }),
}));
const [ash, birch, cedar] = downloads.map(({ data }) => Number(data.trim().split(",").at(-1)));
const row = (symbol, name, shares, price) => `"${symbol}","${name}","${shares}","$${price.toFixed(2)}","--"`;
const broker = {
  name: "Positions.csv",
  data: [
    `"Positions for account Secret ...123 as of 07/18/2016"`,
    `"Symbol","Description","Qty (Quantity)","Price","Cost Basis"`,
    row("ASH", "ASH TIMBER INC", "1,200", ash),
    row("BIR/B", "BIRCH CORP CLASS B", "(350)", birch),
    row("CDR", "CEDAR CO", "2,500", cedar),
    `"Account Total","--","--","--","$300,000.00"`,
  ].join("\n"),
};
const shares = { ASH: 1200, "HistoricalData_BIR-B": -350, cdr_us_d: 2500 };

const portfolioOf = async (lab) => (await settingsOf(lab)).portfolio;
const expectHeld = async (lab, portfolio) => {
  await expect.poll(() => portfolioOf(lab)).toEqual(portfolio);
  await settled(lab);
};
const dropOn = (lab, ...files) => drop(lab.locator("varlab-app"), ...files);

test("a broker's list and three price files give the headline with no typing", { tag: "@quick" }, async ({ lab }) => {
  await dropOn(lab, broker, ...downloads);
  await expectHeld(lab, { shares });
  const { models } = await analyze(downloads, { portfolio: { shares } });
  const { next } = models.at(-1).levels.find(({ level }) => level === 0.99);
  const figures = (await headline(lab).textContent()).match(/\d[\d,]+/g).map(numberIn);
  expect(figures.some((figure) => Math.abs(figure / next.var - 1) < 0.01)).toBe(true);
});

test("the list may come first, and the prices one by one", async ({ lab }) => {
  await dropOn(lab, broker);
  await expect(lab.getByRole("alert")).toContainText("list of holdings. Add the files with their prices");
  await dropOn(lab, downloads[0]);
  await expect(lab.getByRole("alert")).toContainText("BIR/B (BIRCH CORP CLASS B) and CDR (CEDAR CO)");
  expect(await faultsOf(lab)).toEqual([]);
  await dropOn(lab, downloads[1]);
  await expect(lab.getByRole("alert")).toContainText("1 holding in Positions.csv: CDR");
  await choose(lab, "Add prices", [downloads[2]]);
  await expectHeld(lab, { shares });
});

test("a later list keeps the prices, replaces the holdings, and can be undone", async ({ lab }) => {
  await upload(lab, ...downloads);
  await type(lab, "Position", "10k");
  await dropOn(lab, broker);
  await expectHeld(lab, { shares });
  await dropOn(lab, { name: "new.txt", data: "ash 5\ncdr 7" });
  await expectHeld(lab, { shares: { ASH: 5, cdr_us_d: 7 } });
  await dropOn(lab, { ...downloads[0], name: "ASH (1).csv" });
  await expectHeld(lab, { shares: { "ASH (1)": 5, cdr_us_d: 7 } });
  await button(lab, "Undo").click();
  await button(lab, "Undo").click();
  await expectHeld(lab, { shares });
  await button(lab, "Remove Positions.csv").click();
  await expectHeld(lab, undefined);
});

test("matches can be corrected, the holdings edited, and a workspace keeps both", async ({ lab }) => {
  await dropOn(lab, trio, { name: "mine.csv", data: "Stock,Shares\nash,10\nElm,20\nOak,30" });
  await pick(lab, "Series for Elm", "Cedar");
  await button(lab, "Leave it out").click();
  await expectHeld(lab, { shares: { Ash: 10, Cedar: 20 } });
  await open(lab, "Portfolio");
  await type(lab, "Shares of Ash", "15");
  await expectHeld(lab, { shares: { Ash: 15, Cedar: 20 } });

  const { bytes, name } = await download(lab, button(lab, "Save workspace"));
  await lab.getByText("2 of 3 matched in mine.csv").click();
  expect(await faultsOf(lab)).toEqual([]);
  await pick(lab, "Series for Oak", "Birch");
  await expectHeld(lab, { shares: { Ash: 10, Birch: 30, Cedar: 20 } });
  await dropOn(lab, { name, data: bytes });
  await expectHeld(lab, { shares: { Ash: 15, Cedar: 20 } });
  await lab.getByText("2 of 3 matched").click();
  await button(lab, "Go back to the list").click();
  await expectHeld(lab, { shares: { Ash: 10, Cedar: 20 } });
});

test("a pasted 1.200 is asked about, and a sample stays a sample", async ({ lab }) => {
  const paste = async (text, meaning) => {
    await lab.getByLabel("On each line").fill(text);
    await pick(lab, "Numbers without a header are", meaning);
    await button(lab, "Use this list").click();
  };
  await lab.getByRole("combobox", { name: "Data", exact: true }).selectOption("swx");
  await open(lab, "Portfolio");
  await lab.getByText("Paste a list of holdings").click();
  await paste("spi 60\nGold 40", "Weights");
  await expect(lab.getByText(/^No prices were found.*Gold/)).toBeVisible();
  await paste("spi 70\nsbi 30", "Weights");
  await expect.poll(async () => (await portfolioOf(lab)).weights).toEqual({ SPI: 0.7, SBI: 0.3 });
  await expect(lab.getByRole("combobox", { name: "Data", exact: true })).toHaveValue("swx");

  await upload(lab, trio);
  await paste("Ash 1.200\n35 birch", "Numbers of shares");
  await button(lab, "1.200 is 1200").click();
  await expectHeld(lab, { shares: { Ash: 1200, Birch: 35 } });
});

test("groups are typed, survive a change of form, and go with their series", async ({ lab }) => {
  await upload(lab, trio);
  await open(lab, "Portfolio");
  await expect(field(lab, "Group of Ash")).toHaveCount(0);
  await button(lab, "Add groups").click();
  await type(lab, "Group of Ash", "Mine");
  await type(lab, "Group of Cedar", "Ours");
  for (const form of ["Numbers of shares", "Amounts of money and other positions", "Weights, rebalanced daily"]) {
    await settled(lab);
    await pick(lab, "Held as", form);
  }
  expect((await portfolioOf(lab)).groups).toEqual({ Ash: "Mine", Cedar: "Ours" });
  await lab.getByRole("checkbox", { name: "Cedar" }).uncheck();
  expect((await portfolioOf(lab)).groups).toEqual({ Ash: "Mine" });
  await settled(lab);
});

test("data that is shared without the holdings leaves the list behind", async ({ lab }) => {
  await dropOn(lab, trio, { name: "mine.csv", data: "Account,Stock,Shares\nSecret,ash,4321\nOther,Birch,20" });
  await expect.poll(() => portfolioOf(lab)).toHaveProperty("groups");
  await settled(lab);
  await (await tool(lab, "", "Embed")).click();
  await lab.getByRole("checkbox", { name: "Include my data" }).check();
  const code = await lab
    .getByRole("dialog")
    .getByRole("textbox")
    .evaluateAll((all) => all.map(({ value }) => value).join());
  expect(code).toContain("trio.csv");
  expect(code).not.toMatch(/Secret|ash,4321|"Ash": ?4321|mine\.csv/);
});

test("a link has the holdings of a list only when they are ticked", async ({ lab }) => {
  await dropOn(lab, trio, { name: "mine.csv", data: "Stock,Shares\nash,4321\nBirch,20" });
  await expectHeld(lab, { shares: { Ash: 4321, Birch: 20 } });
  await open(lab, "Report");
  await button(lab, "Share a link").click();
  const link = lab.getByRole("dialog").locator("textarea").first();
  await expect(link).not.toHaveValue(/4321/);
  await lab.getByLabel("Include my holdings and names").check();
  await expect(link).toHaveValue(/4321/);
});

test("held series come first, and stay where they are while they are ticked", async ({ lab }) => {
  await dropOn(lab, trio, { name: "mine.csv", data: "Stock,Shares\nCedar,20" });
  await expectHeld(lab, { shares: { Cedar: 20 } });
  await open(lab, "Portfolio");
  const rows = lab.getByRole("table", { name: "Holdings", exact: true }).getByRole("rowheader");
  await expect(rows).toHaveText(["Cedar", "Ash", "Birch"]);
  await lab.getByRole("checkbox", { name: "Birch" }).check();
  await expectHeld(lab, { shares: { Birch: 100, Cedar: 20 } });
  await expect(rows).toHaveText(["Cedar", "Ash", "Birch"]);
});

test("a list in shares drops a loss that was asked about as a fraction", async ({ lab }) => {
  await upload(lab, ...downloads, settingsFile({ models: ["constant/normal"], lossAbove: [0.02] }));
  await type(lab, "Window, in days", "120");
  expect((await settingsOf(lab)).lossAbove).toEqual([0.02]);
  await dropOn(lab, broker);
  await expectHeld(lab, { shares });
  expect(await settingsOf(lab)).not.toHaveProperty("lossAbove");
});

test("a loss in money stays when edited holdings go back to their list", async ({ lab }) => {
  await dropOn(lab, trio, { name: "mine.csv", data: "Stock,Shares\nCedar,20" });
  await expectHeld(lab, { shares: { Cedar: 20 } });
  await type(lab, "Chance of a loss above", "50");
  await open(lab, "Portfolio");
  await lab.getByRole("checkbox", { name: "Birch" }).check();
  await expectHeld(lab, { shares: { Birch: 100, Cedar: 20 } });
  await lab.getByText("1 of 1 matched").click();
  await button(lab, "Go back to the list").click();
  await expectHeld(lab, { shares: { Cedar: 20 } });
  expect((await settingsOf(lab)).lossAbove).toEqual([50]);
});
