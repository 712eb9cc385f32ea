import {
  acme,
  button,
  choose,
  expectOverview,
  expectSettings,
  open,
  pick,
  settled,
  type,
  upload,
} from "./calculator.ts";
import { expect, test } from "./fixture.ts";
import { prices } from "./prices.ts";

/** Tokyo takes most of New York's move a day late. */
function twoMarkets() {
  const [, ...rows] = prices({ names: ["York", "Own"], days: 901 })
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  const lines = rows.slice(1).map(([date, york, own], t) => {
    const tokyo = Number(york) ** 0.2 * Number(rows[t][1]) ** 0.6 * Number(own) ** 0.5;
    return `${date},${york},${tokyo.toFixed(3)}`;
  });
  return { name: "markets.csv", data: `Date,York,Tokyo\n${lines.join("\n")}\n` };
}

const markets = twoMarkets();
const weekly = { input: { resample: "week" } };

test("weeks are offered beside the headline where closing times differ", async ({ lab }) => {
  await upload(lab, markets);
  const offer = lab.getByText(/York and Tokyo correlate 0\.\d\d by the day and 0\.\d\d over five days/);
  await expect(offer).toBeVisible();
  await button(lab, "Take the data by the week").click();
  await expectOverview(lab, [markets], weekly);
  await expect(offer).toHaveCount(0);
});

test("the weeks stay when another file is added", async ({ lab }) => {
  await upload(lab, markets);
  await button(lab, "Take the data by the week").click();
  await expectSettings(lab, weekly);
  await choose(lab, "Add another file", [acme]);
  await expectOverview(lab, [markets, acme], weekly);
});

test("a window that is longer than the weeks is shortened with one more click", async ({ lab }) => {
  await upload(lab, markets);
  await type(lab, "Window, in days", "600");
  await settled(lab);
  await button(lab, "Take the data by the week").click();
  await expect(lab.getByText("The window of 600 weeks is longer than the 180 returns")).toBeVisible();
  await button(lab, "Use a shorter window").click();
  await expectOverview(lab, [markets], { ...weekly, window: 90 });
});

test("the Data section takes the data by the month, and row by row again", async ({ lab }) => {
  await upload(lab, markets);
  await open(lab, "Data");
  await pick(lab, "Take the data", "By the month");
  await expectSettings(lab, { input: { resample: "month" } });
  await expect(lab.getByText("York, Tokyo: 42 rows of prices")).toBeVisible();
  await pick(lab, "Take the data (set)", "Row by row");
  await expectSettings(lab, {});
});
