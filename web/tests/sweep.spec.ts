import { readValues, writeValues } from "../page/state/settings/sweep.ts";
import {
  analyze,
  button,
  download,
  expectShown,
  faultsOf,
  open,
  pick,
  rows,
  settingsOf,
  settled,
  trio,
  type,
  upload,
} from "./calculator.ts";
import { expect, test } from "./fixture.ts";

test("typed values read back as they were written", () => {
  for (const [key, values] of [
    ["series", ["600016", "Ash, Inc.", 'a "b"']],
    ["nu", [4, 5.5, "fit"]],
    ["to", ["2008-09-15"]],
    ["levels", [[0.95, 0.99], [0.9]]],
    ["mean", ["zero", { ar: 1, ma: 1 }]],
  ]) {
    expect(readValues(key, writeValues(values))).toEqual(values);
  }
});

test("a typed sweep fills a table with the figures of each run alone", async ({ lab }) => {
  await upload(lab, trio);
  await open(lab, "Backtest", "Sweeps");
  await pick(lab, "Vary", "Series");
  await pick(lab, "Vary", "Window");
  await type(lab, "Window", "120, 150");
  await pick(lab, "Window", "In columns");
  await pick(lab, "Level", "One at a time");
  await settled(lab);
  const { sweep, portfolio } = await settingsOf(lab);
  expect(sweep).toEqual([{ series: ["Ash", "Birch", "Cedar"] }, { window: [120, 150] }]);

  await lab.getByText("Figures: 3 chosen").click();
  await lab.getByRole("checkbox", { name: "Mean VaR" }).check();
  await expect(lab.getByRole("columnheader", { name: "Window 120, Mean VaR" })).toBeVisible();
  const alone = await analyze([trio], { window: 120, warmUp: 150, portfolio: { ...portfolio, weights: { Birch: 1 } } });
  const row = (await rows(lab, "sweep")).find(([series, model]) => series === "Birch" && model === "t-GARCH");
  expect(Number(row[2])).toBe(alone.models[3].levels[1].violations);
  expectShown(row[5], alone.models[3].levels[1].meanVar);
  expect(await faultsOf(lab)).toEqual([]);

  const { text } = await download(lab, lab.getByRole("button", { name: /^Long table/ }));
  expect(text).toMatch(/^series,window,model,level,side,days,/);
  expect(text.trim().split("\n")).toHaveLength(1 + 3 * 2 * 6 * 2);
});

test("a preset is one click and one step back, and can be drawn", async ({ lab }) => {
  await upload(lab, trio);
  await open(lab, "Backtest", "Sweeps");
  await button(lab, "Levels by ν").click();
  await expect(lab.getByRole("columnheader", { name: "ν = 30" })).toBeVisible();
  for (const drawing of ["Lines", "Heat map"]) {
    await pick(lab, "Show as", drawing);
    await settled(lab);
    await expect(lab.locator("varlab-chart").first()).toBeVisible();
  }
  await lab.getByRole("button", { name: "Undo" }).click();
  expect((await settingsOf(lab)).sweep).toBeUndefined();
});

test("typed values are read as they were meant", () => {
  for (const [key, text, values] of [
    ["window", "250, 1,000", [250, 1000]],
    ["window", "250,1,000", [250, 1000]],
    ["window", "250; 1.000; all", [250, 1000, "all"]],
    ["window", "250,500 750", [250, 500, 750]],
    ["lambda", "0,94; 0,97", [0.94, 0.97]],
    ["lambda", "0,94", [0.94]],
    ["lambda", ".94,.97", [0.94, 0.97]],
    ["nu", "4,5, 6", [4.5, 6]],
    ["levels", "95% 97,5 %, 99", [[0.95, 0.975], [0.99]]],
  ]) {
    expect(readValues(key, text), text).toEqual(values);
  }
});
