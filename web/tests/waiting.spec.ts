/** What spares the user a wait: the shipped first screen, and a slider's other stops. And what asks before much memory is taken. */
import { writeFileSync } from "node:fs";
import { mock } from "node:test";
import { Lookahead } from "../page/state/asking/lookahead.ts";
import {
  acme,
  atRest,
  button,
  expectOverview,
  foreseen,
  headline,
  settled,
  sp500,
  type,
  upload,
} from "./calculator.ts";
import { expect, pageUrl, test } from "./fixture.ts";

/** Holds back every call to the engine until `release()`, and logs the questions and the overview's drawings. */
function intercept() {
  const post = Worker.prototype.postMessage;
  const held = [];
  Object.assign(window, { asked: [], drawn: [], holding: true });
  Worker.prototype.postMessage = function (message, transfer) {
    if (!message.spec) return post.call(this, message, transfer);
    const { op, question, settings } = JSON.parse(message.spec);
    if (op === "start") window.asked.push({ view: question.view, settings });
    return window.holding ? held.push(() => post.call(this, message, transfer)) : post.call(this, message, transfer);
  };
  window.release = () => {
    window.holding = false;
    for (const send of held.splice(0)) send();
  };
  addEventListener("varlab-drawn", (event) =>
    window.drawn.push({ ...event.detail, section: event.composedPath()[0].query.value }),
  );
}

async function openHeld(page, fragment = "") {
  await page.addInitScript(intercept);
  await page.goto(pageUrl + fragment);
}

test("the first screen is there before the engine, and is the engine's own to the last digit", async ({ page }) => {
  await openHeld(page);
  await page.waitForFunction(() => window.drawn.length > 0);
  await expect(page.locator("canvas")).toHaveCount(2);
  await expect(page.getByRole("progressbar")).toBeVisible();
  await settled(page, "busy");
  const app = page.locator("varlab-app");
  const shipped = await app.evaluate(({ lab }) => ({
    catalogue: lab.catalogue,
    glossary: lab.glossary,
    resolved: lab.resolved,
    overview: window.drawn[0].section,
  }));
  expect(shipped.overview.blocks.length).toBeGreaterThan(3);

  await page.evaluate(() => window.release());
  await settled(page);
  for (const [view, answer] of Object.entries(shipped)) {
    const live = await app.evaluate(
      ({ lab }, view) => lab.engine.ask(lab.inputs.files, lab.settings, { view }, { doubles: true }),
      view,
    );
    expect(JSON.stringify(live) === JSON.stringify(answer), view).toBe(true);
  }
  expect(await page.evaluate(() => window.drawn.some(({ partial }) => partial))).toBe(false);
});

test("a change before the engine is up waits visibly, and is then carried out", async ({ page }) => {
  await openHeld(page);
  await type(page, "Window, in days", "300");
  await expect(page.getByRole("region", { name: "Overview" })).toHaveAttribute("aria-busy", "true");
  await page.evaluate(() => window.release());
  await expectOverview(page, [sp500], { portfolio: { value: 1e6 }, window: 300 });
});

test("other data never shows the shipped figures", async ({ page }) => {
  await openHeld(page, "#sample=swx");
  await expect(page.getByRole("progressbar")).toBeVisible();
  await expect(page.getByText("Calculating…")).toBeVisible();
  expect(await page.evaluate(() => window.drawn)).toEqual([]);
});

test("a slider's stops are worked out ahead, and show what they would have shown anyway", async ({ page }) => {
  await openHeld(page);
  await page.evaluate(() => window.release());
  await upload(page, acme);
  // How far the page looks must not depend on this machine's speed.
  await page.evaluate(() => Object.assign(performance, { now: () => 0 }));
  for (const [name, stops, change] of [
    ["Confidence level", 1, { levels: [0.95, 0.991] }],
    ["Confidence level", -2, { levels: [0.95, 0.985] }],
    ["Window", 1, { window: 350 }],
  ]) {
    const settings = { ...(await page.locator("varlab-app").evaluate((app) => app.lab.settings)), ...change };
    const slider = page.getByRole("slider", { name });
    await slider.blur();
    await slider.focus();
    await expect.poll(() => foreseen(page)).toBeGreaterThan(1);
    await settled(page);
    const before = await headline(page).textContent();
    await page.evaluate(() => Object.assign(window, { holding: true }));
    await slider.fill(String(Number(await slider.inputValue()) + stops));
    await slider.dispatchEvent("pointerup");
    await expect(headline(page)).not.toHaveText(before);
    await page.evaluate(() => window.release());
    await expectOverview(page, [acme], settings, settings.levels[1]);
  }
});

