/** The page and the library in Chromium, each measurement in a fresh browser. */
import { statSync } from "node:fs";
import type { Page } from "@playwright/test";
import { serve } from "../build/serve.ts";
import type * as Library from "../engine/api.d.ts";
import { inBrowser, settled } from "./chromium.ts";
import { nyse, singleSeriesCells } from "./data.ts";
import { heading, record, typical } from "./results.ts";

/** The seconds until the page has run its sample, and from asking it for every cell to its first chart of some. */
async function onPage(page: Page) {
  const { end } = await settled(page);
  const since = await page.evaluate((models) => {
    document.querySelector("var-lab")?.setAttribute("settings", JSON.stringify({ window: 499, models }));
    return performance.now();
  }, singleSeriesCells);
  const { drawn } = await settled(page, { since });
  return { ready: end / 1000, firstResults: (drawn[0].at - since) / 1000 };
}

function everyCell(site: string, workers: number) {
  const job = { library: `${site}varlab.mjs`, file: nyse, models: singleSeriesCells, workers };
  const run = async ({ library, file, models, workers }: typeof job) => {
    const { analyze }: typeof Library = await import(library);
    const start = performance.now();
    await analyze([file], { window: 500, models }, { workers });
    return { seconds: (performance.now() - start) / 1000 };
  };
  return typical(() => inBrowser((page) => page.evaluate(run, job), `${site}NOTICES.txt`));
}

export async function browser(): Promise<void> {
  heading("In Chromium, on the NYSE sample");
  record("varlab.html", statSync("dist/varlab.html").size / 1e6, "MB");
  const { ready, firstResults } = await typical(() => inBrowser(onPage));
  record("From opening the file until the engine has run the sample", ready, "s");
  const { server, url } = await serve("dist", 0);
  server.unref();
  const [two, one] = [await everyCell(url, 2), await everyCell(url, 1)];
  record(`${singleSeriesCells.length} single-series cells with every backtest`, two.seconds, "s");
  record("… first results on the page", firstResults, "s");
  record("… two workers against one", one.seconds / two.seconds, "×");
}
