/** A thesis in one run: the whole sweep as a command, and its table on the page as it fills. */
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import type { Page } from "@playwright/test";
import type { Settings } from "../engine/types.ts";
import { inBrowser } from "./chromium.ts";
import { command } from "./command.ts";
import { simulated } from "./data.ts";
import { heading, record } from "./results.ts";

const series = Array.from({ length: 10 }, (_, i) => `Asset${i + 1}`);
const settings: Settings = { sweep: [{ series }, { window: [250, 500, 1000] }] };

const settled = (page: Page) => page.locator('varlab-app[data-state="ready"]').waitFor();

/** When the sweep's table was drawn, in seconds from asking for it, and whether more was to come. */
async function drawings(page: Page, file: string) {
  await settled(page);
  await page
    .locator("varlab-source input[type=file]")
    .first()
    .setInputFiles([
      { name: "thesis.csv", mimeType: "text/csv", buffer: readFileSync(file) },
      { name: "settings.json", mimeType: "application/json", buffer: Buffer.from(JSON.stringify(settings)) },
    ]);
  await page.getByText("Loaded the settings").waitFor();
  await page.getByRole("tab", { name: "Backtest" }).click();
  await settled(page);
  const log = await page.evaluateHandle(() => {
    const [start, drawn] = [performance.now(), [] as { seconds: number; partial: boolean }[]];
    addEventListener("varlab-drawn", (event) => {
      const { view, partial } = (event as CustomEvent).detail;
      if (view === "sweep") drawn.push({ seconds: (performance.now() - start) / 1000, partial });
    });
    return drawn;
  });
  await page.addLocatorHandler(page.getByRole("button", { name: "Run it anyway" }), (button) => button.click());
  await page.getByRole("tab", { name: "Sweeps" }).click();
  await page.locator('table[data-id="sweep"]').waitFor({ timeout: 300_000 });
  await page.waitForFunction((drawn) => drawn.some(({ partial }) => !partial), log, { timeout: 300_000 });
  return log.jsonValue();
}

export async function sweep(): Promise<void> {
  heading("A sweep of 10 series × 3 windows × the default models × 2,500 days");
  const file = simulated(series.length, 2500);
  const { seconds, megabytes } = await command(file, settings, 1);
  record("As a whole process, with every test", seconds, "s");
  record("… peak memory", megabytes, "MB");

  const drawn = await inBrowser(pathToFileURL("dist/varlab.html").href, (page) => drawings(page, file));
  record("On the page: the first rows of the table", drawn[0].seconds, "s");
  record("… drawn before it is whole", drawn.filter(({ partial }) => partial).length, "times");
  record("… the whole table", drawn.at(-1)?.seconds ?? 0, "s");
}
