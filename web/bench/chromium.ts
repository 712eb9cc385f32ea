/** Chromium, with a log of what the page has done by its own clock. */
import type { Browser, Page } from "@playwright/test";
import { launchOptions } from "../build/chromium.ts";

/** A drawing of the overview. `own` says that it shows a file of the user's. */
export interface Drawing {
  at: number;
  partial: boolean;
  own: boolean;
  /** It says that the headline may yet change. */
  provisional: boolean;
}

export interface Seen {
  drawn: Drawing[];
  moved: number[];
  /** The times at which `data-state` became "ready". */
  ready: number[];
  tasks: PerformanceEntry[];
}

declare const seen: Seen;

function observe(): void {
  const log: Seen = { drawn: [], moved: [], ready: [], tasks: [] };
  Object.assign(globalThis, { seen: log });
  addEventListener("input", () => log.moved.push(performance.now()), true);
  const states = new MutationObserver(([{ target }]) => {
    if ((target as HTMLElement).dataset.state === "ready") log.ready.push(performance.now());
  });
  addEventListener("varlab-drawn", (event) => {
    const { view, partial } = (event as CustomEvent).detail;
    const path = event.composedPath() as (HTMLElement & { query?: { basis?: { sample?: string } } })[];
    const provisional = /This is a first answer/.test(path[0].shadowRoot?.textContent ?? "");
    const own = !path[0].query?.basis?.sample;
    if (view === "overview") log.drawn.push({ at: performance.now(), partial, own, provisional });
    const app = path.find(({ localName }) => localName === "varlab-app");
    if (app) states.observe(app, { attributeFilter: ["data-state"] });
  });
  new PerformanceObserver((list) => log.tasks.push(...list.getEntries())).observe({ type: "longtask" });
}

export async function withBrowser<T>(use: (browser: Browser) => Promise<T>): Promise<T> {
  // Imported here, so that it does not count towards the library's memory.
  const { chromium } = await import("@playwright/test");
  const browser = await chromium.launch(launchOptions);
  try {
    return await use(browser);
  } finally {
    await browser.close();
  }
}

/** Opens an address in a new profile, so that no compiled code is kept from an earlier visit. */
export async function visit<T>(browser: Browser, url: string, use: (page: Page) => Promise<T>): Promise<T> {
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
  try {
    await page.addInitScript(observe);
    await page.waitForTimeout(1500); // a browser that has just started or closed a page is still busy with that
    await page.goto(url, { waitUntil: "commit" });
    return await use(page);
  } finally {
    await page.close();
  }
}

export const inBrowser = <T>(url: string, use: (page: Page) => Promise<T>) =>
  withBrowser((browser) => visit(browser, url, use));

/** Waits until the overview has been drawn after some time and nothing is left to do, and gives what was seen since. */
export async function settled(page: Page, since = 0): Promise<{ drawn: Drawing[]; ready: number }> {
  const done = (since: number) => {
    const [drawn, ready = 0] = [seen.drawn.filter(({ at }) => at > since), seen.ready.at(-1)];
    const app = document.querySelector("var-lab")?.shadowRoot?.querySelector("varlab-app");
    return drawn.length > 0 && app?.dataset.state !== "busy" && { drawn, ready: Math.max(ready, drawn[0].at) };
  };
  return (await page.waitForFunction(done, since, { polling: 50, timeout: 0 })).jsonValue() as never;
}

/** The milliseconds from an input to the first drawing, to that of all models, and to the end. */
async function timeInput(page: Page, input: () => Promise<void>) {
  const before = await page.evaluate(() => performance.now());
  await input();
  const { drawn, ready } = await settled(page, before);
  const moved = await page.evaluate(() => seen.moved.at(-1) ?? 0);
  const whole = drawn.find(({ partial }) => !partial) as Drawing;
  return { first: drawn[0].at - moved, whole: whole.at - moved, ready: ready - moved };
}

/** Moves a slider by so many stops. */
export function step(page: Page, slider: RegExp, stops: number) {
  return timeInput(page, async () => {
    const control = page.getByRole("slider", { name: slider });
    if (stops === 1) await control.press("ArrowRight");
    else await control.fill(String(Number(await control.inputValue()) + stops));
    await control.dispatchEvent("pointerup");
  });
}

export function typeLevel(page: Page, text: string) {
  return timeInput(page, () =>
    page.getByRole("textbox", { name: /Confidence level/ }).evaluate((box: HTMLInputElement, text) => {
      box.focus();
      box.value = text;
      for (const name of ["input", "change"]) box.dispatchEvent(new Event(name, { bubbles: true, composed: true }));
    }, text),
  );
}
