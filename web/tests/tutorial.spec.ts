import { readFileSync } from "node:fs";
import { acme, button, choose, download, drop, field, open, pick, settled, tool, type, upload } from "./calculator.ts";
import { expect, root, test } from "./fixture.ts";
import { prices } from "./prices.ts";

test("the tutorial can be followed, and the page shows each thing that it names in bold", async ({ lab }) => {
  const tutorial = readFileSync(`${root}docs/tutorial.md`, "utf8");
  const unseen = new Set([...tutorial.matchAll(/\*\*(.+?)\*\*/g)].map(([, name]) => name));
  // That one is GitHub's.
  unseen.delete("Releases");
  const look = async () => {
    await settled(lab);
    for (const name of unseen) {
      const named = lab.getByText(name, { exact: true }).or(button(lab, name));
      if (await named.filter({ visible: true }).count()) unseen.delete(name);
    }
  };

  await look();
  await upload(lab, acme);
  await open(lab, "Data");
  await type(lab, "Position", "10k");
  await open(lab, "Overview");
  await expect(lab.getByText("worth 10,000")).toBeVisible();
  await drop(lab.locator("varlab-app"), { name: "positions.csv", data: "Symbol,Quantity\nACME,100\nKO,50" });
  await expect(button(lab, "Add prices")).toBeVisible();
  unseen.delete("Add prices");
  await choose(lab, "Add prices", [{ name: "KO.csv", data: prices({ days: 601, seed: 3 }) }]);
  await expect(lab.getByText("of 2 series")).toBeVisible();
  await type(lab, "Confidence level", "95");
  await button(lab, "Undo").click();
  await expect(field(lab, "Confidence level")).toHaveValue("99%");
  await open(lab, "Backtest");
  for (const model of ["Variance-covariance", "t-GARCH"]) await pick(lab, "Model", model);
  await look();
  const add = await tool(lab, "", "Add to the report");
  await look();
  await add.click();
  await expect(lab.getByText("Added: see Report")).toBeVisible();
  await open(lab, "Forecast", "Explain a day");
  await look();
  await open(lab, "Report");
  await type(lab, "Title", "My first VaR");
  await look();
  expect((await download(lab, button(lab, "Save the report"))).text).toContain("<h1>My first VaR</h1>");
  expect([...unseen]).toEqual([]);
});
