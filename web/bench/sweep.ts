/** A thesis in one run: the whole sweep as a command, and its table on the page as it fills. */
import type { Settings } from "../engine/types.ts";
import { drop, inBrowser, now, settled } from "./chromium.ts";
import { command } from "./command.ts";
import { assetNames, save, simulated } from "./data.ts";
import { heading, record } from "./results.ts";

const series = assetNames(10);
const settings: Settings = { sweep: [{ series }, { window: [250, 500, 1000] }] };

export async function sweep(): Promise<void> {
  heading("A sweep of 10 series × 3 windows × the default models × 2,500 days");
  const file = simulated(series.length, 2500);
  record("As a whole process, with every test", (await command(file, settings, 1)).seconds, "s");
  await inBrowser(async (page) => {
    await settled(page);
    await drop(page, file, save("settings.json", JSON.stringify(settings)));
    await page.getByText("Loaded the settings").waitFor();
    await page.getByRole("tab", { name: "Backtest" }).click();
    await settled(page, { view: "backtest" });
    await page.addLocatorHandler(page.getByRole("button", { name: "Run it anyway" }), (button) => button.click());
    const start = await now(page);
    await page.getByRole("tab", { name: "Sweeps" }).click();
    await page.locator('table[data-id="sweep"]').waitFor();
    const { drawn, whole } = await settled(page, { view: "sweep" });
    record("On the page: the first rows of the table", (drawn[0].at - start) / 1000, "s");
    record("… the whole table", (whole - start) / 1000, "s");
  });
}
