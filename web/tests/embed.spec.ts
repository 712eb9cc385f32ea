import { readFileSync } from "node:fs";
import { tool } from "./calculator.ts";
import { expect, library, ready, root } from "./fixture.ts";
import { prices } from "./prices.ts";
import { test } from "./site.ts";

const quick = { window: 250, levels: [0.99], models: ["constant/empirical", "ewma/normal"] };
const settings = `settings='${JSON.stringify(quick)}'`;
const script = (site) => `<script src="${site.dist}varlab.js"></script>`;
const listener = "<script>results = []; addEventListener('result', (event) => results.push(event.detail))</script>";

async function result(page, index = 0) {
  await expect.poll(() => page.evaluate("results.length")).toBeGreaterThan(index);
  return page.evaluate(`JSON.stringify(results[${index}])`);
}

const expected = async (name, data, wanted = quick) =>
  JSON.stringify(await (await library()).analyze([{ name, data }], wanted));

test("the element, from another origin, sends the Report that Node computes after each change", async ({
  host,
  site,
  elsewhere,
}) => {
  await host.goto(site.page(`${listener}${script(elsewhere)}<var-lab sample="swx" ${settings}></var-lab>`));
  const swx = readFileSync(`${root}web/samples/swx.csv`);
  expect(await result(host)).toBe(await expected("SWX.csv", swx));
  await host.getByRole("textbox", { name: "Confidence level" }).fill("95");
  await host.keyboard.press("Enter");
  expect(await result(host, 1)).toBe(await expected("SWX.csv", swx, { ...quick, levels: [0.95] }));
  expect(elsewhere.requests).toEqual(["/tools/varlab/varlab.js"]);
});

test("the lecturer's data comes inline or from an address, and so does a lesson", async ({ host, site }) => {
  const data = prices();
  const inline = `<script type="text/csv" data-name="Fund.csv">\n${data.replace(/^/gm, "    ")}</script>`;
  await host.goto(site.page(`${listener}${script(site)}<var-lab ${settings}>${inline}</var-lab>`));
  expect(await result(host)).toBe(await expected("Fund.csv", data));

  site.put("My fund.csv", data);
  site.put("week1.json", JSON.stringify({ title: "Week one", text: ["Look."], settings: quick }));
  await host.goto(
    site.page(`${listener}${script(site)}<var-lab src="My%20fund.csv" lesson-src="week1.json"></var-lab>`),
  );
  expect(await result(host)).toBe(await expected("My fund.csv", data));
  await expect(host.getByRole("heading", { name: "Week one" })).toBeVisible();
});

test("attributes choose panels, locks and theme, and changing those keeps the reader's settings", async ({
  host,
  site,
}) => {
  const attributes = `${settings} panels="controls backtest overview" locked="data" theme="dark"`;
  await host.goto(site.page(`${script(site)}<var-lab ${attributes}></var-lab>`));
  await ready(host);
  await expect(host.locator("varlab-app").getByRole("tablist").first().getByRole("tab")).toHaveText([
    "Backtest",
    "Overview",
  ]);
  await expect(host.getByRole("combobox", { name: "Data" })).toBeDisabled();
  await expect(host.locator(".frame")).toHaveAttribute("data-scheme", "dark");

  const level = host.getByRole("textbox", { name: "Confidence level" });
  await level.fill("90");
  await level.press("Enter");
  await host.locator("var-lab").evaluate((element) => {
    element.setAttribute("theme", "light");
    element.setAttribute("locked", "levels");
    document.body.prepend(element);
  });
  await expect(host.locator(".frame")).toHaveAttribute("data-scheme", "light");
  await expect(level).toBeDisabled();
  await expect(level).toHaveValue("90%");
  await host.locator("var-lab").evaluate((element) => element.setAttribute("sample", "swx"));
  await expect(host.getByRole("combobox", { name: "Data" })).toHaveValue("swx");
});

test("a mistake in the attributes is named, and no other data is shown in its place", async ({ page, site }) => {
  const mistakes = ['panels="chart"', `settings='{"windw":5}'`, 'src="missing.csv"', `lesson='{"title":"A"}'`];
  await page.setViewportSize({ width: 1000, height: 2400 });
  await page.goto(site.page(script(site) + mistakes.map((mistake) => `<var-lab ${mistake}></var-lab>`).join("")));
  await expect(page.getByRole("alert")).toHaveText([
    /“chart”.*overview/,
    /windw/,
    /missing.csv.*404/,
    /“text” must be/,
  ]);
  await expect(page.locator("varlab-app")).toHaveCount(0);
});

test("elements start when scrolled to, and share one engine even if the script is there twice", async ({
  host,
  site,
}) => {
  const gap = '<div style="height: 3000px"></div>';
  await host.goto(
    site.page(
      `${script(site)}${gap}<var-lab ${settings}></var-lab>${gap}${script(site)}<var-lab sample="swx"></var-lab>`,
    ),
  );
  const [first, second] = await host.locator("var-lab").all();
  await expect(first).toContainText("starting");
  expect(host.workers()).toEqual([]);
  await first.scrollIntoViewIfNeeded();
  await ready(first);
  await expect(second.locator("varlab-app")).toHaveCount(0);
  await second.scrollIntoViewIfNeeded();
  await ready(second);
  expect(await host.locator("varlab-app").evaluateAll(([a, b]) => a.lab.engine === b.lab.engine)).toBe(true);
});

