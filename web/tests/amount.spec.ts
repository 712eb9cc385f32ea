import { formatAmount, parseNumber } from "../page/state/settings/amount.ts";
import { button, field, open, pick, settingsOf, type } from "./calculator.ts";
import { expect, test } from "./fixture.ts";
import { random } from "./prices.ts";

const parseAmount = (text) => parseNumber(text, "amount");

test("an amount is read as it was meant", () => {
  const plain = {
    "10m": 1e7,
    "1.1M": 1_100_000,
    "2,5 mio EUR": 2_500_000,
    "£3bn": 3e9,
    "250k€": 250_000,
    "10.000,50": 10_000.5,
    "$10,000.50": 10_000.5,
    "1.000.000": 1e6,
    "CHF 1'250'000": 1_250_000,
    "1\u202f234,567": 1234.567,
    "₹12,34,567": 1_234_567,
    "US$ 40": 40,
    "-$300": -300,
    "$−300": -300,
    "(1,500.25)": -1500.25,
    "1,5": 1.5,
    "0,125": 0.125,
    "1234.500": 1234.5,
    ".5m": 500_000,
    "1e6": 1e6,
  };
  for (const [text, value] of Object.entries(plain)) expect(parseAmount(text), text).toEqual({ value });
  const either = { "$10,000": [1e4, 10], "10.000": [1e4, 10], "1.234": [1.234, 1234], "1.250m": [1.25e6, 1.25e9] };
  for (const [text, [value, otherwise]] of Object.entries(either)) {
    expect(parseAmount(text), text).toEqual({ value, otherwise });
  }
  for (const text of ["", "m", "ten", "10 mil", "10%", "1,2,3", "1.000,000.5", "10 20", "--5", "5-", "1e999", "k5"]) {
    expect(parseAmount(text), text).toBeUndefined();
  }
});

test("an amount as the page shows it is read back unchanged", () => {
  const next = random(3);
  for (let i = 0; i < 2000; i++) {
    const amount = Number(((next() - 0.5) * 10 ** (i % 11)).toFixed(i % 5)) || 1;
    expect(parseAmount(formatAmount(amount)).value).toBe(amount);
  }
});

test("a position that fits two readings says which was taken, and offers the other", async ({ lab }) => {
  const position = async () => (await settingsOf(lab)).portfolio.value;
  await type(lab, "Position", "10m");
  await expect(field(lab, "Position")).toHaveValue("10,000,000");
  await expect(lab.getByText("was read as")).toBeHidden();

  await type(lab, "Position", "10.000");
  await expect(field(lab, "Position")).toHaveAccessibleDescription(/“10.000” was read as 10 thousand/);
  expect(await position()).toBe(10_000);
  await button(lab, "I meant 10").click();
  await expect(field(lab, "Position")).toHaveValue("10");
  await expect(lab.getByText("was read as")).toBeHidden();

  await type(lab, "Position", "a lot");
  await expect(field(lab, "Position")).toHaveAccessibleDescription(/Type an amount such as/);
  expect(await position()).toBe(10);
});

test("every box reads either decimal mark, by what it is for", async ({ lab }) => {
  await open(lab, "Calculator");
  const first = lab.getByRole("group", { name: "A", exact: true });
  const position = () => lab.locator("varlab-app").evaluate(({ lab }) => lab.problem.positions[0]);
  await type(first, "Volatility, in %", "4,5");
  await type(first, "Mean, in %", "1,125 %");
  await pick(first, "Type", "Option");
  await type(first, "Delta", "1.250");
  await type(first, "Underlying's price", "1,250.5");
  await expect.poll(position).toMatchObject({ volatility: 0.045, mean: 0.01125, delta: 1.25, price: 1250.5 });
  await expect(field(first, "Delta")).toHaveAccessibleDescription(/“1.250” was read as 1.25/);

  await open(lab, "Overview");
  await type(lab, "Window, in days", "1.000");
  await expect.poll(() => settingsOf(lab)).toMatchObject({ window: 1000 });
  await expect(lab.locator("input[type=number]")).toHaveCount(0);
});

test("refused input and its message go with Undo", async ({ lab }) => {
  await type(lab, "Window, in days", "250");
  for (const label of ["Position", "Confidence level", "Other levels"]) await type(lab, label, "a lot");
  await expect(lab.locator(".error")).toHaveCount(2);
  await button(lab, "Undo").click();
  await expect(lab.locator(".error")).toHaveCount(0);
  for (const [label, text] of Object.entries({
    Position: "1,000,000",
    "Confidence level": "99%",
    "Other levels": "95%",
  })) {
    await expect(field(lab, label)).toHaveValue(text);
  }
});
