import { readFileSync } from "node:fs";
import { formatTick, formatValue } from "../page/chart/format.ts";
import { corners, stride, thin } from "../page/chart/thin.ts";
import { tool } from "./calculator.ts";
import { expect, ready, test } from "./fixture.ts";

test.describe("thinning", () => {
  const values = Array.from({ length: 10_000 }, (_, row) => (row === 7001 ? Number.NaN : Math.sin(row * row)));
  const kept = Uint8Array.from(values, (_, row) => (row % 97 === 5 ? 1 : 0));
  const extremes = (list) => [Math.min, Math.max].map((pick) => pick(...list.filter(Number.isFinite)));

  test("keeps the ends, the gaps, every marked row and each bucket's extremes", () => {
    const rows = thin(values, { first: 0, end: 10_000 }, 100, kept);
    const marked = [...kept.keys()].filter((row) => kept[row]);
    expect(rows).toEqual(expect.arrayContaining([0, 9999, 7001, ...marked]));
    expect(rows).toEqual([...new Set(rows)].sort((a, b) => a - b));
    expect(rows.length).toBeLessThanOrEqual(200 + marked.length + 3);
    for (let start = 0; start < 10_000; start += 100) {
      const bucket = values.slice(start, start + 100);
      const drawn = rows.filter((row) => row >= start && row < start + 100).map((row) => values[row]);
      expect(extremes(drawn)).toEqual(extremes(bucket));
    }
  });

  test("keeps both sides of every step", () => {
    expect(corners([0, 0, 0, 0, 1, 1, 1, 1, 0, 0, 0], { first: 0, end: 11 })).toEqual([0, 3, 4, 7, 8, 10]);
  });

  test("leaves a short span whole", () => {
    expect(thin(values, { first: 3, end: 7 }, 100, kept)).toEqual([3, 4, 5, 6]);
    expect(stride({ first: 3, end: 7 }, 100)).toEqual([3, 4, 5, 6]);
    expect(stride({ first: 0, end: 0 }, 100)).toEqual([]);
  });
});

test("values and ticks are printed in their column's format", () => {
  expect([
    formatValue(-0.01234, "percent"),
    formatValue(27800.4, "money"),
    formatValue(-0, "number"),
    formatValue(Number.NaN, "money"),
    formatTick(0.07, "percent"),
    formatTick(2_500_000, "money"),
  ]).toEqual(["−1.23%", "27,800", "0", "", "7%", "2.5M"]);
});