test("the first step of the level is ready though no pointer announced it", async ({ page }) => {
  await openHeld(page);
  await page.evaluate(() => window.release());
  await upload(page, acme);
  await atRest(page);
  const before = await headline(page).textContent();
  await page.evaluate(() => Object.assign(window, { holding: true }));
  await page.getByRole("slider", { name: "Confidence level" }).press("ArrowLeft");
  await expect(headline(page)).not.toHaveText(before);
  await page.evaluate(() => window.release());
  await expectOverview(page, [acme], { levels: [0.95, 0.985] }, 0.985);
});

/** A Lookahead on a lab whose one view has been drawn. */
function lookaheadOn(view, ask, problem = undefined) {
  const inputs = { files: [], settings: {}, problem };
  const lookahead = new Lookahead({ inputs, runs: {}, view: { question: (view) => ({ view }) }, ask });
  lookahead.report({}, { view, drawn: true });
  return { lookahead, take: (change) => lookahead.take({ ...inputs, ...change }, { view }) };
}

test("an answer that was worked out ahead is not used for another problem", async () => {
  const { lookahead, take } = lookaheadOn("calculate", async (_, { problem }) => problem, { days: 250 });
  lookahead.expect(() => [{ patch: { window: 300 } }]);
  await new Promise(setImmediate);
  const settings = { window: 300 };
  expect([take({ settings, problem: { days: 500 } }), take({ settings, files: [] }), take({ settings })]).toEqual([
    undefined,
    undefined,
    { days: 250 },
  ]);
});

test("a slider that is taken while another's stop is being worked out gets its turn", async () => {
  const asked = [];
  const { lookahead } = lookaheadOn("overview", async (_, { settings }) => asked.push(settings));
  lookahead.expect(() => [{ patch: { levels: [0.9] } }]);
  lookahead.expect(() => [{ patch: { window: 300 } }]);
  await new Promise(setImmediate);
  expect(asked).toEqual([{ levels: [0.9] }, { window: 300 }]);
});

test("further stops are worked out while they are cheap, and those out of reach are let go", async () => {
  let clock = 0;
  const now = mock.method(performance, "now", () => clock);
  const foreseen = async (milliseconds, ...rounds) => {
    const { lookahead, take } = lookaheadOn("overview", async (_, { settings }) => {
      clock += milliseconds;
      return settings;
    });
    for (const windows of rounds) {
      lookahead.expect(() => windows.map((window) => ({ patch: { window } })));
      await new Promise(setImmediate);
    }
    return [1, 2, 3, 4, 5, 6].filter((window) => take({ settings: { window } })?.window === window);
  };
  const [up, down] = [
    [1, 2, 3, 4, 5, 6],
    [6, 5, 4, 3, 2, 1],
  ];
  const found = [
    await foreseen(10, up),
    await foreseen(600, up),
    await foreseen(3000, up),
    await foreseen(600, up, down),
    await foreseen(10, up, [2, 3]),
  ];
  now.mock.restore();
  expect(found).toEqual([up, [1, 2, 3, 4], [1, 2], [3, 4, 5, 6], [2, 3]]);
});

test("a file that needs gigabytes is read only once the user agrees", async ({ page }, info) => {
  // On disk, since Playwright takes half a minute to hand over a buffer of this size.
  const [dense, settings] = [info.outputPath("dense.csv"), info.outputPath("settings.json")];
  writeFileSync(dense, "1,2\n".repeat(10e6));
  writeFileSync(settings, '{"window": 100}');
  const chooser = page.locator("input[type=file]").first();
  await openHeld(page);
  await page.evaluate(() => window.release());
  await upload(page, acme);
  const before = await headline(page).textContent();
  await chooser.setInputFiles([dense, settings]);
  await expect(page.getByRole("alert")).toContainText(/about 1\.\d GB of memory/);
  await button(page, "Cancel").click();
  await expect(page.getByRole("alert")).toContainText("The files were not read. Nothing was changed.");
  await expect(headline(page)).toHaveText(before);

  await chooser.setInputFiles(dense);
  await button(page, "Run it anyway").click();
  await expect(page.getByRole("alert")).toContainText("limit of 1,000,000 rows");
});