test("the element fits its container, and neither takes nor leaks styles", async ({ host, site }) => {
  const look = async (style, element) => {
    const body = `<p id="text">Text <button>Button</button></p><div style="width: 360px">${element}</div>`;
    await host.goto(site.page(`<style>${style}</style>${body}${element && script(site)}`));
    if (element) await ready(host);
    const computed = (node) => {
      const values = getComputedStyle(node);
      return [...values].map((name) => `${name}: ${values.getPropertyValue(name)}`);
    };
    return {
      outside: await host.locator("#text button").evaluate(computed),
      inside: element && (await host.locator(".headline").first().evaluate(computed)),
    };
  };
  const element = `<var-lab ${settings}></var-lab>`;
  const plain = await look("", element);
  expect(await host.locator("var-lab").evaluate((node) => [node.offsetWidth, node.scrollWidth])).toEqual([360, 360]);
  expect(plain.outside).toEqual((await look("", "")).outside);
  const loud =
    "* { color: red !important; font: italic 40px/3 serif !important; text-transform: uppercase; letter-spacing: 4px; direction: rtl }";
  expect((await look(loud, element)).inside).toEqual(plain.inside);
});

test("a sandboxed frame takes data in its link, reports its height, and offers a blocked download to copy", async ({
  page,
  site,
  elsewhere,
}) => {
  const link = new URLSearchParams({ settings: JSON.stringify(quick), data: prices(), name: "Fund.csv" });
  const resize =
    "messages = []; onmessage = ({ data }) => { messages.push(data); document.querySelector('iframe').height = data.height; }";
  const errors = [];
  page.on("pageerror", (error) => errors.push(error));
  await page.goto(
    site.page(
      `<script>${resize}</script><iframe sandbox="allow-scripts" width="1000" src="${elsewhere.dist}varlab.html#${link}"></iframe>`,
    ),
  );
  const frame = page.frameLocator("iframe");
  await ready(frame);
  await expect(frame.getByRole("listitem").filter({ hasText: "Fund.csv" })).toBeVisible();
  const spare = () => frame.locator("var-lab").evaluate((node) => Math.abs(window.innerHeight - node.offsetHeight));
  await expect.poll(spare).toBeLessThanOrEqual(1);

  await (await tool(frame.locator("varlab-table").last(), "", "CSV")).click();
  await expect(frame.getByRole("textbox", { name: "Contents" })).toHaveValue(/RiskMetrics/);
  await frame.getByRole("button", { name: "Copy", exact: true }).click();
  await expect(frame.getByText("Copied.")).toBeVisible();
  await frame.getByRole("button", { name: "Close" }).click();
  await expect(frame.getByRole("textbox", { name: "Contents" })).toBeHidden();

  await frame.getByRole("button", { name: "Paste cells" }).click();
  await frame.getByRole("textbox", { name: /Cells copied/ }).fill(prices({ seed: 2 }));
  await frame.getByRole("button", { name: "Use these cells" }).click();
  await expect(frame.getByRole("listitem").filter({ hasText: "Pasted cells" })).toBeVisible();

  await frame.getByRole("tab", { name: "Report" }).click();
  await expect.poll(spare).toBeLessThanOrEqual(1);
  for (const message of await page.evaluate("messages"))
    expect(message).toEqual({ type: "varlab:height", height: expect.any(Number) });
  expect(errors).toEqual([]);
});

test("the element works inside a sandboxed page", async ({ host, site }) => {
  site.put("inner.html", `<!doctype html>${script(site)}<var-lab ${settings}></var-lab>`);
  await host.goto(site.page('<iframe sandbox="allow-scripts" width="900" height="600" src="inner.html"></iframe>'));
  await ready(host.frameLocator("iframe"));
});

test("both snippets of “Embed this” reproduce the settings on another site", async ({ host, site, elsewhere }) => {
  const wanted = { ...quick, models: [{ model: "ewma/t", label: "Tom's <b> & co" }] };
  await host.goto(
    `${elsewhere.dist}varlab.html#${new URLSearchParams({ sample: "swx", settings: JSON.stringify(wanted) })}`,
  );
  await host.getByRole("tab", { name: "Report" }).click();
  await host.getByRole("button", { name: "Embed this" }).click();
  const element = await host.getByRole("textbox", { name: "allows scripts" }).inputValue();
  const iframe = await host.getByRole("textbox", { name: "strips scripts" }).inputValue();
  await host.goto(site.page(iframe + element));
  for (const scope of [host.frameLocator("iframe"), host]) {
    await scope.locator("var-lab").scrollIntoViewIfNeeded();
    await ready(scope);
    expect(await scope.locator("varlab-app").evaluate(({ lab }) => [lab.inputs.sample, lab.settings])).toEqual([
      "swx",
      wanted,
    ]);
  }
});

test("the example course page runs its five lessons", async ({ host, site }) => {
  test.slow();
  await host.goto(`${site.dist}course.html`);
  await expect(host.locator("var-lab[lesson]")).toHaveCount(5);
  for (const element of await host.locator("var-lab[lesson]").all()) {
    await element.scrollIntoViewIfNeeded();
    await expect(element.getByText(/^Step 1 of \d$/)).toBeVisible();
    await ready(element);
  }
  await expect(host.locator("#echo")).toContainText(/Historical simulation \d+/);
});
