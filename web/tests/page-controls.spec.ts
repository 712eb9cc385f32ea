import {
  acme,
  atRest,
  button,
  expectOverview,
  field,
  headline,
  open,
  pick,
  rows,
  settingsOf,
  type,
  upload,
} from "./calculator.ts";
import { expect, test } from "./fixture.ts";

test.beforeEach(({ lab }) => upload(lab, acme));

test("a level may be typed as 99, 0.99 or 99%", async ({ lab }) => {
  for (const [typed, level] of [
    ["97.5", 0.975],
    ["0.98", 0.98],
    ["99.5 %", 0.995],
    ["99,9", 0.999],
  ]) {
    await type(lab, "Confidence level", typed);
    expect((await settingsOf(lab)).levels).toEqual([0.95, level]);
  }
  await expect(headline(lab)).toContainText("on 999 of 1,000 days");
  await type(lab, "Confidence level", "5");
  await expect(lab.getByText("Type a level above 50%")).toBeVisible();
  await type(lab, "Confidence level", "99");
  await type(lab, "Other levels", "90, 0.95,97.5%");
  await expectOverview(lab, [acme], { levels: [0.9, 0.95, 0.975, 0.99] });
});

test("results follow a slider while it is held", async ({ lab }) => {
  const level = await lab.getByRole("slider", { name: "Confidence level" }).boundingBox();
  await lab.mouse.move(level.x + level.width * 0.62, level.y + level.height / 2);
  await lab.mouse.down();
  await lab.mouse.move(level.x, level.y, { steps: 30 });
  await expect(headline(lab)).toContainText("on 80 of 100 days");
  await lab.mouse.up();
  // The slider has passed over the other level, which is still there.
  await expectOverview(lab, [acme], { levels: [0.8, 0.95] }, 0.8);

  await lab.getByRole("slider", { name: "Window" }).press("ArrowLeft");
  await expectOverview(lab, [acme], { levels: [0.8, 0.95], window: 250 }, 0.8);
});

test("the horizon is in sight, and its scaling appears with it", async ({ lab }) => {
  const scaling = lab.getByRole("combobox", { name: "Scaling to the horizon" });
  await expect(field(lab, "Horizon, in days")).toBeInViewport();
  await expect(scaling).toBeHidden();
  await type(lab, "Horizon, in days", "10");
  await expect(scaling).toBeVisible();
  await expectOverview(lab, [acme], { horizon: 10 });
});

test("every other setting has a control", async ({ lab }) => {
  for (const group of ["Dates and returns", "Fitting and testing"]) await lab.getByText(group).click();
  await field(lab, "From").fill("2015-02-02");
  await field(lab, "To").fill("2017-03-31");
  await pick(lab, "Returns", "Logarithmic");
  await pick(lab, "Days used", "Normal markets only");
  await type(lab, "Window, in days", "200");
  await field(lab, "Expanding window").check();
  await type(lab, "Days between refits", "5");
  await type(lab, "Horizon, in days", "2");
  await pick(lab, "Scaling to the horizon", "Simulated paths");
  await field(lab, "Test overlapping periods").check();
  await pick(lab, "Side", "Gains");
  await type(lab, "Size of the tests, in %", "10");
  await type(lab, "Random seed", "7");
  const settings = {
    ...{ from: "2015-02-02", to: "2017-03-31", returns: "log", regime: "normal", window: 200, expanding: true },
    ...{ refit: 5, horizon: 2, scaling: "simulate", overlap: true, side: "gain", testSize: 0.1, seed: 7 },
  };
  expect(await settingsOf(lab)).toEqual(settings);
  await expectOverview(lab, [acme], settings);
});

test("a slow job asks first, shows its progress, and yields to a newer change", async ({ lab }) => {
  await open(lab, "Models");
  await lab.locator('[data-name="egarch/montecarlo"] input').check();
  await button(lab, "Options of EGARCH with Monte Carlo").click();
  await lab.getByText("Fitting and testing").click();
  await type(lab, "Paths", "1000000");
  await type(lab, "Horizon, in days", "10");
  await field(lab, "Test overlapping periods").check();
  await pick(lab, "Scaling to the horizon", "Simulated paths");
  await button(lab, "Run it anyway").click();
  await expect(lab.getByRole("progressbar")).toBeVisible();

  await button(lab, "Stop").click();
  await expect(lab.getByRole("alert")).toContainText("stopped");
  await button(lab, "Run again").click();
  await button(lab, "Run it anyway").click();
  await lab.locator('[data-name="egarch/montecarlo"] input').uncheck();
  await pick(lab, "Scaling to the horizon", "Square root of time");
  await open(lab, "Overview");
  expect(await rows(lab, "next")).toHaveLength(6);
});

test("a worker that dies is replaced, and the user is told", async ({ lab }) => {
  await atRest(lab);
  await lab.evaluate(() => {
    const { postMessage } = Worker.prototype;
    Worker.prototype.postMessage = function () {
      Worker.prototype.postMessage = postMessage;
      setTimeout(() => this.dispatchEvent(new ErrorEvent("error", { message: "out of memory" })));
    };
  });
  await type(lab, "Window, in days", "250");
  await expect(lab.getByText("A worker stopped (out of memory) and was replaced")).toBeVisible();
  await expectOverview(lab, [acme], { window: 250 });
});

test("a period of the user's own is tested", async ({ lab }) => {
  await open(lab, "Backtest", "Over time");
  await button(lab, "Add a period of your own").click();
  const period = lab.getByRole("group", { name: "Period 1" });
  await period.getByLabel("Name").fill("Autumn");
  await period.getByLabel("From").fill("2016-09-05");
  await period.getByLabel("To").fill("2016-12-02");
  await expect(lab.getByRole("row", { name: /Autumn/ }).first()).toContainText("65");
});
