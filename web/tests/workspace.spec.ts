import {
  button,
  choose,
  download,
  drop,
  expectSettings,
  faultsOf,
  field,
  headline,
  open,
  settingsFile,
  settled,
  trio,
  type,
  upload,
} from "./calculator.ts";
import { expect, frozen, pageUrl, ready } from "./fixture.ts";
import { prices } from "./prices.ts";
import { test } from "./site.ts";

const quick = { models: ["constant/normal", "ewma/normal"], window: 100 };
const mine = { ...quick, portfolio: { weights: { Ash: 0.7, Zürich: 0.3 }, value: 5000 } };
/** It is not UTF-8, so its bytes must be kept as they are. */
const latin = { name: "latin.csv", data: Buffer.from(prices({ days: 150, names: ["Ash", "Zürich"] }), "latin1") };

const remember = (scope) => scope.getByRole("checkbox", { name: "Remember on this device" });
const databases = (page) => page.evaluate(async () => (await indexedDB.databases()).map(({ name }) => name));
const stored = (scope) =>
  expect
    .poll(() => scope.locator("varlab-app").evaluate(({ lab }) => lab.unsaved.device.holds === lab.inputs))
    .toBe(true);
const storedTab = (page) =>
  expect.poll(() =>
    page.evaluate(async () => {
      const answer = (request) =>
        new Promise((resolve) => request.addEventListener("success", () => resolve(request.result)));
      const db = await answer(indexedDB.open("varlab"));
      const [work] = await answer(db.transaction("work").objectStore("work").getAll());
      db.close();
      return work.view.tab;
    }),
  );
const selected = (page) => page.getByRole("tab", { selected: true });

/** Tries to close the page, and stays if it asks. */
async function asksBeforeLeaving(page) {
  let asked = false;
  const stay = (dialog) => {
    asked = dialog.type() === "beforeunload";
    return dialog.dismiss();
  };
  page.on("dialog", stay);
  await page.evaluate(() => location.reload()).catch(() => {});
  await Promise.race([
    page.waitForEvent("load").catch(() => {}),
    expect
      .poll(() => asked)
      .toBe(true)
      .catch(() => {}),
  ]);
  page.off("dialog", stay);
  return asked;
}

test("a workspace brings back the data, the settings and the view", async ({ lab }) => {
  await upload(lab, latin, settingsFile(mine));
  const sentence = await headline(lab).textContent();
  await open(lab, "Report");
  await type(lab, "Title", "Week 3");
  await open(lab, "Forecast", "Explain a day");
  await lab.getByRole("combobox", { name: "Model" }).selectOption({ label: "RiskMetrics" });
  const { name, text } = await download(lab, button(lab, "Save workspace"));
  expect(name).toBe("varlab-workspace.json");

  expect(await asksBeforeLeaving(lab)).toBe(false);
  await ready(lab);
  await drop(headline(lab), { name: "renamed.txt", data: text });
  await expectSettings(lab, mine);
  await expect(selected(lab)).toHaveText(["Forecast", "Explain a day"]);
  await expect(lab.getByRole("combobox", { name: "Model" }).locator(":checked")).toHaveText("RiskMetrics");
  expect((await download(lab, button(lab, "Save workspace"))).text).toBe(text);
  await open(lab, "Report");
  await expect(field(lab, "Title")).toHaveValue("Week 3");

  await button(lab, "Undo").click();
  await expect(selected(lab)).toHaveText(["Overview"]);
  await expect(lab.getByRole("combobox", { name: "Data" })).toHaveValue("sp500");
  expect(await headline(lab).textContent()).not.toBe(sentence);
});

test("a later or a damaged workspace is refused, and nothing is lost", async ({ lab }) => {
  await upload(lab, trio, settingsFile(quick));
  const saved = frozen("workspace-v1.json");
  for (const [data, message] of [
    [saved.replace('"version": 1', '"version": 2'), "It is of version 2"],
    [saved.slice(0, saved.length / 2), "It is damaged"],
    [saved.replace("2015-01-05,", "2015-01-05,1"), "It is damaged"],
    ['{"format": "varlab-workspace", "version": 1, "content": null}', "It is damaged"],
  ]) {
    await choose(lab, "Open files", [{ name: "work.json", data }]);
    await expect(lab.getByRole("alert")).toContainText(`The workspace work.json was not opened. ${message}`);
    await expectSettings(lab, quick);
    await expect(lab.getByRole("listitem").filter({ hasText: trio.name })).toBeVisible();
    await button(lab.getByRole("alert"), "Dismiss").click();
  }
});

test("leaving asks only while one's own data is unsaved", async ({ lab }) => {
  await type(lab, "Window, in days", "300");
  expect(await asksBeforeLeaving(lab)).toBe(false);
  await upload(lab, trio, settingsFile(quick));
  expect(await asksBeforeLeaving(lab)).toBe(true);
  await download(lab, button(lab, "Save workspace"));
  await type(lab, "Window, in days", "120");
  expect(await asksBeforeLeaving(lab)).toBe(true);
});

