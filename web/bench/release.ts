/** What a user waits for: opening the page, moving a slider and dropping a file. */
import type { Page } from "@playwright/test";
import { drop, inBrowser, lastInput, now, settled } from "./chromium.ts";
import { heading, median, record, repeated, typical } from "./results.ts";

const [level, window] = [/Confidence level/, /Window/];

/** The milliseconds from an input to the chart of all models. */
async function timeInput(page: Page, input: () => Promise<void>): Promise<number> {
  const since = await now(page);
  await input();
  return (await settled(page, { since })).whole - (await lastInput(page));
}

/** Types and commits in one task, so that no message to the browser is timed. */
function enter(box: HTMLInputElement, text: string): void {
  box.focus();
  box.value = text;
  for (const name of ["input", "change"]) box.dispatchEvent(new Event(name, { bubbles: true, composed: true }));
}

async function openAndSlide(page: Page) {
  const { drawn } = await settled(page);
  const slide = async (name: RegExp, stops: number, { times = 1, pause = 0 } = {}) => {
    const slider = page.getByRole("slider", { name });
    const move = async () => {
      if (stops === 1) await slider.press("ArrowRight");
      else await slider.fill(String(Number(await slider.inputValue()) + stops));
      await slider.dispatchEvent("pointerup");
    };
    return median(await repeated(() => page.waitForTimeout(pause).then(() => timeInput(page, move)), times));
  };
  const type = (text: string) =>
    timeInput(page, () => page.getByRole("textbox", { name: level }).evaluate(enter, text));
  const first = await slide(level, 1, { pause: 1000 });
  const later = await slide(level, 1, { times: 4, pause: 1000 });
  await slide(level, -6);
  const jump = await slide(level, -2, { times: 3, pause: 1000 });
  await slide(level, 7);
  const typed = median([await type("98.4%"), await type("97.3%"), await type("96.2%")]);
  await type("99%");
  const paused = await slide(window, 1, { times: 3, pause: 1500 });
  return {
    "Opening the file to the first chart": drawn[0].at,
    "The first step of the level slider": first,
    "A later step, after a second's pause": later,
    "… a jump of two stops": jump,
    "A level that is typed in": typed,
    "A step of the window slider, to the chart of all models, after a pause of 1.5 s": paused,
    "… straight after the last": await slide(window, 1, { times: 3 }),
  };
}

/** The times from a drop, or from the opening if the file is dropped as soon as the page can take one. */
async function openAndDrop(page: Page, atOnce: boolean) {
  if (!atOnce) await settled(page).then(() => page.waitForTimeout(3000));
  await drop(page, "web/samples/sp500.csv");
  const start = atOnce ? 0 : await lastInput(page);
  const { drawn, whole } = await settled(page, { own: true });
  const [final] = drawn.filter(({ provisional }) => !provisional);
  const from = atOnce ? "Opening the page and dropping a file at once" : "Dropping a file on a page at rest";
  return { [`${from}, to the final headline`]: final.at - start, [`${from}, to all models`]: whole - start };
}

export async function release(): Promise<void> {
  heading("Opening and sliding, in Chromium");
  const visits = async () => ({
    ...(await inBrowser(openAndSlide)),
    ...(await inBrowser((page) => openAndDrop(page, false))),
    ...(await inBrowser((page) => openAndDrop(page, true))),
  });
  for (const [measure, milliseconds] of Object.entries(await typical(visits, 5))) record(measure, milliseconds, "ms");
}