test.describe("the chart of violations", () => {
  test.use({ fragment: "sample=swx" });

  async function chartOf(lab, models = ["ewma/normal"]) {
    const app = lab.locator("varlab-app");
    await expect(app).toHaveAttribute("data-state", "ready");
    await app.evaluate((element, models) => element.lab.load({ ...element.lab.inputs, settings: { models } }), models);
    const figure = lab.locator('figure[data-id="violations"]');
    await expect(figure.locator(".legend button")).toHaveCount(4);
    return figure;
  }

  test("the keyboard goes from violation to violation, and explains one", async ({ lab }) => {
    const figure = await chartOf(lab);
    const data = await figure.locator("varlab-chart").evaluate((element) => element.chart.data);
    const violations = data.find(({ name }) => name === "Violation").values;
    const [last, lastButOne] = data[0].values.filter((_, row) => !Number.isNaN(violations[row])).reverse();
    const plot = figure.getByRole("slider");
    await plot.press("Shift+ArrowLeft");
    await expect(plot).toHaveAttribute("aria-valuetext", new RegExp(`^${last}, Loss .*Violation`));
    await plot.press("Shift+ArrowLeft");
    await plot.press("Enter");
    await expect(lab.getByText(new RegExp(`VaR for ${lastButOne} was .*: a violation`))).toBeVisible();
  });

  test("a click explains the day that the tooltip names", async ({ lab }) => {
    const figure = await chartOf(lab);
    await figure.getByRole("slider").hover();
    const date = await figure.locator(".tip b").textContent();
    await lab.mouse.down();
    await lab.mouse.up();
    await expect(lab.getByText(`VaR for ${date} was`)).toBeVisible();
  });

  test("the cursor outlasts a new drawing of the same days, and no other", async ({ lab }) => {
    const figure = await chartOf(lab);
    const change = async (settings) => {
      await lab.locator("varlab-app").evaluate(({ lab }, settings) => lab.load({ ...lab.inputs, settings }), {
        models: ["ewma/normal"],
        ...settings,
      });
      await ready(lab);
    };
    await figure.getByRole("slider").press("PageDown");
    const [day, figures] = [await figure.locator(".tip b").textContent(), await figure.locator(".tip").textContent()];
    await change({ levels: [0.9] });
    await expect(figure.locator(".tip")).not.toHaveText(figures);
    await expect(figure.locator(".tip b")).toHaveText(day);
    await change({ window: 1500 });
    await expect(figure.locator(".tip")).toHaveCount(0);
  });

  test("the explanation draws VaR, ES and the loss at their values", async ({ lab }) => {
    await (await chartOf(lab)).getByRole("slider").press("Enter");
    const distribution = lab.locator('figure[data-id="distribution"] varlab-chart');
    await expect(distribution.locator("canvas")).toBeVisible();
    const { drawn, wanted } = await distribution.evaluate(({ chart, echart }) => {
      const shapes = echart.getZr().storage.getDisplayList(true);
      return {
        drawn: shapes.filter(({ type }) => type === "ec-line").map(({ shape }) => shape.x1),
        wanted: chart.data.slice(-3).map(({ values }) => echart.convertToPixel({ xAxisIndex: 0 }, values[0])),
      };
    });
    expect(drawn).toEqual(wanted.map((x) => expect.closeTo(x, 0)));
  });

  test("zoom and legend choices outlast a new level", async ({ lab }) => {
    const figure = await chartOf(lab);
    const zoom = () => figure.locator("varlab-chart").evaluate((element) => element.viewpoint.zoom);
    const shortfall = figure.getByRole("button", { name: "RiskMetrics ES" });
    await shortfall.click();
    await figure.getByRole("slider").press("+");
    await lab.getByRole("combobox", { name: "Level", exact: true }).selectOption("0.95");
    await expect(figure.getByRole("heading")).toContainText("95%");
    expect(await zoom()).toEqual([50, 100]);
    await expect(shortfall).toHaveAttribute("aria-pressed", "true");
    await figure.getByRole("button", { name: "Show all days" }).click();
    expect(await zoom()).toEqual([0, 100]);
  });

  test("a label stays text in the legend, the tooltip and the SVG", async ({ lab }) => {
    const label = "<img src=x onerror=f()>{a}{b|c}__f__f()__f__";
    const figure = await chartOf(lab, [{ model: "ewma/normal", label }]);
    await expect(figure.getByRole("button", { name: `${label} VaR` })).toBeVisible();
    await figure.getByRole("slider").hover();
    await expect(figure.locator(".tip")).toContainText(`${label} VaR`);
    await expect(figure.locator("img")).toHaveCount(0);

    const download = lab.waitForEvent("download");
    await (await tool(figure, "", "SVG")).click();
    const svg = readFileSync(await (await download).path(), "utf8");
    const texts = await lab.evaluate((svg) => {
      const image = new DOMParser().parseFromString(svg, "image/svg+xml");
      return [...image.querySelectorAll("text")].map((text) => text.textContent);
    }, svg);
    expect(texts).toContain(`${label} VaR`);
  });
});

test.describe("far in the tail, on a phone", () => {
  const problem = { levels: [0.999], positions: [{ value: 1e8, volatility: 0.02 }] };
  test.use({
    fragment: `problem=${encodeURIComponent(JSON.stringify(problem))}`,
    viewport: { width: 375, height: 800 },
  });

  test("the label of the ES ends inside the chart", async ({ lab }) => {
    await ready(lab);
    const inked = (canvas, from) =>
      canvas
        .getContext("2d")
        .getImageData(canvas.width - from, 0, 3, 20)
        .data.some(Boolean);
    const canvas = lab.locator("varlab-chart canvas").first();
    await expect.poll(() => canvas.evaluate(inked, 80)).toBe(true);
    expect(await canvas.evaluate(inked, 3)).toBe(false);
  });
});
