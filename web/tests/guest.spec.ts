import { readFileSync } from "node:fs";
import { button, field, headline, open, pick, settled } from "./calculator.ts";
import { expect, ready, root } from "./fixture.ts";
import { prices } from "./prices.ts";
import { test } from "./site.ts";

const script = (site) => `<script src="${site.dist}varlab.js"></script>`;
const quick = { window: 250, levels: [0.99], models: ["constant/normal"] };

test("varlab.js is pure ASCII, and reads the same in a page of another encoding", async ({ host, site }) => {
  expect(readFileSync(`${root}dist/varlab.js`).findIndex((byte) => byte > 127)).toBe(-1);
  const head = '<!doctype html><meta charset="windows-1252"><link rel="icon" href="data:,">';
  await host.goto(site.put("old.html", `${head}${script(site)}<var-lab panels="calculator"></var-lab>`));
  await expect(button(host, "Remove A")).toHaveText("✕");
});

test("in reveal.js, keys in a widget are the widget's, and the others turn the slides", async ({ host, site }) => {
  const reveal = (name) => readFileSync(`${root}node_modules/reveal.js/dist/${name}`, "utf8");
  site.put("reveal.js", reveal("reveal.js"));
  await host.setViewportSize({ width: 1600, height: 1100 });
  await host.goto(
    site.page(`<style>${reveal("reveal.css")}</style>${script(site)}
      <div class="reveal"><div class="slides">
        <section>First</section>
        <section><var-lab widget="calculator" controls="level" data-prevent-swipe></var-lab></section>
        <section>Last</section>
      </div></div>
      <script src="reveal.js"></script><script>Reveal.initialize({ transition: "none" })</script>`),
  );
  const deck = () => host.evaluate("[Reveal.getIndices().h, Reveal.isPaused(), Reveal.isOverview()]");
  await host.waitForFunction("Reveal.isReady()");
  await host.keyboard.press("ArrowRight");
  await ready(host);
  const level = field(host, "Confidence level");
  await level.selectText();
  await level.pressSequentially("97.5");
  await level.press("Enter");
  await expect(host.locator(".reading")).toContainText("97.5% VaR");
  await host.keyboard.press("Tab");
  await host.keyboard.press("ArrowRight");
  await host.keyboard.press("Escape");
  await expect(level).toHaveValue("98%");
  expect(await deck()).toEqual([1, false, false]);

  // The slide is scaled, and the chart's rule must still stand under the pointer.
  expect(await host.evaluate("Reveal.getScale()")).toBeGreaterThan(1.3);
  await ready(host);
  const plot = await host.locator(".plot").boundingBox();
  const x = plot.x + plot.width * 0.8;
  await expect(async () => {
    await host.mouse.move(x, plot.y + plot.height * 0.82);
    expect(Math.abs((await host.locator(".rule").boundingBox({ timeout: 1000 })).x - x)).toBeLessThan(20);
  }).toPass({ timeout: 15_000 });

  await host.locator(".reading").click();
  await host.keyboard.press("ArrowRight");
  expect(await deck()).toEqual([2, false, false]);
});

test("a manual's shortcuts hear Tab and the keys outside our controls, and no others", async ({ host, site }) => {
  const listener = `<script>heard = [];
    for (const type of ["keydown", "keypress", "keyup"]) document.addEventListener(type, ({ key }) => heard.push(key))</script>`;
  await host.goto(site.page(`${listener}${script(site)}<var-lab settings='${JSON.stringify(quick)}'></var-lab>`));
  await settled(host);
  await button(host, "Paste cells").click();
  await host.locator("textarea:visible").pressSequentially("Date,Open");
  await expect(host.locator("textarea:visible")).toHaveValue("Date,Open");
  await host.keyboard.press("Tab");
  await host.keyboard.press("Escape");
  await headline(host).click({ position: { x: 2, y: 8 } });
  await host.keyboard.press("n");
  expect([...new Set(await host.evaluate("heard"))]).toEqual(["Tab", "n"]);
});

test("series named __proto__ and constructor are drawn, and leave the host's objects alone", async ({ host, site }) => {
  const names = ["__proto__", "constructor", "toString"];
  const settings = { ...quick, portfolio: { rebalance: "never" }, sweep: [{ series: names }, { window: [200, 250] }] };
  const inventory = `<script>inventory = () => [Object.prototype, Object, Function.prototype, Array.prototype, ({}).toString]
    .map((one) => Reflect.ownKeys(one).map(String)); before = inventory()</script>`;
  const data = `<script type="text/csv">${prices({ names, days: 320 })}</script>`;
  await host.goto(
    site.page(`${inventory}${script(site)}<var-lab settings='${JSON.stringify(settings)}'>${data}</var-lab>`),
  );
  await settled(host);
  const drawn = new Set();
  const look = async () => {
    await settled(host);
    for (const figure of await host.locator("varlab-figure").all()) {
      await expect(figure.locator("canvas").first()).toBeAttached();
      const chart = await figure.evaluate(({ chart }) => ({ id: chart.id, text: JSON.stringify(chart) }));
      if (chart.text.includes("__proto__")) drawn.add(chart.id.replace(/^sweep.*/, "sweep"));
      await figure.locator(".plot").hover();
    }
  };
  await open(host, "Backtest", "Sweeps");
  for (const place of ["In rows", "In columns"]) {
    await pick(host, "Series", place);
    await pick(host, "Window", place === "In rows" ? "In columns" : "In rows");
    for (const drawing of ["Lines", "Heat map"]) {
      await pick(host, "Show as", drawing);
      await look();
      expect(drawn.delete("sweep"), `${drawing}, with the series ${place}`).toBe(true);
    }
  }
  for (const tab of ["Data", "Diagnostics", "Portfolio", "Correlations", "Stress", "Calculator"]) {
    await open(host, tab);
    if (tab === "Calculator") await button(host, "Fill from the open data").click();
    await look();
  }
  expect([...drawn]).toEqual(expect.arrayContaining(["weights", "contributions", "correlations"]));
  await expect(host.getByRole("group", { name: "__proto__", exact: true })).toBeVisible();
  expect(await host.evaluate("inventory()")).toEqual(await host.evaluate("before"));
});
