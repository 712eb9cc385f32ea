import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { serve } from "../build/serve.ts";
import { test as base, expect, root, watch } from "./fixture.ts";

/** A static site on loopback, with dist/ under a sub-path. */
async function openSite(folder) {
  mkdirSync(folder, { recursive: true });
  cpSync(`${root}dist`, join(folder, "tools/varlab"), { recursive: true });
  const { server, url } = await serve(folder, 0);
  const requests = [];
  server.on("request", (request) => requests.push(request.url));
  return {
    url,
    dist: `${url}tools/varlab/`,
    requests,
    /** Adds a file and returns its address. */
    put(name, text) {
      writeFileSync(join(folder, name), text);
      return url + name;
    },
    page(body) {
      const head =
        '<!doctype html><html lang="en"><meta charset="utf-8"><title>Course</title><link rel="icon" href="data:,">';
      return this.put("course.html", head + body);
    },
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}

const siteIn =
  (name) =>
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  async ({}, use, info) => {
    const site = await openSite(info.outputPath(name));
    await use(site);
    site.close();
  };

/** `site` and `elsewhere` are two origins. In `host`, a page error or a request to a third fails the test. */
export const test = base.extend({
  site: siteIn("site"),
  elsewhere: siteIn("elsewhere"),
  host: async ({ page, site, elsewhere }, use) => {
    const faults = watch(page, (url) => url.startsWith(site.url) || url.startsWith(elsewhere.url));
    await use(page);
    expect(faults).toEqual([]);
  },
});
