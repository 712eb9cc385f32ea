import {
  acme,
  analyze,
  button,
  expectSettings,
  expectShown,
  faultsOf,
  field,
  open,
  pick,
  rows,
  settingsOf,
  settled,
  trio,
  type,
  upload,
} from "./calculator.ts";
import { expect, ready, test } from "./fixture.ts";

const answer = (page) => page.getByText(/^The chance of losing more than/);
const curve = (page) => page.locator('figure[data-id="next-distribution"] varlab-chart');

test("a typed loss has every model's chance, and follows the position from percent to money", async ({ lab }) => {
  await upload(lab, acme);
  await type(lab, "Chance of a loss above, in %", "2");
  await expectSettings(lab, { lossAbove: [0.02] });
  const label = await lab.getByText("Chance of a loss above, in %").boundingBox();
  expect(label.height, "the label is one line").toBeLessThan(25);
  const { models } = await analyze([acme], { lossAbove: [0.02] });
  const shown = await rows(lab, "chances");
  for (const [i, { chances }] of models.entries()) expectShown(shown[i][2], chances[0].probability);
  await pick(lab, "Model", "RiskMetrics");
  await expect(answer(lab)).toContainText(`2.00% in the next day is ${shown[2][2]}. That is ${shown[2][3]}`);

  await type(lab, "Position", "50000");
  await expectSettings(lab, { lossAbove: [1000], portfolio: { value: 50000 } });
  await expect(answer(lab)).toContainText(`1,000 in the next day is ${shown[2][2]}.`);
  await type(lab, "Position", "80000");
  await expectSettings(lab, { lossAbove: [1000], portfolio: { value: 80000 } });
  await type(lab, "Position", "");
  await expectSettings(lab, { lossAbove: [0.0125] });
  await button(lab, "Undo").click();
  await expect(field(lab, "Chance of a loss above")).toHaveValue("1,000");
  await upload(lab, trio);
  expect(await settingsOf(lab)).not.toHaveProperty("lossAbove");
});

test("a click on the distribution asks about the loss under it, and an empty box stops asking", async ({ lab }) => {
  await lab.setViewportSize({ width: 375, height: 700 });
  await settled(lab);
  const x = await curve(lab).evaluate(({ echart }) => echart.convertToPixel({ xAxisIndex: 0 }, 40_000));
  await curve(lab).click({ position: { x, y: 80 } });
  await expect(answer(lab)).toContainText(/more than (39|40|41),000 in the next day is [\d.]+%/);
  await settled(lab);
  expect(await faultsOf(lab)).toEqual([]);
  await type(lab, "Chance of a loss above", "");
  await expect(answer(lab)).toHaveCount(0);
});

test.describe("in a link", () => {
  test.use({ fragment: `locked=all&settings=${encodeURIComponent('{"lossAbove":[0.05]}')}` });

  test("the loss is asked about, and can be locked", async ({ lab }) => {
    await ready(lab);
    await expect(answer(lab)).toBeVisible();
    await expect(lab.getByLabel("Chance of a loss above")).toBeDisabled();
    await curve(lab).click();
    expect((await settingsOf(lab)).lossAbove).toEqual([0.05]);
  });
});

async function link(page) {
  await open(page, "Report");
  await button(page, "Share a link").click();
  return page.getByRole("dialog").locator("textarea").first();
}

test("a link has a loss in money only with the holdings, and a fraction always", async ({ lab }) => {
  await type(lab, "Chance of a loss above", "12345");
  const address = await link(lab);
  await expect(lab.getByRole("dialog")).toContainText("the loss 12,345");
  expect(await address.inputValue()).not.toContain("12345");
  await lab.getByRole("dialog").getByLabel("Include my holdings and names").check();
  await expect(address).toHaveValue(/12345/);
  await lab.keyboard.press("Escape");

  await upload(lab, acme);
  await open(lab, "Overview");
  await type(lab, "Chance of a loss above, in %", "3.21");
  await expect(await link(lab)).toHaveValue(/0\.0321/);
});
