/** A lesson exported from the page, and run in a learning platform made of scorm-again. */
import { readFileSync } from "node:fs";
import { crc32 } from "node:zlib";
import { acme, button, choose, download, type, upload } from "./calculator.ts";
import { expect, pageUrl, root, watch } from "./fixture.ts";
import { test } from "./site.ts";

/** The entries of a stored zip file, found through its central directory. */
function unzip(bytes) {
  const files = {};
  for (let at = bytes.readUInt32LE(bytes.length - 6); bytes.readUInt32LE(at) === 0x02014b50; ) {
    const [size, nameLength] = [bytes.readUInt32LE(at + 24), bytes.readUInt16LE(at + 28)];
    const start = bytes.readUInt32LE(at + 42) + 30 + nameLength;
    const data = bytes.subarray(start, start + size);
    expect(crc32(data)).toBe(bytes.readUInt32LE(at + 16));
    files[bytes.toString("utf8", at + 46, at + 46 + nameLength)] = data.toString();
    at += 46 + nameLength;
  }
  return files;
}

const lesson = {
  title: "Tails <&> </script> é",
  sample: "swx",
  settings: { models: ["constant/normal"] },
  steps: [
    {
      text: "Hold {value}.",
      problem: { levels: [0.99], positions: [{ value: 1000, volatility: 0.01 }] },
      question: "What is the VaR?",
      exercise: { figure: "var" },
    },
    { text: "Two.", question: "Well?", exercise: { options: [{ text: "Yes" }, { text: "No", right: true }] } },
  ],
};
const fragment = `#lesson=${encodeURIComponent(JSON.stringify(lesson))}`;

/** `stored` is what the platform holds from an earlier visit. */
function platform(site, stored = {}) {
  site.put("scorm12.js", readFileSync(`${root}node_modules/scorm-again/dist/scorm12.min.js`));
  return site.page(`<script src="scorm12.js"></script><script>
    window.API = new Scorm12API({ logLevel: 5 });
    API.loadFromJSON({ cmi: { core: ${JSON.stringify(stored)} } });
    window.calls = [];
    for (const name of ["LMSInitialize", "LMSSetValue", "LMSCommit", "LMSFinish"]) {
      const call = API[name].bind(API);
      API[name] = (...args) => {
        const reply = call(...args);
        calls.push({ name, key: args[0], reply });
        return reply;
      };
    }
  </script><iframe src="index.html" title="Lesson" width="1200" height="700"></iframe>`);
}

const record = (page) => expect.poll(() => page.evaluate(() => [API.cmi.core.lesson_status, API.cmi.core.score.raw]));

test("a package reports completion, the score and a bookmark, and nothing else", async ({ page, site }) => {
  const faults = watch(page, (url) => url.startsWith(site.url) || url.startsWith("file:"));
  await page.goto(pageUrl + fragment);
  await upload(page, { ...acme, name: "secret-fund.csv" });
  await page.getByText("For lecturers").click();
  const { name, bytes } = await download(page, button(page, "Export as SCORM"));
  const files = unzip(bytes);
  expect([name, ...Object.keys(files)]).toEqual(["tails-script-é-scorm.zip", "imsmanifest.xml", "index.html"]);
  expect(files["index.html"]).not.toContain("secret-fund");
  expect(files["index.html"]).toContain("default-src 'none'");
  const manifest = await page.evaluate((xml) => {
    const parsed = new DOMParser().parseFromString(xml, "application/xml");
    const resource = parsed.getElementsByTagName("resource")[0];
    const texts = ["schemaversion", "title"].map((tag) => parsed.getElementsByTagName(tag)[0].textContent);
    return [...texts, resource.getAttribute("href"), resource.getAttribute("adlcp:scormtype")];
  }, files["imsmanifest.xml"]);
  expect(manifest).toEqual(["1.2", lesson.title, "index.html", "sco"]);

  page.on("dialog", (dialog) => dialog.accept());
  site.put("index.html", files["index.html"]);
  await page.goto(platform(site));
  const frame = page.frameLocator("iframe");
  await expect(frame.getByRole("heading", { name: lesson.title })).toBeVisible();
  await record(page).toEqual(["incomplete", ""]);
  await expect(frame.getByText(/For lecturers|Write a lesson|cannot be reached/)).toHaveCount(0);
  await type(frame, "Your answer", "23.3");
  await record(page).toEqual(["incomplete", "50"]);
  await button(frame, "Next").click();
  await button(frame, "Yes").click();
  await record(page).toEqual(["completed", "50"]);
  await page.locator("iframe").evaluate((iframe) => iframe.remove());
  const calls = await page.evaluate(() => calls);
  expect([calls[0].name, calls.at(-1).name]).toEqual(["LMSInitialize", "LMSFinish"]);
  expect(calls.filter(({ reply }) => reply !== "true")).toEqual([]);
  expect([...new Set(calls.flatMap(({ key }) => key || []))].sort()).toEqual(
    ["core.exit", "core.lesson_status", "core.score.max", "core.score.min", "core.score.raw", "suspend_data"].map(
      (key) => `cmi.${key}`,
    ),
  );

  await page.goto(platform(site, { lesson_status: "completed", score: { raw: "50" } }));
  await type(frame, "Your answer", "23.3");
  await expect(frame.getByText("Right.")).toBeVisible();
  expect(await page.evaluate(() => calls.filter(({ key }) => /score|status/.test(key)))).toEqual([]);
  await button(frame, "Next").click();
  await button(frame, "No").click();
  await record(page).toEqual(["completed", "100"]);

  await page.goto(`${site.url}index.html`);
  await expect(page.getByText("your progress is not being recorded")).toBeVisible();
  expect(faults).toEqual([]);
});

