import {
  acme,
  analyze,
  button,
  expectOverview,
  expectShown,
  open,
  pick,
  rows,
  settled,
  type,
  upload,
} from "./calculator.ts";
import { expect, test } from "./fixture.ts";

test("CAViaR is ticked by its name, and takes a form", async ({ lab }) => {
  await upload(lab, acme);
  await type(lab, "Window, in days", "580");
  await open(lab, "Models");
  await lab.getByRole("checkbox", { name: "CAViaR" }).check();
  await button(lab, "Options of CAViaR").click();
  await pick(lab, "Form", "Indirect");
  await open(lab, "Overview");
  const usual = ["constant/normal", "constant/empirical", "ewma/normal", "garch/t", "garch/gpd", "blend"];
  await expectOverview(lab, [acme], { window: 580, models: [...usual, { model: "caviar", form: "indirect" }] });
});

test("a coverage gives every model its intervals", async ({ lab }) => {
  await upload(lab, acme);
  await lab.getByText("Fitting and testing").click();
  await type(lab, "Coverage of the intervals, in %", "80");
  await expect(lab.getByText(/80% interval: [\d.]+% to [\d.]+%/)).toHaveCount(2, { timeout: 30_000 });
  await settled(lab);
  const [report, shown] = [await analyze([acme], { interval: 0.8 }), await rows(lab, "intervals")];
  for (const [i, { levels }] of report.models.entries()) {
    const { varInterval, esInterval } = levels.at(-1).next;
    expectShown(shown[i][1], varInterval.low);
    expectShown(shown[i][3], esInterval.low);
  }
});
