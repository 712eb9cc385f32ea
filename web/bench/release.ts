/** What a user waits for, against the last release. The two take turns in one browser, since a machine's speed drifts. */
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync } from "node:fs";
import { pathToFileURL } from "node:url";
import type { Page } from "@playwright/test";
import { type Drawing, type Seen, settled, step, typeLevel, visit, withBrowser } from "./chromium.ts";
import { save, sp500 } from "./data.ts";
import { compared, medians, typical } from "./results.ts";

declare const seen: Seen;

const lastRelease = "77adeb2";
const rounds = Number(process.env.ROUNDS ?? 5);

function buildRelease(): string {
  const folder = `.cache/${lastRelease}`;
  if (!existsSync(`${folder}/dist/NOTICES.txt`)) {
    mkdirSync(folder, { recursive: true });
    execFileSync("tar", ["-x", "-C", folder], {
      input: execFileSync("git", ["archive", lastRelease], { maxBuffer: 1e9 }),
    });
    execFileSync("bash", [`${folder}/build.sh`], { stdio: ["ignore", "ignore", "inherit"] });
  }
  return folder;
}

async function openAndSlide(page: Page) {
  const { drawn } = await settled(page);
  const slide = (slider: RegExp, stops: number, times: number, pause = 0) =>
    typical(() => page.waitForTimeout(pause).then(() => step(page, slider, stops)), times);
  const [level, window] = [/Confidence level/, /Window/];
  const levelFirst = await slide(level, 1, 1, 1000);
  const [levelPaused, levelAtOnce] = [await slide(level, 1, 4, 1000), await slide(level, 1, 3)];
  await step(page, level, -9);
  const levelJump = await slide(level, -2, 3, 1000);
  await step(page, level, 7);
  const unforeseen = ["96.2%", "97.3%", "98.4%"];
  const levelTyped = await typical(() => typeLevel(page, unforeseen.pop() ?? ""), unforeseen.length);
  await typeLevel(page, "99%");
  const [windowPaused, windowAtOnce] = [await slide(window, 1, 3, 1500), await slide(window, 1, 3)];
  await step(page, window, -7);
  const windowJump = await slide(window, -3, 3, 1500);
  return {
    "Opening the file to the first chart": drawn[0].at,
    "The first step of the level slider": levelFirst.whole,
    "A later step, after a second's pause": levelPaused.whole,
    "… as soon as the page is ready": levelAtOnce.whole,
    "… a jump of two stops, after a second's pause": levelJump.whole,
    "A level that is typed in": levelTyped.whole,
    "A step of the window slider, to the chart of all models, after a pause of 1.5 s": windowPaused.whole,
    "… straight after the last": windowAtOnce.whole,
    "… a jump of three stops": windowJump.whole,
    "… that jump, to its first chart": windowJump.first,
  };
}

/** The times from a drop, or from the opening if the file is dropped as soon as the page can take one. */
async function openAndDrop(page: Page, atOnce: boolean) {
  if (!atOnce) await settled(page).then(() => page.waitForTimeout(3000));
  await page.locator("input[type=file]").first().setInputFiles(save("own.csv", sp500.data));
  const start = atOnce ? 0 : await page.evaluate(() => seen.moved.at(-1) ?? 0);
  let [own, end]: [Drawing[], number] = [[], 0];
  for (let since = 0; own.every(({ partial }) => partial); ) {
    const { drawn, ready } = await settled(page, since);
    [own, since, end] = [[...own, ...drawn.filter((drawing) => drawing.own)], drawn[drawn.length - 1].at, ready];
  }
  const whole = own.filter(({ partial }) => !partial)[0];
  const [final] = own.filter(({ provisional }) => !provisional);
  const from = atOnce ? "Opening the page and dropping a file at once" : "Dropping a file on a page at rest";
  return {
    [`${from}, to the final headline`]: final.at - start,
    [`${from}, to all models`]: whole.at - start,
    [`${from}, to the headline's intervals`]: end - start,
  };
}

export async function release(): Promise<void> {
  const urls = [buildRelease(), "."].map((folder) => pathToFileURL(`${folder}/dist/varlab.html`).href);
  const runs: Record<string, number>[][] = [[], []];
  await withBrowser(async (browser) => {
    for (let turn = 0; turn < 2 * rounds; turn++) {
      const url = urls[turn % 2];
      runs[turn % 2].push({
        ...(await visit(browser, url, openAndSlide)),
        ...(await visit(browser, url, (page) => openAndDrop(page, false))),
        ...(await visit(browser, url, (page) => openAndDrop(page, true))),
      });
    }
  });
  compared(`In Chromium, against commit ${lastRelease}`, medians(runs[0]), medians(runs[1]));
}
