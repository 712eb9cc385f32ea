import { readFileSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { test as base, expect } from "@playwright/test";

export { expect };

export const root = fileURLToPath(new URL("../../", import.meta.url));
export const pageUrl = pathToFileURL(`${root}dist/varlab.html`).href;

/** The built library, to check what the page shows against the engine. */
export const library = () => import(pathToFileURL(`${root}dist/varlab.mjs`).href);

/** Collects what no page of ours may do: throw, log an error, or ask for anything but what `allowed` accepts. */
export function watch(page, allowed) {
  const faults = [];
  page.on("pageerror", (error) => faults.push(`page error: ${error.stack ?? error}`));
  page.on("console", (message) => message.type() === "error" && faults.push(`console: ${message.text()}`));
  page.on("websocket", (socket) => faults.push(`socket: ${socket.url()}`));
  page.context().on("request", (request) => {
    const url = request.url().split("#")[0];
    if (!/^(blob|data):/.test(url) && !allowed(url)) faults.push(`request: ${url}`);
  });
  return faults;
}

/** `lab` is dist/varlab.html, opened from disk with the network off. A request or a page error fails the test. */
export const test = base.extend({
  /** Of the tests that need a browser, `./build.sh quick` runs only those with the tag @quick. */
  context: async ({ context }, use, info) => {
    info.skip(process.env.VARLAB_QUICK === "1" && !info.tags.includes("@quick"));
    await use(context);
  },
  /** What follows "#" in the page's address: `test.use({ fragment: "sample=swx" })`. */
  fragment: ["", { option: true }],
  lab: async ({ page, context, fragment }, use) => {
    // Files that the test saved from the page may be opened too.
    const faults = watch(page, (url) => url.startsWith("file:"));
    await context.setOffline(true);
    await page.goto(fragment ? `${pageUrl}#${fragment}` : pageUrl);
    await use(page);
    expect(faults).toEqual([]);
  },
});

/** Waits until a calculator has answered everything it was asked. `scope` is a page, a frame or a locator. */
export async function ready(scope) {
  await expect(scope.locator("varlab-app")).toHaveAttribute("data-state", "ready");
}

/** A file that version 1 wrote. */
export const frozen = (name) => readFileSync(`${root}web/tests/frozen/${name}`, "utf8").trim();
