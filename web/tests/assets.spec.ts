/** The options of the copula and the factor model, which can name the user's series. */
import { renameSeries, seriesNamedIn } from "../page/state/opening/series-names.ts";
import { button, open, settingsFile, upload } from "./calculator.ts";
import { expect, ready, test } from "./fixture.ts";
import { prices } from "./prices.ts";

const plain = { model: "factor/normal", factors: 2, params: { sigma1: 0.01 } };
const naming = (a, b, c, d, e) => [
  plain,
  { model: "copula", margins: { [a]: "normal" }, params: { [`${b}/${c}.rho`]: 0.5, nu: 4 } },
  { model: "blend", of: [{ model: "factor/t", factors: [d], params: { [`${e}.beta1`]: 1 } }] },
];
const names = ["Acme", "Bolt.DE", "Core", "Dax", "EUR/USD"];

test("series in a model's options are renamed, and a model that lacks one is left out", () => {
  const settings = { models: naming(...names) };
  expect(seriesNamedIn(settings)).toEqual(names);
  const copy = (name) => `${name} (1)`;
  expect(renameSeries(settings, copy)).toEqual({ models: naming(...names.map(copy)) });
  expect(renameSeries(settings, (name) => (name === "Dax" ? undefined : name)).models).toHaveLength(2);
});

test("series in a model's options stay out of a link until ticked, and do not follow to a sample", async ({ lab }) => {
  const held = ["Acme", "Bolt", "Core", "Dax", "Echo"];
  const settings = { window: "all", models: naming(...held) };
  await upload(lab, { name: "mine.csv", data: prices({ names: held }) }, settingsFile(settings));
  await lab.getByRole("tab", { name: "Report", exact: true }).click();
  await button(lab, "Share a link").click();
  const dialog = lab.getByRole("dialog");
  const link = dialog.locator("textarea").first();
  await expect(link).toHaveValue(/sigma1/);
  for (const name of held) expect(await link.inputValue()).not.toContain(name);
  await dialog.getByRole("checkbox", { name: /Acme/ }).check();
  for (const name of held) await expect(link).toHaveValue(new RegExp(name));
  await lab.keyboard.press("Escape");
  await lab.getByRole("combobox", { name: "Data" }).selectOption("swx");
  await expect.poll(() => lab.locator("varlab-app").evaluate(({ lab }) => lab.settings.models)).toEqual([plain]);
});

test("factors and margins are chosen on the page", async ({ lab }) => {
  await upload(lab, { name: "mine.csv", data: prices({ names: ["A", "B", "C"] }) });
  await lab.getByRole("tab", { name: "Models", exact: true }).click();
  const last = () => lab.locator("varlab-app").evaluate(({ lab }) => lab.settings.models.at(-1));

  await lab.locator('[data-name="factor/normal"] input').check();
  await lab.getByRole("button", { name: "Options of Factor model with normal" }).click();
  await lab.getByLabel("Principal components").fill("2");
  await lab.keyboard.press("Enter");
  await expect.poll(last).toEqual({ model: "factor/normal", factors: 2 });
  await lab.getByLabel("Or name a factor").selectOption("C");
  await lab.getByLabel("Add a factor").selectOption("A");
  await lab.getByRole("checkbox", { name: "C", exact: true }).click();
  await expect.poll(last).toEqual({ model: "factor/normal", factors: ["A"] });

  await lab.getByRole("checkbox", { name: "Copula", exact: true }).check();
  await lab.getByRole("button", { name: "Options of Copula" }).click();
  await lab.getByRole("combobox", { name: "Margins" }).selectOption("By series");
  await lab.getByRole("combobox", { name: "B", exact: true }).selectOption("Empirical");
  await expect.poll(last).toEqual({ model: "copula", margins: { B: "empirical" } });
  await ready(lab);
  await expect(lab.locator("li.ticked").filter({ hasText: "Copula" })).toContainText("VaR");

  await open(lab, "Portfolio");
  await lab.getByRole("checkbox", { name: "C", exact: true }).uncheck();
  await expect(lab.getByText("of 2 series").first()).toBeVisible();
  await ready(lab);
});