test("the device remembers only when asked, and until it is erased", async ({ lab }) => {
  await upload(lab, latin, settingsFile(mine));
  await expect(remember(lab)).not.toBeChecked();
  expect(await databases(lab)).toEqual([]);
  await remember(lab).check();
  await expect(lab.getByText("This browser keeps your files, settings and view")).toBeVisible();
  await open(lab, "Backtest");
  await type(lab, "Window, in days", "110");
  await stored(lab);
  expect(await faultsOf(lab)).toEqual([]);

  expect(await asksBeforeLeaving(lab)).toBe(false);
  await expectSettings(lab, { ...mine, window: 110 });
  await expect(selected(lab).first()).toHaveText("Backtest");
  await expect(remember(lab)).toBeChecked();

  // A link opens as it was meant, and leaves the remembered work alone.
  await lab.goto(`${pageUrl}#sample=swx&settings=${JSON.stringify(quick)}`);
  await expectSettings(lab, quick);
  await expect(remember(lab)).not.toBeChecked();
  await expect(lab.getByText("keeps work from 1 other page or link")).toBeVisible();
  await lab.goto(pageUrl);
  await expectSettings(lab, { ...mine, window: 110 });

  await button(lab, "Erase what is kept").click();
  await expect(remember(lab)).not.toBeChecked();
  await type(lab, "Window, in days", "105");
  await settled(lab);
  expect(await databases(lab)).toEqual([]);
  expect(await asksBeforeLeaving(lab)).toBe(true);
});

test("each element of a page is remembered apart, and erasing stops them all", async ({ host, site }) => {
  await host.setViewportSize({ width: 1280, height: 2400 });
  const element = `<var-lab panels="controls" settings='${JSON.stringify(quick)}'></var-lab>`;
  await host.goto(site.page(`<script src="${site.dist}varlab.js"></script>${element.repeat(3)}`));
  const [first, second, third] = [0, 1, 2].map((i) => host.locator("var-lab").nth(i));
  for (const [lab, window] of [
    [first, "150"],
    [second, "200"],
  ]) {
    await type(lab, "Window, in days", window);
    await remember(lab).check();
    await stored(lab);
  }
  await host.reload();
  await expectSettings(first, { ...quick, window: 150 });
  await expectSettings(second, { ...quick, window: 200 });
  await expectSettings(third, quick);

  await remember(first).uncheck();
  await expect(third.getByText("keeps work from 1 other")).toBeVisible();
  await expect(remember(second)).toBeChecked();
  await button(third, "Erase what is kept").click();
  await expect(second.getByText("no longer remembered")).toBeVisible();
  await type(second, "Window, in days", "250");
  await settled(second);
  expect(await databases(host)).toEqual([]);
});

test("a second tab that takes over says so in the first", async ({ host, site, context }) => {
  const url = `${site.dist}varlab.html#settings=${JSON.stringify(quick)}`;
  await host.goto(url);
  await remember(host).check();
  await stored(host);
  const tab = await context.newPage();
  await tab.goto(url);
  await expect(remember(tab)).toBeChecked();
  await settled(tab);
  await expect(remember(host)).toBeChecked();
  await type(tab, "Window, in days", "150");
  await expect(host.getByText("another tab has stored its own")).toBeVisible();
  await expect(remember(host)).not.toBeChecked();
});

test("storage that is full is told, and the work still counts as unsaved", async ({ host, site, context }) => {
  await host.goto(`${site.dist}varlab.html#settings=${JSON.stringify(quick)}`);
  const browser = await context.newCDPSession(host);
  await browser.send("Storage.overrideQuotaForOrigin", { origin: new URL(site.url).origin, quotaSize: 1000 });
  await upload(host, trio);
  await remember(host).click();
  await expect(host.getByRole("alert")).toContainText("Your work is not remembered: the browser has no room for it");
  await expect(remember(host)).not.toBeChecked();
  expect(await asksBeforeLeaving(host)).toBe(true);
});

test("a frame that may store nothing says so, and works", async ({ host, site }) => {
  await host.goto(
    site.page(`<iframe sandbox="allow-scripts" width="1200" height="900" src="${site.dist}varlab.html"></iframe>`),
  );
  const frame = host.frameLocator("iframe");
  await ready(frame);
  await expect(remember(frame)).toBeDisabled();
  await expect(frame.getByText("The browser allows this page no storage.")).toBeVisible();
});

test("a file that cannot be read does not replace the work that is remembered", async ({ host, site }) => {
  host.on("dialog", (dialog) => dialog.accept());
  await host.goto(`${site.dist}varlab.html#settings=${JSON.stringify(quick)}`);
  await upload(host, trio);
  await remember(host).check();
  await stored(host);
  await drop(host.locator("varlab-app"), { name: "login.csv", data: "<html><p>Please sign in</p></html>" });
  await settled(host, "problem");
  await host.getByRole("tab", { name: "Data" }).click();
  await storedTab(host).toBe("data");
  await host.reload();
  await expect(host.getByText("400 days of 3 series")).toBeVisible();
});

test("a look in a second tab does not stop the first", async ({ host, site, context }) => {
  const url = `${site.dist}varlab.html#settings=${JSON.stringify(quick)}`;
  await host.goto(url);
  await remember(host).check();
  await stored(host);
  const tab = await context.newPage();
  await tab.goto(url);
  await expect(remember(tab)).toBeChecked();
  await open(tab, "Backtest");
  await storedTab(tab).toBe("backtest");
  await type(host, "Window, in days", "150");
  await expect(tab.getByText("another tab has stored its own")).toBeVisible();
  await expect(remember(host)).toBeChecked();
});
