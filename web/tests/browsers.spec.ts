import { writeFileSync } from "node:fs";
import { nyse, sp500 } from "./calculator.ts";
import { browsers, withBrowser } from "./drivers.ts";
import { expect, library, pageUrl } from "./fixture.ts";
import { prices } from "./prices.ts";
import { test } from "./site.ts";

/** Runs in the page: the elements that match a selector, through every shadow root. */
function all(selector, within = document) {
  const nested = [...within.querySelectorAll("*")].flatMap((one) =>
    one.shadowRoot ? all(selector, one.shadowRoot) : [],
  );
  return [...within.querySelectorAll(selector), ...nested];
}

function inPage(driver) {
  const run = (expression) => driver.execute(`${all}; return ${expression};`, []);
  const until = (expression) => expect.poll(() => run(expression), { timeout: 60_000 });
  /** Waits for the page to show each model's VaR and violations at the highest level, as Node computes them. */
  const shows = async (files, settings) => {
    const report = await (await library()).analyze(files, settings);
    const rows = `all("tbody tr").map((row) => [...row.cells].map((cell) => cell.textContent.trim()))`;
    for (const { label, levels } of report.models) {
      const { next, violations } = levels.at(-1);
      const amount = settings.portfolio
        ? Math.round(next.var).toLocaleString("en-US")
        : `${(100 * next.var).toFixed(2)}%`;
      for (const figure of [amount, String(violations)]) {
        await until(rows).toContainEqual(expect.arrayContaining([label, figure]));
      }
    }
    await until(
      `all("varlab-chart").flatMap((chart) => all("canvas, svg path", chart.shadowRoot)).length`,
    ).toBeGreaterThan(0);
  };
  return { run, until, shows };
}

const portfolio = { value: 1_000_000 };

for (const browser of browsers) {
  test(`${browser.name}: the file from disk, the element and a sandboxed frame`, async ({ site, elsewhere }, info) => {
    test.skip(!browser.installed, `${browser.name} or its driver is not on PATH`);
    test.slow();
    await withBrowser(browser, info.outputPath("profile"), async (driver) => {
      info.annotations.push({ type: browser.name, description: driver.version });
      const { run, until, shows } = inPage(driver);

      await driver.goto(pageUrl);
      await shows([sp500], { portfolio });

      const own = [{ name: "own.csv", data: prices() }];
      writeFileSync(info.outputPath("own.csv"), own[0].data);
      await driver.type(await run(`all("input[type=file]")[0]`), info.outputPath("own.csv"));
      await shows(own, {});

      const level = `all("input[type=text]", all("varlab-levels")[0].shadowRoot)[0]`;
      await run(`Object.assign(${level}, { value: "97.5" }).dispatchEvent(new Event("change"))`);
      await shows(own, { levels: [0.975] });

      // Real keys, since browsers differ in what they let through to a box.
      const size = `all("label").find((label) => label.textContent.includes("Size of the tests"))`;
      await run(`${size}.closest("details").open = true`);
      // Without the event that a key would send, a redraw may put the old value back.
      await run(`Object.assign(${size}.control, { value: "" }).dispatchEvent(new Event("input"))`);
      await driver.type(await run(`${size}.control`), "4,5\ue007");
      await until(`all("varlab-app")[0].lab.settings.testSize`).toBe(0.045);

      const settings = { portfolio, from: "1999-01-01", models: ["garch/t"] };
      const echo = "addEventListener('result', (event) => { document.title = event.detail.models[0].model; })";
      const element = `<var-lab settings='${JSON.stringify(settings)}'></var-lab>`;
      await driver.goto(
        site.page(`<script>${echo}</script><script src="${elsewhere.dist}varlab.js"></script>${element}`),
      );
      await shows([nyse], settings);
      await until("document.title").toBe("garch/t");

      const src = `${elsewhere.dist}varlab.html#settings=${encodeURIComponent(JSON.stringify(settings))}`;
      await driver.goto(
        site.put("frame.html", `<iframe sandbox="allow-scripts" width="1000" height="800" src="${src}"></iframe>`),
      );
      await driver.enterFrame(0);
      await shows([nyse], settings);
    });
  });
}