test("the hosted page asks for varlab.html, and fetches nothing", async ({ host, site }) => {
  await host.goto(site.dist + fragment);
  await host.getByText("For lecturers").click();
  await button(host, "Export as SCORM").click();
  await expect(host.getByRole("link", { name: "Download varlab.html" })).toHaveAttribute(
    "href",
    `${site.dist}varlab.html`,
  );
  await choose(host, "Choose varlab.html", [{ name: "other.html", data: "<p>Hello" }]);
  await expect(host.getByRole("alert").filter({ hasText: "other.html is not varlab.html" })).toBeVisible();
  const copy = { name: "varlab.html", data: readFileSync(`${root}dist/varlab.html`) };
  const { bytes } = await download(host, { click: () => choose(host, "Choose varlab.html", [copy]) });
  expect(site.requests.filter((path) => path.endsWith("varlab.html"))).toEqual([]);
  site.put("index.html", unzip(bytes)["index.html"]);
  await host.goto(platform(site));
  await record(host).toEqual(["incomplete", ""]);
});

/**
 * Runs in the page. It follows mod/scorm/datamodels/scorm_12.js of Moodle in this: a commit sends only what has changed
 * since the last one, even if that failed; a score is kept as a number; and the mode does not stop a value being stored.
 */
function moodle(mode) {
  const server = JSON.parse(localStorage.server ?? "{}");
  const values = { "cmi.core.lesson_status": "not attempted", ...server };
  const sent = { ...values };
  const commit = () => {
    const changed = Object.entries(values).filter(([key, value]) => sent[key] !== value);
    Object.assign(sent, values);
    if (window.down) return "false";
    localStorage.server = JSON.stringify(Object.assign(server, Object.fromEntries(changed)));
    return "true";
  };
  const given = { "cmi.core.lesson_mode": mode, "cmi.core.credit": mode === "normal" ? "credit" : "no-credit" };
  window.API = {
    LMSInitialize: () => "true",
    LMSGetValue: (key) => given[key] ?? values[key] ?? "",
    LMSSetValue(key, value) {
      if (value.length > 4096) return "false";
      values[key] = key.includes("score") ? Number(value) : value;
      return "true";
    },
    LMSCommit: commit,
    LMSFinish: commit,
  };
}

test.describe("in a platform like Moodle", () => {
  const stored = (page) => page.evaluate(() => JSON.parse(localStorage.server ?? "{}"));
  const grade = (page) =>
    expect.poll(async () => {
      const server = await stored(page);
      return [server["cmi.core.lesson_status"], server["cmi.core.score.raw"]];
    });

  /** Each visit has a page of its own, so that the tab remembers nothing of the one before. */
  let visits = 0;
  async function visit(page, site, mode = "normal") {
    const body = `<script>(${moodle})("${mode}")</script><iframe src="index.html" width="1200" height="700"></iframe>`;
    await page.goto(site.put(`visit${++visits}.html`, `<!doctype html>${body}`));
    return page.frameLocator("iframe");
  }

  test.beforeEach(async ({ page, site }) => {
    await page.goto(pageUrl + fragment);
    await page.getByText("For lecturers").click();
    site.put("index.html", unzip((await download(page, button(page, "Export as SCORM"))).bytes)["index.html"]);
  });

  test("opening posts no score, and a student who returns goes on and completes", async ({ page, site }) => {
    let frame = await visit(page, site);
    await expect(frame.getByText("Step 1 of 2")).toBeVisible();
    await grade(page).toEqual(["incomplete", undefined]);
    await type(frame, "Your answer", "23.3");
    await button(frame, "Next").click();
    await expect(frame.getByText("Step 2 of 2")).toBeVisible();

    frame = await visit(page, site);
    await expect(frame.getByText("Step 2 of 2")).toBeVisible();
    await button(frame, "No").click();
    await grade(page).toEqual(["completed", 100]);
    await button(frame, "Back").click();
    await expect(frame.getByText("Right.")).toBeVisible();
  });

  test("what a failed commit lost is sent again, and the warning stays until then", async ({ page, site }) => {
    const frame = await visit(page, site);
    await type(frame, "Your answer", "23.3");
    await grade(page).toEqual(["incomplete", 50]);
    await button(frame, "Next").click();
    await page.evaluate("window.down = true");
    await button(frame, "No").click();
    await button(frame, "Back").click();
    await expect(frame.getByText("your progress is not being recorded")).toBeVisible();
    await page.evaluate("window.down = false");
    await button(frame, "Next").click();
    await expect(frame.getByText("your progress is not being recorded")).toBeHidden();
    await grade(page).toEqual(["completed", 100]);
  });

  test("a review changes nothing", async ({ page, site }) => {
    const server = { "cmi.core.lesson_status": "completed", "cmi.core.score.raw": 0 };
    await page.goto(site.page(""));
    await page.evaluate((server) => localStorage.setItem("server", JSON.stringify(server)), server);
    const frame = await visit(page, site, "review");
    await type(frame, "Your answer", "23.3");
    await expect(frame.getByText("Right.")).toBeVisible();
    await page.goto(site.page(""));
    expect(await stored(page)).toEqual(server);
  });
});

test("a title with characters that XML forbids still gives a manifest", async ({ page }) => {
  await page.goto(`${pageUrl}#lesson=${encodeURIComponent(JSON.stringify({ ...lesson, title: "A\u001bB\uffffC" }))}`);
  await page.getByText("For lecturers").click();
  const xml = unzip((await download(page, button(page, "Export as SCORM"))).bytes)["imsmanifest.xml"];
  const title = (xml) => new DOMParser().parseFromString(xml, "application/xml").querySelector("title")?.textContent;
  expect(await page.evaluate(title, xml)).toBe("A B C");
});
