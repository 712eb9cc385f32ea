import { analyze, button, expectOverview, open, pick, rows, settingsOf, sp500, type, upload } from "./calculator.ts";
import { expect, test } from "./fixture.ts";

const own = { ...sp500, name: "own.csv" };
const tick = (page, name) => page.getByRole("checkbox", { name, exact: true }).first().check();

test("stated parameters are typed, and an impossible one is refused with its cause", async ({ lab }) => {
  await upload(lab, own);
  await open(lab, "Models");
  await button(lab, "Options of t-GARCH").click();
  await lab.getByText("Stated parameters", { exact: true }).click();
  await type(lab, "ω (constant)", "0,000002");
  await type(lab, "α₁ (reaction)", "0.13");
  await type(lab, "β₁ (memory)", "0.96");
  await expect(lab.getByText(/t-GARCH cannot have those parameters: .* explode/)).toBeVisible();
  await type(lab, "β₁ (memory)", "0.86");
  const stated = { model: "garch/t", params: { omega: 2e-6, alpha1: 0.13, beta1: 0.86 } };
  expect((await settingsOf(lab)).models).toContainEqual(stated);

  await open(lab, "Forecast");
  await pick(lab, "Model", "t-GARCH (3 stated parameters)");
  await expect.poll(async () => (await rows(lab, "fit"))[2]?.[1]).toBe("1.41%");
  await expect(lab.getByText("The volatility ahead", { exact: true })).toBeVisible();
  await expect(lab.getByText("99% VaR by horizon", { exact: true })).toBeVisible();
});

test("block maxima give return levels", async ({ lab }) => {
  await upload(lab, own);
  await open(lab, "Models");
  await tick(lab, "Block maxima");
  await open(lab, "Forecast");
  await pick(lab, "Model", "Block maxima");
  const { fit } = (await analyze([own], { models: ["constant/gev"] })).models[0];
  const expected = fit.returnLevels.map(({ years, loss }) => [String(years), `${(100 * loss).toFixed(2)}%`]);
  await expect.poll(() => rows(lab, "return-levels")).toEqual(expected);
});

test("actual returns over the horizon leave the models that can take them", async ({ lab }) => {
  await upload(lab, own);
  await type(lab, "Horizon, in days", "10");
  await pick(lab, "Scaling to the horizon", "Actual returns over the horizon");
  await expectOverview(lab, [own], { horizon: 10, scaling: "actual" });
  expect(await rows(lab, "next")).toHaveLength(2);
});
