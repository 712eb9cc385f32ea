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

test("a package reports completion and the score, and nothing else", async ({ page, site }) => {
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
  await record(page).toEqual(["incomplete", "0"]);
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
    ["lesson_status", "score.max", "score.min", "score.raw"].map((key) => `cmi.core.${key}`),
  );

  await page.goto(platform(site, { lesson_status: "completed", score: { raw: "50" } }));
  await type(frame, "Your answer", "23.3");
  await expect(frame.getByText("Right.")).toBeVisible();
  expect(await page.evaluate(() => calls.map(({ name }) => name))).toEqual(["LMSInitialize"]);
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
  await record(host).toEqual(["incomplete", "0"]);
});
