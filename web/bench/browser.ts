/** The page and the library in Chromium, each measurement in a fresh browser. */
import { statSync } from "node:fs";
import { pathToFileURL } from "node:url";
import type { Page } from "@playwright/test";
import { launchOptions } from "../build/chromium.ts";
import { serve } from "../build/serve.ts";
import type * as Library from "../engine/api.d.ts";
import { nyse, singleSeriesCells } from "./data.ts";
import { heading, median, record, typical } from "./results.ts";

/** What the page has done, by its own clock. */
declare const seen: { drawn: number[]; moved: number[]; tasks: PerformanceEntry[] };

function observe(): void {
  const log: typeof seen = { drawn: [], moved: [], tasks: [] };
  Object.assign(globalThis, { seen: log });
  addEventListener("input", () => log.moved.push(performance.now()), true);
  addEventListener("varlab-drawn", (event) => {
    if ((event as CustomEvent).detail.view === "overview") log.drawn.push(performance.now());
  });
  new PerformanceObserver((list) => log.tasks.push(...list.getEntries())).observe({ type: "longtask" });
}

export async function inBrowser<T>(url: string, use: (page: Page) => Promise<T>): Promise<T> {
  // Imported here, so that it does not count towards the library's memory.
  const { chromium } = await import("@playwright/test");
  const browser = await chromium.launch(launchOptions);
  try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
    await page.addInitScript(observe);
    await page.waitForTimeout(2000); // a browser that has just started is still busy with itself
    await page.goto(url);
    return await use(page);
  } finally {
    await browser.close();
  }
}

export const settled = (page: Page) => page.locator('varlab-app[data-state="ready"]').waitFor();

async function usePage(page: Page) {
  await page.waitForFunction(() => seen.drawn.length > 0);
  await settled(page);
  // The last drawing adds the intervals to the one before it.
  const [firstChart, intervals, started] = await page.evaluate(() => [
    seen.drawn[0],
    (seen.drawn.at(-1) ?? 0) - (seen.drawn.at(-2) ?? 0),
    performance.now(),
  ]);

  const move = async (slider: RegExp, key: string) => {
    await page.getByRole("slider", { name: slider }).press(key);
    await page.waitForFunction(() => (seen.drawn.at(-1) ?? 0) > (seen.moved.at(-1) ?? 0));
    await settled(page);
    return page.evaluate(() => {
      const moved = seen.moved.at(-1) ?? 0;
      return (seen.drawn.find((time) => time > moved) ?? 0) - moved;
    });
  };
  const redraws: number[] = [];
  while (redraws.length < 9) redraws.push(await move(/level/i, "ArrowRight"));
  await move(/window/i, "ArrowRight");

  // The browser reports only tasks of 50 ms or more.
  const longestTask = await page.evaluate(
    (from) => Math.max(50, ...seen.tasks.filter((task) => task.startTime > from).map((task) => task.duration)),
    started,
  );
  return { firstChart, intervals, redraw: median(redraws), longestTask };
}

/** The time from asking the open page for every cell to its first chart of some. */
async function firstResults(page: Page) {
  await settled(page);
  const asked = await page.evaluate((models) => {
    document.querySelector("var-lab")?.setAttribute("settings", JSON.stringify({ window: 499, models }));
    return performance.now();
  }, singleSeriesCells);
  await page.waitForFunction((from) => seen.drawn.some((time) => time > from), asked);
  return { milliseconds: await page.evaluate((from) => (seen.drawn.find((time) => time > from) ?? 0) - from, asked) };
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
  record("varlab.html", statSync("dist/varlab.html").size / 1e6, "MB", { atMost: 4 });
  const { firstChart, intervals, redraw, longestTask } = await typical(() => inBrowser(pageUrl, usePage), 5);
  record("From opening the file to the first chart", firstChart / 1000, "s", { atMost: 1.5 });
  record("From the chart of all models to the intervals", intervals / 1000, "s", { atMost: 2 });
  record("Redraw after a change of level", redraw, "ms", { atMost: 100 });
  record("Longest main-thread task during runs (50 stands for none over 50)", longestTask, "ms", { atMost: 100 });

  const { server, url } = await serve("dist", 0);
  try {
    const [two, one] = [await typical(() => everyCell(url, 2)), await typical(() => everyCell(url, 1))];
    record(`All ${singleSeriesCells.length} single-series cells with every backtest`, two.seconds, "s", { atMost: 10 });
    const { milliseconds } = await typical(() => inBrowser(pageUrl, firstResults));
    record("… first results on the page", milliseconds / 1000, "s", { atMost: 1 });
    record("… two workers against one", one.seconds / two.seconds, "×", { atLeast: 1.7 });
  } finally {
    server.close();
  }
}
