/** Chromium, with a log of what the page has done by its own clock. */
import { pathToFileURL } from "node:url";
import type { Page } from "@playwright/test";
import { launchOptions } from "../build/chromium.ts";

interface Drawing {
  view: string;
  at: number;
  partial: boolean;
  /** It shows a file of the user's. */
  own: boolean;
  /** It says that the headline may yet change. */
  provisional: boolean;
}

/** The drawings, and the time of the last input. */
declare const seen: { drawn: Drawing[]; moved: number };

function observe(): void {
  Object.assign(globalThis, { seen: { drawn: [], moved: 0 } });
  addEventListener("input", () => Object.assign(seen, { moved: performance.now() }), true);
  addEventListener("varlab-drawn", (event) => {
    const [target] = event.composedPath() as (HTMLElement & { query?: { basis?: { sample?: string } } })[];
    const provisional = /This is a first answer/.test(target.shadowRoot?.textContent ?? "");
    const own = !target.query?.basis?.sample;
    seen.drawn.push({ ...(event as CustomEvent).detail, at: performance.now(), own, provisional });
  });
}

/** Opens an address in a new browser, so that no compiled code is kept from an earlier visit. */
export async function inBrowser<T>(use: (page: Page) => Promise<T>, url = pathToFileURL("dist/varlab.html").href) {
  // Imported here, so that it does not count towards the library's memory.
  const { chromium } = await import("@playwright/test");
  const browser = await chromium.launch(launchOptions);
  try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
    page.setDefaultTimeout(600_000);
    await page.addInitScript(observe);
    await page.waitForTimeout(1500); // a browser that has just started is still busy with that
    await page.goto(url, { waitUntil: "commit" });
    return await use(page);
  } finally {
    await browser.close();
  }
}

export const now = (page: Page) => page.evaluate(() => performance.now());

export const lastInput = (page: Page) => page.evaluate(() => seen.moved);

export const drop = (page: Page, ...files: string[]) => page.locator("input[type=file]").first().setInputFiles(files);

/**
 * Waits until a view has been drawn whole after some time, and nothing is left to do. Gives the drawings since, and
 * the times of the first whole one and of the end. `own` counts only the drawings of the user's file.
 */
export async function settled(page: Page, { since = 0, view = "overview", own = false } = {}) {
  const done = (wanted: { since: number; view: string; own: boolean }) => {
    const drawn = seen.drawn.filter((d) => d.at > wanted.since && d.view === wanted.view && (d.own || !wanted.own));
    const whole = drawn.find(({ partial }) => !partial);
    const app = document.querySelector("var-lab")?.shadowRoot?.querySelector("varlab-app");
    return whole && app?.dataset.state !== "busy" && { drawn, whole: whole.at, end: performance.now() };
  };
  const found = await page.waitForFunction(done, { since, view, own }, { polling: 20 });
  return (await found.jsonValue()) as { drawn: Drawing[]; whole: number; end: number };
}
