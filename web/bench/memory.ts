/** The largest inputs that the limits allow, with the default models and a refit every 250 days. It needs Linux. */
import { existsSync, readFileSync } from "node:fs";
import type { Browser, Page } from "@playwright/test";
import { drop, inBrowser, settled } from "./chromium.ts";
import { command } from "./command.ts";
import { save, simulated, widest } from "./data.ts";
import { heading, record } from "./results.ts";

const settings = { refit: 250 };

/**
 * Watches the tabs' processes, workers included, and gives a function for the most megabytes that one has held.
 * Chromium now and then clears the kernel's record of the peak, so it is read all along.
 */
async function watchPeak(browser: Browser): Promise<() => number> {
  const { processInfo } = await (await browser.newBrowserCDPSession()).send("SystemInfo.getProcessInfo");
  const files = processInfo.filter(({ type }) => type === "renderer").map(({ id }) => `/proc/${id}/status`);
  let most = 0;
  const read = () => {
    for (const file of files.filter(existsSync))
      most = Math.max(most, 1.024e-3 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync(file, "utf8"))?.[1] ?? 0));
    return most;
  };
  const timer = setInterval(read, 100);
  browser.on("disconnected", () => clearInterval(timer));
  return read;
}

/** Agrees to whatever the page asks until it is ready, and gives the most megabytes that it announced. */
async function agreeUntilReady(page: Page): Promise<number> {
  await page.locator("varlab-app[data-state=busy]").waitFor();
  const question = page.getByRole("button", { name: "Run it anyway" });
  const ended = page.locator("varlab-app:not([data-state=busy])");
  let announced = 0;
  for (;;) {
    await question.or(ended).first().waitFor();
    if (!(await question.isVisible())) break;
    const text = await page.locator("varlab-status [role=alert]").innerText();
    announced = Math.max(announced, 1000 * Number(/([\d.]+) GB/.exec(text)?.[1] ?? 0));
    await question.click();
  }
  if ((await ended.getAttribute("data-state")) !== "ready")
    throw new Error(await page.getByRole("alert").first().innerText());
  return announced;
}

const tabs = [
  ...["Models", "Forecast", "Explain a day", "Backtest", "Comparison", "Basel", "Over time", "Regimes"],
  ...["Diagnostics", "Portfolio", "Report"],
];

/** Opens a file on the page, and then one tab after another. */
async function onPage(page: Page, name: string, file: string): Promise<void> {
  await settled(page);
  const peak = await watchPeak(page.context().browser() as Browser);
  await drop(page, file, save("settings.json", JSON.stringify(settings)));
  const start = performance.now();
  const announced = await agreeUntilReady(page);
  record(`${name} on the page`, peak(), "MB");
  record("… as the page estimated it", announced, "MB");
  record("… time", (performance.now() - start) / 1000, "s");
  for (const tab of tabs) {
    await page.getByRole("tab", { name: tab, exact: true }).click();
    await agreeUntilReady(page);
  }
  record(`… the most after ${tabs.length} further tabs`, peak(), "MB");
}

export async function memory(): Promise<void> {
  heading("Long and wide files, default models, a refit every 250 days");
  const { seconds, megabytes } = await command(simulated(1, 300_000, "returns"), settings, 1, "table");
  record("300,000 rows in the command, as table", megabytes, "MB");
  record("… time", seconds, "s");
  await inBrowser((page) => onPage(page, "1,000,000 rows", simulated(1, 1_000_000, "returns")));
  await inBrowser((page) => onPage(page, "2,000 series × 24,900 rows", widest()));
}
