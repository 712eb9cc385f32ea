import { readFileSync } from "node:fs";
import { download, tool, upload } from "./calculator.ts";
import { expect, pageUrl, ready, root } from "./fixture.ts";
import { prices } from "./prices.ts";
import { test } from "./site.ts";

const secret = "Zq7secret";
const file = { name: `${secret}.csv`, data: prices({ days: 700, names: [`${secret}A`, `${secret}B`] }) };

const stored = (page) =>
  page.evaluate(async () => [
    document.cookie,
    localStorage.length,
    sessionStorage.length,
    await indexedDB.databases(),
    location.hash,
    history.state,
  ]);
const nothing = ["", 0, 0, [], "", null];

/** Opens each view of a section, and saves its first table and chart in every format. */
async function tour(page, saved) {
  const views = await page.locator("#tabpanel").first().getByRole("tab").all();
  for (const view of views.length > 0 ? views : [undefined]) {
    await view?.click();
    await ready(page);
    for (const [kind, formats] of Object.entries({ table: ["CSV", "LaTeX", "Markdown"], figure: ["PNG", "SVG"] })) {
      const first = page.locator(`varlab-${kind}`).first();
      if (!(await first.isVisible())) continue;
      for (const format of formats)
        saved.add((await download(page, await tool(first, "", format))).name.split(".").pop());
    }
  }
}

test("every feature works offline, with no request and nothing stored", async ({ lab }) => {
  test.slow();
  await upload(lab, file);
  await lab.getByRole("combobox", { name: "Lesson" }).selectOption("volatility");
  const saved = new Set();
  const sections = await lab.getByRole("tablist", { name: "Sections" }).getByRole("tab").all();
  expect(sections.length).toBeGreaterThanOrEqual(8);
  for (const section of sections) {
    await section.click();
    await tour(lab, saved);
  }
  expect([...saved].sort()).toEqual(["csv", "md", "png", "svg", "tex"]);

  for (const button of await lab.getByRole("button", { name: /^Save / }).all()) await download(lab, button);
  for (const name of ["Share a link", "Embed this"]) {
    await lab.getByRole("button", { name }).click();
    expect(await lab.getByRole("dialog").getByRole("textbox").first().inputValue()).not.toContain(secret);
    await lab.keyboard.press("Escape");
  }
  await lab.getByRole("tab", { name: "Models" }).click();
  await lab.getByRole("button", { name: /every cell/ }).click();
  await ready(lab);
  await lab.getByRole("tab", { name: "Overview" }).click();
  await lab.getByRole("button", { name: "Paste cells" }).click();
  await lab.getByRole("textbox", { name: /Cells copied/ }).fill(prices());
  await lab.getByRole("button", { name: "Use these cells" }).click();
  await ready(lab);
  expect(await stored(lab)).toEqual(nothing);
});

test("remembering stores one database and nothing else, and erasing leaves nothing", async ({ lab }) => {
  const contents = () =>
    lab.evaluate(async () => {
      const answer = (request) =>
        new Promise((resolve) => request.addEventListener("success", () => resolve(request.result)));
      const db = await answer(indexedDB.open("varlab"));
      const stores = [...db.objectStoreNames].map((name) => answer(db.transaction(name).objectStore(name).getAll()));
      const [files, work] = await Promise.all(stores);
      db.close();
      return {
        files: files.flat().map(({ name }) => name),
        work: work.flatMap((record) => Object.keys(record)).sort(),
      };
    });
  await upload(lab, file);
  await lab.getByRole("checkbox", { name: "Remember on this device" }).check();
  await expect.poll(() => stored(lab)).toEqual(nothing.with(3, [{ name: "varlab", version: 1 }]));
  await expect
    .poll(contents)
    .toEqual({ files: [file.name], work: ["lesson", "revision", "settings", "version", "view"] });
  await lab.getByRole("button", { name: "Erase what is kept" }).click();
  await expect.poll(() => stored(lab)).toEqual(nothing);
  await lab.reload();
  await ready(lab);
  await expect(lab.getByText(secret)).toHaveCount(0);
  expect(await stored(lab)).toEqual(nothing);
});

test("the browser itself refuses connections, from the page and from its workers", async ({ page, site }) => {
  const target = site.put("target.txt", "reached");
  const attempt = (url) =>
    fetch(url, { mode: "no-cors" }).then(
      () => "reached",
      () => "refused",
    );
  await page.goto(site.page(""));
  expect(await page.evaluate(attempt, target)).toBe("reached");
  site.requests.length = 0;
  for (const url of [pageUrl, `${site.dist}varlab.html`, site.dist]) {
    await page.goto(url);
    await ready(page);
    expect([await page.evaluate(attempt, target), await page.workers().at(-1).evaluate(attempt, target)]).toEqual([
      "refused",
      "refused",
    ]);
    await page.evaluate(
      (src) =>
        Object.assign(new Image(), { src })
          .decode()
          .catch(() => {}),
      target,
    );
  }
  expect(site.requests).not.toContain("/target.txt");
});

test("the hosted page offers the single file, works after the server is gone, and keeps only its own files", async ({
  host,
  site,
}) => {
  await host.goto(site.dist);
  await host.evaluate(() => navigator.serviceWorker.ready);
  await ready(host);
  await host.getByRole("tab", { name: "Report" }).click();
  const { bytes } = await download(host, host.getByText("Download VaRlab as one file"));
  expect(bytes.equals(readFileSync(`${root}dist/varlab.html`))).toBe(true);

  site.close();
  await host.goto(`${site.dist}index.html?from=course`);
  await upload(host, file);
  await expect(host.getByRole("listitem").filter({ hasText: file.name })).toBeVisible();
  const kept = await host.evaluate(async () => {
    const lists = await Promise.all((await caches.keys()).map(async (name) => (await caches.open(name)).keys()));
    return lists.flat().map((request) => request.url);
  });
  expect(kept.sort()).toEqual(["", "varlab.js"].map((name) => site.dist + name));
  expect(await stored(host)).toEqual(nothing);
});

test("the top-level index.html loads the built script", async ({ lab }) => {
  await lab.goto(pageUrl.replace("dist/varlab.html", "index.html"));
  await ready(lab);
});
