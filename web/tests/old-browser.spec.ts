import { readFileSync } from "node:fs";
import { oldestBrowsers } from "../engine/browsers.ts";
import { expect, pageUrl, root } from "./fixture.ts";
import { test } from "./site.ts";

const removals = {
  WebAssembly: "delete window.WebAssembly",
  DecompressionStream: "delete window.DecompressionStream",
  popovers: "delete HTMLElement.prototype.togglePopover",
};
const refusal = (feature) => new RegExp(`needs ${oldestBrowsers()}.*${feature}`);

for (const [feature, removal] of Object.entries(removals)) {
  test(`without ${feature}, the pages and the element name the browsers that work`, async ({ page, site }) => {
    await page.addInitScript(removal);
    const course = site.page(`<script src="${site.dist}varlab.js"></script><h1>Week 1</h1>
      <var-lab><script type="text/csv">Date,Close</script></var-lab>`);
    for (const url of [pageUrl, site.dist, course]) {
      await page.goto(url);
      await expect(page.getByRole("alert")).toHaveText(refusal(feature));
      expect(page.workers()).toEqual([]);
    }
    await expect(page.getByRole("heading")).toHaveText("Week 1");
    await page.evaluate(() => document.body.append(document.createElement("var-lab")));
    await expect(page.getByRole("alert")).toHaveCount(2);
  });
}

test("the pages say so even if their other scripts cannot be parsed", async ({ page, site }) => {
  await page.addInitScript(removals.popovers);
  site.put("tools/varlab/varlab.js", "(");
  const single = readFileSync(`${root}dist/varlab.html`, "utf8");
  for (const url of [site.dist, site.put("single.html", single.replace("<script>/*!", "<script>(/*!"))]) {
    await page.goto(url);
    await expect(page.getByRole("alert")).toHaveText(refusal("popovers"));
  }
});

test("the library rejects with the same words", async ({ page, site }) => {
  await page.addInitScript(removals.DecompressionStream);
  await page.goto(site.page(""));
  const messages = await page.evaluate(async (url) => {
    const { analyze, calculate } = await import(url);
    const calls = [analyze([{ name: "a.csv", data: "1" }]), calculate({})];
    return Promise.all(calls.map((call) => call.catch((error) => error.message)));
  }, `${site.dist}varlab.mjs`);
  expect(messages).toEqual(Array(2).fill(expect.stringMatching(refusal("DecompressionStream"))));
});

test("the manual names the same browsers", () => {
  expect(readFileSync(`${root}docs/embedding.md`, "utf8")).toContain(oldestBrowsers());
});

// Firefox 125 collects a worker that nothing holds, even while it compiles. This stand-in is as easily collected.
test("a link waits in words for the engine, and holds the worker that compiles it", async ({ page }) => {
  await page.addInitScript(() => {
    window.Worker = class {
      postMessage() {
        window.compiler ??= new WeakRef(this);
        queueMicrotask(() => this.onmessage({ data: "started" }));
      }
    };
  });
  await page.goto(`${pageUrl}#settings=${encodeURIComponent('{"window":250}')}`);
  await expect(page.getByText("VaRlab is starting…")).toBeVisible();
  await page.requestGC();
  expect(await page.evaluate(() => window.compiler.deref() !== undefined)).toBe(true);
});
