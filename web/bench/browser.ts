/** The page and the library in Chromium, each measurement in a fresh browser. */
import { statSync } from "node:fs";
import { pathToFileURL } from "node:url";
import type { Page } from "@playwright/test";
import { serve } from "../build/serve.ts";
import type * as Library from "../engine/api.d.ts";
import { inBrowser, type Seen, settled, step } from "./chromium.ts";
import { nyse, singleSeriesCells } from "./data.ts";
import { heading, record, typical } from "./results.ts";

declare const seen: Seen;

async function usePage(page: Page) {
  const { drawn, ready } = await settled(page);
  for (const stops of [1, 1, 1, -5]) await step(page, /Confidence level/, stops);
  await step(page, /Window/, -2);
  // The browser reports only tasks of 50 ms or more.
  const longestTask = await page.evaluate(
    (from) => Math.max(50, ...seen.tasks.filter((task) => task.startTime > from).map((task) => task.duration)),
    ready,
  );
  // The last drawing adds the intervals to the one before it.
  return { ready, intervals: (drawn.at(-1)?.at ?? 0) - (drawn.at(-2)?.at ?? 0), longestTask };
}

/** The time from asking the open page for every cell to its first chart of some. */
async function firstResults(page: Page) {
  await settled(page);
  const asked = await page.evaluate((models) => {
    document.querySelector("var-lab")?.setAttribute("settings", JSON.stringify({ window: 499, models }));
    return performance.now();
  }, singleSeriesCells);
  return { milliseconds: (await settled(page, asked)).drawn[0].at - asked };
}

function everyCell(site: string, workers: number) {
  return inBrowser(`${site}NOTICES.txt`, (page) =>
    page.evaluate(
      async ({ library, file, models, workers }) => {
        const { analyze }: typeof Library = await import(library);
        const start = performance.now();
        await analyze([file], { window: 500, models }, { workers });
        return { seconds: (performance.now() - start) / 1000 };
      },
      { library: `${site}varlab.mjs`, file: nyse, models: singleSeriesCells, workers },
    ),
  );
}

export async function browser(): Promise<void> {
  heading("In Chromium, on the NYSE sample");
  const pageUrl = pathToFileURL("dist/varlab.html").href;
  record("varlab.html", statSync("dist/varlab.html").size / 1e6, "MB");
  const { ready, intervals, longestTask } = await typical(() => inBrowser(pageUrl, usePage), 5);
  record("From opening the file until the engine has run the sample", ready / 1000, "s");
  record("From the chart of all models to the intervals", intervals / 1000, "s");
  record("Longest main-thread task during runs (50 stands for none over 50)", longestTask, "ms");

  const { server, url } = await serve("dist", 0);
  try {
    const [two, one] = [await typical(() => everyCell(url, 2)), await typical(() => everyCell(url, 1))];
    record(`All ${singleSeriesCells.length} single-series cells with every backtest`, two.seconds, "s");
    const { milliseconds } = await typical(() => inBrowser(pageUrl, firstResults));
    record("… first results on the page", milliseconds / 1000, "s");
    record("… two workers against one", one.seconds / two.seconds, "×");
  } finally {
    server.close();
  }
}
